"""Measures the solver, the checker and the readers. Not part of the installed packages."""
