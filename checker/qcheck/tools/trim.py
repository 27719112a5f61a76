"""Writes a verified proof again, with only the steps that its result rests on."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.qcheck.rules.proof import Proof, Walk
from cython.cimports.qformats.trace import GENERALIZED, Rewrite, Step
from cython.cimports.qformats.trace_writer import TraceWriter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO


def write_trimmed(proof: Proof, stream: IO[bytes]) -> None:
    """Ids and all rewrites are kept. A binary trace stays binary; any other becomes QRP."""
    writer: TraceWriter = TraceWriter(stream, proof.original, proof.trace.format == "bqrp")
    rewrite: Rewrite = Rewrite()
    offset: cython.size_t = 0
    for _ in range(proof.trace.rewrite_count):
        PyErr_CheckSignals()
        offset = proof.trace.load_rewrite(offset, rewrite)
        writer.rewrite(
            rewrite.letter,
            rewrite.numbers.data(),
            rewrite.numbers.size(),
            rewrite.hints.data(),
            rewrite.hints.size(),
        )
    writer.continue_with(proof.formula)

    walk: Walk = Walk(proof)
    step: Step = walk.step
    position: cython.size_t
    while walk.advance():
        literals: cython.p_int = step.literals.data()
        size: cython.size_t = step.literals.size()
        if step.kind == GENERALIZED:
            writer.generalized_cube(step.id, literals, size, step.items.data(), step.items.size())
            continue
        for position in range(step.antecedents.size()):
            step.antecedents[position] = proof.trace.ids[step.antecedents[position]]
        writer.step(step.id, literals, size, step.antecedents.data(), step.antecedents.size())
    writer.finish(proof.trace.answer)
