"""Standing in for other tools. Each reader here follows what one public program does."""

import io
import json
import os
import re
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest

import qsolve
from qformats.aiger_reader import AigerFile
from qformats.reading import read_formula
from qsolve.cli.drop_in.tools import TOOLS
from tests.brute_force import truth
from tests.solver.conftest import pigeons, run

# Each true formula has just one winning opening move. In the false ones the first player loses.
MOVE = {1, -2}
FILES = {
    "true.qdimacs": "p cnf 4 4\ne 1 2 0\na 3 0\ne 4 0\n1 3 0\n-2 -3 0\n3 4 0\n-3 -4 0\n",
    "false.qdimacs": "p cnf 3 2\ne 1 2 0\na 3 0\n1 3 0\n-1 -3 0\n",
    "true.qcir": "exists(2, 1) forall(9) output(7) 5 = or(1, 9) 6 = or(-2, -9) 7 = and(5, 6)",
    "false.qcir": "exists(2, 1) forall(9) output(7) 7 = xor(1, 9)",
    "true.dqdimacs": "p cnf 3 2\na 1 2 0\nd 3 2 0\n2 3 0\n-2 -3 0\n",
    "false.dqdimacs": "p cnf 3 2\na 1 2 0\nd 3 1 0\n2 3 0\n-2 -3 0\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / ".state"))
    for name, text in FILES.items():
        Path(name).write_text(text)


def integers(words):
    return {int(word) for word in words} - {0}


def by_status(status):
    return {10: True, 20: False}[status]


def by_words(false, true):
    def read(text, status):
        assert false in text or true in text
        return false not in text, None

    return read


def second_words(text):
    return integers(line.split(" ")[1] for line in text.splitlines() if "V" in line)


def on_v_lines(text):
    return integers(w for line in text.splitlines() if line[:1] in "vV" for w in line.split()[1:])


def status_only(text, status):
    return by_status(status), None


def q_sage_caqe(text, status):
    return by_words("c Unsatisfiable", "c Satisfiable")(text, status)[0], second_words(text)


def q_sage_depqbf(text, status):
    return text.splitlines()[0].split(" ")[2] == "1", second_words(text)


def q_sage_trace(text, status):
    assert text.startswith("p qrp ")
    return by_words("r UNSAT", "r SAT")(text.splitlines()[-1], status)


def q_sage_quabs(text, status):
    line = text.splitlines()[0]
    return (False, None) if line == "r UNSAT" else (True, integers(line.split(" ")[1:-1]))


def q_sage_rareqs(text, status):
    words = [w for line in text.splitlines() if "V" in line for w in line.split(" ") if w != "V"]
    return by_words("s cnf 0", "s cnf 1")(text, status)[0], integers(words)


def q_planner(text, status):
    if not by_words("UNSAT", "SAT")(text, status)[0]:
        return False, None
    return True, integers(word for word in text.splitlines()[1].split(" ") if word != "V")


def sqval_depqbf(text, status):
    rows = [line.split(" ") for line in text.splitlines()[1:] if "V" in line]
    return "s cnf 0" not in text, integers(literal for _, literal, _ in rows)


def sqval_quabs(text, status):
    return "r UNSAT" not in text, integers(text.splitlines()[0][2:-2].split(" ") * ("V " in text))


def bosy(text, status):
    return by_status(status), on_v_lines(text)


def hyperqb(text, status):
    (line,) = (line for line in text.splitlines() if "r " in line)
    return {"r SAT": True, "r UNSAT": False}[line], None


def first_v_line(text, status):
    rows = [line.split() for line in text.split("\n\n")[0].splitlines()]
    return by_status(status), next((integers(row[1:]) for row in rows if row[0] == "V"), set())


def qasp2qbf(text, status):
    answers = [integers(line.split()[1:]) for line in text.splitlines() if line.startswith("V ")]
    assert len(answers) <= 1
    return bool(answers), answers[0] if answers else None


def ersatz(text, status):
    lines = [line for line in text.splitlines() if line and line[0] != "c"][1:]
    return by_status(status), integers(line.split()[1] for line in lines)


def bule(text, status):
    (line,) = (line for line in text.splitlines() if line.startswith("s"))
    assert re.fullmatch(rf"s cnf {int(by_status(status))} \d+ \d+", line)
    return by_status(status), on_v_lines(text)


def touist(text, status):
    lines = [line for line in text.splitlines() if re.fullmatch(r"[vV]?[-+\d ]+", line)]
    return status == 10, integers(" ".join(lines).lower().replace("v", "").split())


def eslim(pattern):
    def read(text, status):
        if not by_status(status):
            return False, None
        return True, integers(re.search(pattern, text)[1].replace("V", "").split())

    return read


def wmm_qbf(text, status):
    models = [re.findall(r"\+(\w+)", line) for line in text.splitlines() if line.startswith("v")]
    assert models == [["1"]] * by_status(status)
    return bool(re.search("^s cnf 1", text, re.MULTILINE)), None


# F is the formula; without an F, it comes on standard input.
CALLERS = {
    "Q-sage, CAQE": ("caqe --qdo F", "qdimacs", q_sage_caqe),
    "Q-sage, CAQE and Bloqqer": ("caqe --preprocessor=bloqqer --qdo F", "qdimacs", q_sage_caqe),
    "Q-sage, DepQBF": ("depqbf F", "qdimacs", by_words("UNSAT", "SAT")),
    "Q-sage, DepQBF's move": ("depqbf --qdo F", "qdimacs", q_sage_depqbf),
    "Q-sage, DepQBF's trace": ("depqbf --trace F", "qdimacs", q_sage_trace),
    "Q-sage, QuAbS": ("quabs --partial-assignment F", "qcir", q_sage_quabs),
    "Q-sage, RAReQS": ("rareqs F", "qdimacs", q_sage_rareqs),
    "Q-Planner": ("qute --dependency-learning all --partial-certificate F", "qdimacs", q_planner),
    "SQval, DepQBF": ("depqbf --qdo --no-dynamic-nenofex F", "qdimacs", sqval_depqbf),
    "SQval, QuAbS": ("quabs --partial-assignment F", "qcir", sqval_quabs),
    "BoSy, RAReQS": ("rareqs F", "qdimacs", bosy),
    "BoSy, DepQBF": ("depqbf --qdo F", "qdimacs", bosy),
    "BoSy, CAQE": ("caqe --qdo F", "qdimacs", bosy),
    "BoSy, iDQ and HQS": ("depqbf F", "dqdimacs", by_words("UNSAT", "SAT")),
    "BoSy, dCAQE": ("dcaqe F", "dqdimacs", by_words("c Unsatisfiable", "c Satisfiable")),
    "HyperQB": ("quabs --partial-assignment F", "qcir", hyperqb),
    "HyperQB 2": ("quabs --partial-assignment F", "qcir", by_words("r UNSAT", "r SAT")),
    "PyQASP, QuAbS": ("quabs --partial-assignment --preprocessing 0 F", "qcir", first_v_line),
    "PyQASP, DepQBF": ("depqbf", "qdimacs", status_only),
    "qasp2qbf": ("caqe --partial-assignments", "qdimacs", qasp2qbf),
    "ersatz": ("depqbf F --qdo --no-dynamic-nenofex", "qdimacs", ersatz),
    "bule": ("depqbf --no-dynamic-nenofex --qdo", "qdimacs", bule),
    "TouIST": ("qute --partial-certificate", "qdimacs", touist),
    "eSLIM, Qute": ("qute --partial-certificate F", "qdimacs", eslim(r"SAT\n(.*)0\n")),
    "eSLIM, CAQE": (
        "caqe --qdo F",
        "qdimacs",
        eslim(r"s cnf \d+ \d+ \d+\n((?:V -?\d+ 0\n)+)\nc Satisfiable"),
    ),
    "eSLIM, QFUN": ("qfun F", "qcir", eslim(r"\nv (.*)")),
    "eSLIM, miniQU": ("rareqs -cert F", "qcir", eslim(r"\nV (.*)\n")),
    "ADAM": ("quabs --partial-assignment F", "qcir", first_v_line),
    "wmm-qbf": ("qfun -a -i64", "qcir", wmm_qbf),
    "wmm-qbf, all models": ("qfun -a -i 64 -e", "qcir", wmm_qbf),
}


def call(line, path, command="qsolve"):
    if " F" in line:
        return run(f"{command} --as {line.replace(' F', f' {path}')}")
    return run(f"{command} --as {line}", input=Path(path).read_text())


@pytest.mark.slow
@pytest.mark.parametrize("answer", [True, False])
@pytest.mark.parametrize("caller", CALLERS)
def test_the_caller_reads_the_answer_and_the_move(caller, answer):
    line, ending, read = CALLERS[caller]
    done = call(line, f"{str(answer).lower()}.{ending}")
    found, move = read(done.stdout, done.returncode)
    assert (found, done.returncode) == (answer, 10 if answer else 20)
    assert move is None or move == (MOVE if answer else set())


@pytest.mark.parametrize(
    ("line", "path", "output"),
    [
        ("depqbf F --qdo", "true.qdimacs", "s cnf 1 4 4\nV 1 0\nV -2 0\n"),
        ("depqbf --dep-man=simple F 60", "false.qdimacs", "UNSAT\n"),
        ("quabs --partial-assignment F", "true.qcir", "V -2 1 0\nr SAT\n"),
        ("qute --restarts luby --var-activity-inc 2 F", "true.qdimacs", "SAT\n"),
        ("qute --var-activity-decay 0.9 --partial-certificate", "true.qdimacs", "SAT\n1 -2 0\n"),
        ("cadet F", "false.qdimacs", "UNSAT\n"),
    ],
)
def test_the_exact_output(line, path, output):
    done = call(line, path)
    assert (done.stdout, done.stderr) == (output, "")


def test_plain_qsolve_takes_qdo():
    assert run("qsolve --qdo true.qdimacs").stdout == "s cnf 1 4 4\nV 1 0\nV -2 0\n"


def test_ersatz_reads_the_version():
    done = run("qsolve --as depqbf --version")
    assert done.returncode == 0 and re.fullmatch(r"\d+(\.\d+)+", done.stderr.split()[1])


def test_the_trace_for_qrpcert_is_plain():
    Path("out.qrp").write_text(call("depqbf --trace F", "true.qdimacs").stdout)
    assert run("qcheck true.qdimacs out.qrp --calculus q").returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize("answer", [True, False])
@pytest.mark.parametrize(
    ("line", "ending", "universal"),
    [
        ("quabs -c F", "qcir", "9"),
        ("caqem -c F", "qdimacs", "3"),
        ("cadet -c stdout F", "qdimacs", "3"),
    ],
)
def test_bosy_reads_a_certificate(line, ending, universal, answer):
    path = f"{str(answer).lower()}.{ending}"
    done = call(line, path)
    assert by_status(done.returncode) == answer and done.stdout.startswith("aag ")
    circuit = AigerFile(io.BufferedReader(io.BytesIO(done.stdout.encode())), "stdout")
    names = {side: [t for (s, _), (t, _) in circuit.symbols.items() if s == side] for side in "io"}
    assert (names["o"].pop(), circuit.outputs[-1]) == ("result", answer)
    assert names["i" if answer else "o"] == [universal]
    assert set(names["o" if answer else "i"]) - {"4"} == {"1", "2"}
    assert run(f"qcheck {path} -", input=done.stdout).returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize("answer", [True, False])
@pytest.mark.parametrize(
    "line",
    [
        "bloqqer F",
        "bloqqer",
        "bloqqer --keep=0 F",
        "bloqqer F out",
        "hqspre --pipe F",
        "hqspre -o out F",
    ],
)
def test_a_preprocessor_leaves_only_a_formula_in_the_grammar(line, answer):
    done = call(line, f"{str(answer).lower()}.qdimacs", "qprep")
    text = Path("out").read_text() if " out" in line else done.stdout
    assert re.fullmatch(
        r"p cnf [1-9]\d* [1-9]\d*\n([ae]( [1-9]\d*)+ 0\n)+((-?[1-9]\d* )+0\n)+", text
    )
    assert (done.stderr, run("qsolve --as depqbf", input=text).returncode) == ("", done.returncode)
    assert by_status(done.returncode) == answer


@pytest.mark.parametrize(
    "line", ["--as bloqqer --partial-assignment=1 --keep=1", "--keep-outermost"]
)
def test_bosy_takes_the_next_solvers_move_for_the_input(line):
    formula = qsolve.loads(run(f"qprep {line} true.qdimacs").stdout)
    for move in product((1, -1), (2, -2)):
        rest = formula.under(move)
        assert truth(rest.prefix, rest.clauses) == (set(move) == MOVE)


@pytest.mark.parametrize("name", [name for name in TOOLS if TOOLS[name].command == "qsolve"])
@pytest.mark.parametrize("trouble", ["in.qdimacs --time-limit 0", "missing"])
def test_no_answer_looks_like_none(name, trouble):
    qsolve.save(qsolve.Formula(*pigeons(12)), "in.qdimacs")
    done = run(f"qsolve --as {name} --qdo {trouble}")
    assert done.returncode not in (10, 20) and done.stderr
    assert done.stdout and not re.search("SAT|atisfiable|^s|V", done.stdout, re.MULTILINE)
    if name == "quabs":
        with pytest.raises(ValueError):
            q_sage_quabs(done.stdout, done.returncode)


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("qsolve --as quabs --partial-asignment true.qcir", 10, "mean --partial-assignment?"),
        ("qsolve --as qute --unheard-of missing", 1, "missing: No such file"),
        ("qsolve --as qute true.qcir false.qcir", 1, "only one formula"),
        ("qsolve --as depqbf --pretty-print true.qdimacs", 1, "is not offered"),
        ("qsolve --as cadet -c false.qdimacs true.qdimacs", 1, "would overwrite the formula"),
        ("qsolve --as cadet -c", 1, "-c needs a value"),
        ("qsolve --as", 1, "--as takes one of depqbf, "),
        ("qprep --as bloqqer --qrat=out true.qdimacs", 1, "is not offered"),
    ],
)
def test_mistakes(line, status, message):
    done = run(line)
    assert done.returncode == status and message in done.stderr


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("depqbf", "SAT"),
        ("QuAbS-2.1", "r SAT"),
        ("qfun-enum", "s cnf 1"),
        ("bloqqer", "p cnf"),
        ("mine", "s cnf"),
    ],
)
def test_the_name_of_a_link_chooses_the_tool(name, start):
    Path("qsolve").write_text("from qsolve.cli import launch_qsolve\nlaunch_qsolve()\n")
    os.symlink("qsolve", name)
    done = subprocess.run([sys.executable, name, "true.qdimacs"], capture_output=True, text=True)
    assert done.returncode == 10 and done.stdout.startswith(start)


@pytest.mark.slow
def test_kept_calls_can_be_certified_afterwards(monkeypatch):
    monkeypatch.setenv("QSOLVE_KEEP", "kept/here")
    qsolve.save(qsolve.Formula(*pigeons(12)), "hard.qdimacs")
    for line, path in [
        ("depqbf --qdo", "true.qdimacs"),
        ("depqbf F", "true.qdimacs"),
        ("quabs -c F", "false.qcir"),
        ("dcaqe F", "true.dqdimacs"),
        ("depqbf --max-secs=0 F", "hard.qdimacs"),
        ("depqbf --trace F", "false.qdimacs"),
    ]:
        done = call(line, path)
    assert done.stdout.endswith("r UNSAT\n")
    assert call("bloqqer --partial-assignment=1 F", "true.qdimacs", "qprep").stdout.startswith("p ")
    report = json.loads(run("qcertify --recheck kept --json").stdout)
    assert report["certified"] and not report["passed_over"]
    kept = {Path(each["formula"]).read_text(): each["answer"] for each in report["results"]}
    assert len(report["results"]) == 5
    answered = ("true.qdimacs", "false.qcir", "true.dqdimacs", "false.qdimacs")
    assert kept == {FILES[name]: "true" in name for name in answered}
    (rewritten,) = Path("kept/here").glob("*.rewritten")
    assert read_formula(rewritten).formula.clause_count
    rewritten.write_text(FILES["false.qdimacs"])
    assert run("qcertify --recheck kept").returncode == 1


def test_no_answer_is_given_without_its_kept_proof(monkeypatch):
    monkeypatch.setenv("QSOLVE_KEEP", "true.qcir")
    done = call("depqbf F", "true.qdimacs")
    assert (done.returncode, done.stdout) == (1, "UNKNOWN\n")
