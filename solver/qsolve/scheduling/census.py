# cython: infer_types=True
"""Counts in a formula that the race goes by."""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula


def pure_occurrences(formula: Formula) -> int:
    """How often the clauses hold a literal whose negation they never hold."""
    occurs = cython.declare(vector[cython.char])
    occurs.resize(2 * formula.names.size())
    for literal in formula.literals:
        occurs[literal] = True
    count: cython.size_t = 0
    for literal in formula.literals:
        count += not occurs[literal ^ 1]
    return count
