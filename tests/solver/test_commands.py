"""qsolve and qprep as their users meet them."""

import json
import os
import pty
import resource
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

import qsolve
from benchmarks.families import kbkf, phi, quparity
from qformats.version import VERSION
from qsolve.preprocessing import TECHNIQUES
from tests.solver.conftest import command, pigeons, run

TRUE = [("e", [1, 2]), ("a", [3]), ("e", [4])], [[1, 2], [-1, -2], [1, 3, 4], [1, 3, -4]]
FALSE = [("a", [1, 2]), ("e", [3])], [[1, -2, 3], [1, -3]]
ONLY_UNITS = " ".join(f"--no-{name.replace('_', '-')}" for name in TECHNIQUES if name != "units")


def files():
    return sorted(os.listdir())


@pytest.mark.parametrize("flags", ["", "--no-early-search", "--plain-qrp", "--binary", "--jobs 3"])
@pytest.mark.parametrize(
    ("formula", "status", "output"),
    [(TRUE, 10, "s cnf 1 4 4\nV 1 0\nV -2 0\n"), (FALSE, 20, "s cnf 0 3 2\nV -1 0\nV 2 0\n")],
)
def test_answer_opening_move_and_proof(write, formula, status, output, flags):
    write(formula)
    solved = run(f"qsolve in.qdimacs --trace out.qrp {flags}")
    assert (solved.returncode, solved.stdout, solved.stderr) == (status, output, "")
    assert run("qcheck in.qdimacs out.qrp").returncode == 0
    assert files() == ["in.qdimacs", "out.qrp"]


@pytest.mark.parametrize("name", ["", "-"])
def test_standard_input_and_a_compressed_proof(write, name):
    write(TRUE)
    text = Path("in.qdimacs").read_text()
    assert run(f"qsolve {name} --trace out.qrp.xz", input=text).returncode == 10
    assert Path("out.qrp.xz").read_bytes().startswith(b"\xfd7zXZ")
    assert run("qcheck in.qdimacs out.qrp.xz").returncode == 0


def test_statistics_stand_behind_c_and_json_is_one_object(write):
    write(TRUE)
    lines = run("qsolve in.qdimacs --stats").stdout.splitlines()
    assert {line[:2] for line in lines} == {"c ", "s ", "V "}
    report = json.loads(run("qsolve in.qdimacs --json").stdout)
    assert (report["result"], report["witness"], report["clauses"]) == ("true", [1, -2], 4)
    assert report["statistics"]["initial_cubes"] >= 1


def test_runs_repeat_exactly_and_seeds_differ(write):
    write(pigeons(6))
    proofs = []
    for seed in (5, 5, 6):
        run(f"qsolve in.qdimacs --trace out.qrp --seed {seed}")
        proofs.append(Path("out.qrp").read_bytes())
    assert proofs[0] == proofs[1] != proofs[2]


@pytest.mark.parametrize("name", ["qsolve", "qprep"])
def test_version_and_help(name):
    assert run(f"{name} --version").stdout == f"{name} {VERSION}\n"
    assert "--no-qrat-plus" in run(f"{name} --help-all").stdout


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("qsolve missing.qdimacs", "missing.qdimacs: No such file"),
        ("qsolve .", "Is a directory"),
        ("qsolve bad.qdimacs", "bad.qdimacs:3: "),
        ("qsolve free.qdimacs --strict", "free.qdimacs:3: "),
        ("qsolve in.qdimacs --trace nowhere/out.qrp", "nowhere/out.qrp: No such file"),
        ("qsolve in.qdimacs --trace in.qdimacs", "would overwrite the formula"),
        ("qsolve in.qdimacs --trace /dev/full", "/dev/full: No space left"),
        ("qsolve in.qdimacs --trace a --strategy ./a", "name the same file"),
        ("qsolve in.qdimacs --trace", "expected one argument"),
        ("qsolve in.qdimacs --plain-qrp --qu", "cannot express --qu"),
        ("qsolve in.qdimacs --qbce always", "invalid choice"),
        ("qsolve in.qdimacs --time-limit nan", "--time-limit needs"),
        ("qsolve in.qdimacs --seed -1", "--seed must be between"),
        ("qsolve in.qdimacs --jobs 0", "--jobs must be between"),
        ("qsolve in.qdimacs --memory-limit 1", "--memory-limit needs"),
        ("qprep in.qdimacs -o in.qdimacs", "would overwrite the formula"),
        ("qprep bad.qdimacs -o out", "bad.qdimacs:3: "),
        ("qprep in.qdimacs -o out --trace /dev/full", "/dev/full: No space left"),
    ],
)
def test_errors_have_one_line_and_status_1(write, line, message):
    write(TRUE)
    Path("bad.qdimacs").write_text("p cnf 1 1\ne 1 0\n1 x 0\n")
    Path("free.qdimacs").write_text("p cnf 2 1\ne 1 0\n1 2 0\n")
    before = files()
    failed = run(line)
    assert (failed.returncode, failed.stdout, files()) == (1, "", before)
    assert message in failed.stderr and failed.stderr.count("\n") == 1


def test_a_full_disk_leaves_the_older_proof(write):
    write(phi(300))
    Path("out.qrp").write_text("older")

    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    failed = run("qsolve in.qdimacs --trace out.qrp", preexec_fn=small_files)
    assert (failed.returncode, failed.stdout) == (1, "")
    assert (files(), Path("out.qrp").read_text()) == (["in.qdimacs", "out.qrp"], "older")


def wait_for_the_unfinished_proof(process):
    """It has no name yet, so it shows only among the files that the process has open."""
    while True:
        assert process.poll() is None
        with suppress(OSError):
            opened = map(os.readlink, Path(f"/proc/{process.pid}/fd").iterdir())
            if any(path.startswith(os.getcwd()) and "in.qdimacs" not in path for path in opened):
                return
        time.sleep(0.01)


@pytest.mark.parametrize("flags", ["", "--jobs 2"])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_gives_unknown_and_no_proof(write, number, flags):
    write(pigeons(20))
    line = command(f"qsolve in.qdimacs --trace out.qrp {flags}")
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as process:
        wait_for_the_unfinished_proof(process)
        process.send_signal(number)
        output = process.communicate(timeout=60)[0]
    assert (process.returncode, files()) == (0, ["in.qdimacs"])
    assert output.splitlines()[-1].startswith("s cnf -1 421 ")


def test_the_time_limit_also_ends_one_endless_derivation(write):
    from benchmarks.families import qdpllexp

    write(qdpllexp(80))
    flags = "--plain-qrp --learning traditional --time-limit 0.3"
    stopped = run(f"qsolve in.qdimacs --trace out.qrp {flags}", timeout=60)
    assert (stopped.returncode, files()) == (0, ["in.qdimacs"])
    assert stopped.stdout.startswith("c time limit reached\ns cnf -1 ")


@pytest.mark.slow
@pytest.mark.parametrize("megabytes", [32, 45, 60, 80])
@pytest.mark.parametrize("flags", ["--no-preprocess", "--no-early-search", "--jobs 2"])
def test_the_memory_limit_gives_unknown_wherever_it_strikes(write, megabytes, flags):
    write(pigeons(110))
    stopped = run(
        f"qsolve in.qdimacs --trace out.qrp --memory-limit {megabytes} {flags}", timeout=120
    )
    assert (stopped.returncode, files()) == (0, ["in.qdimacs"])
    assert stopped.stdout.startswith("c out of memory\ns cnf -1 ")


@pytest.mark.slow
def test_a_terminal_shows_progress(write):
    write(pigeons(20))
    ours, theirs = pty.openpty()
    settings = {"stderr": theirs, "stdout": subprocess.PIPE, "env": {**os.environ, "TERM": "xterm"}}
    with subprocess.Popen(command("qsolve in.qdimacs --time-limit 60"), **settings) as process:
        os.close(theirs)
        shown = b""
        while b"conflicts" not in shown:
            shown += os.read(ours, 4096)
        process.terminate()
        assert b"conflicts" not in process.communicate()[0]
    os.close(ours)


def test_enumeration(write):
    write(([("e", [1, 2]), ("a", [3])], [[1, 2, 3]]))
    listed = json.loads(run("qsolve in.qdimacs --enumerate 0 --json").stdout)
    assert (sorted(listed["assignments"]), listed["complete"]) == ([[-1, 2], [1, -2], [1, 2]], True)
    output = run("qsolve in.qdimacs --enumerate 2").stdout
    assert output.count("V ") == 4 and output.endswith(": 2; there may be more\n")


@pytest.mark.parametrize("name", ["out.aag", "out.aig"])
@pytest.mark.parametrize(("formula", "expected"), [(TRUE, "true"), (quparity(6), "false")])
def test_a_strategy_beside_the_proof(write, name, formula, expected):
    write(formula)
    run(f"qsolve in.qdimacs --strategy {name} --trace out.qrp --no-early-search")
    assert Path(name).read_bytes().startswith(name[-3:].encode())
    for certificate in (name, "out.qrp"):
        assert run(f"qcheck in.qdimacs {certificate} --expect {expected}").returncode == 0
    assert files() == ["in.qdimacs", name, "out.qrp"]


def test_qcir_is_answered_in_the_files_own_names(write):
    circuit = (
        "exists(on, off)\nforall(u)\noutput(g)\nh = or(u, on)\nk = and(on, -off)\ng = and(h, k)\n"
    )
    Path("in.qcir").write_text(circuit)
    assert run("qsolve in.qcir --trace out.qrp").stdout.splitlines()[1:] == ["V on 0", "V -off 0"]
    assert run("qcheck in.qcir out.qrp --expect true").returncode == 0
    assert json.loads(run("qsolve in.qcir --enumerate 0 --json").stdout)["assignments"] == [
        ["on", "-off"]
    ]


@pytest.mark.parametrize(
    ("formula", "status", "text"),
    [(TRUE, 10, "p cnf 5 1\ne 5 0\n5 0\n"), (FALSE, 20, "p cnf 4 2\ne 4 0\n4 0\n-4 0\n")],
)
def test_qprep_decides_with_a_complete_proof(write, formula, status, text):
    write(formula)
    assert run("qprep in.qdimacs -o out.qdimacs --trace pre.qrp").returncode == status
    assert Path("out.qdimacs").read_text() == text
    assert run("qcheck in.qdimacs pre.qrp").returncode == 0
    assert run("qcheck in.qdimacs pre.qrp --rewritten out.qdimacs").returncode == 0


def test_qprep_passes_an_undecided_formula_on(write):
    write(kbkf(3))
    piped = run(f"qprep in.qdimacs --trace pre.qrp {ONLY_UNITS}")
    assert (piped.returncode, piped.stderr) == (0, "s cnf -1 13 14\n")
    Path("out.qdimacs").write_text(piped.stdout)
    assert piped.stdout.startswith("p cnf 13 13\n")
    assert run("qcheck in.qdimacs pre.qrp --rewritten out.qdimacs").returncode == 0
    assert run("qcheck in.qdimacs pre.qrp").returncode == 1
    assert run("qsolve", input=piped.stdout).returncode == 20


@pytest.mark.slow
def test_qprep_writes_what_it_has_near_the_time_limit(write):
    write(pigeons(20))
    stopped = run("qprep in.qdimacs -o out.qdimacs --trace pre.qrp --time-limit 3 --effort 100000")
    assert (stopped.returncode, stopped.stdout.splitlines()[0]) == (0, "c time limit reached")
    assert run("qcheck in.qdimacs pre.qrp --rewritten out.qdimacs").returncode == 0


def test_a_signal_that_comes_in_a_finalizer_still_stops_the_run(write):
    write(pigeons(20))
    program = """
import signal, sys
from qsolve.cli.solve import main
from qsolve.runs.run import Run

class Doomed:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)

decide = Run.decide
Run.decide = lambda *arguments: [bool(Doomed()), decide(*arguments)][1]
sys.exit(main(["in.qdimacs"]))
"""
    stopped = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert b"Exception ignored" in stopped.stderr
    assert (stopped.returncode, stopped.stdout.splitlines()[0]) == (0, b"c terminated")


def test_an_interrupted_qprep_fails_and_writes_nothing(write):
    write(pigeons(20))
    line = command("qprep in.qdimacs -o out.qdimacs --effort 100000")
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        wait_for_the_unfinished_proof(process)
        process.terminate()
        assert b"nothing was written" in process.communicate(timeout=60)[1]
    assert (process.returncode, files()) == (1, ["in.qdimacs"])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("p cnf 0 0\n", True),
        ("p cnf 2 3\na 3 0\ne 1 2 0\n1 0\n-2 0\n1 1 0\n", True),
        ("p cnf 0 1\n0\n", False),
        ("p cnf 1 2\n1 0\n0\n", False),
        ("p cnf 1 2\n1 0\n-1 0\n", False),
        ("p cnf 1 1\na 1 0\n1 0\n", False),
        ("p cnf 2 2\n1 2 0\n0\n", None),
    ],
)
@pytest.mark.parametrize(("formula", "answer"), [(TRUE, True), (FALSE, False)])
def test_a_trivial_formula_agrees_only_with_a_proof_of_its_value(
    write, formula, answer, text, value
):
    write(formula)
    qsolve.preprocess(qsolve.Formula(*formula), trace="pre.qrp")
    verdict = qsolve.check(qsolve.Formula(*formula), "pre.qrp", rewritten=qsolve.loads(text))
    assert verdict.verified == (answer is False if value is None else answer == value)
