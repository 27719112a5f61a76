# cython: infer_types=True
"""Counts in a formula that the race goes by."""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula


def pure_occurrences(formula: Formula) -> tuple[int, int]:
    """How often the clauses hold a pure existential literal, and how often a pure universal one."""
    occurs = cython.declare(vector[cython.char])
    occurs.resize(2 * formula.names.size())
    for literal in formula.literals:
        occurs[literal] = True
    counts = cython.declare(cython.size_t[2], [0, 0])
    for literal in formula.literals:
        counts[formula.universal[literal >> 1] != 0] += not occurs[literal ^ 1]
    return counts[0], counts[1]
