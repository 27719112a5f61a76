"""Each page of the guide is followed in an empty folder, with its Python and commands in order."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs" / "guide").glob("*.md"))]
COMMAND = re.compile(r"^\$ ([^\n]*<<END\n.*?\nEND|[^\n]*)\n(.*?)(?=^\$ |\Z)", re.M | re.S)


def follow_commands(block):
    for command, expected in COMMAND.findall(block):
        printed = subprocess.run(
            ["bash", "-c", command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        ).stdout
        is_right = doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS)
        assert is_right, f"$ {command}\n{printed}"


@pytest.mark.slow
@pytest.mark.parametrize("page", [p for p in PAGES if "```" in p.read_text()], ids=lambda p: p.name)
def test_the_page_can_be_followed(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    (tmp_path / "proofs").symlink_to(ROOT / "proofs")
    names = {}
    for kind, block in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.M | re.S):
        if kind == "python":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            results = doctest.DocTestRunner().run(test, clear_globs=False)
            assert results.attempted and not results.failed
            names = test.globs
        elif kind == "console":
            assert block.startswith("$ ")
            follow_commands(block)
        else:
            assert page.name == "README.md"  # how to install; scripts/test-installation does that
