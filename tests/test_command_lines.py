"""The commands read most command lines without argparse, and must read them as it does."""

import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import event, given
from hypothesis import strategies as st

from qcheck.cli import arguments as qcheck
from qsolve.cli import preprocessor as prepare
from qsolve.cli import solver as solve
from qsolve.cli.arguments import full_parser

FORMULA = str(Path(__file__).resolve().parents[1] / "proofs" / "copy.qdimacs")
COMMANDS = {
    "qsolve": (solve.flags(), full_parser(solve.flags(), solve.USAGE, "", "")),
    "qprep": (prepare.flags(), full_parser(prepare.flags(), prepare.USAGE, "", "")),
    "qcheck": (qcheck.flags(), qcheck.full_parser()),
}
VALUES = ["in", "", "3", "2.5", " 1_0", "-1", "-", "--", "off", "true", "--trace=x", "--no-json"]


@pytest.mark.slow
@pytest.mark.parametrize("name", COMMANDS)
@given(data=st.data())
def test_quick_reading_agrees_with_argparse(name, data):
    flags, parser = COMMANDS[name]
    flag, value = st.sampled_from(sorted(parser._option_string_actions)), st.sampled_from(VALUES)
    parts = data.draw(st.lists(st.tuples(flag) | st.tuples(flag, value), max_size=3))
    parts += [("formula",), ("proof",)][: 1 + (name == "qcheck")]
    words = [word for part in data.draw(st.permutations(parts)) for word in part]
    quick = flags.read(words)
    event("left to argparse" if quick is None else "read quickly")
    assert quick is None or quick == vars(parser.parse_args(words))


@pytest.mark.parametrize("name", COMMANDS)
def test_every_flag_that_does_not_print_is_read_quickly(name):
    flags, parser = COMMANDS[name]
    files = ["formula", "proof"][: 1 + (name == "qcheck")]
    for flag, action in parser._option_string_actions.items():
        words = [flag, *([] if action.nargs == 0 else [(action.choices or "1")[-1]]), *files]
        prints = action.dest in ("help", "help_all", "version", "list_engines")
        assert flags.read(words) == (None if prints else vars(parser.parse_args(words)))


def test_a_tiny_solve_loads_nothing_slow(tmp_path):
    words = [FORMULA, "--trace", tmp_path / "proof", "--time-limit", "60", "--no-qu", "--stats"]
    launcher = tmp_path / "qsolve"  # as pip writes it; `python -m` loads more by itself
    launcher.write_text("from qsolve.cli import launch_qsolve\nlaunch_qsolve()\n")
    command = [sys.executable, "-X", "importtime", launcher, *words]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout.splitlines()[-1][:7]) == (10, "s cnf 1")
    names = [line.split("|")[-1].strip() for line in done.stderr.splitlines()]
    loaded = set(names[names.index("site") :])
    assert "qsolve.engines.qcdcl.engine" in loaded
    slow = {
        "argparse",
        "collections",
        "contextlib",
        "re",
        "enum",
        "typing",
        "qsolve.preprocessing.store",
        "qsolve.sat",
    }
    assert all(map(importlib.util.find_spec, slow)) and not loaded & slow
