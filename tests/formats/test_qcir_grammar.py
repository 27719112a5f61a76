"""Holds the fast QCIR parser to the grammar."""

import re
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qformats.errors import FormatError
from qformats.qcir.grammar import _parser
from qformats.qcir.names import is_visible
from qformats.reading import parse_formula, read_formula
from tests.formats.circuits import random_circuit

GAPS = ["", "", "", " ", "\t", "\n", "\r\n", "\r", "\x0b\x0c", " # or(\xe9\x1b\n", "#\r"]
SPELLINGS = {"x": ["x[0]", "größe", "and", "0"], "y_1": ["$y-1", "Exists", "a_long.name"]}
SCRAPS = [
    *(bytes([byte]) for byte in b" \n\r#-,;()=gx0\0\x1b\x7f\x80\xc3\xe2\xf0\xff"),
    *(text.encode() for text in ("", "\xe9", "\x85", "\u2028", "\u017f", "- ", "output(x)")),
    *(b"depend(d, 7)", b"free(", b"exists"),
]


def write_circuit(random):
    """A circuit's text, plain and in a random layout."""
    circuit = random_circuit(random)
    lines = circuit.lines() + circuit.gate_lines()
    is_dqcir = ";" not in "".join(lines) and random.random() < 0.5
    if is_dqcir:
        universals = [name for kind, name in circuit.prefix if kind == "forall"]
        chosen = random.sample(universals, random.randint(0, len(universals)))
        line = f"{random.choice(['depend', 'henkin'])}({', '.join(['d', *chosen])})"
        lines.insert(len(circuit.prefix), line)
    text = " ".join(lines)
    for mark in "(),;=-":
        text = text.replace(mark, f" {mark} ")
    names = {name: random.choice([name, *others]) for name, others in SPELLINGS.items()}
    tokens = [names.get(token, token) for token in text.split()]
    untidy = random.choice(GAPS)
    for token, following in zip(tokens, [*tokens[1:], ""], strict=True):
        if token == "," and is_dqcir:
            token = random.choice([",", " "])
        untidy += random.choice([token, token.upper()]) if following == "(" else token
        untidy += random.choice(["", " ", "\t"] if token == "-" else GAPS)
    return " ".join(tokens).encode(), untidy.encode()


@pytest.fixture(scope="module")
def read_both(tmp_path_factory):
    path = tmp_path_factory.mktemp("circuits") / "in.qcir"

    def outcome(by_grammar):
        warnings = []
        try:
            problem = read_formula(path, warn=warnings.append, by_grammar=by_grammar)
        except FormatError as error:
            assert error.line > 0 and error.cause.isprintable()
            return None
        return problem.formula.prefix, problem.formula.clauses, problem.names, warnings

    def read_both(text):
        path.write_bytes(text)
        return outcome(False), outcome(True)

    return read_both


@settings(max_examples=200)
@given(st.randoms(use_true_random=True))
def test_every_layout_gives_the_formula(read_both, random):
    plain, untidy = write_circuit(random)
    problem = parse_formula(plain)
    expected = problem.formula.prefix, problem.formula.clauses, problem.names, []
    assert read_both(untidy) == (expected, expected), untidy


@pytest.mark.slow
@settings(max_examples=150)
@given(st.randoms(use_true_random=True))
def test_damaged_files_are_judged_alike(read_both, random):
    _, text = write_circuit(random)
    for _ in range(10):
        damaged = bytearray(text)
        for _ in range(random.randint(1, 2)):
            start = random.randint(0, len(damaged))
            damaged[start : start + random.choice([0, 0, 1, 1, 3, 999])] = random.choice(SCRAPS)
        fast, slow = read_both(damaged)
        assert fast == slow, damaged


@pytest.mark.slow
@given(st.binary(max_size=5) | st.text(max_size=2).map(str.encode))
def test_any_bytes_in_a_name_are_judged_alike(read_both, middle):
    fast, slow = read_both(b"exists(x, a%bb) output(x)" % middle)
    assert fast == slow


def test_the_same_characters_may_stand_in_names():
    name = re.compile(_parser().get_terminal("NAME").pattern.to_regexp())
    for code in [*range(0x10000), sys.maxunicode]:
        allowed = is_visible(code) and chr(code) not in "(),;=#"
        assert bool(name.fullmatch("a" + chr(code))) == allowed, hex(code)
        assert not (allowed and chr(code).isspace())


@pytest.mark.bounds
def test_the_buffer_may_end_anywhere():
    tail = "\r\nexists(größe)\r\n# x\r\noutput(g) g=or(- größe)\r\ng = and(größe)".encode()
    for shift in range(len(tail) + 16):
        warnings = []
        problem = parse_formula(b"#" * (2**16 + 15 - shift) + tail, warn=warnings.append)
        assert (problem.formula.clauses, problem.names) == ([[-2, 1], [2]], {1: "größe"})
        assert warnings[0].startswith("<bytes>:5: ")
