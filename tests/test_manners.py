"""What all the commands do alike: spare formulas, use the standard streams, explain mistakes."""

import json
import lzma
import os
import pty
import subprocess
from pathlib import Path

import pytest

from tests.solver.conftest import command, run

TRUE = "p cnf 2 2\na 1 0\ne 2 0\n-1 2 0\n1 -2 0\n"
FALSE = "p cnf 2 3\na 1 0\ne 2 0\n1 2 0\n-1 2 0\n-2 0\n"
PROOF = "p qrp 2 2\n1 -1 -2 0 0\n2 1 2 0 0\n3 0 1 2 0\nr SAT\n"
CUT_OFF = "the file may be cut off: it has 2 of the 3 clauses that it promises"
# Each output option, with the status of a usage error and that of success.
OUTPUTS = [
    ("qsolve true.qdimacs --trace", 1, 10),
    ("qsolve true.qdimacs --strategy", 1, 10),
    ("qprep true.qdimacs -o /dev/null --trace", 1, 10),
    ("qcheck true.qdimacs true.qrp --trim", 2, 0),
    ("qcheck true.qdimacs true.qrp --dot", 2, 0),
    ("qcertify true.qdimacs --junit", 2, 0),
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / ".state"))
    Path("true.qdimacs").write_text(TRUE)
    Path("true.qrp").write_text(PROOF)
    Path("other").write_text(FALSE)


@pytest.mark.slow
@pytest.mark.parametrize(("line", "refused", "done"), OUTPUTS)
def test_only_force_replaces_a_formula(line, refused, done):
    failed = run(f"{line} other")
    assert (failed.returncode, failed.stdout, Path("other").read_text()) == (refused, "", FALSE)
    assert "would overwrite the formula other" in failed.stderr and "--force" in failed.stderr
    assert run(f"{line} other --force").returncode == done
    assert Path("other").read_text() != FALSE
    assert run(f"{line} other").returncode == done  # an older output is replaced


def test_the_habit_of_depqbf_destroys_nothing():
    assert run("qsolve --trace other", input=TRUE).returncode == 1
    assert Path("other").read_text() == FALSE


def test_keeping_a_proof_spares_a_formula():
    os.rename("other", "true.qdimacs.qrp")
    assert run("qcertify true.qdimacs --keep-proofs").returncode == 2
    assert Path("true.qdimacs.qrp").read_text() == FALSE


def test_qprep_replaces_a_formula_but_its_input_only_by_force():
    assert run("qprep true.qdimacs -o other").returncode == 10
    assert run("qprep true.qdimacs -o true.qdimacs").returncode == 1
    assert run("qsolve true.qdimacs --trace true.qdimacs --force").returncode == 1
    assert run("qprep true.qdimacs -o true.qdimacs --force").returncode == 10
    assert Path("other").read_text() == Path("true.qdimacs").read_text() != TRUE


@pytest.mark.slow
@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
@pytest.mark.parametrize(("line", "_", "done"), [*OUTPUTS, ("qprep true.qdimacs -o", 1, 10)])
def test_every_output_can_go_to_standard_output(line, _, done, name):
    to_file, piped = run(f"{line} file"), run(f"{line} {name}")
    assert (to_file.returncode, piped.returncode) == (done, done)
    if line.startswith("qcertify"):  # whose reports hold times
        assert piped.stdout.startswith("<?xml") and piped.stdout.endswith("</testsuites>\n")
        assert piped.stderr.endswith("1 of 1 certified\n")
    else:
        assert (piped.stdout, piped.stderr) == (Path("file").read_text(), to_file.stdout)
    assert not os.path.exists("-")


@pytest.mark.parametrize(
    "line",
    [
        "qsolve true.qdimacs --trace - --strategy /dev/stdout",
        "qprep true.qdimacs --trace -",
        "qcheck true.qdimacs true.qrp --trim - --dot /dev/stdout",
        "qcertify true.qdimacs --junit - --json",
    ],
)
def test_only_one_output_can(line):
    failed = run(line)
    assert failed.returncode in (1, 2) and not failed.stdout and "standard output" in failed.stderr


def test_a_proof_can_be_piped_from_a_formula_that_is_piped():
    solved = run("qsolve - --trace -", input=TRUE)
    assert run("qcheck true.qdimacs -", input=solved.stdout).returncode == 0


@pytest.mark.parametrize(
    ("line", "redirection", "status"),
    [
        ("qprep true.qdimacs", ">&-", 1),
        ("qprep true.qdimacs", ">/dev/full", 1),
        ("qprep true.qdimacs", "2>&-", 10),
        ("qprep true.qdimacs", "2>/dev/full", 10),
        ("qsolve true.qdimacs --trace -", ">&-", 1),
        ("qsolve true.qdimacs", ">/dev/full", 1),
        ("qsolve doubtful", "2>/dev/full", 10),
        ("qsolve missing", "2>/dev/full", 1),
        ("qsolve", "<&-", 1),
        ("qcheck doubtful true.qrp", "2>/dev/full", 0),
        ("qcheck doubtful true.qrp", "2>&- >&-", 0),
        ("qcheck missing true.qrp", "2>/dev/full", 2),
        ("qcheck --nonsense", "2>/dev/full", 2),
        ("qcertify doubtful", "2>/dev/full", 0),
        ("qcertify doubtful", "2>&- >&-", 0),
    ],
)
def test_closed_and_full_streams(line, redirection, status):
    Path("doubtful").write_text(TRUE.replace("2 2", "2 1"))
    shell = ["sh", "-c", f'exec "$@" {redirection}', "sh", *command(line)]
    done = subprocess.run(shell, capture_output=True, text=True)
    assert done.returncode == status and "Traceback" not in done.stderr
    assert "warning" not in done.stdout or line.startswith("qcertify")


def test_a_file_never_takes_the_place_of_a_closed_stream():
    line = command("qsolve true.qdimacs --trace out.qrp")
    assert subprocess.run(["sh", "-c", 'exec "$@" >&- 2>&-', "sh", *line]).returncode == 10
    assert run("qcheck true.qdimacs out.qrp").returncode == 0


@pytest.mark.parametrize("name", ["qsolve", "qprep"])
def test_a_bare_command_at_a_terminal_shows_its_usage(name):
    ours, theirs = pty.openpty()
    try:
        done = run(name, stdin=theirs, timeout=60)
    finally:
        os.close(ours)
        os.close(theirs)
    assert done.returncode == 1 and done.stderr.startswith(f"usage: {name} [FORMULA]")


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("qsolve true.qdimacs --tarce out.qrp", "did you mean --trace?"),
        ("qsolve true.qdimacs --timelimit=5", "did you mean --time-limit?"),
        ("qsolve true.qdimacs -json", "did you mean --json?"),
        ("qsolve true.qdimacs out.qrp", "say --trace out.qrp"),
        ("qsolve true.qdimacs --partial-certificate", "did you mean qsolve --as qute?"),
        ("qsolve true.qdimacs --as depqfb", "did you mean depqbf?"),
        ("qprep true.qdimacs --out x", "did you mean --output?"),
        ("qcheck true.qdimacs true.qrp --expext true", "did you mean --expect?"),
        ("qcheck true.qrp true.qdimacs", "did you mean qcheck true.qdimacs true.qrp?"),
        ("qcertify . --re-check", "did you mean --recheck?"),
    ],
)
def test_a_mistake_gets_a_suggestion(line, advice):
    failed = run(line)
    assert failed.returncode in (1, 2) and advice in failed.stderr


@pytest.mark.slow
@pytest.mark.parametrize(("word", "status"), [("sat", 0), ("SAT", 0), ("unsat", 1)])
@pytest.mark.parametrize("line", ["qcheck true.qdimacs true.qrp", "qcertify true.qdimacs"])
def test_expect_takes_sat_and_unsat(line, word, status):
    assert run(f"{line} --expect {word}").returncode == status


@pytest.mark.parametrize("line", ["qsolve", "qprep", "qcheck true.qdimacs"])
def test_a_file_name_cannot_drive_the_terminal(line):
    Path("\x1b[31m").write_text("nonsense")
    for name in ("\x1b[31m", "\x1b[32m"):
        done = run(f"{line} {name}")
        assert "\x1b" not in done.stdout + done.stderr
        assert name.replace("\x1b", r"\x1b") in done.stdout + done.stderr


def test_a_suggestion_cannot_drive_the_terminal():
    Path("\x1b[31m").write_text(TRUE)
    failed = run("qcheck true.qrp \x1b[31m")
    assert "did you mean" in failed.stderr and r"\x1b[31m" in failed.stderr
    assert "\x1b" not in failed.stdout + failed.stderr


@pytest.mark.slow
def test_a_verdict_of_true_says_that_clauses_are_missing():
    Path("cut.qdimacs").write_text(FALSE.removesuffix("-2 0\n"))
    assert run("qsolve cut.qdimacs --trace cut.qrp").stdout == f"s cnf 1 2 3\nc {CUT_OFF}\n"
    assert run("qcheck cut.qdimacs cut.qrp").stdout.splitlines()[2:] == [f"c {CUT_OFF}"]
    assert CUT_OFF in run("qprep cut.qdimacs -o out").stdout
    assert CUT_OFF in run("qcertify cut.qdimacs").stdout.splitlines()[2]
    assert json.loads(run("qsolve cut.qdimacs --json").stdout)["notes"] == [CUT_OFF]
    assert json.loads(run("qcheck cut.qdimacs cut.qrp --json").stdout)["notes"] == [CUT_OFF]
    assert json.loads(run("qcertify cut.qdimacs --json").stdout)["results"][0]["notes"] == [CUT_OFF]


def test_a_verdict_of_false_needs_no_missing_clauses():
    Path("cut.qdimacs").write_text(FALSE.replace("2 3", "2 4"))
    solved, checked = run("qsolve cut.qdimacs --trace cut.qrp"), run("qcheck cut.qdimacs cut.qrp")
    assert (solved.returncode, checked.returncode) == (20, 0)
    assert "cut off" not in solved.stdout + checked.stdout


def test_a_verdict_says_that_v_lines_were_not_checked():
    Path("unit.qdimacs").write_text("p cnf 1 1\ne 1 0\n1 0\n")
    Path("unit.qrp").write_text("p qrp 1 1\n1 1 0 0\n2 0 1 0\nr s cnf 1 1 1\nV -1 0\n")
    assert "c the V lines were not checked" in run("qcheck unit.qdimacs unit.qrp").stdout


def test_no_part_of_an_archive_is_lost():
    first, second = (lzma.compress(part.encode()) for part in (FALSE[:-5], FALSE[-5:]))
    Path("padded.xz").write_bytes(first + bytes(4) + second)
    Path("damaged.xz").write_bytes(first + second[:30] + b"\xff" + second[31:])
    results = json.loads(run("qcertify padded.xz damaged.xz --json").stdout)["results"]
    assert [(r["status"], r["answer"]) for r in results] == [("certified", False), ("error", None)]
