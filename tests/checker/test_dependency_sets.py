"""The checker's runs of universals behave like Python's sets."""

import random

import pytest

from qformats.formula import Formula
from tests.checker.traces import Trace
from tests.mixed_prefixes import mixed_prefix, sets_of

pytestmark = pytest.mark.bounds


def passes(judge, formula, rewrites, outcome):
    text = Trace([], [], None, rewrites).text()
    return judge(formula, text, rewritten=Formula(*outcome)).verified


def listed(universals, sets):
    return [("a", universals), *(("d", [name, *sets[name]]) for name in sets)]


@pytest.mark.parametrize("count", [3, 8, 150])
def test_the_outcome_has_just_the_sets_that_the_steps_leave(judge, count):
    for seed in range(60):
        rng = random.Random(seed)
        universals = list(range(1, count + 1))
        prefix = mixed_prefix(rng, universals, list(range(201, 207)))
        sets = sets_of(prefix)
        used = rng.sample(universals, rng.randint(count // 2, count))
        clauses = [used, [*sets]]  # no path leads anywhere, so any dependency may end
        rewrites, live = [], universals
        for name in range(301, 313):
            if rng.random() < 0.2:
                sets[name] = set(chosen := rng.choices(live, k=rng.randint(0, count)))
                rewrites += [("v", [name, *chosen], []), ("l", [name], [])]
            elif rng.random() < 0.2:
                rewrites.append(("m", [], []))
                live = used
            else:
                universal, existential = rng.choice(live), rng.choice([*sets])
                sets[existential].discard(universal)
                rewrites.append(("i", [universal, existential], []))
        left = clauses + [numbers for letter, numbers, _ in rewrites if letter == "l"]
        order = rng.choice([used, [u for kind, block in prefix if kind == "a" for u in block]])
        sets = {name: sets[name].intersection(used) for name in sets}
        assert passes(judge, (prefix, clauses), rewrites, (listed(order, sets), left))
        sets[rng.choice([*sets])] ^= set(rng.sample(used, rng.randint(1, min(2, len(used)))))
        assert not passes(judge, (prefix, clauses), rewrites, (listed(order, sets), left))


@pytest.mark.parametrize("count", [5, 200])
def test_a_clash_counts_exactly_while_one_set_includes_the_other(judge, count):
    """The two clauses are forgotten and added in turn, with a change of the sets in between."""
    outcomes = set()
    for seed in range(120):
        rng = random.Random(seed)
        universals = list(range(1, count + 1))
        wide = {u for u in universals if rng.random() < 0.6}
        sets = {301: wide, 302: {u for u in wide if rng.random() < 0.8}}
        formula = listed(universals, sets), [[301, -302], [-301, 302], universals]
        lost = rng.choice(universals)
        rewrites = [("f", [1, 301], []), ("i", [lost, 301], []), ("l", [301, -302], [])]
        sets[301] = wide - {lost}
        verified = passes(judge, formula, rewrites, (listed(universals, sets), formula[1]))
        assert verified == (sets[302] <= sets[301])
        outcomes.add(verified)
    assert outcomes == {True, False}


def test_blocks_are_compared_by_their_members_and_not_their_sizes(judge):
    clauses = [[1, 2, 3, 4, 5]]
    one = [("a", [1]), ("e", [3]), ("a", [2]), ("e", [4]), ("d", [5])], clauses
    other = [("a", [2]), ("e", [3]), ("a", [1]), ("e", [4]), ("d", [5])], clauses
    assert passes(judge, one, [], one) and not passes(judge, one, [], other)
