"""qcheck on strategies."""

import gzip
import json
import os
import signal
import subprocess
import sys
from collections import Counter
from contextlib import ExitStack
from itertools import combinations
from random import Random

import pytest

from qcheck.strategy import check_strategy
from qformats.aiger import Circuit
from qformats.formula import Formula
from qformats.qdimacs import parse_qdimacs
from qsolve.strategy import solve_with_strategy
from tests.brute_force import truth
from tests.checker.chance import interesting_formula
from tests.checker.processes import run
from tests.strategy.oracle import wins

COPY = "p cnf 2 2 | a 1 0 | e 2 0 | 1 -2 0 | -1 2 0"
GUESS = "p cnf 2 2 | e 1 0 | a 2 0 | 1 -2 0 | -1 2 0"
COPIES = "aag 2 1 0 1 1 | 2 | 4 | 4 2 1"
NEGATES = "aag 2 1 0 1 1 | 2 | 4 | 4 3 1"
NOTHING = "aag 0 0 0 0 0"
UNUSED = "p cnf 5 1 | a 1 0 | e 2 3 0 | 2 0"

ACCEPTED = {
    "skolem": (COPY, COPIES, True),
    "herbrand": (GUESS, NEGATES, False),
    "binary": (COPY, "aig 1 1 0 1 0 | 2 | i0 1 | o0 2", True),
    "qbfcert": (COPY, "aag 3 1 0 1 2 | 2 | 4 | 6 3 3 | 4 1 7", True),
    "cadet": (COPY, "aag 1 1 0 2 0 | 2 | 2 | 1 | i0 1 | o0 2 | o1 result", True),
    "no-universals-true": ("p cnf 1 1 | -1 0", "aag 1 0 0 1 1 | 2 | 2 0 1", True),
    "no-universals-false": ("p cnf 1 2 | 1 0 | -1 0", "aag 1 1 0 0 0 | 2 | i0 1", False),
    "no-existentials-true": ("p cnf 1 1 | a 1 0 | 1 -1 0", "aag 1 1 0 0 0 | 2 | i0 1", True),
    "no-existentials-false": ("p cnf 1 1 | a 1 0 | 1 0", "aag 1 0 0 1 1 | 2 | 2 0 0", False),
    "no-variables-true": ("p cnf 0 0", NOTHING, True),
    "no-variables-false": ("p cnf 0 1 | 0", NOTHING, False),
    "unused-variables-left-out": (UNUSED, "aag 0 0 0 1 0 | 1 | o0 2", True),
    "variables-of-the-header": (UNUSED, "aag 5 1 0 2 2 | 8 | 4 | 10 | 4 1 1 | 10 8 8", True),
    "no-symbols-and-any-move-wins": ("p cnf 2 2 | a 1 0 | e 2 0 | 2 0 | -2 0", NOTHING, False),
    "free-variable": ("p cnf 2 1 | a 1 0 | 1 2 0", "aag 2 1 0 1 1 | 2 | 4 | 4 1 1", True),
}
REFUSED = {
    "wrong-skolem": (COPY, NEGATES, "strategy", "clause 1 is false after the moves -1"),
    "wrong-herbrand": (GUESS, COPIES, "strategy", "every clause is true after the moves"),
    "skolem-peeks": (GUESS, "aag 2 1 0 1 1 | 4 | 2 | 2 4 1", "dependency", "1 reads 2"),
    "herbrand-peeks": (COPY, "aag 2 1 0 1 1 | 4 | 2 | 2 5 1", "dependency", "1 reads 2"),
    "free-variable-peeks": ("p cnf 2 2 | a 1 0 | 1 -2 0 | -1 2 0", COPIES, "dependency", "reads 1"),
    "peeks-through-another-output": (
        "p cnf 3 2 | e 1 0 | a 2 0 | e 3 0 | 1 -2 0 | -1 2 0",
        "aag 3 1 0 2 2 | 4 | 2 | 6 | 2 6 1 | 6 4 1",
        "dependency",
        "1 reads 2",
    ),
    "reads-an-unbound-input": (UNUSED, "aag 4 1 0 1 1 | 8 | 4 | 4 8 8", "dependency", "reads 4"),
    "missing-output": (COPY, "aag 1 1 0 0 0 | 2", "strategy", "variable 2 has no function"),
    "missing-output-that-is-not-needed": (
        "p cnf 2 1 | 1 2 0",
        "aag 0 0 0 1 0 | 1 | o0 1",
        "strategy",
        "variable 2 has no function",
    ),
    "nothing": (COPY, NOTHING, "strategy", "has no function"),
    "nothing-for-a-satisfiable-matrix": (GUESS, "aag 1 1 0 0 0 | 2", "strategy", "no function"),
    "doubled-output": (COPY, "aag 2 1 0 2 1 | 2 | 4 | 4 | 4 2 1", "format", "listed twice"),
    "both-players": (COPY, "aag 0 0 0 2 0 | 1 | 1 | o0 1 | o1 2", "strategy", "players are mixed"),
    "own-variable-as-input": (COPY, "aag 2 2 0 0 0 | 2 | 4", "strategy", "players are mixed"),
    "unknown-variable": (COPY, "aag 0 0 0 1 0 | 1 | o0 3", "strategy", "has no variable 3"),
    "empty-clause": ("p cnf 1 1 | e 1 0 | 0", "aag 1 0 0 1 1 | 2 | 2 1 1", "strategy", "clause 1"),
    "cycle": (COPY, "aag 2 1 0 1 1 | 2 | 4 | 4 5 1", "format", "lies on a cycle"),
    "redefined-input": (COPY, "aag 3 1 0 1 2 | 2 | 4 | 2 1 1 | 4 1 1", "format", "taken"),
    "latches": (COPY, "aag 2 1 1 1 0 | 2 | 4 2 | 4", "format", "no latches"),
    "cut-off": (COPY, "aag 2 1 0 1 1 | 2 | 4", "format", "the file ends"),
    "malformed": (COPY, "aag 2 1 0 1 1 | 2 | 4 | 4 two 1", "format", "not 'two'"),
    "huge-counts": (COPY, "aig 2000000000 2000000000 0 0 0", "format", "need a symbol table"),
}


def file(text):
    return text.replace(" | ", "\n").encode() + b"\n"


@pytest.mark.parametrize("case", ACCEPTED)
def test_accepted(command, case):
    formula, strategy, answer = ACCEPTED[case]
    right, wrong = str(answer).lower(), str(not answer).lower()
    for options in ([], ["--expect", right]):
        status, output, _ = command(file(formula), file(strategy), *options)
        assert (status, output) == (0, f"s VERIFIED\nc the formula is {right}\n")
    status, output, _ = command(file(formula), file(strategy), "--expect", wrong)
    assert status == 1 and output.startswith("s NOT VERIFIED\n")


@pytest.mark.parametrize("case", REFUSED)
def test_refused(command, case):
    formula, strategy, rule, cause = REFUSED[case]
    status, output, _ = command(file(formula), file(strategy), "--json")
    report = json.loads(output)
    assert (status, report["verified"], report["answer"]) == (1, False, None)
    assert (report["rejection"]["rule"], report["rejection"]["source"]) == (rule, "trace")
    assert cause in report["rejection"]["cause"]
    assert (report["rejection"]["line"] is not None) == (rule == "format")


@pytest.mark.parametrize(
    ("options", "expected", "cause"),
    [
        (("--trim", "out"), 2, "need a trace"),
        (("--dot", "out"), 2, "need a trace"),
        (("--calculus", "q"), 1, "a strategy shows neither"),
        (("--rewritten", "formula"), 1, "a strategy shows neither"),
        (("--format", "qrp"), 1, "expected the header"),
    ],
)
def test_options_for_traces_are_not_ignored(command, options, expected, cause):
    status, output, errors = command(file(COPY), file(COPIES), *options)
    assert status == expected and cause in output + errors


def test_a_compressed_strategy_on_standard_input(tmp_path):
    (tmp_path / "formula").write_bytes(file(COPY))
    assert run(tmp_path / "formula", "-", input=gzip.compress(file(COPIES))).returncode == 0


def test_the_function_takes_a_path_or_a_circuit(tmp_path):
    formula = parse_qdimacs(file(COPY))
    (tmp_path / "strategy").write_bytes(file(COPIES))
    assert check_strategy(formula, tmp_path / "strategy").answer is True
    assert check_strategy(formula, Circuit([1], {2: 2})).answer is True
    assert check_strategy(formula, Circuit([1], {2: 2}), expect=False).rejection.rule == "result"
    with pytest.raises(OSError):
        check_strategy(formula, tmp_path / "absent")


def forged(random, honest):
    """The honest circuit with one wire moved, or any circuit for either player."""
    inputs, outputs, gates = honest.inputs, dict(honest.outputs), list(honest.gates)
    if random.random() < 0.5:
        if random.random() < 0.6:
            inputs, outputs = list(outputs), inputs
        gates = [random.randrange(2 * len(inputs) + 2 + (place & -2)) for place in range(4)]
        outputs = {x: random.randrange(2 * len(inputs) + 6) for x in outputs}
    elif gates and random.random() < 0.5:
        place = random.randrange(len(gates))
        gates[place] = random.randrange(2 * len(inputs) + 2 + (place & -2))
    elif outputs:
        outputs[random.choice([*outputs])] = random.randrange(2 * len(inputs) + 2 + len(gates))
    return Circuit(inputs, outputs, gates)


@pytest.mark.slow
def test_a_forgery_is_verified_exactly_if_it_wins():
    random, outcomes = Random(1), Counter()
    for _ in range(150):
        prefix, clauses = interesting_formula(random)
        formula, answer = Formula(prefix, clauses), truth(prefix, clauses)
        honest = solve_with_strategy(formula)[2]
        for _ in range(12):
            circuit = forged(random, honest)
            verdict = check_strategy(formula, circuit)
            assert verdict.answer == (answer if wins(formula, circuit, answer) else None)
            outcomes[verdict.rejection.rule if verdict.rejection else answer] += 1
    assert all(outcomes[outcome] > 50 for outcome in (True, False, "dependency", "strategy"))


@pytest.fixture
def hard_check(tmp_path):
    """Starts qcheck, after some lines of a program, on a strategy that the SAT solver is stuck on.

    Gives the process once its SAT solver runs, and that solver's process number.
    """
    pigeons = [[pigeon * 15 + hole for hole in range(1, 16)] for pigeon in range(16)]
    apart = [(-x, -y) for hole in zip(*pigeons, strict=True) for x, y in combinations(hole, 2)]
    lines = [" ".join(map(str, [*clause, 0])) for clause in pigeons + apart]
    (tmp_path / "formula").write_text("\n".join([f"p cnf 240 {len(lines)}", *lines]))
    (tmp_path / "strategy").write_bytes(file(NOTHING))

    def start(setup=""):
        program = f"""
import os, signal, sys, threading, time
from pysat.solvers import Cadical195
from qcheck.cli import main
signal.signal(signal.SIGINT, signal.default_int_handler)
solve, output = Cadical195.solve_limited, os.dup(1)
def announce(*arguments):
    os.write(output, b"%d\\n" % os.getpid())
    Cadical195.solve_limited = solve
    return solve(*arguments)
Cadical195.solve_limited = announce
{setup}
sys.exit(main(["formula", "strategy", "--expect", "false"]))
"""
        process = subprocess.Popen(
            [sys.executable, "-c", program],
            cwd=tmp_path,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
        stack.callback(stack.enter_context(process).kill)
        return process, int(process.stdout.readline())

    with ExitStack() as stack:
        yield start


@pytest.mark.parametrize("send", [os.kill, os.killpg])
@pytest.mark.parametrize(
    "setup", ["", "threading.Thread(target=time.sleep, args=(999,), daemon=True).start()"]
)
def test_ctrl_c_ends_the_sat_call(hard_check, setup, send):
    process, _ = hard_check(setup)
    send(process.pid, signal.SIGINT)
    _, errors = process.communicate(timeout=120)
    assert (process.returncode, errors) == (130, b"qcheck: interrupted\n")


def test_a_sat_solver_that_aborts_is_a_lack_of_memory(hard_check):
    process, solver = hard_check()
    os.kill(solver, signal.SIGABRT)
    output, errors = process.communicate(timeout=120)
    assert (process.returncode, errors) == (1, b"")
    assert output.startswith(b"s NOT VERIFIED\n") and b"out of memory" in output


def test_the_sat_solver_ends_with_a_killed_check(hard_check):
    process, _ = hard_check()
    process.kill()
    assert process.communicate(timeout=120) == (b"", b"")  # the solver holds the pipe open too
