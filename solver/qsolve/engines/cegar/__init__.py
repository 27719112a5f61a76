"""Counterexample-guided expansion, for formulas with one block of universals."""
