import json
import shutil
import sys
from pathlib import Path

import pytest

from qsolve.certify import certifying
from qsolve.certify.cli import main

PROOFS = Path(__file__).resolve().parents[2] / "proofs"


@pytest.fixture(autouse=True)
def suite(tmp_path, monkeypatch):
    """The working folder, with one true and one false formula."""
    folder = tmp_path / "suite"
    folder.mkdir()
    shutil.copy(PROOFS / "copy.qdimacs", folder / "true.qdimacs")
    shutil.copy(PROOFS / "guess.qdimacs", folder / "false.qdimacs")
    monkeypatch.chdir(folder)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    return folder


@pytest.fixture
def qcertify(capsys):
    """Runs the command, and gives its exit status and its results by name."""

    def run(*arguments):
        code = main([*map(str, arguments), "--json"])
        report = json.loads(capsys.readouterr().out)
        assert report["certified"] == (code == 0)
        key = "proof" if "--recheck" in arguments else "formula"
        return code, {result[key] or result["formula"]: result for result in report["results"]}

    return run


@pytest.fixture
def replace_tool(monkeypatch):
    """Puts a program, which sees the tool's arguments, in the place of QSOLVE or QCHECK."""

    def replace(tool, program):
        command = [sys.executable, "-S", "-c", f"import os, sys, time\n{program}"]
        monkeypatch.setattr(certifying, tool, command)

    return replace


def statuses(results):
    return {name: result["status"] for name, result in results.items()}
