"""The rules between the three packages, and that the tests run on the build they are meant for."""

import ast
import doctest
import importlib
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = {"qformats": "formats", "qcheck": "checker", "qsolve": "solver"}
FORBIDDEN = {
    "qformats": {"qcheck", "qsolve", "benchmarks", "tests"},
    "qcheck": {"qsolve", "benchmarks", "tests"},
    "qsolve": {"benchmarks", "tests"},
}


def imported_packages(text, suffix):
    """The top-level packages that a module imports or cimports, anywhere in its text."""
    names = []
    if suffix == ".pxd":
        names += re.findall(r"^\s*from\s+([\w.]+)", text, re.MULTILINE)
        for listed in re.findall(r"^\s*c?import\s+([^#\n]+)", text, re.MULTILINE):
            names += [name.split()[0] for name in listed.split(",")]
    else:
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom) and not node.level:
                names += [f"{node.module}.{alias.name}" for alias in node.names]
        names += re.findall(r"""(?:import_module|__import__)\(\s*f?["']([\w.]+)""", text)
    return {name.removeprefix("cython.cimports.").split(".")[0] for name in names}


def sources(package, *suffixes):
    folder = ROOT / FOLDERS[package] / package
    return sorted(path for path in folder.rglob("*") if path.suffix in suffixes)


@pytest.mark.parametrize(
    ("text", "suffix"),
    [
        ("import os, qsolve.search as search", ".py"),
        ("def late():\n    from qsolve import cli", ".py"),
        ("from cython.cimports.qsolve.proof.tracer import Tracer", ".py"),
        ("from cython.cimports import qsolve", ".py"),
        ("importlib.import_module('qsolve.cli')", ".py"),
        ("from qsolve.proof.tracer cimport Tracer", ".pxd"),
        ("cimport cython, qsolve.proof.tracer as tracer", ".pxd"),
    ],
)
def test_every_form_of_import_is_seen(text, suffix):
    assert "qsolve" in imported_packages(text, suffix)


@pytest.mark.slow
@pytest.mark.parametrize("package", FOLDERS)
def test_imports_go_one_way(package):
    paths = sources(package, ".py", ".pxd")
    assert paths
    for path in paths:
        imported = imported_packages(path.read_text(encoding="utf-8"), path.suffix)
        assert not imported & FORBIDDEN[package], path


@pytest.mark.bounds
def test_the_modules_under_test_are_compiled():
    checked = os.environ.get("QSOLVE_CHECKED") == "1"
    for package, folder in FOLDERS.items():
        compiled = [
            path for path in sources(package, ".py") if "\nimport cython\n" in path.read_text()
        ]
        assert compiled
        for path in compiled:
            name = ".".join(path.relative_to(ROOT / folder).with_suffix("").parts)
            loaded = Path(importlib.import_module(name).__file__)
            assert loaded.suffix == ".so"
            assert loaded.is_relative_to(ROOT / "build" / "checked") == checked


def test_reading_and_writing_import_nothing_slow():
    program = """
import sys
before = set(sys.modules)
import qformats.output, qformats.qdimacs, qformats.trace_writer
print(*set(sys.modules) - before)
"""
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "qformats.formula" in loaded
    assert not {"lark", "rich", "typing", "tempfile", "gzip", "lzma", "bz2"}.intersection(loaded)


@pytest.mark.parametrize("name", ["qformats.formula", "qformats.trace_writer"])
def test_examples_in_docstrings(name):
    results = doctest.testmod(importlib.import_module(name))
    assert results.attempted and not results.failed


def test_the_example_in_the_manual():
    results = doctest.testfile(str(ROOT / "docs" / "formats.md"), module_relative=False)
    assert results.attempted and not results.failed


@pytest.mark.slow
def test_no_vector_is_filled_in_the_way_that_aborts_without_memory():
    """Cython guards `assign(first, last)` and `resize`, but not `assign(count, value)`."""
    paths = [path for package in FOLDERS for path in sources(package, ".py")]
    calls = 0
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and re.search(
                r"(?<!^self)\.assign$", ast.unparse(node.func)
            ):
                first, last = map(ast.unparse, node.args)
                assert ".end()" in last or last.startswith(f"{first} + "), f"{path}:{node.lineno}"
                calls += 1
    assert calls
