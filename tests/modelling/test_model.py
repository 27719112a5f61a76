"""Names, shapes, sizes, and what a mistake in a model gets as its message."""

import subprocess
import sys

import pytest

import qsolve
from tests.solver.conftest import run


@pytest.fixture
def m():
    return qsolve.Model()


def test_a_proof_of_the_model_is_one_of_the_saved_file(m, tmp_path):
    a, b = m.exists("a", "b")
    (u,) = m.forall("u")
    (y,) = m.exists("y")
    m.require((a ^ b) & (y ^ u) & (a | (u & ~y)))
    assert m.solve(trace=tmp_path / "m.qrp").values == {"a": True, "b": False}
    m.save(tmp_path / "m.qcir")
    assert run(f"qcheck {tmp_path}/m.qcir {tmp_path}/m.qrp").stdout.startswith("s VERIFIED")
    assert run(f"qsolve {tmp_path}/m.qcir").stdout.splitlines()[1:] == ["V a 0", "V -b 0"]
    m.save(tmp_path / "m.qdimacs")
    assert (tmp_path / "m.qdimacs").read_text().startswith("c variable 1 a\nc variable 2 b\n")


def test_a_model_may_grow_after_a_call(m, tmp_path):
    assert m.solve().answer is True
    (a,) = m.exists("a")
    m.require(a)
    first = m.solve(trace=tmp_path / "first.qrp", strategy=True)
    (u,) = m.forall("u")
    m.require(a == u)
    assert m.solve().answer is False
    assert not m.check(tmp_path / "first.qrp").verified
    assert first.values == first.strategy.play() == {"a": True}


def test_values_have_the_declared_shapes(m):
    cube, none, number = (
        m.exists_array("c", 1, 2, 2),
        m.exists_array("n", 0),
        m.exists_bits("x", 70),
    )
    m.require(cube[0][1], ~qsolve.any_of(cube[0][0], none), number == 2**69 + 5)
    result = m.solve()
    assert result.values == {"c": [[[False, False], [True, True]]], "n": [], "x": 2**69 + 5}
    assert result.evaluate(number + number) == 10
    assert repr(cube[0][1][0]) == "<Expression: c[0][1][0]>"


def test_a_call_that_gives_up_has_no_values(m):
    x, y = m.forall_bits("x", 8), m.exists_bits("y", 8)
    m.require(x + y == 7)
    result = m.solve(time_limit=0)
    assert (result.answer, result.values, result.reason) == (None, {}, "time limit reached")
    assert not m.enumerate(time_limit=0).complete


@pytest.mark.parametrize("name", ["g1", "0", "7", "output", "größe", "a-b", "x[0]", "<b>$_^"])
def test_odd_names_survive_saving(m, tmp_path, name):
    u, other = m.forall(name, "other")
    (y,) = m.exists("y")
    m.require(y == (u & other))
    result = m.solve(strategy=True)
    assert result.strategy.play({name: True, "other": True}) == {"y": True}
    m.save(tmp_path / "m.qcir")
    result.strategy.save(tmp_path / "m.aag")
    assert run(f"qcheck {tmp_path}/m.qcir {tmp_path}/m.aag").returncode == 0


@pytest.mark.parametrize("name", ["", "-a", "a b", "f(x)", "a\n", "\x1b[2J", "#", "\udcff"])
def test_a_name_that_no_file_could_hold_is_refused(m, name):
    with pytest.raises(ValueError, match="cannot be a name") as error:
        m.exists("fine", name)
    assert str(error.value).isprintable()
    m.exists("fine")  # it was not declared


def test_equal_gates_are_built_once_and_unused_ones_are_left_out(m):
    a, b, c = m.exists("a", "b", "c")
    m.require((a & b) | ~(~b | ~a) | (c & False) | (a ^ a))
    _ = a ^ c
    assert m.formula().clauses == [[-4, 1], [-4, 2], [4]]


def test_depth_needs_no_recursion(m, tmp_path):
    x = m.exists_array("x", 3)
    chain = x[0]
    for step in range(30_000):
        chain = chain ^ x[1] if step % 2 else chain & x[2]
    m.require(chain)
    result = m.solve(trace=tmp_path / "m.qrp")
    assert result.evaluate(chain) is True
    assert m.check(tmp_path / "m.qrp", expect=True).verified
    assert repr(chain) == "<Expression: xor of 2>"


def test_a_large_bound_takes_few_gates_for_each_member(m):
    m.require(qsolve.exactly(m.exists_array("x", 2000), 1000))
    assert m.formula().variable_count < 5 * 2000


def test_expressions_may_be_keys(m):
    a, b = m.exists("a", "b")
    assert {a: 1, b: 2, ~a: 3}[b] == 2


MISTAKES = [
    ("a and u", TypeError, "neither true nor false"),
    ("not a", TypeError, "in place of and, or, not"),
    ("all([a, u])", TypeError, "all_of"),
    ("1 <= x <= 2", TypeError, "in place of a <= b <= c"),
    ("bool(x)", TypeError, "neither true nor false"),
    ("bool(m.solve())", TypeError, "test its `answer`"),
    ("x == 1 & a", TypeError, "need parentheses"),
    ("a & None", TypeError, "not NoneType"),
    ("m.require('a')", TypeError, "not str"),
    ("m.require([[a]])", TypeError, "not list"),
    ("x == a", TypeError, "bit-vector or an int, not Expression"),
    ("x + 1.0", TypeError, "not float"),
    ("qsolve.ite(a, u, x)", TypeError, "bit-vector or an int"),
    ("qsolve.at_most(1, [a])", TypeError, "integer"),
    ("qsolve.exactly(1, [a])", TypeError, "list of expressions first"),
    ("m.exists(['p', 'q'])", TypeError, "a name is a str, not list"),
    ("m.exists_array('p', 1.5)", TypeError, "integer"),
    ("a & stranger", ValueError, "different models"),
    ("m.require(stranger)", ValueError, "different models"),
    ("qsolve.any_of(a, [stranger])", ValueError, "different models"),
    ("qsolve.at_least([a, stranger], 0)", ValueError, "different models"),
    ("x + qsolve.BitVector([False, False, stranger])", ValueError, "different models"),
    ("m.solve().evaluate(stranger)", ValueError, "different models"),
    ("m.exists('p', depends_on=[stranger])", ValueError, "different models"),
    ("m.exists('p', depends_on=[a])", ValueError, "takes universal variables"),
    ("m.exists('p', depends_on=~u)", ValueError, "takes universal variables"),
    ("m.exists('p', depends_on=x) and m.enumerate()", ValueError, "needs a QBF"),
    ("m.forall('a')", ValueError, "'a' is declared twice"),
    ("m.exists('p', 'p')", ValueError, "'p' is declared twice"),
    ("m.exists('x[1]')", ValueError, "declared twice"),
    ("m.exists_array('a', 2)", ValueError, "declared twice"),
    ("m.exists_bits('p', -1)", ValueError, "negative size"),
    ("x + 4", ValueError, "4 does not fit in 2 bits"),
    ("x < -1", ValueError, "unsigned"),
    ("x.widened(1)", ValueError, "cannot be widened"),
    ("m.solve().evaluate(a & u)", ValueError, "'u' has no value"),
    ("m.enumerate(over=['u'])", ValueError, "not declared in the outermost block"),
    ("m.save('m.txt')", ValueError, "must end in one of .qcir"),
    ("m.solve(strategy=True).strategy.play({'v': True})", ValueError, "declares no 'v'"),
    ("m.solve(strategy=True).strategy.play({'u': 'no'})", ValueError, "only True and False"),
    ("m.solve(strategy=True).strategy.play({'x': 4})", ValueError, "an int of 2 bits"),
    ("m.solve(strategy=True).strategy.play({'z': [True]})", ValueError, "shape"),
]


@pytest.mark.parametrize(("code", "kind", "message"), MISTAKES, ids=[row[0] for row in MISTAKES])
def test_a_mistake_is_named(m, code, kind, message):
    names = {"qsolve": qsolve, "m": m, "a": m.exists("a")[0], "u": m.forall("u")[0]}
    names |= {"x": m.forall_bits("x", 2), "z": m.forall_array("z", 2)}
    with pytest.raises(kind, match=message):
        eval(code, names | {"stranger": qsolve.Model().forall("u")[0]})


@pytest.mark.slow
def test_a_users_type_checker_sees_the_types(tmp_path):
    (tmp_path / "use.py").write_text(
        """import qsolve
m = qsolve.Model()
row, grid, x = m.exists_array("r", 2), m.forall_array("g", 2, 2), m.exists_bits("x", 3)
fine: qsolve.Expression = qsolve.ite(row[0], grid[0][1], True) & (qsolve.ite(row[1], x, 1) + 1 < x)
number: int = m.solve().evaluate(x)
wrong = row[0] & x + 1 == "three"
"""
    )
    roots = ":".join(str(path) for path in map(_root, ("qsolve", "qcheck", "qformats")))
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", "use.py"]
    done = subprocess.run(
        command, cwd=tmp_path, env={"MYPYPATH": roots}, capture_output=True, text=True
    )
    assert {line.split(":")[1] for line in done.stdout.splitlines() if ": error" in line} == {"6"}


def _root(package):
    return __import__(package).__path__[0].removesuffix(package)
