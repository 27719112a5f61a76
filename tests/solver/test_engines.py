"""Every engine of the list on its own, and what a user sees of the engines."""

import copy
import json
import pickle
import random
import re
import subprocess
from collections import Counter, namedtuple

import pytest

import qsolve
from benchmarks.families import quparity
from qsolve.base.errors import Interrupted
from qsolve.engines.kinds import KINDS
from qsolve.preprocessing.schedule import Preprocessor
from qsolve.runs.options import TABLE, Options
from tests.random_formulas import random_formula, two_views, with_one_universal_block
from tests.solver.conftest import command, pigeons, run
from tests.solver.judge import any_mix, judge, judge_dqbf, only

NAMES = [kind.name for kind in KINDS]
DEEP = [("a", [1]), ("e", [2]), ("a", [3]), ("e", [4])], [[1, 2, 3, 4], [-2, -4], [-1, -3, 4]]


def judge_any(draw, options, proof):
    """Now and then on a DQBF, if an engine needs one."""
    if "instantiation" in options.engines and draw.random() < 0.4:
        return judge_dqbf(*two_views(draw), options, proof)
    return judge(*varied_formula(draw), options, proof)


def varied_formula(draw):
    prefix, clauses = draw.choice([random_formula, with_one_universal_block])(draw)
    if draw.random() < 0.3:
        moves = {x for kind, block in prefix if kind == "a" for x in block}
        prefix = [block for block in prefix if block[0] == "e"]
        clauses = [[x for x in clause if abs(x) not in moves] for clause in clauses]
    return prefix, clauses


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("name", NAMES)
def test_an_engine_alone_is_right_or_says_that_it_does_not_suit(name, proof):
    outcomes = Counter()
    for seed in range(300):
        try:
            answer, solved, _ = judge_any(random.Random(seed), Options(engines=name), proof)
        except Interrupted as stop:
            assert str(stop).startswith(f"{name} does not suit this formula: it needs ")
        else:
            assert solved.engine == name
            outcomes[answer] += 1
    assert min(outcomes[True], outcomes[False]) >= 20, outcomes


@pytest.mark.slow
@pytest.mark.bounds
def test_any_choice_of_engines_under_any_options(proof):
    winners = Counter()
    for seed in range(700):
        draw = random.Random(seed)
        chosen = draw.sample(NAMES, draw.randint(2, len(NAMES)))
        options = any_mix(draw)._replace(engines=",".join(chosen))
        try:
            winner = judge_any(draw, options, proof)[1].engine
        except Interrupted as stop:
            assert all(re.search(f"{name} (does not suit|gave up)", str(stop)) for name in chosen)
        else:
            assert winner in chosen
            winners[winner] += 1
    assert all(winners[name] >= 5 for name in NAMES), winners


def test_the_result_names_the_winner():
    formula = qsolve.Formula(*DEEP)
    assert qsolve.solve(formula).engine == qsolve.Solver(formula).solve().engine == "qcdcl"
    assert qsolve.solve(formula, Options(early_search=False)).engine == "preprocessing"
    unsuited = qsolve.solve(formula, Options(engines="cegar"))
    assert (unsuited.answer, unsuited.engine) == (None, None) and "cegar" in unsuited.reason


def test_options_keep_their_released_positions():
    options = Options(False, "off", 1, 2, "traditional", False, False, False, True, 3, 4, False, 5)
    assert (options.preprocess, options.seed, options.jobs, options.effort) == (False, 3, 4, 5)
    assert Options._fields.index("yielding_responses") == 43 and set(Options._fields) == set(TABLE)


def test_options_behave_as_a_named_tuple():
    reference = namedtuple("Options", Options._fields, defaults=Options())
    ours, theirs = Options(False, seed=3)._replace(qu=False), reference(False, seed=3, qu=False)
    assert (ours, repr(ours), ours._asdict()) == (theirs, repr(theirs), theirs._asdict())
    assert Options._field_defaults == reference._field_defaults and hash(ours) == hash(theirs)
    copies = pickle.loads(pickle.dumps(ours)), copy.deepcopy(ours), Options._make(theirs)
    assert all((type(each), each) == (Options, ours) for each in copies)
    for mistake in (
        lambda: Options(sead=1),
        lambda: Options(False, preprocess=True),
        lambda: Options(*range(99)),
    ):
        with pytest.raises(TypeError):
            mistake()
    with pytest.raises(ValueError, match="sead"):
        ours._replace(sead=1)
    with pytest.raises(AttributeError):
        ours.seed = 1


@pytest.mark.slow
def test_listing_and_choosing_engines(write):
    write(DEEP)
    assert [line.split()[0] for line in run("qsolve --list-engines").stdout.splitlines()] == NAMES
    assert (
        json.loads(run("qsolve in.qdimacs --json --engines sat,qcdcl").stdout)["engine"] == "qcdcl"
    )
    unsuited = run("qsolve in.qdimacs --engines sat")
    assert unsuited.returncode == 0
    assert re.fullmatch(r"c sat does not suit this formula: .*\ns cnf -1 4 3\n", unsuited.stdout)
    assert "must be among" in run("qsolve in.qdimacs --engines qcdl").stderr
    write(pigeons(20))
    assert (
        "c sat does not suit" in run("qsolve in.qdimacs --engines sat,qcdcl --time-limit 1").stdout
    )


def test_verbose_lines_tell_the_run_and_change_nothing(write):
    write(quparity(6))
    quiet = run("qsolve in.qdimacs --no-early-search --trace quiet.qrp")
    told = run("qsolve in.qdimacs --no-early-search --trace told.qrp -v")
    events = re.findall(r"^c +[\d.]+ s  (.*)\n", told.stdout, re.MULTILINE)
    assert told.stdout.splitlines()[len(events) :] == quiet.stdout.splitlines()
    assert open("quiet.qrp").read() == open("told.qrp").read()  # noqa: SIM115
    assert re.fullmatch(
        r"the input: 13 variables, \d+ clauses, \d+ literals; prefix e6 a2 e5", events[0]
    )
    assert events[1] == "qcdcl on the input enters" and events[2].startswith("stage 1: ")
    assert re.fullmatch(r"\w+ on stage \d wins: the formula is false", events[-2])
    assert json.loads(run("qsolve in.qdimacs -v --json").stdout)["engine"] == "qcdcl"
    assert run("qsolve in.qdimacs -v --trace -").stdout.startswith("p qrp")
    assert "stage 1: " in run("qprep in.qdimacs -v").stderr


@pytest.mark.slow
@pytest.mark.parametrize("flags", ["", "--jobs 2"])
def test_progress_comes_while_the_run_goes_on(write, flags):
    write(pigeons(20))
    line = command(f"qsolve in.qdimacs -v --no-preprocess --time-limit 100 {flags}")
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as process:
        progress = next(line for line in process.stdout if "progress: " in line)
        process.terminate()
    assert re.search(r"progress: qcdcl [\d.]+ s, \d+ conflicts.*; peak memory \d+ MB", progress)


def test_statistics_are_grouped_and_each_total_stands_once(write):
    write(pigeons(7))
    text = run("qsolve in.qdimacs --stats --no-early-search --trace out.qrp").stdout
    report = json.loads(
        run("qsolve in.qdimacs --stats --json --no-early-search --trace out.qrp").stdout
    )
    rows = re.findall(r"^c (\w+) +(\d+)$", text, re.MULTILINE)
    assert sorted(rows) == sorted((name, str(n)) for name, n in report["statistics"].items())
    shares = {name: float(n) for name, n in re.findall(r"== (.*): ([\d.]+)% of the time", text)}
    assert (
        report["profile"].keys()
        >= shares.keys()
        >= {"preprocessing/equivalences", "proof", "qcdcl"}
    )
    assert 99 < sum(share for name, share in shares.items() if "/" not in name) < 101
    group = text.partition("== preprocessing/simplification")[2].partition("==")[0]
    assert re.search(r"^c units ", group, re.MULTILINE) and "conflicts" not in group


@pytest.mark.parametrize("name", ["qsolve", "qprep"])
def test_help_is_brief_and_the_rest_is_one_flag_away(name):
    brief, whole = (
        set(
            re.findall(
                r"^  (?:-\w(?: \w+)?, )?(--[\w-]+)", run(f"{name} {flag}").stdout, re.MULTILINE
            )
        )
        for flag in ("--help", "--help-all")
    )
    assert {"--trace", "--time-limit", "--help-all"} <= brief < whole and len(brief) <= 15
    assert {row.flag for row in TABLE.values() if name in row.commands} <= whole


@pytest.mark.bounds
@pytest.mark.parametrize("failing", ["simplify", "deepen"])
def test_the_engines_go_on_when_preprocessing_runs_out_of_memory(failing, proof, monkeypatch):
    def exhaust(preprocessor):
        work(preprocessor)
        raise MemoryError

    work = getattr(Preprocessor, failing)
    monkeypatch.setattr(Preprocessor, failing, exhaust)
    after_rewrites = 0
    for seed in range(150):
        draw = random.Random(seed)
        verdict = judge(*random_formula(draw), only("blocked_elimination"), proof)[2]
        after_rewrites += verdict.counts["qrat"] > 0
    assert after_rewrites > 10 if failing == "deepen" else after_rewrites == 0
