"""The game engine: its answers, its proofs, and the parts that only long searches reach."""

import random
from collections import Counter

import pytest

from qformats.formula import Formula
from qsolve.engines import game
from qsolve.engines.game import board, engine, layout, search
from qsolve.engines.protocol import TURN, UNLIMITED, Form, Task
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from tests.solver.judge import certify, judge

ALONE = Options(engines="game")


class Builder:
    """A prefix of inputs, with all gates in a last block."""

    def __init__(self):
        self.blocks, self.gates, self.clauses, self.count = [], [], [], 0

    def block(self, kind, size):
        self.blocks.append((kind, list(range(self.count + 1, self.count + size + 1))))
        self.count += size
        return self.blocks[-1][1]

    def all(self, *literals):
        self.count += 1
        self.gates.append(self.count)
        self.clauses += [[self.count, *(-x for x in literals)]]
        self.clauses += [[-self.count, x] for x in literals]
        return self.count

    def any(self, *literals):
        return -self.all(*(-x for x in literals))

    def parts(self):
        return [*self.blocks, *([("e", self.gates)] if self.gates else [])], self.clauses


def random_circuit(draw):
    """Some of its blocks need more than one ply."""
    builder, nodes = Builder(), []
    first = draw.randrange(2)
    while len(nodes) < 11:
        size = min(draw.choice((1, 1, 2, 3, 8)), 13 - len(nodes))
        nodes += builder.block("ea"[(first + len(builder.blocks)) % 2], size)

    def some(count):
        return [x * draw.choice((1, -1)) for x in draw.sample(nodes, count)]

    for _ in range(draw.randint(0, 4)):
        nodes.append(builder.all(*some(draw.randint(2, 3))))
    builder.clauses += [some(draw.randint(4, 6)) for _ in range(draw.randint(8, 30))]
    return builder.parts()


def take_away(stones, most):
    """Each player in turn takes up to `most` stones, and who takes the last has won.

    A move has an input for each stone after the first, and counts up to the first false one.
    """
    builder = Builder()
    [never] = builder.block("e", 1)
    builder.clauses.append([-never])
    left, wins = {stones: -never}, []
    for turn in range(stones):
        move = builder.block("ea"[turn % 2], most - 1)
        takes = [
            builder.all(-never, *move[:n], *[-x for x in move[n : n + 1]]) for n in range(most)
        ]
        ways = {}
        for pile, state in left.items():
            for count, take in enumerate(takes, 1):
                ways.setdefault(max(pile - count, 0), []).append(builder.all(state, take))
        left = {pile: builder.any(*states) for pile, states in ways.items()}
        emptied = left.pop(0, never)
        wins += [emptied] * (turn % 2 == 0)
    builder.clauses.append(wins)
    return Formula(*builder.parts())


@pytest.fixture
def hasty(monkeypatch):
    """Makes small games see playouts and restarts, and lemmas that are not kept."""
    monkeypatch.setattr(engine, "FIRST_RESTART", 5)
    monkeypatch.setattr(engine, "LEAST_BUDGET", 1)
    monkeypatch.setattr(engine, "PLAYOUT_SHARE", 2.0)
    monkeypatch.setattr(search, "SHORT_LEMMA", 1)


def started(formula, options=ALONE, allowance=2**27):
    return game.KIND.entries[0].start(
        Task(Form(formula), options, lambda: None, lambda: None, lambda: allowance)
    )


@pytest.mark.bounds
@pytest.mark.usefixtures("hasty")
def test_random_circuits_agree_with_brute_force(proof):
    searched, totals = Counter(), Counter()
    for seed in range(200):
        answer, run, _ = judge(*random_circuit(random.Random(seed)), ALONE, proof)
        searched[answer] += run.statistics["game"] > 2
        totals.update(run.statistics)
    assert min(searched[True], searched[False]) >= 20, searched
    assert totals["playouts"] and totals["restarts"]


@pytest.mark.bounds
@pytest.mark.parametrize(("stones", "most"), [(15, 3), (16, 3), (18, 8), (20, 8)])
def test_a_game_with_a_known_winner(stones, most, proof):
    answer, run, _ = certify(take_away(stones, most), ALONE, proof)
    assert answer == (stones % (most + 1) != 0)
    assert run.statistics["game"] >= stones


@pytest.mark.usefixtures("hasty")
def test_a_trace_does_not_change_the_search(proof):
    formula = take_away(18, 8)
    traced, plain = certify(formula, ALONE, proof)[1], Run(formula, ALONE)
    plain.solve(None, False)
    for name in ("game", "playouts", "restarts", "ticks"):
        assert plain.statistics[name] == traced.statistics[name] > 0


@pytest.mark.bounds
def test_lemmas_are_dropped_to_stay_within_the_allowance(monkeypatch):
    formula = take_away(20, 8)
    roomy = started(formula)
    assert roomy.run(100 * TURN, UNLIMITED) is True and not roomy.statistics()["thinnings"]
    monkeypatch.setattr(engine, "LEAST_WORDS", 0)
    tight = started(formula, allowance=12 * roomy.statistics()["game"])
    assert tight.run(100 * TURN, UNLIMITED) is True and tight.statistics()["thinnings"]


def test_it_gives_up_on_what_is_no_game(monkeypatch):
    formula = take_away(18, 8)
    monkeypatch.setattr(layout, "WIDEST_BLOCK", 6)
    unnamed = started(formula, Options())
    assert unnamed.run(100 * TURN, UNLIMITED) is None and unnamed.is_exhausted
    assert started(formula).run(100 * TURN, UNLIMITED) is False
    monkeypatch.setattr(board, "MOST_SLOTS", 2)
    named = started(formula)
    assert named.run(100 * TURN, UNLIMITED) is None and named.is_exhausted


def test_it_is_wanted_only_for_a_deep_prefix():
    wanted = game.KIND.entries[0].wanted
    assert wanted(Form(take_away(8, 3)), Options())
    assert not wanted(Form(take_away(4, 3)), Options())
    assert wanted(Form(take_away(4, 3)), ALONE)
