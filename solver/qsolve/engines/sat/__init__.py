"""The SAT solver as an engine."""
