"""DQCIR."""

import subprocess
import sys

import pytest

from qformats.errors import FormatError
from qformats.reading import parse_formula

COPIES = """#QCIR-G14
forall(a, b)
depend(p, a)
depend(q, {})
output(both)
left = xor(p, a)
right = xor(q, -b)
both = and(left, right)
"""


def test_what_each_variable_sees():
    problem = parse_formula(
        b"""free(f) exists(e) forall(a) exists(x) depend(y) forall(b, c) depend($z, c, a, c)
        exists(w) output(g) g = or(f, -y)""",
        strict=True,
    )
    assert problem.formula.is_dqbf
    assert problem.formula.clauses == [[-10, 1, -5], [10]]
    assert {
        problem.names.get(variable): "".join(problem.named(universals))
        for variable, universals in problem.formula.dependencies.items()
    } == {"f": "", "e": "", "x": "a", "y": "", "$z": "ac", "w": "abc", None: "abc"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("forall(a, b) DEPEND(y, b, 0)", [2]),
        ("forall(a, b) depend(y, 0)", []),
        ("forall(a, 0) depend(y, 0)", [2]),
        ("forall(a b) depend(y a\tb)", [1, 2]),
        ("forall(a, b) henkin(y)", []),
        ("henkin(x) forall(a) exists(y)", [2]),
    ],
)
def test_spellings(text, expected):
    formula = parse_formula(f"{text} output(depend) depend = or(y -a)".encode()).formula
    assert formula.dependencies[3] == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("depend()", "depend(...) needs the variable that it declares"),
        ("depend(-y, a)", "expected a variable, found '-y'"),
        ("depend(x, a)", "variable 'x' is bound twice"),
        ("depend(y, x)", "'x' is not a universal variable bound earlier"),
        ("depend(y, -a)", "'-a' is not a universal variable bound earlier"),
        ("depend(y, b) forall(b)", "'b' is not a universal variable bound earlier"),
        ("output(x) depend(y)", "depend(...) must come before the output and the gates"),
        ("depend(y) g = exists(z; z)", "a file with depend(...) cannot have quantifier gates"),
    ],
)
def test_errors(text, cause):
    with pytest.raises(FormatError) as caught:
        parse_formula(f"forall(a) exists(x)\n{text}\noutput(x)".encode())
    assert (caught.value.line, caught.value.cause) == (2, cause)


@pytest.mark.parametrize(("seen", "answer", "code"), [("b", "true", 10), ("a", "false", 20)])
def test_answers_come_with_proofs(tmp_path, seen, answer, code):
    formula, proof = tmp_path / "in.dqcir", tmp_path / "proof"
    formula.write_text(COPIES.format(seen))
    solve = [sys.executable, "-m", "qsolve", formula, "--trace", proof]
    assert subprocess.run(solve).returncode == code
    check = [sys.executable, "-m", "qcheck", formula, proof, "--expect", answer]
    assert subprocess.run(check).returncode == 0
