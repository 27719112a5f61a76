"""Modelling by name: variables, expressions over them, and results in the same words."""
