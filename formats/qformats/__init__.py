"""Formulas and proof steps as data, with their readers, writers and grammars."""
