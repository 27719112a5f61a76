"""The SAT solver's clients use only what qsolve/sat/solver.pxd declares."""

import ast
import re

import pytest

from tests.test_layout import ROOT, SOURCES, imports, module_of

INTERFACE = "qsolve.sat.solver"
OUTSIDERS = [
    *(path for path in SOURCES if not module_of(path).startswith("qsolve.sat.")),
    *sorted((ROOT / "benchmarks").rglob("*.py")),
]


def fields_of(path: str, name: str) -> set[str]:
    text = (ROOT / "solver/qsolve" / path).read_text(encoding="utf-8")
    body = re.split(r"\n(?=\S)", text.split(f"cdef class {name}")[1])[0]
    return set(re.findall(r"^ +cdef [^#\n]*?(\w+) *(?:#|$)", body, re.MULTILINE))


FIELDS = fields_of("sat/core.pxd", "Sat") | fields_of("base/meter.pxd", "Meter")


def last_name(node: ast.AST) -> str:
    """`c` for both `c` and `a.b.c`, and `f()` for a call of `f`."""
    if isinstance(node, ast.Call):
        return f"{last_name(node.func)}()"
    return getattr(node, "id", getattr(node, "attr", ""))


def touched_fields(source: str, declared: set[str]) -> list[str]:
    """A solver is known by its name: one that is declared as a `Sat`, or is assigned a solver."""
    nodes = list(ast.walk(ast.parse(source)))
    solvers = {"new_solver()", *declared}
    assignments: list[tuple[ast.expr, ast.expr]] = []
    for node in nodes:
        if isinstance(node, ast.Assign):
            for target in node.targets:
                sides = [getattr(side, "elts", [side]) for side in (target, node.value)]
                assignments += zip(*sides, strict=False)
        elif isinstance(node, ast.NamedExpr):
            assignments.append((node.target, node.value))
    while more := {last_name(to) for to, of in assignments if last_name(of) in solvers} - solvers:
        solvers |= more
    return [
        ast.unparse(node)
        for node in nodes
        if isinstance(node, ast.Attribute)
        and node.attr in FIELDS
        and last_name(node.value) in solvers
    ]


def declared_solvers(text: str) -> set[str]:
    """In the syntax of either kind of file."""
    return {*re.findall(r"\bSat (\w+)", text), *re.findall(r"(\w+): Sat\b", text)}


@pytest.mark.slow
def test_only_the_interface_is_imported() -> None:
    used = {module for path in OUTSIDERS for module in imports(path)}
    assert {module for module in used if module.startswith("qsolve.sat.")} == {INTERFACE}


@pytest.mark.slow
def test_no_client_touches_a_field() -> None:
    clients = [path for path in OUTSIDERS if INTERFACE in imports(path)]
    declared = declared_solvers("\n".join(path.read_text(encoding="utf-8") for path in clients))
    assert {"sat", "matrix", "model"} <= declared
    # A solver can reach a client's neighbours inside another object, without any import.
    folders = {path.parent for path in clients}
    for path in OUTSIDERS:
        text = path.read_text(encoding="utf-8")
        if path.suffix == ".py" and path.parent in folders:
            assert touched_fields(text, declared) == [], path
        elif path in clients:
            assert not re.findall(rf"\b(?:{'|'.join(declared)})\.(?:{'|'.join(FIELDS)})\b", text)


@pytest.mark.parametrize(
    "source",
    [
        "def f(s: Sat): return s.values[2]",
        "def f(s: Sat): s.ticks += 1",
        "class A:\n  inner: Sat\n  def f(self): return self.inner.slow_glue",
        "def f(s: Sat):\n  one, two = 1, s\n  three = two\n  return three.watches",
        "mine = new_solver(tracer, heartbeat)\nmine.trail.clear()",
    ],
)
def test_a_touch_is_noticed(source: str) -> None:
    assert len(touched_fields(source, declared_solvers(source))) == 1
