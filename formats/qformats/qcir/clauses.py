"""Turns a prenex circuit into clauses, as Plaisted and Greenbaum do.

Stored proofs of QCIR files rest on every number and on the order of the clauses, which
docs/qcir.md therefore fixes.
"""

from qformats.formula import Formula
from qformats.qcir.prenexing import PrenexCircuit


def to_formula(circuit: PrenexCircuit) -> Formula:
    return Formula(_prefix(circuit), _clauses(circuit))


def _prefix(circuit: PrenexCircuit) -> list[tuple[str, list[int]]]:
    """Each gate is existential, and as far out as its inputs allow."""
    levels = dict(circuit.levels)
    # A constant in front of a universal first block would take the witness from its player.
    first = min(levels.values(), default=0)
    for gate, (_, inputs) in circuit.gates.items():
        level = max((levels[abs(literal)] for literal in inputs), default=first)
        levels[gate] = level + level % 2
    blocks: dict[int, list[int]] = {}
    for number in sorted(levels):
        blocks.setdefault(levels[number], []).append(number)
    return [("a" if level % 2 else "e", blocks[level]) for level in sorted(blocks)]


def _clauses(circuit: PrenexCircuit) -> list[list[int]]:
    """A gate's literal implies its meaning, but only if some clause holds that literal."""
    backwards = [[circuit.output]]
    used = {circuit.output}
    for gate, (kind, inputs) in reversed(circuit.gates.items()):
        for literal, meaning in ((-gate, _when_false), (gate, _when_true)):
            if literal in used:
                for clause in reversed(meaning(kind, inputs)):
                    used.update(clause)
                    backwards.append([-literal, *clause])
    return backwards[::-1]


def _when_true(kind: str, inputs: list[int]) -> list[list[int]]:
    if kind == "and":
        return [[literal] for literal in inputs]
    if kind == "or":
        return [inputs]
    if kind == "xor":
        return [[-inputs[0], -inputs[1]], inputs]
    return [[-inputs[0], inputs[1]], [inputs[0], inputs[2]]]


def _when_false(kind: str, inputs: list[int]) -> list[list[int]]:
    negated = [-literal for literal in inputs]
    if kind in ("and", "or"):
        return _when_true("or" if kind == "and" else "and", negated)
    return _when_true(kind, [inputs[0], *negated[1:]])
