"""The replay loop: the prefix, the rewrites, then every step that the result rests on."""

from __future__ import annotations

import cython
from cython.cimports.qcheck.rules.proof import Proof, Rule, Walk
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import CLAUSE, CUBE, Step

from qcheck.rules.initial_cubes import InitialCubes
from qcheck.rules.input_clauses import InputClauses
from qcheck.rules.phases import Phases, PhasesNeeded
from qcheck.rules.resolution import Resolution
from qcheck.rules.verdict import Rejection

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CLAIMS = {True: "true", False: "false", None: "no answer"}


def replay(
    proof: Proof,
    expect: bool | None = None,
    rewritten: Formula | None = None,
    both_directions: bool = False,
) -> None:
    """Returns only if the formula has the answer that the trace claims, if it claims one, and the
    same truth value as `rewritten`, if that is given. Else raises Rejection."""
    answer = proof.trace.answer
    if answer is None and rewritten is None:
        cause = "the result is UNKNOWN; to check a preprocessor's output, name it with --rewritten"
        raise proof.placed(Rejection("result", cause), proof.trace.answer_place)
    if expect is not None and answer != expect:
        cause = f"the trace claims {_CLAIMS[answer]}, but {_CLAIMS[expect]} is expected"
        raise proof.placed(Rejection("result", cause), proof.trace.answer_place)
    _check_prefix(proof)
    if answer is not None and rewritten is not None and _evident_value(rewritten) == answer:
        rewritten = None  # proving the answer proves that the two agree
    if proof.trace.rewrite_count or proof.original.is_dqbf or rewritten is not None:
        from qcheck.rules.rewriting import check_outcome, rewrite

        proof.formula = rewrite(proof, None if both_directions or rewritten is not None else answer)
        if rewritten is not None:
            if answer and not proof.cubes:
                cause = "a trace with a negation cannot show that two formulas agree"
                raise proof.placed(Rejection("negation", cause), proof.trace.answer_place)
            check_outcome(proof.formula, rewritten)
    if answer is None:
        return
    leaves: Any = InitialCubes if proof.cubes else InputClauses
    if proof.response_steps:
        from qcheck.rules.responses import BrokenDuties, list_duties

        proof.formula, leaves = list_duties(proof), BrokenDuties
    proof.mark_needed()
    try:
        _check_steps(proof, leaves(proof), None)
    except PhasesNeeded:
        room: cython.size_t = proof.uses.size()
        proof.uses.clear()
        proof.uses.resize(room)
        _check_steps(proof, leaves(proof), Phases())


def _evident_value(formula: Formula) -> bool | None:
    """The truth value, if no clause has more than one literal."""
    clause: cython.size_t
    for clause in range(formula.tautology.size()):
        if formula.starts[clause + 1] - formula.starts[clause] > 1:
            return None
    units = set(formula.literals)
    return formula.literals.size() == formula.tautology.size() and not any(
        [formula.universal[code >> 1] or code ^ 1 in units for code in units]
    )


def _check_steps(proof: Proof, leaves: Rule, phases: Phases | None) -> None:
    resolution: Rule = Resolution(proof, phases)
    other_kind: cython.int = CLAUSE if proof.cubes else CUBE
    walk: Walk = Walk(proof)
    step: Step = walk.step
    try:
        while walk.advance():
            if step.kind == other_kind:
                raise Rejection("antecedent", "the proof mixes clauses and cubes")
            if step.antecedents.empty():
                leaves.check(step)
            else:
                resolution.check(step)
    except Rejection as rejection:
        rejection.step = step.id
        raise proof.placed(rejection, step.place) from None


@cython.cfunc
def _check_prefix(proof: Proof) -> cython.int:
    """The rules go by the formula's prefix alone; this only tells of a trace meant for another.

    Writers leave out free and unused variables, and split or join blocks, so what is compared is
    each variable's quantifier, and its order against those of the other quantifier.
    """
    formula: Formula = proof.formula
    position: cython.size_t
    deepest = cython.declare(cython.int[2], [0, 0])  # the level reached so far, by quantifier
    for block in proof.trace.blocks:
        for position in range(block.start, block.end):
            name: cython.int = proof.trace.variables[position]
            index: cython.int = formula.index_of(name)
            if not index:
                continue
            if formula.universal[index] != block.universal:
                cause = f"the formula gives variable {name} the other quantifier"
                raise proof.placed(Rejection("prefix", cause, name), block.place)
            if not formula.is_dqbf and formula.levels[index] < deepest[not block.universal]:
                cause = f"the formula binds variable {name} further out"
                raise proof.placed(Rejection("prefix", cause, name), block.place)
            deepest[block.universal] = max(deepest[block.universal], formula.levels[index])
