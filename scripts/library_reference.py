"""Writes docs/api.md from the docstrings of the public names. Run it after changing one."""

import ast
import importlib
import sys
from pathlib import Path

PAGE = Path(__file__).resolve().parents[1] / "docs" / "api.md"
PUBLIC = {
    "qsolve": "BitVector ClusterError Enumeration Expression FormatError Formula Model"
    " ModelEnumeration ModelResult Options Preprocessed Result Solver Strategy all_of any_of"
    " at_least at_most check count_true exactly iff implies ite load loads preprocess save solve",
    "qsolve.strategy": "NoStrategy NotExtractable extract_strategy extractable solve_with_strategy",
    "qcheck": "Rejection Verdict check",
    "qcheck.strategy": "check_strategy",
    "qformats.aiger": "Circuit read_aiger write_aiger",
    "qformats.errors": "FormatError",
    "qformats.formula": "Formula",
    "qformats.qdimacs": "parse_qdimacs read_qdimacs",
    "qformats.qdimacs_grammar": "read_qdimacs_by_grammar",
    "qformats.qdimacs_writer": "write_qdimacs",
    "qformats.reading": "Problem parse_formula read_formula",
}
INTRODUCTION = """\
<!-- Written by scripts/library_reference.py. -->
# Every public name

Programs may rely on these names, by these import paths. [The Python library](library.md) and
[Modelling by name](modelling.md) show them at work.
"""


def page() -> str:
    parts = [INTRODUCTION]
    homes: dict[object, str] = {}
    for module, names in PUBLIC.items():
        parts.append(f"## {module}\n")
        for name in sorted(names.split(), key=str.lower):
            thing = getattr(importlib.import_module(module), name)
            if thing in homes:
                parts.append(f"### {module}.{name}\n\nThe same as `{homes[thing]}`.\n")
            else:
                homes[thing] = f"{module}.{name}"
                parts += [f"### {module}.{name}\n", *_entry(_definition(thing.__module__, name))]
    return "\n".join(parts)


def _definition(module: str, name: str) -> ast.ClassDef | ast.FunctionDef:
    """From the source, since compiled code has no signatures. The last overload has the text."""
    path = Path(sys.modules[module].__file__ or "")
    tree = ast.parse(path.with_name(path.name.split(".")[0] + ".py").read_text(encoding="utf-8"))
    kinds = (ast.ClassDef, ast.FunctionDef)
    return [node for node in tree.body if isinstance(node, kinds) and node.name == name][-1]


def _entry(node: ast.ClassDef | ast.FunctionDef) -> list[str]:
    if isinstance(node, ast.FunctionDef):
        return [f"`{_signature(node.name, node)}`\n", _text(node)]
    methods: dict[str, ast.FunctionDef] = {}
    for each in node.body:
        if isinstance(each, ast.FunctionDef) and "setter" not in str(
            [*map(ast.unparse, each.decorator_list)]
        ):
            methods[each.name] = each
    parts, members = [_text(node)], []
    if start := methods.get("__init__"):
        parts.insert(0, f"`{_signature(node.name, start)}`\n")
        parts += [_text(start)] if ast.get_docstring(start) else []
    for field, after in zip(node.body, [*node.body[1:], None], strict=True):
        if isinstance(field, ast.AnnAssign) and ast.unparse(field.target)[0] != "_":
            says = after.value if isinstance(after, ast.Expr) else None
            text = str(says.value) if isinstance(says, ast.Constant) else ""
            members.append((f"{ast.unparse(field.target)}: {ast.unparse(field.annotation)}", text))
    for name, method in methods.items():
        if name[0] != "_" and _is_for_python(node, method):
            is_property = "property" in map(ast.unparse, method.decorator_list)
            members.append((name if is_property else _signature(name, method), _text(method)))
    listed = [f"- `{head}` {' '.join(text.split())}".rstrip() + "\n" for head, text in members]
    return [*parts, "".join(listed)] if listed else parts


def _is_for_python(owner: ast.ClassDef, method: ast.FunctionDef) -> bool:
    return any(
        hasattr(getattr(importlib.import_module(module), owner.name), method.name)
        for module, names in PUBLIC.items()
        if owner.name in names.split()
    )


def _signature(name: str, function: ast.FunctionDef) -> str:
    """Without the types, which editors show."""
    arguments = function.args
    for node in ast.walk(arguments):
        if isinstance(node, ast.arg):
            node.annotation = None
    arguments.args = [each for each in arguments.args if each.arg != "self"]
    return f"{name}({ast.unparse(arguments)})"


def _text(node: ast.ClassDef | ast.FunctionDef) -> str:
    if not (docstring := ast.get_docstring(node)):
        raise ValueError(f"{node.name} is public, and needs a docstring")
    return "\n\n".join(map(_paragraph, docstring.split("\n\n"))) + "\n"


def _paragraph(text: str) -> str:
    return f"```python\n{text}\n\n```" if text.startswith(">>>") else text


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
