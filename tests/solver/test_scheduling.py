"""The scheduler, with engines and preprocessing that only follow a script."""

import weakref
from collections import Counter
from types import SimpleNamespace

import pytest

from qformats.formula import Formula
from qsolve.base.errors import Interrupted
from qsolve.engines.protocol import TURN, Entry, Form, Gauges, Kind, Place
from qsolve.runs.options import Options
from qsolve.scheduling import allowances
from qsolve.scheduling import race as scheduler
from qsolve.scheduling.race import Race
from qsolve.scheduling.stages import Stages

FORMULA = Formula([("a", [1]), ("e", [2])], [[1, 2], [-1, -2]])


class StandIn:
    """Spends up to ten conflicts a turn. The script has the outcome of some turns, by number."""

    def __init__(self, name, task, script, diary):
        self.name = name if task.form.snapshot is None else f"{name} {task.form.name[-1]}"
        self.script, self.diary, self.options = script, diary, task.options
        self.conflicts = self.turns = 0
        self.is_exhausted = False

    def run(self, ticks, conflicts):
        self.diary.append((self.name, ticks))
        self.turns += 1
        self.conflicts += min(10, conflicts)
        outcome = self.script.get(self.turns)
        if outcome is MemoryError:
            raise MemoryError
        self.is_exhausted = outcome == "exhausted"
        return outcome if isinstance(outcome, bool) else None

    def statistics(self):
        return {"turns": self.turns}


class Scripted(Stages):
    """Preprocessing that yields a stage for each "stage", and spends the ticks in between."""

    def __init__(self, script):
        super().__init__(False, print)
        self.script = script

    def of(self, task, most_copies):
        for step in self.script:
            if step is MemoryError:
                raise MemoryError
            self.count += step == "stage"
            snapshot = SimpleNamespace(is_decided=False)
            yield Form(FORMULA, snapshot, self.count) if step == "stage" else step


class Trial:
    def __init__(self):
        self.kinds, self.diary, self.engines, self.lines = [], [], [], []

    def add(self, name, *places, script=(), suits=lambda form, options: True, **settings):
        def start(task):
            if script is MemoryError:
                raise MemoryError
            engine = StandIn(name, task, dict(script), self.diary)
            self.engines.append(weakref.ref(engine))
            return engine

        self.kinds.append(Kind(name, "", "luck", suits, [Entry(start, *places, **settings)]))

    def race(self, stages=("stage",), conflicts=10_000, **options):
        race = Race(
            FORMULA, Options(**options), self.kinds, conflict_limit=conflicts, log=self.lines.append
        )
        race._made_stages = Scripted(stages)
        return race


@pytest.fixture
def trial():
    return Trial()


def test_each_gets_a_first_turn_and_then_its_share_the_newest_first(trial):
    trial.add("early", Place(7, 1), opens=True, script={3: False})
    trial.add("late", Place(8, 2))
    winner = trial.race().solve()
    assert (winner.kind.name, winner.answer) == ("early", False)
    assert trial.diary == [("early", 7), ("late 1", 8), *[("late 1", 2), ("early", 1)] * 2]
    assert trial.lines == ["early on the input enters", "late on stage 1 enters"]


def test_some_run_last_in_each_round(trial):
    trial.add("a", Place(0, 1))
    trial.add("b", Place(0, 2), runs_last=True, script={2: True})
    trial.add("c", Place(0, 3))
    trial.race().solve()
    assert trial.diary[3:] == [("c 1", 3), ("a 1", 1), ("b 1", 2)]


def test_the_engines_get_a_share_while_preprocessing_expands(trial):
    trial.add("a", Place(1, 1000), script={3: True})
    trial.race(["stage", TURN, 3 * TURN]).solve()
    assert trial.diary == [("a 1", 1), ("a 1", 200), ("a 1", 600)]


def test_without_early_search_only_those_that_settle_run_before_the_end(trial):
    trial.add("a", Place(5, 1, seed=9), opens=True, script={1: True})
    trial.add("b", Place(6, 2), settles=True)
    winner = trial.race(["stage", TURN], early_search=False).solve()
    assert trial.diary == [("b 1", 6), ("b 1", 2), ("a", 1)]
    assert winner.engine.options.seed == 0


@pytest.mark.parametrize(("renews", "second"), [(False, "a 2"), (True, "a 4")])
def test_a_later_stage_takes_only_the_last_place(trial, renews, second):
    trial.add("a", Place(5, 1), Place(6, 2, seed=9), renews=renews, script={2: True})
    race = trial.race(["stage"] * 4)
    winner = race.solve()
    assert trial.diary[-1] == (second, 2) and winner.engine.options.seed == 9
    assert [bool(engine()) for engine in trial.engines] == [True, *[False] * 2 * renews, True]


def test_an_input_that_will_shrink_waits_for_the_first_stage(trial, monkeypatch):
    monkeypatch.setattr(scheduler, "_will_shrink", lambda formula: True)
    trial.add("a", Place(5, 1))
    trial.add("b", Place(6, 1, per_literal=2), opens=True, script={1: True})
    trial.race().solve()
    assert trial.diary == [("a 1", 5), ("b", 8)]


@pytest.mark.parametrize("limit", [0, 25, 70])
def test_the_conflict_limit_is_shared_and_exact_even_after_a_retirement(trial, limit):
    trial.add("a", Place(1, 1), script={1: "exhausted"})
    trial.add("b", Place(1, 1))
    race = trial.race(conflicts=limit)
    with pytest.raises(Interrupted, match="conflict limit reached"):
        race.solve()
    assert len(trial.diary) == max(1, -(-limit // 10)) and race.roster.conflicts_left() == 0


@pytest.mark.parametrize("script", [{2: "exhausted"}, {2: MemoryError}])
def test_a_retired_engine_frees_its_memory_and_keeps_its_counters(trial, script):
    trial.add("a", Place(1, 1), script={4: True})
    trial.add("b", Place(1, 1), script=script)
    race = trial.race()
    assert race.solve().kind.name == "a"
    assert [name for name, _ in trial.diary] == ["a 1", "b 1", "b 1", "a 1", "a 1", "a 1"]
    assert trial.engines[1]() is None and "b on stage 1 leaves" in trial.lines[-1]
    assert race.accounts()["b"].counters == {"turns": 2}


def test_once_memory_is_short_the_losers_make_room_for_the_proof(trial):
    for name, script in (("a", {}), ("b", {1: MemoryError}), ("c", {2: True})):
        trial.add(name, Place(1, 1), script=script)
    race = trial.race()
    assert race.solve().kind.name == "c"
    assert [bool(engine()) for engine in trial.engines] == [False, False, True]


def test_the_run_outlives_an_engine_and_a_preprocessor_without_memory(trial):
    trial.add("a", Place(1, 1), script=MemoryError)
    trial.add("b", Place(1, 1), script={2: True})
    assert str(trial.race([MemoryError]).solve()) == "b on the input"
    assert str(trial.race(["stage", MemoryError]).solve()) == "b on stage 1"


@pytest.mark.parametrize("script", [MemoryError, {3: MemoryError}])
def test_the_last_engine_without_memory_ends_the_run(trial, script):
    trial.add("a", Place(1, 1), script=script)
    with pytest.raises(MemoryError):
        trial.race().solve()


def test_with_no_engine_left_the_reason_names_each(trial):
    trial.add("a", Place(1, 1), script={1: "exhausted"})
    trial.add("b", Place(1, 1), suits=lambda form, options: False)
    with pytest.raises(Interrupted, match=r"^a gave up: .*; b does not suit .* it needs luck$"):
        trial.race().solve()


def test_preprocessing_alone_gives_one_turn_to_those_that_settle(trial):
    trial.add("a", Place(1, 1), opens=True)
    trial.add("b", Place(1, 1), settles=True)
    assert trial.race(["stage", TURN, "stage"], effort=3).preprocess() is None
    assert trial.diary == [("b 1", 3 * TURN)]


def test_the_turns_do_not_depend_on_the_clock_or_on_being_watched(monkeypatch):
    diaries = []
    for speed, watched in ((1, True), (1000, False)):
        clock = iter(range(0, 10**9, speed))
        monkeypatch.setattr("qsolve.base.accounts.thread_time", clock.__next__)
        trial = Trial()
        trial.lines = trial.lines if watched else SimpleNamespace(append=None)
        for number, name in enumerate("abcdef"):
            script = {9 + number: "exhausted", 12: name == "f" or None}
            trial.add(name, Place(number, 100 + number), renews=number % 2, script=script)
        trial.race(["stage", TURN, "stage", 2 * TURN]).solve()
        diaries.append(trial.diary)
    assert diaries[0] == diaries[1] and len(diaries[0]) > 50


class Gauged(StandIn):
    """Its gauges are a function of its ticks. It never has the answer."""

    def __init__(self, name, task, gauges, diary):
        super().__init__(name, task, {}, diary)
        self.ticks, self.measure, self.allowance = 0, gauges, task.allowance

    def run(self, ticks, conflicts):
        self.ticks += ticks
        return super().run(ticks, conflicts)

    def gauges(self):
        return self.measure(self.ticks)


def long_race(trial, turns=3000, **engines):
    """Each engine has an entry for each of its gauges. Returns the race when it has stopped."""
    for name, all_gauges in engines.items():
        entries = [
            Entry(
                lambda task, label=f"{name}{n}", gauges=gauges: Gauged(
                    label, task, gauges, trial.diary
                ),
                Place(TURN, TURN),
                opens=True,
            )
            for n, gauges in enumerate(all_gauges)
        ]
        trial.kinds.append(Kind(name, "", "luck", lambda form, options: True, entries))
    race = trial.race(conflicts=10 * turns)
    with pytest.raises(Interrupted, match="conflict limit"):
        race.solve()
    return race


def steady(pace, unit=""):
    return lambda ticks: Gauges(progress=pace * ticks, unit=unit)


def test_a_trailing_rival_loses_share_to_its_own_engine_but_does_not_starve(trial):
    long_race(trial, a=[steady(9), steady(7), steady(0)], b=[steady(1), steady(99, "other")])
    assert {ticks for _, ticks in trial.diary[: scheduler.OPENING_TICKS // TURN]} == {TURN}
    last = dict(trial.diary)
    assert last["b0"] == last["b1"] == TURN
    assert last["a0"] == last["a1"] == pytest.approx(8 * last["a2"], abs=8)
    assert last["a0"] + last["a1"] + last["a2"] == pytest.approx(3 * TURN, abs=3)


def test_an_engine_that_stalls_loses_share_and_wins_it_back(trial):
    def pausing(ticks):
        return Gauges(progress=min(ticks, 50 * TURN) + max(ticks - 200 * TURN, 0))

    long_race(trial, a=[pausing], b=[steady(1)], c=[lambda ticks: Gauges()])
    turns = [ticks for name, ticks in trial.diary if name == "a0"]
    assert min(turns) == TURN // 4 and turns[-1] == TURN
    assert {ticks for name, ticks in trial.diary if name != "a0"} == {TURN}


def test_the_allowance_is_what_the_others_leave_and_at_least_an_equal_part(trial, monkeypatch):
    monkeypatch.setattr(allowances, "_memory_pool", lambda *_: 900 << 20)
    holding = [lambda ticks, n=n: Gauges(held=n << 20) for n in (700, 100, 0)]
    race = long_race(trial, turns=30, a=holding)
    assert [each.engine.allowance() >> 20 for each in race.roster.turns] == [800, 300, 300]


@pytest.mark.parametrize("gauge", ["held", "history"])
def test_an_attempt_that_outgrows_its_allowance_starts_afresh_with_a_new_seed(trial, gauge):
    race = long_race(trial, a=[lambda ticks: Gauges(**{gauge: ticks})], b=[steady(1)])
    seeds = {each.kind.name: each.engine.options.seed for each in race.roster.turns}
    assert seeds["a"] == race.accounts()["a"].counters["fresh_starts"] > 1 and seeds["b"] == 0


def test_the_longest_history_is_the_last_to_go(trial):
    growing = [lambda ticks, n=n: Gauges(history=ticks // n) for n in (2, 4)]
    race = long_race(trial, turns=700, a=growing[:1], b=growing[1:])
    assert Counter(line[0] for line in trial.lines if "afresh" in line) == {"b": 1}
    assert len(race.roster.turns) == 2


def test_returns_come_at_growing_intervals_and_keep_the_engines_share(trial, monkeypatch):
    def again(task, teachers, scale, ticks):
        returns.append((race.roster.ticks, scale))
        yield from race.stages.of(task, 0)

    monkeypatch.setattr(scheduler, "FIRST_RETURN", 100 * TURN)
    trial.add("a", Place(TURN, TURN))
    race, returns = trial.race(conflicts=50_000), []
    race.stages.again, race.stages.latest = again, race.input
    with pytest.raises(Interrupted):
        race.solve()
    assert [(ticks // (100 * TURN), scale) for ticks, scale in returns] == [
        (1, 4),
        (4, 16),
        (16, 64),
    ]
    assert [str(each) for each in race.roster.turns] == ["a on stage 1", "a on stage 4"]
    assert sum(ticks for _, ticks in trial.diary[-2:]) == pytest.approx(TURN, abs=2)


def test_an_engine_that_cannot_be_loaded_for_lack_of_memory_stays_out(trial):
    def start(task):
        raise ImportError(reasons.pop())

    reasons = ["no such module", "engine.so: cannot map zero-fill pages"]
    trial.kinds.append(Kind("a", "", "", lambda form, options: True, [Entry(start, Place(1, 1))]))
    trial.add("b", Place(1, 1), script={2: True})
    assert trial.race().solve().kind.name == "b"
    with pytest.raises(ImportError, match="no such module"):
        trial.race().solve()
