"""Which files are found, and which answers are expected of them."""

import os
from pathlib import Path

import pytest

from qformats.errors import FormatError
from qsolve.certify.answers import read_answers
from qsolve.certify.discovery import find_formulas, find_pairs


def create(*names):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).touch()


def test_formulas_are_found_once_each():
    create("a/b/deep.QCIR.xz", "a/x.cnf", "a/notes.txt", "a/.git/y.cnf", "a/._x.cnf", "c/z.cnf")
    os.symlink("..", "a/b/loop")
    os.symlink("../c", "a/linked")
    found = [entry.formula for entry in find_formulas(["a", "./a/x.cnf", "a/notes.txt"])]
    assert found == ["a/x.cnf", "a/b/deep.QCIR.xz", "a/linked/z.cnf", "a/notes.txt"]


def test_a_proof_goes_with_the_longest_name_that_fits():
    create("d/n.cnf", "d/n.1.cnf.gz", "d/n.1.qcir", "d/alone.cnf")
    create("d/n.qrp", "d/n.2.bqrp", "d/n.1.cnf.gz.qrp", "d/n.1.qcir.aag", "d/orphan.qrat")
    assert set(find_pairs(["d"])) == {
        ("d/n.cnf", "d/n.qrp", ""),
        ("d/n.cnf", "d/n.2.bqrp", ""),
        ("d/n.1.cnf.gz", "d/n.1.cnf.gz.qrp", ""),
        ("d/n.1.qcir", "d/n.1.qcir.aag", ""),
        ("d/alone.cnf", None, "there is no stored proof beside it"),
        ("d/orphan.qrat", None, "there is no formula beside it"),
    }
    assert find_pairs(["d/n.qrp"]) == [("d/n.cnf", "d/n.qrp", "")]


@pytest.mark.parametrize(
    "table",
    [
        b"path\tanswer\tnote\ntrue.qdimacs\ttrue\ta, b\nfalse.qdimacs\tfalse\nopen.cnf\t\n",
        'Answer,Path\r\nTRUE,"true.qdimacs"\r\n,\r\nUNSAT, ./false.qdimacs'.encode("utf-8-sig"),
        "\npath;answer\rtrue.qdimacs;sat\rfalse.qdimacs;false\r".encode("utf-16"),
    ],
    ids=["tabs", "commas", "semicolons"],
)
def test_tables_of_answers(suite, monkeypatch, table):
    Path("answers").write_bytes(table)
    monkeypatch.chdir("..")
    assert read_answers("suite/answers") == {
        os.path.realpath(suite / "true.qdimacs"): True,
        os.path.realpath(suite / "false.qdimacs"): False,
    }


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("", "answers:1: the columns"),
        ("path,answer\ntrue.qdimacs,0", "answers:2: an answer is true, false or empty, not '0'"),
        ("path,answer\nture.qdimacs,true", "answers:2: there is no file 'ture.qdimacs'"),
        ("path,answer\ntrue.qdimacs,true\ntrue.qdimacs,false", "answers:3: .* the other answer"),
        ('path,answer\n"true.qdimacs,true', "answers:2: "),
    ],
)
def test_broken_tables(table, message):
    Path("answers").write_text(table)
    with pytest.raises(FormatError, match=message):
        read_answers("answers")
