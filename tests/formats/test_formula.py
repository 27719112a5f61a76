import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qformats.formula import Formula
from tests.random_formulas import random_formula

LARGEST = 2**31 - 1


@pytest.mark.parametrize(
    ("prefix", "clauses", "blocks"),
    [
        ([], [], []),
        ([], [[2, -1]], [("e", [2, 1])]),
        ([("e", [3]), ("a", []), ("e", [1])], [], [("e", [3, 1])]),
        ([("e", []), ("a", [1]), ("a", [2])], [[1]], [("a", [1, 2])]),
        ([("e", [1]), ("a", [2])], [[3]], [("e", [1, 3]), ("a", [2])]),
        ([("a", [1]), ("e", [2])], [[4], [3]], [("e", [4, 3]), ("a", [1]), ("e", [2])]),
    ],
)
def test_blocks_are_normalized(prefix, clauses, blocks):
    assert Formula(prefix, clauses).prefix == blocks


def test_clauses_keep_their_places_and_lose_only_repeats():
    formula = Formula(clauses=[[2, 1, 2], [], [1, -1, 1, -1], [2, 1]])
    assert formula.clauses == [[2, 1], [], [1, -1], [2, 1]]
    assert (formula.variable_count, formula.clause_count) == (2, 4)


@given(st.integers(1, LARGEST - 2000), st.sampled_from([1, 7, 256, 2**20]), st.integers(0, 1500))
def test_any_numbering_comes_back(start, stride, count):
    names = list(dict.fromkeys((start + stride * step) % LARGEST + 1 for step in range(count)))
    clauses = [[-name] for name in reversed(names)]
    formula = Formula([("a", names)], clauses)
    assert formula.clauses == clauses
    assert formula.variable_count == len(names)
    assert formula.largest_variable == max(names, default=0)


@pytest.mark.parametrize(
    ("prefix", "clauses", "cause"),
    [
        ([("x", [1])], [], "quantifier"),
        ([("e", [1]), ("a", [1])], [], "bound twice"),
        ([("e", [-1])], [], "numbered from 1"),
        ([], [[1, 0]], "numbered from 1"),
        ([], [[-LARGEST - 1]], "numbered from 1"),
        ([], [[10**30]], "numbered from 1"),
    ],
)
def test_bad_arguments_are_refused(prefix, clauses, cause):
    with pytest.raises(ValueError, match=cause):
        Formula(prefix, clauses)


def test_the_counts_agree_with_the_prefix():
    for seed in range(100):
        formula = Formula(*random_formula(random.Random(seed)))
        kinds = {name: kind for kind, block in formula.prefix for name in block}
        assert sorted(formula.variables) == sorted(kinds)
        assert formula.universal_count == [*kinds.values()].count("a")
        assert formula.dependency_count == sum(map(len, formula.dependencies.values()))


@pytest.mark.parametrize("entries", [[], [("d", [200_001])]])
def test_dependencies_are_counted_without_being_listed(entries):
    formula = Formula([("a", range(1, 100_001)), ("e", range(100_001, 200_001)), *entries])
    assert (formula.universal_count, formula.dependency_count) == (10**5, 10**10)


def test_an_assignment_leaves_the_other_variables_and_the_open_clauses():
    for seed in range(200):
        draw = random.Random(seed)
        formula = Formula(*random_formula(draw))
        true = {draw.choice((1, -1)) * draw.randint(1, 16) for _ in range(seed % 5)} | {10**30}
        expected = Formula(
            [(kind, [x for x in xs if not true & {x, -x}]) for kind, xs in formula.prefix],
            [[x for x in xs if -x not in true] for xs in formula.clauses if true.isdisjoint(xs)],
        )
        rest = formula.under(iter(true))
        assert (rest.prefix, rest.clauses) == (expected.prefix, expected.clauses)
        assert rest.declared_variables == expected.declared_variables
        assert rest.declared_clauses == expected.declared_clauses


def test_a_fraction_is_no_literal():
    with pytest.raises(TypeError):
        Formula(clauses=[[1.5]])
