"""Conflict- and solution-driven search (QCDCL), with a module for each technique."""
