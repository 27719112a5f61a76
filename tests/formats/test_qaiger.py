import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qformats.errors import FormatError
from qformats.reading import parse_formula
from tests.brute_force import truth

SYMBOLS = b"i0 2147483646 grant\ni1 1 req[0]\ni2 1 free\no0 result\nc\ni0 a comment\n"
ASCII = b"aag 5 3 0 1 2\n2\n4\n6\n11\n10 8 3\n8 6 4\n" + SYMBOLS
BINARY = b"aig 5 3 0 1 2\n11\n\x02\x02\x02\x05" + SYMBOLS
QCIR = b"forall(req[0], free) exists(grant) output(-g) g = and(h, -grant) h = and(free, req[0])"


def parts(problem):
    return problem.formula.prefix, problem.formula.clauses, problem.names, problem.gates()


@pytest.mark.parametrize(
    "data",
    [
        ASCII,
        BINARY,
        gzip.compress(BINARY, mtime=0),
        b"\n" + ASCII.replace(b"\n", b" \r\n"),
        ASCII.replace(b"\n", b"\r"),
    ],
    ids=["ASCII", "binary", "gzip", "untidy", "CR"],
)
def test_a_file_is_read_as_its_qcir_is(data):
    problem = parse_formula(data, strict=True)
    assert parts(problem) == parts(parse_formula(QCIR))
    assert problem.names == {1: "req[0]", 2: "free", 3: "grant"}
    assert problem.gate_names() == {}


@given(st.randoms(use_true_random=True))
def test_the_clauses_agree_with_the_circuit(random):
    levels = [random.randrange(6) for _ in range(random.randrange(5))]
    nodes = range(len(levels) + 1, len(levels) + random.randint(1, 7))
    gates = [(random.randrange(2 * node), random.randrange(2 * node)) for node in nodes]
    output = random.randrange(2 * nodes.stop)
    lines = [f"aag {nodes.stop - 1} {len(levels)} 0 1 {len(gates)}"]
    lines += [*map(str, range(2, 2 * nodes.start, 2)), str(output)]
    lines += [f"{2 * node} {a} {b}" for node, (a, b) in zip(nodes, gates, strict=True)]
    lines += [f"i{position} {level} x{position}" for position, level in enumerate(levels)]

    def value(order, chosen):
        if order:
            cases = (value(order[1:], chosen | {order[0]: bit}) for bit in (0, 1))
            return all(cases) if levels[order[0]] % 2 else any(cases)
        bits = [0, *(chosen[position] for position in range(len(levels)))]
        for a, b in gates:
            bits.append((bits[a >> 1] ^ a & 1) & (bits[b >> 1] ^ b & 1))
        return bool(bits[output >> 1] ^ output & 1)

    formula = parse_formula("\n".join(lines).encode()).formula
    order = sorted(range(len(levels)), key=levels.__getitem__)
    assert truth(formula.prefix, formula.clauses) == value(order, {})


TWO = "aag 2 2 0 1 0\n2\n4\n2\ni0 0 x\n"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("aag 1 0 1 1 0\n2 3\n2\n", 1, "a QAIGER formula has no latches"),
        ("\n\naag 0 0 0 2 0\n0\n1\n", 3, "a QAIGER formula has 1 output, not 2"),
        ("aag 0 0 0 0 0\n", 1, "has 1 output, not 0"),
        (TWO, 3, "input 1 needs a symbol 'i1 LEVEL NAME'"),
        (TWO + "i1 y\n", 6, "input 1 needs a symbol 'i1 LEVEL NAME', not 'i1 y'"),
        (TWO + "i1 -1 y\n", 6, "input 1 needs a symbol"),
        (TWO + "i1 1 x\n", 6, "inputs 0 and 1 are both named 'x'"),
        (TWO + "i1 2147483648 y\n", 6, "past the limit of 2147483647"),
        (TWO + "i1 1 -y\n", 6, "the name '-y'"),
        (TWO + "i1 1 y z\n", 6, "the name 'y z'"),
        (TWO + "i1 1 \x1b[2J\n", 6, r"the name '\x1b[2J'"),
        (TWO + "i1 1 y\no0 2 z\n", 7, "this looks like a strategy"),
        ("aag 1 1 0 1 0\n2\n3\ni0 1\no0 2\n", 4, "this looks like a strategy"),
        ("aag 0 0 0 1 0\n1\no0 key\n", 3, "this looks like a strategy"),
        ("aag 0 0 0 2 0\n1\n0\no0 1\no1 2\n", 1, "this looks like a strategy"),
    ],
)
def test_errors(text, line, cause):
    with pytest.raises(FormatError) as caught:
        parse_formula(text.encode(), source="in")
    assert (caught.value.source, caught.value.line) == ("in", line)
    assert cause in caught.value.cause
