"""Tables, folders and messages as people have them."""

import json
import os
import shutil
from pathlib import Path

import pytest

from qsolve.certify.cli import main
from tests.certify.conftest import statuses


@pytest.mark.parametrize(
    "start",
    [
        "\ufeffsep=;\r\npath;answer\r\n",
        '"sep=;"\n"Path";"Answer"\n',
        'Known answers, as of the 3" disk\n\n;\npath;answer\n',
    ],
)
def test_lines_before_the_heading_are_passed_over(qcertify, start):
    Path("answers.csv").write_text(start + "true.qdimacs;sat\nfalse.qdimacs;true\n")
    _, results = qcertify(".", "--answers", "answers.csv")
    assert statuses(results) == {"true.qdimacs": "certified", "false.qdimacs": "unexpected"}


def test_a_formula_under_another_ending_is_reported(capsys):
    os.rename("false.qdimacs", "false.qdimacs.bloqqer")
    Path("notes.txt").write_text("c no formula\n")
    assert main([".", "--expect", "true"]) == 0
    output = capsys.readouterr().out
    assert "passed over: false.qdimacs.bloqqer" in output and "1 passed over" in output
    assert main([".", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["passed_over"] == ["false.qdimacs.bloqqer"]
    assert main([".", "false.qdimacs.bloqqer", "--expect", "true"]) == 1
    assert "passed over" not in capsys.readouterr().out


def test_an_aiger_file_is_a_formula_or_a_strategy_by_its_content(qcertify):
    Path("circuit.aag").write_text("aag 2 2 0 1 0\n2\n4\n4\ni0 1 u\ni1 2 y\n")
    Path("circuit.won.aag").write_text("aag 0 0 0 1 0\n1\no0 2 y\n")
    assert statuses(qcertify(".")[1]).keys() == {"circuit.aag", "true.qdimacs", "false.qdimacs"}
    assert statuses(qcertify("--recheck", "circuit.aag")[1]) == {"circuit.won.aag": "certified"}


@pytest.mark.parametrize("word", ["bad_alloc", "MemoryError"])
def test_words_of_the_user_are_no_sign_of_a_lack_of_memory(qcertify, word):
    Path("gate.qcir").write_text(f"output({word})\n")
    shutil.copy("gate.qcir", "x: out of memory")
    assert set(statuses(qcertify("gate.qcir", "x: out of memory")[1]).values()) == {"error"}
