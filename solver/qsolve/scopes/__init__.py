"""Solves the independent scopes of a circuit one by one, and joins their proofs."""
