"""Splitting a formula: answers, joined proofs, opening moves, strategies and the journal."""

import json
import random
import re
from collections import Counter

import pytest

import qsolve
from qcheck.strategy import check_strategy
from qformats.formula import Formula
from qsolve.engines import qcdcl
from qsolve.engines.protocol import Entry, Place
from qsolve.parallel import crew, ledger, team, tree
from qsolve.parallel.lookahead import choose_variables
from qsolve.parallel.part import Outcome
from qsolve.runs.options import Options
from qsolve.strategy import extract_strategy
from tests.brute_force import dqbf_truth, truth
from tests.random_circuits import loose_circuit
from tests.random_formulas import random_dqbf, random_formula
from tests.solver.conftest import pigeons, run
from tests.solver.judge import any_mix, judge, judge_sketch

SEARCH = Options(engines="qcdcl", qbce="off")


def split_options(draw):
    options = any_mix(draw) if draw.random() < 0.5 else Options()
    return options._replace(parts=draw.choice((2, 4, 8)), jobs=draw.choice((1, 1, 3)))


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("ticks", [0, tree.FIRST_TICKS])
def test_parts_agree_with_brute_force(ticks, monkeypatch, proof):
    monkeypatch.setattr(tree, "FIRST_TICKS", ticks)
    monkeypatch.setattr(team, "POLL_SECONDS", 0.0002)
    seen = Counter()
    for seed in range(200):
        draw = random.Random(seed)
        if seed % 4:
            answer, solved, _ = judge(
                *random_formula(draw, 10), split_options(draw), proof, binary=seed % 3 == 0
            )
        else:
            answer, solved = judge_sketch(loose_circuit(draw), split_options(draw), proof)
        assert solved.engine == "parts" and solved.statistics["percent_decided"] == 100
        seen[answer] += solved.statistics["parts"] > 2
        seen["again"] += len(re.findall(rb"\nw \d+\np ", proof.read_bytes())) > 1
        seen["move"] += solved.statistics["parts"] > 2 and bool(solved.witness)
    assert min(seen[True], seen[False], seen["move"]) >= 20, seen
    assert bool(seen["again"]) == (not ticks)


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("ticks", [0, tree.FIRST_TICKS])
def test_the_parts_strategies_are_joined(ticks, monkeypatch, proof):
    monkeypatch.setattr(tree, "FIRST_TICKS", ticks)
    monkeypatch.setattr(team, "POLL_SECONDS", 0.0002)
    seen = Counter()
    for seed in range(100):
        draw = random.Random(seed)
        formula = Formula(*(parts := random_formula(draw, 10)))
        result = qsolve.solve(formula, split_options(draw), strategy=True, trace=proof)
        assert result.answer == truth(*parts)
        for strategy in (result.strategy, extract_strategy(formula, proof)):
            assert check_strategy(formula, strategy, expect=result.answer).verified
        seen[result.answer] += b"\nb " in proof.read_bytes()
    assert min(seen[True], seen[False]) >= 5, seen


def test_a_part_that_runs_long_is_split_again(monkeypatch, proof):
    monkeypatch.setattr(tree, "FIRST_TICKS", 1)
    monkeypatch.setattr(qcdcl.KIND, "entries", [Entry(qcdcl.start, Place(1000, 1000), opens=True)])
    answer, solved, _ = judge(*pigeons(6), SEARCH._replace(parts=2), proof, lambda *_: False)
    assert answer is False and solved.statistics["parts"] > 3 and solved.statistics["conflicts"]


def test_one_job_splits_the_same_way_each_time(tmp_path, impatient):
    for name in "ab":
        qsolve.solve(Formula(*pigeons(4)), Options(parts=4), trace=tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_spare_cores_go_to_parts(monkeypatch):
    monkeypatch.setattr(team, "EARLIEST_SPLIT", 0)
    monkeypatch.setattr(crew, "SOLO_TICKS", 1)
    formula = Formula(*pigeons(12))

    def parts(options):
        return qsolve.solve(formula, options, conflict_limit=3000).statistics.get("parts", 0)

    assert parts(SEARCH._replace(jobs=3)) > 0
    assert parts(SEARCH._replace(jobs=3, parts=1)) == parts(SEARCH) == 0
    assert parts(Options(jobs=3, plain_qrp=True)) == 0


def test_the_whole_formula_goes_on_if_there_is_no_memory_for_parts(monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr(team, "EARLIEST_SPLIT", 0)
    monkeypatch.setattr(crew, "SOLO_TICKS", 1)
    for victim in ("qsolve.parallel.ledger.Ledger", "qsolve.parallel.pools.work_on"):
        with monkeypatch.context() as patch:
            patch.setattr(victim, fail)
            result = qsolve.solve(Formula(*pigeons(7)), SEARCH._replace(jobs=2))
        assert (result.answer, result.engine) == (False, "qcdcl")


def test_a_dqbf_is_solved_whole(proof):
    for seed in range(20):
        options = Options(parts=4, jobs=2)
        solved = judge(*random_dqbf(random.Random(seed)), options, proof, dqbf_truth)[1]
        assert "parts" not in solved.statistics


def test_a_limit_ends_the_parts():
    formula = Formula(*pigeons(14))
    stopped = qsolve.solve(formula, SEARCH._replace(parts=4, jobs=2), conflict_limit=50)
    assert stopped.reason == "conflict limit reached"
    assert qsolve.solve(formula, Options(parts=4), time_limit=0.2).reason == "time limit reached"


def test_lookahead_prefers_what_shortens_clauses_on_both_sides():
    clauses = [[2, 4, 5], [-2, 4, -5], [2, -4, 5], [-2, -4, -5], [1, 3, 4]]
    formula = Formula([("e", [1, 2]), ("a", [3]), ("e", [4, 5])], clauses)
    assert choose_variables(formula, 1, lambda: None) == [2]
    assert choose_variables(formula, 3, lambda: None) == [2, 1, -3]
    assert len(choose_variables(formula, 9, lambda: None)) == 5


def test_an_answer_closes_the_parts_that_no_longer_matter():
    splits = tree.Tree(4)
    root, order = splits.next_order(1)
    assert (order.ticks, order.width) == (0, 2)
    splits.report(root, Outcome(None, [1, -2]))
    parts = [splits.next_order(1)[0] for _ in range(4)]
    assert [part.path for part in parts] == [((1, 2),), ((1, -2),), ((-1, 2),), ((-1, -2),)]
    splits.report(parts[0], Outcome(False))
    assert [part.is_open for part in parts] == [False, False, True, True]
    splits.report(parts[2], Outcome(True))
    assert (splits.done, splits.open_parts, splits.decided, root.answer) == (2, 1, 0.75, None)
    splits.report(parts[3], Outcome(True))
    assert (root.answer, root.winning_side(), splits.decided) == (True, 1, 1)


def test_a_stopped_run_goes_on_from_its_journal(tmp_path, impatient):
    formula, journal, trace = Formula(*pigeons(4)), tmp_path / "journal", tmp_path / "proof"
    options = Options(parts=4, journal=str(journal))
    total = qsolve.solve(formula, options, trace=trace).statistics
    whole, proof = journal.read_bytes(), trace.read_bytes()
    assert "parts_recalled" not in total
    recalled = []
    for length in (5, len(whole) // 3, len(whole) // 2, len(whole) - 1, len(whole)):
        journal.write_bytes(whole[:length])
        result = qsolve.solve(formula, options._replace(jobs=1), trace=trace)
        recalled.append(result.statistics.get("parts_recalled", 0))
        assert trace.read_bytes() == proof
    assert recalled == sorted(set(recalled)) and recalled[0] == 0
    assert qsolve.check(formula, trace, expect=False).verified
    for other, traced in ((Formula(*pigeons(3)), trace), (formula, None)):
        assert "parts_recalled" not in qsolve.solve(other, options, trace=traced).statistics


def test_the_command_splits_and_guards_its_journal(write, tmp_path):
    write(pigeons(5))
    line = "qsolve in.qdimacs --parts 4 --jobs auto --trace p --journal"
    assert "100.0% decided" in run(f"{line} j -v").stdout
    assert json.loads(run(f"{line} j --json").stdout)["engine"] == "parts"
    assert run("qcheck in.qdimacs p --jobs 2").returncode == 0
    before = (tmp_path / "in.qdimacs").read_bytes()
    assert "not a journal of qsolve" in run(f"{line} in.qdimacs").stderr
    assert (tmp_path / "in.qdimacs").read_bytes() == before
    assert "name the same file" in run(f"{line} p").stderr
    assert "regular file" in run(f"{line} .").stderr
    (tmp_path / "bad").write_bytes(ledger.HEADING + b"nonsense\n")
    assert "damaged" in run(f"{line} bad").stderr
    in_use = ledger.Ledger("j", None, "")
    assert "another run" in run(f"{line} j").stderr
    in_use.close()
