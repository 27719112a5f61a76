"""The layers of the packages, and the import paths that programs may rely on."""

import ast
import importlib
import re
import runpy
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from qsolve.engines.kinds import KINDS

ROOT = Path(__file__).resolve().parents[1]
# From the top. Each may import only itself and those after it. Commas join a layer.
LAYERS = {
    "qsolve": "__main__ certify cli __init__ api strategy runs scopes parallel scheduling"
    " engines circuit preprocessing sat proof base",
    "qsolve.preprocessing": "returning,gentle schedule,dqbf_schedule budgets workbench"
    " dqbf techniques store __init__",
    "qcheck": "__main__ cli __init__ strategy checking tools rules",
}
PUBLIC = runpy.run_path(str(ROOT / "scripts" / "library_reference.py"))["PUBLIC"]


def module_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts[1:])


SOURCES = [
    path
    for folder in ("formats", "checker", "solver")
    for path in sorted((ROOT / folder).rglob("*"))
    if path.suffix in (".py", ".pxd")
]
MODULES = set(map(module_of, SOURCES))


def imports(path, for_typing=True):
    """Our modules that a file imports or cimports anywhere; a package is its `__init__`."""
    text = path.read_text(encoding="utf-8")
    names = re.findall(r"^from ([\w.]+) cimport", text, re.MULTILINE)
    nodes = [ast.parse(text)] if path.suffix == ".py" else []
    while nodes:
        node = nodes.pop()
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = node.module.removeprefix("cython.cimports.")
            for inner in (f"{base}.{alias.name}" for alias in node.names):
                names.append(inner if MODULES & {inner, f"{inner}.__init__"} else base)
        elif for_typing or not (
            isinstance(node, ast.If) and "TYPE_CHECKING" in ast.dump(node.test)
        ):
            nodes += ast.iter_child_nodes(node)
    return MODULES & {*names, *(f"{name}.__init__" for name in names)}


@pytest.mark.slow
@pytest.mark.parametrize("package", LAYERS)
def test_each_layer_imports_only_those_below_it(package):
    def layer(module):
        name = module.removeprefix(f"{package}.").split(".")[0]
        return [name in names.split(",") for names in LAYERS[package].split()].index(True)

    edges = [
        (module_of(path), used)
        for path in SOURCES
        for used in imports(path)
        if module_of(path).startswith(f"{package}.") and used.startswith(f"{package}.")
    ]
    assert len(edges) > 20
    assert [(user, used) for user, used in edges if layer(user) > layer(used)] == []


@pytest.mark.slow
def test_no_modules_import_each_other_in_a_circle():
    graph = {module: set() for module in MODULES}
    for path in SOURCES:
        module = module_of(path)
        own_package = module.rpartition(".")[0] + ".__init__"  # which Python has loaded anyway
        graph[module] |= imports(path, for_typing=False) - {module, own_package}
    assert "qformats.aiger_reader" in graph["qformats.aiger"]  # though inside a function
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def test_the_scheduler_names_no_engine():
    paths = [path for path in SOURCES if module_of(path).startswith("qsolve.scheduling.")]
    assert {used for path in paths for used in imports(path) if ".engines." in used} == {
        "qsolve.engines.protocol"
    }
    words = set(re.findall(r"\w+", "".join(path.read_text().lower() for path in paths)))
    assert words & {kind.name for kind in KINDS} == {"preprocessing"}  # which makes the stages


def test_each_folder_of_engines_is_in_the_list():
    folders = {path.parent.name for path in (ROOT / "solver/qsolve/engines").glob("*/__init__.py")}
    assert folders == {kind.name for kind in KINDS}


@pytest.mark.parametrize("module", PUBLIC)
def test_the_released_import_paths_work(module):
    found = importlib.import_module(module)
    assert [name for name in PUBLIC[module].split() if not hasattr(found, name)] == []
