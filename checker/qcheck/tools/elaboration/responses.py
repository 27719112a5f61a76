"""Elaborates gates and responses. The verified checker works out the duties for itself."""

from __future__ import annotations

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.proof import Proof
from cython.cimports.qcheck.tools.elaboration.tape import Tape
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import Rewrite

from qcheck.rules.responses import list_duties


def write_responses(tape: Tape, proof: Proof) -> None:
    """The proof's formula is then that of the duties."""
    index: cython.size_t
    formula: Formula = proof.formula
    step: Rewrite = Rewrite()
    last: cython.int = 0  # the level of the innermost universal
    for index in range(1, formula.names.size()):
        last = max(last, formula.levels[index] if formula.universal[index] else 0)

    gates: cython.size_t = 0
    offset: cython.size_t = proof.responses_at
    while gates < proof.response_steps:
        offset = proof.trace.load_rewrite(offset, step)
        if step.letter != ord("o") or step.numbers.empty():
            break
        tape.begin(ord("n"))
        tape.number(abs(step.numbers[0]))
        tape.number(last + 1)
        gates += 1
    tape.begin(ord("o"))
    tape.number(last)
    _write_fixed(tape, formula, step, last, False)
    tape.number(gates)
    offset = proof.responses_at
    for _ in range(gates):
        offset = proof.trace.load_rewrite(offset, step)
        tape.number(abs(step.numbers[0]))
        tape.number(step.numbers.size() - 1)
        for index in range(1, step.numbers.size()):
            tape.literal(step.numbers[index])

    order = cython.declare(vector[cython.int])
    for _ in range(gates, proof.response_steps):
        offset = proof.trace.load_rewrite(offset, step)
        _write_order(tape, step, cython.address(order))
        tape.begin(ord("w"))
        _write_fixed(tape, formula, step, last, True)
        tape.number(step.hints.size())
        for index in range(step.hints.size(), 0, -1):
            tape.number(step.hints[index - 1] > 0)
    tape.begin(ord("W"))
    proof.formula = list_duties(proof)


@cython.cfunc
def _write_fixed(
    tape: Tape, formula: Formula, step: Rewrite, last: cython.int, is_inner: cython.bint
) -> cython.int:
    """Those of a response's fixed literals that are inner to the level, or the others."""
    codes = cython.declare(vector[cython.int])
    for named in step.numbers:
        code: cython.int = formula.code_of(named)
        if code and step.letter == ord("w") and (formula.levels[code >> 1] > last) == is_inner:
            codes.push_back(code)
    return tape.clause(formula, codes.data(), codes.size(), 0)


@cython.cfunc
def _write_order(
    tape: Tape, step: Rewrite, order: cython.pointer[vector[cython.int]]
) -> cython.int:
    """The yielding variables from the last to the first, unless they are as before."""
    at: cython.size_t
    is_new: cython.bint = order.size() != step.hints.size()
    order.resize(step.hints.size())
    for at in range(order.size()):
        name: cython.int = abs(step.hints[order.size() - 1 - at])
        is_new |= order[0][at] != name
        order[0][at] = name
    if is_new:
        tape.begin(ord("y"))
        tape.numbers(order.data(), order.size())
