"""The examples in the manual and in the library's docstrings run, and its links lead somewhere."""

import doctest
import importlib
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from qcheck.rules.verdict import RULES
from tests.solver.conftest import run
from tests.test_guide import PAGES as GUIDE

ROOT = Path(__file__).resolve().parents[1]
PAGES = [
    ROOT / "README.md",
    *sorted(ROOT.glob("[!.]*/README.md")),
    *sorted(ROOT.glob("docs/**/*.md")),
]


@pytest.mark.parametrize(
    "page", [p for p in PAGES if ">>>" in p.read_text() and p not in GUIDE], ids=lambda p: p.name
)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "proofs", tmp_path / "proofs")
    monkeypatch.chdir(tmp_path)
    names = {  # of which docstrings make use without an import
        name: getattr(importlib.import_module(module), name)
        for module, name in re.findall(r"^### (q[\w.]+)\.(\w+)$", page.read_text(), re.M)
    }
    results = doctest.testfile(str(page), module_relative=False, globs=names, encoding="utf-8")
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


def test_the_page_of_public_names_is_whole_and_up_to_date():
    script = runpy.run_path(str(ROOT / "scripts" / "library_reference.py"))
    assert script["PUBLIC"]["qsolve"].split() == importlib.import_module("qsolve").__all__
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "run that script"


def test_each_rule_is_linked_to_a_theorem_that_exists():
    text = (ROOT / "docs" / "proof-format.md").read_text(encoding="utf-8")
    table = text.partition("## The theorems")[2].partition("\n## ")[0]
    assert [rule for rule in RULES if f"`{rule}`" not in table] == []
    links = re.findall(r"\[`(\w+)`\]\((\S+\.v)\)", table)
    assert len(links) > 15
    for name, path in links:
        assert re.search(rf"Theorem {name}\b", (ROOT / "docs" / path).read_text()), name


def test_the_workflows_fit_the_schema(tmp_path):
    blocks = [x for page in PAGES for x in re.findall(r"```yaml\n(.*?)```", page.read_text(), re.S)]
    files = [*(ROOT / ".github" / "workflows").glob("*.yml")]
    for place, block in enumerate(blocks):
        files.append(tmp_path / f"{place}.yml")
        files[-1].write_text(block)
    assert blocks
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "github-workflows"]
    subprocess.run([*command, *files], check=True)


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
