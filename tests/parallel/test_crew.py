"""The attempts of one race on several cores."""

import random
import threading
from collections import Counter
from contextlib import suppress
from itertools import groupby
from types import SimpleNamespace

import pytest

import qsolve
from qformats.formula import Formula
from qsolve.engines.protocol import TURN, UNLIMITED, Entry, Kind, Place
from qsolve.parallel import crew, threads
from qsolve.parallel.heartbeat import Over
from qsolve.runs.options import Options
from qsolve.scheduling import race
from tests.random_formulas import random_formula
from tests.solver.conftest import pigeons
from tests.solver.judge import any_mix, certify, judge, only


@pytest.mark.bounds
def test_any_mix_on_several_cores_agrees_with_brute_force(monkeypatch, proof):
    monkeypatch.setattr(crew, "SOLO_TICKS", 1)
    winners = Counter()
    for seed in range(300):
        draw = random.Random(seed)
        options = any_mix(draw)._replace(jobs=draw.choice((2, 4)), early_search=seed % 2 == 0)
        winners[judge(*random_formula(draw, 16), options, proof)[1].engine] += 1
    assert len(winners) >= 3, winners


def test_preprocessing_runs_once():
    lines = []
    qsolve.solve(
        Formula(*pigeons(7)), Options(jobs=3, parts=1, early_search=False), log=lines.append
    )
    assert sum(line.startswith("stage 1:") for line in lines) == 1


def test_preprocessing_returns_while_the_helpers_pause(monkeypatch, proof):
    monkeypatch.setattr(race, "FIRST_RETURN", 1)
    monkeypatch.setattr(race, "PASS_SPACING", 0)
    options = only("units", "inprocessing")._replace(jobs=3, parts=1, engines="preprocessing,qcdcl")
    answer, run, _ = certify(Formula(*pigeons(8)), options, proof)
    assert answer is False and run.statistics["returns"]


def test_a_tiny_formula_starts_no_thread(monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", None)
    assert qsolve.solve(Formula(*pigeons(3)), Options(jobs=8)).answer is False


class Scripted:
    conflicts, is_exhausted = 0, False

    def __init__(self, turn):
        self.run = lambda ticks, conflicts: turn()

    def statistics(self):
        return {}


def solve_with(*turns, cores=2):
    entries = [Entry(lambda task, turn=turn: Scripted(turn), Place(TURN, TURN)) for turn in turns]
    kinds = [Kind("scripted", "", "", lambda form, options: True, entries)]
    team = crew.Crew(UNLIMITED, lambda line: None, cores, lambda: None)
    options = Options(preprocess=False)
    try:
        race.Race(Formula(), options, kinds, heartbeat=team.heartbeat, roster=team).solve()
    except Over:
        pass
    finally:
        team.disband()
    return team


def after_its_first(turn):
    calls = iter([lambda: None])
    return lambda: next(calls, turn)()


def test_two_attempts_run_at_the_same_time():
    meeting = threading.Barrier(2, timeout=60)
    turns = [after_its_first(lambda: meeting.wait() >= 0) for _ in range(2)]
    assert solve_with(*turns).winner.answer is True


def test_a_helpers_lack_of_memory_retires_just_its_attempt():
    failed = threading.Event()

    def fail():
        failed.set()
        raise MemoryError

    team = solve_with(after_its_first(fail), lambda: failed.is_set() or None)
    assert team.has_lacked_memory and team.winner.answer is True


def test_any_other_failure_of_a_helper_comes_through():
    with pytest.raises(ZeroDivisionError):
        solve_with(after_its_first(lambda: 1 / 0), lambda: None, cores=3)


def test_the_turns_of_one_job_go_first_and_in_their_order(monkeypatch):
    def start_stalled(work, count, helpers):  # so that no two turns overlap
        helpers += [SimpleNamespace(join=lambda: None)] * count

    def opening(cores):
        order = []

        def entry(name, ticks):
            engine = Scripted(lambda: order.append(name) or len(order) == 12 or None)
            return Entry(lambda task: engine, Place(ticks, ticks), opens=True)

        entries = [entry("a", TURN), entry("b", 2 * TURN), entry("c", TURN)]
        kinds = [Kind("scripted", "", "", lambda form, options: True, entries)]
        team = crew.Crew(UNLIMITED, lambda line: None, cores, lambda: None) if cores > 1 else None
        with suppress(Over):
            race.Race(Formula(), Options(preprocess=False), kinds, roster=team).solve()
        return [name for name, _ in groupby(order)][:8]  # two turns in a row may become one

    monkeypatch.setattr(threads, "start_threads", start_stalled)
    assert opening(2) == opening(1)
    monkeypatch.setattr(crew, "OWED_TICKS", 0)
    assert opening(2) != opening(1)
