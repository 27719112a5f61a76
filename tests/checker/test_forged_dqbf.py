"""Honest rewrites of a DQBF pass, and none that passes changes the truth value."""

import random

import pytest
from hypothesis import given, settings

from qformats.formula import Formula
from tests.brute_force import dqbf_truth
from tests.checker.chance import edit, generators
from tests.checker.rewriter import Rewriter
from tests.checker.test_forged_rewrites import outcome_of
from tests.checker.traces import Trace

# For each condition, the first seed for which dropping it changes a truth value.
FIRST_FORGERY = {
    "outer-universal-is-seen": 86,
    "outer-existential-sees-less": 853,
    "nothing-outer-to-a-universal": 8671,
    "guard-on-both-signs": 168,
    "paths-with-both-signs": 12,
    "long-paths": 31,
    "twin-independent": 12,
}


def random_dqbf(rng):
    universals = list(range(1, rng.randint(2, 3) + 1))
    existentials = list(range(4, rng.randint(6, 7)))
    prefix = [("a", universals)]
    prefix += [("d", [y, *(u for u in universals if rng.random() < 0.6)]) for y in existentials]
    clauses = []
    for _ in range(rng.randint(2, 5)):
        chosen = rng.sample(existentials, rng.randint(1, 2)) + rng.sample(
            universals, rng.randint(0, 1)
        )
        clauses.append([rng.choice([name, -name]) for name in chosen])
        if len(chosen) == 2 and rng.random() < 0.4:
            clauses.append([-literal for literal in clauses[-1]])
    return prefix, clauses


class DqbfRewriter(Rewriter):
    def __init__(self, prefix, clauses, dropped=None):
        (_, self.universals), *entries = prefix
        self.sees = {entry[0]: set(entry[1:]) for _, entry in entries}
        super().__init__(
            [("a", self.universals), ("e", [*self.sees])], clauses, dropped, plus=False
        )

    def formula(self):
        entries = [("d", [name, *seen]) for name, seen in self.sees.items()]
        return [("a", self.universals), *entries], super().formula()[1]

    def depends(self, literal, universal):
        return abs(universal) in self.sees.get(abs(literal), ())

    def is_outer(self, literal, pivot):
        if self.universal[pivot]:
            return self.dropped == "nothing-outer-to-a-universal" and not self.depends(
                literal, pivot
            )
        if self.universal[literal]:
            return self.requires("outer-universal-is-seen", self.depends(pivot, literal))
        sees_less = self.sees[abs(literal)] <= self.sees[abs(pivot)]
        return self.requires("outer-existential-sees-less", sees_less)

    def try_a_step(self, rng):
        name, universal = (
            rng.choice([*self.sees]),
            rng.choice(self.universals) * rng.choice([1, -1]),
        )
        if rng.random() < 0.03:
            name = max(self.level) + 1
            self.sees[name] = {seen for seen in self.universals if rng.random() < 0.5}
            self.level |= {name: 2, -name: 2}
            self.universal |= {name: False, -name: False}
            self.rewrites.append(("v", [name, *self.sees[name]], []))
        elif rng.random() < 0.7:
            super().try_a_step(rng)
        elif (hints := self.hints_for_independence(name, universal)) is not None:
            self.sees[name].discard(abs(universal))
            self.rewrites.append(("i", [universal, name], hints))

    def hints_for_independence(self, name, universal):
        guarded = self.clauses_with(name)
        guarded += self.clauses_with(-name) if self.dropped != "guard-on-both-signs" else []
        one, other = (self.exits(self.clauses_with(u), universal) for u in (universal, -universal))
        signs = [name] if self.dropped == "paths-with-both-signs" else [name, -name]
        numbers = {clause: number for number, clause in self.present.items()}
        for twin in self.level:
            pair = [frozenset([name, -twin]), frozenset([-name, twin])]
            blind = abs(twin) != abs(universal) and not self.depends(twin, universal)
            if numbers.keys() >= set(pair) and self.requires("twin-independent", blind):
                return [numbers[clause] for clause in pair]
        if all(universal in clause for clause in guarded):
            return []
        return None if any(y in one and -y in other for y in signs) else []


def rewritten(rng, formula, dropped=None):
    rewriter = DqbfRewriter(*formula, dropped)
    for _ in range(20):
        rewriter.try_a_step(rng)
    return rewriter.formula(), rewriter.rewrites


def passes(judge, formula, rewrites, outcome):
    return judge(formula, Trace([], [], None, rewrites).text(), rewritten=Formula(*outcome))


@settings(max_examples=400)
@given(generators)
def test_honest_rewrites_are_verified(judge, rng):
    formula = random_dqbf(rng)
    outcome, rewrites = rewritten(rng, formula)
    assert dqbf_truth(*formula) == dqbf_truth(*outcome)
    assert passes(judge, formula, rewrites, outcome)


@pytest.mark.parametrize("condition", FIRST_FORGERY)
def test_no_condition_is_spare_and_each_is_enforced(judge, condition):
    forgeries = 0
    for seed in range(FIRST_FORGERY[condition], FIRST_FORGERY[condition] + 200):
        rng = random.Random(seed)
        formula = random_dqbf(rng)
        outcome, rewrites = rewritten(rng, formula, condition)
        if dqbf_truth(*formula) != dqbf_truth(*outcome):
            assert not passes(judge, formula, rewrites, outcome)
            forgeries += 1
    assert forgeries


@pytest.mark.bounds
def test_rewrites_that_pass_under_other_dependencies_keep_the_truth_value(judge):
    lies = 0
    for rng in map(random.Random, range(150)):
        prefix, clauses = formula = random_dqbf(rng)
        rewrites = [step for step in rewritten(rng, formula)[1] if step[0] != "v"]
        matrix = outcome_of(clauses, [step for step in rewrites if step[0] != "i"])
        ended = {(numbers[1], abs(numbers[0])) for letter, numbers, _ in rewrites if letter == "i"}
        for _ in range(15):
            sees = {entry[0]: entry[1:] for _, entry in prefix[1:]}
            edit(rng, rng.choice([*sees.values()]), rng.choice(prefix[0][1]))
            before = [prefix[0], *(("d", [y, *sees[y]]) for y in sees)]
            after = [
                prefix[0],
                *(("d", [y, *(u for u in sees[y] if (y, u) not in ended)]) for y in sees),
            ]
            if dqbf_truth(before, clauses) != dqbf_truth(after, matrix):
                assert not passes(judge, (before, clauses), rewrites, (after, matrix))
                lies += 1
    assert lies > 10


@given(generators)
def test_q_succeeds_exactly_on_chains_and_keeps_the_dependencies(judge, rng):
    prefix, clauses = formula = random_dqbf(rng)
    used = {abs(literal) for clause in clauses for literal in clause}
    sets = [used.intersection(entry[1:]) for _, entry in prefix[1:] if entry[0] in used]
    is_chain = all(one <= other or other <= one for one in sets for other in sets)
    assert passes(judge, formula, [("q", [], [])], formula).verified == is_chain
