"""Holds the fast reader to the grammar."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qformats.errors import FormatError
from qformats.formula import Formula
from qformats.qdimacs import read_qdimacs
from qformats.qdimacs_grammar import read_qdimacs_by_grammar

NAMES = [1, 2, 3, 4, 10, 255, 256, 70000, 2**31 - 1]
BLANKS = [b" ", b" ", b"\t", b"  ", b" \x0b\x0c"]
BREAKS = [b"\n", b"\r\n", b"\r", b" \n\n ", b" c 1 0\n", b"\nc\xff e\r", b"\tc\n\t cnf\n"]
SCRAPS = [*(bytes([byte]) for byte in b" \n\r0129+-acdep%x\0\x1c\x85\xa0"), b"", b" 0 ", b"\ne 1 0"]


def write_formula(random):
    """A formula, and its text in a random layout."""
    names = random.sample(NAMES, len(NAMES))
    prefix = [
        (random.choice("ae"), [names.pop() for _ in range(random.randrange(3))])
        for _ in range(random.randrange(5))
    ]
    if random.random() < 0.3:
        at = random.randint(0, len(prefix))
        universals = [name for kind, block in prefix[:at] if kind == "a" for name in block]
        prefix.insert(at, ("d", [names.pop(), *random.choices(universals, k=len(universals))]))
    clauses = [
        [random.choice(NAMES) * random.choice([1, -1]) for _ in range(random.randrange(4))]
        for _ in range(random.randrange(4))
    ]

    def spell(number):
        sign = b"-" if number < 0 else random.choice([b"", b"", b"+"]) if number else b""
        return sign + random.choice([b"", b"", b"00"]) + b"%d" % abs(number)

    header = [b"p", b"cnf", spell(random.choice(NAMES)), spell(random.choice([len(clauses), 1]))]
    tokens = [
        token for kind, block in prefix for token in (kind.encode(), *map(spell, [*block, 0]))
    ]
    tokens += [spell(literal) for clause in clauses for literal in [*clause, 0]]
    if clauses and clauses[-1] and int(header[3]) == len(clauses) and random.random() < 0.2:
        tokens.pop()
    tokens += random.choice([[], [], [b"%"], [b"%", b"0"]])
    text = random.choice([b"", b" comment\n", *BREAKS]) + random.choice(BLANKS).join(header)
    for position, token in enumerate(tokens):
        text += random.choice(BLANKS + BREAKS if position else BREAKS) + token
    return Formula(prefix, clauses), text + random.choice([b"", *BLANKS, *BREAKS])


@pytest.fixture(scope="module")
def read_both(tmp_path_factory):
    path = tmp_path_factory.mktemp("formulas") / "in.qdimacs"

    def outcome(read):
        warnings = []
        try:
            formula = read(path, warn=warnings.append)
        except FormatError:
            return None
        counts = formula.declared_variables, formula.declared_clauses
        return formula.prefix, formula.clauses, counts, warnings

    def read_both(text):
        path.write_bytes(text)
        return outcome(read_qdimacs), outcome(read_qdimacs_by_grammar)

    return read_both


@settings(max_examples=300)
@given(st.randoms(use_true_random=True))
def test_every_layout_gives_the_formula(read_both, random):
    formula, text = write_formula(random)
    fast, slow = read_both(text)
    assert fast == slow, text
    assert fast[:2] == (formula.prefix, formula.clauses), text


@pytest.mark.slow
@settings(max_examples=200)
@given(st.randoms(use_true_random=True))
def test_damaged_files_are_judged_alike(read_both, random):
    _, text = write_formula(random)
    for _ in range(10):
        damaged = bytearray(text)
        for _ in range(random.randint(1, 2)):
            start = random.randint(0, len(damaged))
            damaged[start : start + random.choice([0, 0, 1, 1, 3, 999])] = random.choice(SCRAPS)
        fast, slow = read_both(damaged)
        assert fast == slow, damaged


@given(st.sampled_from([b"", b"p cnf 1 1\n", b"\x1f\x8b", b"BZh", b"\xff\xfe"]), st.binary())
def test_any_bytes_are_judged_alike(read_both, start, rest):
    fast, slow = read_both(start + rest)
    assert fast == slow
