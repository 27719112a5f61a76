# cython: infer_types=True
"""Writes the steps that an engine's answer rests on."""

from collections.abc import Sequence

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.certificate import Item, Unpacker
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace_writer import TraceWriter
from cython.cimports.qsolve.tracer import (
    DERIVED,
    GENERALIZED_CUBE,
    Tracer,
    is_needed,
    literals_in,
    payload_in,
)


def write_steps(
    writer: TraceWriter,
    t: Tracer,
    formula: Formula,
    answer: cython.bint,
    last_step: int64_t,
    assumptions: Sequence[int] = (),
) -> int:
    """Returns the number of steps written.

    The last two parameters serve incremental use. Cubes get the assumed literals, so that they
    satisfy the unit clauses that stand for those, and lose the removals of clauses since popped.
    """
    assumed = cython.declare(vector[cython.int])
    is_assumed = cython.declare(vector[cython.char])
    is_assumed.resize(2 * formula.names.size())
    for number in assumptions if answer else ():
        assumed.push_back(formula.code_of(number))
        is_assumed[assumed.back()] = True
    t.select(cython.address(last_step), 1)
    written: int64_t = 0
    for clause in range(t.inputs):
        if is_needed(t, clause + 1):
            start = formula.starts[clause]
            size = formula.starts[clause + 1] - start
            writer.step(clause + 1, formula.literals.data() + start, size, cython.NULL, 0)
            written += 1

    clauses: cython.int = formula.tautology.size()
    unpacker = Unpacker()
    items = cython.declare(vector[Item])
    literals = cython.declare(vector[cython.int])
    while (header := t.advance()) != cython.NULL:
        if answer and header.kind != DERIVED:  # the next certificate builds on it, needed or not
            unpacker.unpack(cython.cast(cython.pointer[Item], payload_in(header)), header.count)
        if not is_needed(t, t.current_id):
            continue
        written += 1
        literals.clear()
        for index in range(header.size):  # engines keep cubes negated
            if not is_assumed[literals_in(header)[index] ^ answer]:
                literals.push_back(literals_in(header)[index] ^ answer)
        if header.size:
            literals.insert(literals.end(), assumed.begin(), assumed.end())
        if header.kind != DERIVED:
            items.clear()
            for literal in assumed:
                items.push_back(Item(0, literal))
            for item in unpacker.items:
                if item.clause <= clauses and not is_assumed[item.literal]:
                    items.push_back(item)
        if header.kind == DERIVED:
            writer.step(
                t.current_id, literals.data(), literals.size(), payload_in(header), header.count
            )
        elif header.kind == GENERALIZED_CUBE:
            writer.generalized_cube(
                t.current_id, literals.data(), literals.size(), items.data(), items.size()
            )
        else:
            for item in items:
                literals.push_back(item.literal)
            writer.step(t.current_id, literals.data(), literals.size(), cython.NULL, 0)
    return written
