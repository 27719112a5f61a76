"""The commands qsolve and qprep."""
