# cython: infer_types=True
"""The winning values of the outermost block, read from the constraint that ends the proof."""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.engines.qcdcl.layout import FORALL
from cython.cimports.qsolve.engines.qcdcl.matrix import NOBODY, Matrix
from cython.cimports.qsolve.engines.qcdcl.resolvent import Resolvent
from cython.cimports.qsolve.engines.qcdcl.state import State, constraint, level, literals_of


def opening_move(s: State, m: Matrix, r: Resolvent, formula: Formula) -> list:
    """A literal for each outermost variable, or nothing if that block's player has lost.

    The final resolvent's secondary literals fix the values that matter. Cubes, though, speak of
    the formula without its blocked clauses: those blocked on an outermost literal are put back,
    newest first, and that literal is made true wherever the block does not satisfy the clause.
    """
    signs = cython.declare(vector[cython.char])
    signs.resize(s.variables.size(), 1)
    for literal in r.secondaries:
        signs[literal >> 1] = (literal & 1) ^ 1
    place = m.disposals.size() if r.player == FORALL else 0
    while place:
        place -= 1
        disposal = m.disposals[place]
        if disposal.candidate == NOBODY or level(s, disposal.literal) != 1:
            continue
        header = constraint(s, m.references[m.disposed[disposal.first]])
        satisfied: cython.bint = False
        for offset in range(header.size):
            literal = literals_of(header)[offset]
            satisfied |= level(s, literal) == 1 and signs[literal >> 1] == literal & 1
        if not satisfied:
            signs[disposal.literal >> 1] = disposal.literal & 1

    move = []
    for index in range(1, s.variables.size()):
        if s.variables[index].level == 1 and s.variables[index].owner != r.player:
            move.append(-formula.names[index] if signs[index] else formula.names[index])
    return sorted(move, key=abs)
