import gzip
import hashlib
import os
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

from qformats.version import VERSION
from qsolve.certify.cli import main
from tests.certify.conftest import PROOFS, statuses

FORGED = "p qrp 0 0\n1 0 0\nr UNSAT\n"
OF_TRUTH = (PROOFS / "copy.qrp").read_text()


def sha256(name):
    return hashlib.sha256(Path(name).read_bytes()).hexdigest()


def test_a_suite_is_certified_and_its_kept_proofs_are_checked_again(qcertify, tmp_path):
    Path("qcheck.py").write_text("raise SystemExit('not the checker')")
    code, solved = qcertify(".", "--jobs", 2, "--keep-proofs")
    assert (code, sorted(solved)) == (0, ["false.qdimacs", "true.qdimacs"])
    for name, result in solved.items():
        assert result["answer"] is (name == "true.qdimacs")
        assert result["formula_sha256"] == sha256(name)
        assert result["proof_sha256"] == sha256(name + ".qrp")
        assert result["versions"]["qsolve"] == result["versions"]["qcheck"] == VERSION
    assert not list((tmp_path / "state").rglob("*.journal"))

    code, checked = qcertify(".", "--recheck", "--expect", "true")
    assert code == 1
    assert statuses(checked) == {"false.qdimacs.qrp": "unexpected", "true.qdimacs.qrp": "certified"}
    assert checked["false.qdimacs.qrp"]["message"] == "the formula is proved false, not true"


def test_broken_files_do_not_stop_the_rest(qcertify):
    Path("broken.qdimacs").write_text("p cnf 1 1\n1 x 0\n")
    Path("empty").mkdir()
    os.symlink("nowhere", "dangling.qdimacs")
    os.mkfifo("pipe.qdimacs")
    Path("answers.tsv").write_text("path\tanswer\ntrue.qdimacs\ttrue\nfalse.qdimacs\ttrue\n")
    code, results = qcertify(".", "missing", "empty", "--answers", "answers.tsv", "--jobs", 2)
    assert code == 1
    assert statuses(results) == {
        **dict.fromkeys(["broken.qdimacs", "dangling.qdimacs", "pipe.qdimacs"], "error"),
        **dict.fromkeys(["missing", "empty"], "error"),
        "false.qdimacs": "unexpected",
        "true.qdimacs": "certified",
    }
    assert results["broken.qdimacs"]["message"].startswith("broken.qdimacs:2: expected a literal")


def test_giving_up_on_a_dqbf_is_no_crash(qcertify, replace_tool):
    replace_tool("QSOLVE", """print('{"reason": "too many dependencies to expand"}')""")
    code, results = qcertify("true.qdimacs")
    assert (code, results["true.qdimacs"]["status"]) == (1, "error")


def test_stored_pairs(qcertify):
    Path("true.qrp.gz").write_bytes(gzip.compress((PROOFS / "copy.qrp").read_bytes()))
    shutil.copy(PROOFS / "guess.qrp", "true.other.qrp")
    Path("circuit.qcir").write_text("forall(u)\noutput(u)\n")
    Path("circuit.qrp").write_text("p qrp 1 1\na 1 0\n1 1 0 0\n2 0 1 0\nr UNSAT\n")
    code, results = qcertify("--recheck", ".", "--jobs", 2)
    assert code == 1
    assert statuses(results) == {
        "circuit.qrp": "certified",
        "false.qdimacs": "error",
        "true.other.qrp": "rejected",
        "true.qrp.gz": "certified",
    }


def test_warnings_are_reported_or_are_errors(qcertify):
    Path("short.cnf").write_text("p cnf 1 2\n1 0\n")
    doubt = "short.cnf:1: the header's clause count is 2, but the file has 1"
    code, results = qcertify("short.cnf")
    assert (code, results["short.cnf"]["warnings"]) == (0, [doubt])
    code, results = qcertify("short.cnf", "--strict")
    assert (code, results["short.cnf"]["message"]) == (1, doubt)


@pytest.mark.parametrize(
    ("program", "flags", "status", "message"),
    [
        ("os.abort()", [], "crash", "qsolve: signal 6"),
        ("sys.exit(10)", [], "crash", "an answer without a proof"),
        ("time.sleep(600)", ["--time-limit", 0.2], "timeout", "0.2 s was reached in qsolve"),
        ("bytearray(1 << 28)", ["--memory-limit", 128], "out-of-memory", "qsolve ran out"),
        ("""print('{"reason": "out of memory"}')""", [], "out-of-memory", "qsolve ran out"),
        (
            f"open(sys.argv[3], 'w').write({FORGED!r}); sys.exit(20)",
            [],
            "rejected",
            "rule input-clause",
        ),
        (
            f"open(sys.argv[3], 'w').write({OF_TRUTH!r}); sys.exit(20)",
            [],
            "rejected",
            "rule result",
        ),
    ],
    ids=["abort", "no proof", "hang", "greed", "gives up", "forged", "proves the opposite"],
)
def test_a_faulty_solver(qcertify, replace_tool, program, flags, status, message):
    replace_tool("QSOLVE", program)
    code, results = qcertify("true.qdimacs", "--keep-proofs", *flags)
    result = results["true.qdimacs"]
    assert (code, result["status"], result["answer"]) == (1, status, None)
    assert message in result["message"]
    assert not list(Path().glob("*.qrp"))


@pytest.mark.parametrize(
    ("program", "flags", "status"),
    [
        ("pass", [], "crash"),
        ("1 / 0", [], "crash"),
        ("time.sleep(600)", ["--time-limit", 0.2], "timeout"),
        ("bytearray(1 << 28)", ["--memory-limit", 128], "out-of-memory"),
        (
            """open(sys.argv[1], "a").write("0"); print('{"verified": true, "answer": true}')""",
            [],
            "error",
        ),
    ],
    ids=["silence", "traceback", "hang", "greed", "changed formula"],
)
def test_only_a_clear_verdict_certifies(qcertify, replace_tool, program, flags, status):
    shutil.copy(PROOFS / "copy.qrp", "true.qrp")
    replace_tool("QCHECK", program)
    code, results = qcertify("--recheck", "true.qrp", *flags)
    assert (code, statuses(results)) == (1, {"true.qrp": status})


def test_file_names_stay_text(capsys, monkeypatch):
    shown = {
        "-<a b=\"&'>]]>[bold]:smile:é.cnf": "-<a b=\"&'>]]>[bold]:smile:é.cnf",
        os.fsdecode(b"\x1b[2J\n\x01\xff\xef\xbf\xbe[\\].cnf"): r"\x1b[2J\n\x01\xff\ufffe[\].cnf",
    }
    for name, content in zip(shown, ["p cnf 0 0\n", "</error>\x02"], strict=True):
        Path(name).write_text(content)
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    assert main([*(f"./{name}" for name in shown), "--junit", "report.xml", "--jobs", "2"]) == 1

    output, errors = capsys.readouterr()
    assert all(name in output and name in errors for name in shown.values())
    assert (output + errors).replace("\n", "").isprintable()
    assert output.endswith("1 of 2 certified, 1 error\n")
    (suite,) = ElementTree.parse("report.xml").getroot()
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["2", "0", "1"]
    assert [case.get("name") for case in suite] == [f"./{name}" for name in shown.values()]
    assert "</error>" in suite[1].find("error").get("message")
    properties = {each.get("name"): each.get("value") for each in suite[0].iter("property")}
    assert properties["formula_sha256"] == sha256(next(iter(shown)))
    assert (properties["answer"], properties["qcheck_version"]) == ("true", VERSION)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--jobs", "0"], "not a positive whole number"),
        (["--time-limit", "nan"], "not a positive number of seconds"),
        (["--scheduler", ""], "it is empty"),
        (["--junit", "missing/report.xml"], "there is no folder"),
        (["--junit", "true.qdimacs"], "would overwrite"),
        (["--journal", "true.qdimacs"], "true.qdimacs:1: this is not a journal"),
        (["--answers", "missing.tsv"], "missing.tsv: No such file"),
        (["-"], "standard input"),
    ],
)
def test_bad_usage(capsys, flags, message):
    try:
        code = main([".", *flags])
    except SystemExit as stop:
        code = stop.code
    assert code == 2
    assert message in capsys.readouterr().err
    assert sha256("true.qdimacs") == sha256(PROOFS / "copy.qdimacs")
