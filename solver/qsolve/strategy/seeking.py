# cython: infer_types=True
"""Has the SAT solver fill in the proof that a strategy wins, where the trace shows no way."""

from __future__ import annotations

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.sat.solver import NO_LIMIT
from cython.cimports.qsolve.strategy.graph import Graph, signal_of
from cython.cimports.qsolve.strategy.notes import FOLLOWS, GIVEN, HEAD, SOUGHT, Notes
from cython.cimports.qsolve.strategy.questions import Questions

from qsolve.proof.spool import Spool
from qsolve.strategy.errors import NotExtractable


def ask_for(notes: Notes, formula: Formula, signals: list[int], answer: bool) -> None:
    """That the signals, by index, satisfy all clauses, or that they cannot."""
    for clause in range(formula.tautology.size()):
        for at in range(formula.starts[clause], formula.starts[clause + 1]):
            literal = formula.literals[at]
            notes.terms.push_back(signals[literal >> 1] ^ (literal & 1))
        notes.commit(SOUGHT if answer else GIVEN, notes.known[clause])
    if not answer:
        notes.commit(SOUGHT, notes.conclusion)


def seek(graph: Graph, notes: Notes, spool: Spool) -> None:
    """Adds the notes from which the sought facts follow. The graph must have given its circuit."""
    if notes.sought.empty():
        return
    questions: Questions = Questions(graph.hashed, spool)
    steps = cython.declare(vector[int64_t])  # by sought note
    for start in notes.sought:
        graph.heartbeat()
        note = notes.words.data() + start
        for place in range(note[2]):
            questions.clause.push_back(signal_of(cython.address(graph.copies), note[HEAD + place]))
        step: int64_t = questions.give(note[1]) if note[0] == GIVEN else questions.ask(NO_LIMIT)
        if step < 0:
            raise NotExtractable("the trace is no proof: its strategy can be beaten")
        steps.push_back(step)
    origins = cython.declare(vector[cython.int])
    graph.list_origins(cython.address(origins))
    questions.take_notes(notes, cython.address(origins))
    for index in range(steps.size()):
        start = notes.sought[index]
        if steps[index]:
            for place in range(notes.words[start + 2]):
                notes.terms.push_back(notes.words[start + HEAD + place])
            notes.supports.push_back(questions.support_of(steps[index]))
            notes.commit(FOLLOWS, notes.words[start + 1])
