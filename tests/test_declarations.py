"""Logic belongs in .py files, where ruff and mypy see it. A .pxd file declares.

A function with its body in a .pxd file may only get or set something, in two simple statements.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from Cython.Compiler import Errors
from Cython.Compiler.TreeFragment import parse_from_strings

ROOT = Path(__file__).resolve().parents[1]
DECLARATIONS = [
    path.relative_to(ROOT).as_posix()
    for folder in ("formats", "checker", "solver")
    for path in sorted((ROOT / folder).rglob("*.pxd"))
]
MOST_STATEMENTS = 2
SIMPLE = {
    "AssertStatNode",
    "CascadedAssignmentNode",
    "CVarDefNode",
    "ExprStatNode",
    "InPlaceAssignmentNode",
    "PassStatNode",
    "ReturnStatNode",
    "SingleAssignmentNode",
}
LOOPING_EXPRESSIONS = {"ComprehensionNode", "GeneratorExpressionNode"}

Node = Any  # of Cython's syntax tree


def kind(node: Node) -> str:
    return type(node).__name__


def descendants(node: Node) -> Iterator[Node]:
    yield node
    for name in node.child_attrs:
        value = getattr(node, name, None)
        for child in value if isinstance(value, list) else [value]:
            if hasattr(child, "child_attrs"):
                yield from descendants(child)


def statements(body: Node) -> list[Node]:
    if kind(body) != "StatListNode":
        return [body]
    return [statement for child in body.stats for statement in statements(child)]


def is_accessor(function: Node) -> bool:
    """The parser has already taken the docstring out of the body."""
    kinds = [kind(statement) for statement in statements(function.body)]
    loops = LOOPING_EXPRESSIONS.intersection(map(kind, descendants(function.body)))
    return len(kinds) <= MOST_STATEMENTS and SIMPLE.issuperset(kinds) and not loops


def functions_with_logic(text: str) -> list[str]:
    """The first line of each."""
    Errors.init_thread()
    tree = parse_from_strings("declarations", text, level="module_pxd")
    return [
        text.splitlines()[node.pos[1] - 1]
        for node in descendants(tree)
        if kind(node) == "CFuncDefNode" and not is_accessor(node)
    ]


@pytest.mark.slow
@pytest.mark.parametrize("path", DECLARATIONS)
def test_a_pxd_file_holds_no_logic(path: str) -> None:
    assert functions_with_logic((ROOT / path).read_text(encoding="utf-8")) == []


@pytest.mark.parametrize(
    ("body", "allowed"),
    [
        ("return x[0]", True),
        ('"""A docstring."""\nx[0] += 1\nreturn x[1] if x[0] else 0', True),
        ("x[0] = 1\nx[1] = 2\nreturn 0", False),
        ("x[0] = 1; x[1] = 2; return 0", False),
        ("if x[0]:\n    return 1", False),
        ("while x[0]:\n    x += 1", False),
        ("for i in range(2):\n    x[i] = 0", False),
        ("return sum([x[i] for i in range(2)])", False),
        ("with nogil:\n    x[0] = 0", False),
    ],
)
def test_logic_is_told_from_access(body: str, allowed: bool) -> None:
    head = "cdef inline int f(int* x):"
    text = "\n    ".join([head, *body.splitlines()]) + "\n"
    assert functions_with_logic(text) == ([] if allowed else [head])
