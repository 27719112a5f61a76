"""Decides quantified Boolean formulas and writes a proof of each answer."""
