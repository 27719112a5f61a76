import bz2
import gzip
import json
import lzma
import os
import random
import re
from pathlib import Path

import pytest

import qcheck
from benchmarks.checker_scale import write_deep_proof
from qformats.trace_reader import read_trace
from qformats.version import VERSION
from tests.brute_force import truth
from tests.checker.processes import run
from tests.checker.prover import Prover, random_formula
from tests.checker.rule_cases import ACCEPTED, REFUSED, files_of
from tests.checker.traces import Step, Trace, qdimacs

GOOD = files_of(*ACCEPTED["universal pivot"][:2])
BAD = files_of(*REFUSED["merge outer to the pivot"][:2])
REFUTED = (0, "s VERIFIED\nc the formula is false\n", "")


def test_verified(command):
    assert command(*GOOD) == command(*GOOD, "--parser", "grammar") == REFUTED
    assert command(*GOOD, "--expect", "false", "--calculus", "q,qu", "--format", "qrp") == REFUTED


def test_a_refusal_names_line_step_rule_and_literal(command):
    assert command(*BAD) == (
        1,
        "s NOT VERIFIED\nc trace, line 4, step 3, rule long-distance: "
        "with antecedent 2, -1 clashes and is outer to the pivot\n",
        "",
    )


def test_a_refusal_in_a_binary_trace_names_the_byte(command):
    _, out, _ = command(GOOD[0], Trace([], [Step(1, [1]), Step(2, [], [1])], False).binary())
    assert "c trace, byte 11, step 1, rule input-clause: " in out


@pytest.mark.parametrize(
    "option, cause",
    [("--expect=true", "claims false"), ("--calculus=q", "not admit"), ("--format=bqrp", "'bqrp'")],
)
def test_options_that_refuse(command, option, cause):
    status, out, _ = command(*GOOD, option)
    assert status == 1 and out.startswith("s NOT VERIFIED\n") and cause in out


@pytest.mark.parametrize(
    "trace", [b"", GOOD[1][:-9], GOOD[0], b"\xff\x00\x1b[2J", gzip.compress(GOOD[1], mtime=0)[:-6]]
)
def test_a_malformed_proof_is_not_verified(command, trace):
    status, out, err = command(GOOD[0], trace)
    assert (status, err) == (1, "")
    assert re.fullmatch(r"s NOT VERIFIED\nc trace, (line \d+, )?rule format: [ -~]+\n", out)


def test_statistics(command):
    lines = command(*GOOD, "--stats")[1].splitlines()
    rows = dict(line.split()[1:] for line in lines[2:] if line.startswith("c "))
    assert len(rows) == len(lines) - 2
    assert (rows["steps"], rows["input-clause"], rows["qu-resolution"]) == ("4", "3", "1")


def test_json(command):
    good, bad = (json.loads(command(*files, "--json")[1]) for files in (GOOD, BAD))
    assert (good["verified"], good["answer"], good["rejection"]) == (True, False, None)
    assert good["counts"]["qu-resolution"] == 1
    assert (bad["verified"], bad["answer"]) == (False, None)
    assert bad["rejection"].items() >= {"line": 4, "step": 3, "literal": -1}.items()


@pytest.mark.parametrize("parser", ["fast", "grammar"])
def test_warnings_and_errors_about_the_formula(command, parser):
    miscounted = GOOD[0].replace(b"cnf 9 3", b"cnf 9 4")
    status, _, err = command(miscounted, GOOD[1], "--parser", parser)
    assert status == 0 and err.startswith("qcheck: warning: formula:1: ")
    status, out, err = command(miscounted, GOOD[1], "--parser", parser, "--strict")
    assert (status, out) == (2, "") and err.startswith("qcheck: error: formula:1: ")
    status, out, err = command(GOOD[0] + b"1 x 0\n", GOOD[1], "--parser", parser)
    assert (status, out) == (2, "") and err.startswith("qcheck: error: formula:7: ")


@pytest.mark.parametrize(
    "options",
    [
        ["--calculus", "q,drat"],
        ["--expect", "maybe"],
        ["--trim", "./formula"],
        ["--trim", "-", "--dot", "-"],
        ["--dot", "trace"],
        ["--dot", "out", "--trim", "out"],
    ],
)
def test_bad_usage(command, options):
    status, out, err = command(*GOOD, *options)
    assert (status, out) == (2, "") and "qcheck: error: " in err
    assert sorted(os.listdir()) == ["formula", "trace"]


def test_version_and_help(command):
    assert command(*GOOD, "--version") == (0, f"qcheck {VERSION}\n", "")
    assert "exit status" in command(*GOOD, "--help")[1]


def test_either_file_may_be_standard_input(command):
    command(*GOOD)
    assert run("-", "trace", input=GOOD[0]).returncode == 0
    assert run("formula", "-", input=lzma.compress(GOOD[1])).returncode == 0
    assert run("-", "-", input=b"").returncode == 2


@pytest.mark.parametrize("files", [("absent", "trace"), ("formula", "absent"), ("formula", ".")])
def test_a_file_that_cannot_be_opened(command, files):
    command(*GOOD)
    result = run(*files)
    assert (result.returncode, result.stdout) == (2, b"")
    assert re.fullmatch(rb"qcheck: error: cannot read (absent|\.): [\w ]+\n", result.stderr)


def test_a_closed_pipe_leaves_the_exit_status(command):
    command(*GOOD)
    reading, writing = os.pipe()
    os.close(reading)
    result = run("formula", "trace", stdout=writing)
    os.close(writing)
    assert (result.returncode, result.stderr) == (0, b"")


def test_slow_modules_are_not_imported(command):
    command(*GOOD)
    report = run("formula", "trace", "--stats", python=["-S", "-X", "importtime"]).stderr.decode()
    imported = {line.split("|")[-1].strip() for line in report.splitlines()}
    assert "qcheck.rules.replay" in imported
    assert not imported & {
        "argparse",
        "lark",
        "rich",
        "json",
        "typing",
        "lzma",
        "gzip",
        "dataclasses",
    }


DISGUISES = {
    "gzip": gzip.compress,
    "xz": lzma.compress,
    "bzip2": bz2.compress,
    "crlf": lambda text: text.replace(b"\n", b"\r\n"),
    "cr": lambda text: text.replace(b"\n", b"\r"),
    "byte-order mark": lambda text: b"\xef\xbb\xbf" + text,
    "utf-16": lambda text: text.decode().replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.decode().encode("utf-16-be"),
    "comments": lambda text: b"c caf\xe9\n" + text.replace(b"\n", b"\n\nc \x93 1 0\n"),
    "tabs": lambda text: text.replace(b" ", b" \t"),
    "shared lines": lambda text: text.replace(b" 0\n", b" 0 "),
    "spanned lines": lambda text: text.replace(b" 0", b"\n0"),
    "plus signs": lambda text: text.replace(b" 2 ", b" +2 "),
    "trailer": lambda text: text + b"%\n0\n",
    "no final newline": bytes.rstrip,
}


@pytest.mark.parametrize("name", DISGUISES)
def test_files_as_people_have_them(command, name):
    assert command(*map(DISGUISES[name], GOOD)) == REFUTED
    assert "step 3, rule long-distance" in command(*map(DISGUISES[name], BAD))[1]


@pytest.mark.parametrize("name", ["gzip", "xz", "bzip2"])
def test_a_compressed_binary_trace(command, name):
    trace = Trace([], [Step(1, [1]), Step(2, [], [1])], False).binary()
    assert command(qdimacs([("a", [1])], [[1]]), DISGUISES[name](trace)) == REFUTED


@pytest.mark.parametrize("format", ["qrp", "bqrp", "qute"])
def test_a_trimmed_proof_has_just_the_needed_steps(command, format):
    rng = random.Random(format)
    dropped = 0
    for _ in range(25):
        formula = random_formula(rng)
        rules = ["qu", "ld"] + ["gmg"] * (format != "qute")
        trace = Prover(*formula, rules).prove(truth(*formula), rng).render(format)
        before = json.loads(command(qdimacs(*formula), trace, "--trim", "out.gz", "--json")[1])
        trimmed = gzip.decompress(Path("out.gz").read_bytes())
        after = json.loads(command(qdimacs(*formula), trimmed, "--json")[1])
        assert after["steps"] == after["needed_steps"] == before["needed_steps"]
        assert (after["answer"], after["counts"]) == (truth(*formula), before["counts"])
        assert after["format"] == format.replace("qute", "qrp")
        dropped += before["steps"] - after["steps"]
    assert dropped > 0


def test_trimming_in_place_expands_runs_of_dropped_steps(command):
    case = ACCEPTED["runs repeat the previous certificate, needed or not"]
    assert command(*files_of(*case[:2]), "--trim", "trace")[0] == 0
    assert read_trace("trace").step(0) == (3, "g", [], [], [(2, 2), (0, 3), (0, 1)])


def test_dot(command):
    assert command(*GOOD, "--dot", "out") == REFUTED
    drawing = Path("out").read_text()
    assert drawing.startswith("digraph proof {\n") and drawing.endswith("}\n")
    assert '2 [label="2: -1 2", shape=box];' in drawing
    assert re.findall(r'(\d) -> 4 \[label="(\d)"\]', drawing) == [(n, n) for n in "123"]


def test_a_large_proof_is_not_drawn(command):
    formula, trace = Path("formula"), Path("trace")
    write_deep_proof(formula, trace, 10_000, 0)
    status, _, err = command(formula.read_bytes(), trace.read_bytes(), "--dot", "out")
    assert status == 2 and "at most 10000 are drawn" in err
    assert sorted(os.listdir()) == ["formula", "trace"]


def test_nothing_is_written_for_a_refused_proof(command):
    assert command(*BAD, "--trim", "out", "--dot", "drawing")[0] == 1
    assert sorted(os.listdir()) == ["formula", "trace"]


def test_an_output_that_cannot_be_written(command):
    status, _, err = command(*GOOD, "--trim", "absent/out")
    assert (status, err) == (
        2,
        "qcheck: error: cannot write absent/out: No such file or directory\n",
    )


def test_the_library_refuses_bad_arguments(judge):
    with pytest.raises(ValueError, match="'drat' is not one of"):
        judge(*GOOD, calculus="drat")
    with pytest.raises(TypeError, match="expect must be"):
        judge(*GOOD, expect="false")
    with pytest.raises(TypeError, match="must be a Formula"):
        qcheck.check(None, "trace")
