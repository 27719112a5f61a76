"""The examples in the manual and in the library's docstrings run, and its links lead somewhere."""

import doctest
import importlib
import re
import runpy
import shutil
from pathlib import Path

import pytest

from tests.solver.conftest import run

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("[!.]*/README.md")), *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize("page", [p for p in PAGES if ">>>" in p.read_text()], ids=lambda p: p.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "proofs", tmp_path / "proofs")
    monkeypatch.chdir(tmp_path)
    results = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert results.attempted and not results.failed


@pytest.mark.parametrize("name", ["qsolve", "qsolve.api.incremental", "qsolve.api.modelling.model"])
def test_the_docstring_examples_run(name):
    results = doctest.testmod(importlib.import_module(name))
    assert results.attempted and not results.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_what_follows_from_the_table_of_options_is_up_to_date():
    files = runpy.run_path(str(ROOT / "scripts" / "options_table.py"))["FILES"]
    assert len(files) == 2
    for path, content in files.items():
        assert path.read_text(encoding="utf-8") == content(), "run scripts/options_table.py"


def flags_in(*pages):
    """Those that stand whole in code, in a text or a table."""
    text = "".join((ROOT / "docs" / page).read_text(encoding="utf-8") for page in pages)
    return set(re.findall(r"(?<![\w-])--[\w-]+", " ".join(re.findall(r"`([^`\n]+)`", text))))


@pytest.mark.parametrize(
    ("command", "pages"),
    [
        ("qsolve", ["qsolve.md", "options.md"]),
        ("qprep", ["preprocessing.md", "options.md"]),
        ("qcheck", ["qcheck.md"]),
        ("qcertify", ["qcertify.md"]),
    ],
)
def test_every_flag_is_on_its_commands_pages(command, pages):
    help = run(f"{command} {'--help-all' if 'options.md' in pages else '--help'}").stdout
    flags = set(re.findall(r"^  (?:-\w(?: \w+)?, )?(--[\w-]+)", help, re.MULTILINE))
    assert len(flags) > 10
    assert flags - flags_in(*pages) - {"--help", "--version"} == set()
