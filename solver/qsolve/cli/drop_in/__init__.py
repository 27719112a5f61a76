"""Lets qsolve and qprep stand in for other tools, inside the programs that call those."""
