# cython: infer_types=True
"""Writes the steps that an engine's answer rests on."""

from __future__ import annotations

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.certificate import Item, Unpacker
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace_writer import TraceWriter
from cython.cimports.qsolve.proof.tracer import (
    DERIVED,
    GENERALIZED_CUBE,
    Tracer,
    is_needed,
    literals_in,
    payload_in,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


@cython.final
@cython.cclass
class Amendments:
    """What makes the cubes of earlier incremental calls fit the formula as it stands.

    Every certificate starts with the `removals`, as pairs of clause and code, and the `assumed`
    codes, which every cube gets too. It loses the removals of clauses that were popped: `added`
    has the first call of each present one.
    """

    assumed: vector[cython.int]
    start: vector[Item]
    added: vector[cython.int]  # by clause, from 1
    is_assumed: vector[cython.char]  # by literal
    is_removed: vector[cython.char]  # by clause

    def __init__(
        self,
        formula: Formula,
        removals: Iterable[tuple[int, int]],
        assumed: Iterable[int],
        added: Iterable[int],
    ) -> None:
        self.is_assumed.resize(2 * formula.names.size())
        for call in added:
            self.added.push_back(call)
        self.is_removed.resize(self.added.size())
        for clause, literal in removals:
            self.start.push_back(Item(clause, literal))
            self.is_removed[self.start.back().clause] = True
        for literal in assumed:
            self.start.push_back(Item(0, literal))
            self.assumed.push_back(literal)
            self.is_assumed[self.assumed.back()] = True

    @cython.cfunc
    def amend(
        self, items: cython.pointer[vector[Item]], own: Unpacker, call: cython.int
    ) -> cython.int:
        items.assign(self.start.begin(), self.start.end())
        for item in own.items:
            clause: cython.size_t = item.clause
            if clause:
                present: cython.bint = clause < self.added.size() and self.added[clause] <= call
                if present and not self.is_removed[clause]:
                    items.push_back(item)
            elif not self.is_assumed[item.literal]:
                items.push_back(item)
        return 0


def write_steps(
    writer: TraceWriter,
    t: Tracer,
    formula: Formula,
    answer: cython.bint,
    last_step: int64_t,
    amendments: Amendments | None = None,
) -> int:
    """Write all that the last step rests on. Returns the number of steps written."""
    t.select(cython.address(last_step), 1)
    return write_selected(writer, t, formula, answer, amendments)


def write_selected(
    writer: TraceWriter,
    t: Tracer,
    formula: Formula,
    answer: cython.bint,
    amendments: Amendments | None = None,
) -> int:
    """Likewise, for a tracer that has selected the steps and stands before its first record."""
    a: Amendments = amendments or Amendments(formula, (), (), ())
    written: int64_t = 0
    for clause in range(t.inputs):
        if is_needed(t, clause + 1):
            start = formula.starts[clause]
            size = formula.starts[clause + 1] - start
            writer.step(clause + 1, formula.literals.data() + start, size, cython.NULL, 0)
            written += 1

    unpacker = Unpacker()
    amended = cython.declare(vector[Item])
    literals = cython.declare(vector[cython.int])
    while (header := t.advance()) != cython.NULL:
        if answer and header.kind != DERIVED:  # the next certificate builds on it, needed or not
            unpacker.unpack(cython.cast(cython.pointer[Item], payload_in(header)), header.count)
        if not is_needed(t, t.current_id):
            continue
        written += 1
        literals.clear()
        for index in range(header.size):  # engines keep cubes negated
            if not a.is_assumed[literals_in(header)[index] ^ answer]:
                literals.push_back(literals_in(header)[index] ^ answer)
        if header.size:
            literals.insert(literals.end(), a.assumed.begin(), a.assumed.end())
        items = cython.address(unpacker.items)
        if header.kind != DERIVED and t.call:
            items = cython.address(amended)
            a.amend(items, unpacker, -t.bases[t.current_id])
        if header.kind == DERIVED:
            writer.step(
                t.current_id, literals.data(), literals.size(), payload_in(header), header.count
            )
        elif header.kind == GENERALIZED_CUBE:
            writer.generalized_cube(
                t.current_id, literals.data(), literals.size(), items.data(), items.size()
            )
        else:
            for item in items[0]:
                literals.push_back(item.literal)
            writer.step(t.current_id, literals.data(), literals.size(), cython.NULL, 0)
    return written
