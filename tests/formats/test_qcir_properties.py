"""The translation of QCIR against direct evaluation of the circuit."""

import hashlib
import random

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from qformats.errors import FormatError
from qformats.reading import parse_formula
from tests.brute_force import truth
from tests.formats.circuits import circuits, tangled_text

LARGEST_TABLE = 22  # variables


@settings(max_examples=500)
@given(circuits, st.lists(st.sampled_from([1, -1]), max_size=4))
def test_the_clauses_agree_with_the_circuit_after_any_opening(circuit, signs):
    problem = parse_formula(circuit.text(), strict=True)
    assume(problem.formula.variable_count <= LARGEST_TABLE)
    opening = [sign * number for number, sign in enumerate(signs[: len(circuit.prefix)], 1)]
    rest = problem.formula.under(opening)
    assert truth(rest.prefix, rest.clauses) == circuit.truth(problem.named(opening))


@settings(max_examples=50)
@given(circuits, st.randoms(use_true_random=True))
def test_the_order_of_the_gates_does_not_matter(circuit, chance):
    gates = chance.sample(circuit.gate_lines(), len(circuit.gates))
    shuffled = parse_formula("\n".join(circuit.lines() + gates).encode())
    ordered = parse_formula(circuit.text())
    assert shuffled.formula.prefix == ordered.formula.prefix
    assert shuffled.formula.clauses == ordered.formula.clauses
    assert shuffled.names == ordered.names


def test_the_translation_of_tangled_circuits_is_frozen():
    """Stored proofs rest on it, so this digest must never change."""
    digest = hashlib.sha256()
    for seed in range(2000):
        warnings = []
        problem = parse_formula(tangled_text(random.Random(seed)), warn=warnings.append)
        formula = problem.formula
        digest.update(repr((formula.prefix, formula.clauses, problem.names, warnings)).encode())
    assert digest.hexdigest()[:32] == "92248ddcda28eaec03fd92cdebad6f26"


@settings(max_examples=300)
@given(
    circuits, st.integers(10, 200), st.integers(0, 9), st.text("g01x-,;()=#\n\0\xe9", max_size=2)
)
def test_a_damaged_file_is_read_or_refused_with_a_line(circuit, place, length, insertion):
    text = circuit.text()
    damaged = text[:place] + insertion.encode() + text[place + length :]
    try:
        assert parse_formula(damaged).formula.clause_count
    except FormatError as error:
        assert 1 <= error.line <= damaged.count(b"\n") + 1
        assert error.cause.isprintable()
