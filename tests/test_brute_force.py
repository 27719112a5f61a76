from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from tests.brute_force import dqbf_truth, truth


def play(order, clauses, chosen=frozenset()):
    if not order:
        return all(chosen.intersection(clause) for clause in clauses)
    (kind, variable), *rest = order
    outcomes = (play(rest, clauses, chosen | {literal}) for literal in (variable, -variable))
    return all(outcomes) if kind == "a" else any(outcomes)


@given(
    st.permutations(range(1, 6)),
    st.text("ae", max_size=5),
    st.lists(st.lists(st.integers(-5, 5).filter(bool), min_size=2, max_size=4), max_size=8),
)
def test_truth_agrees_with_playing_the_game(variables, kinds, clauses):
    bound = list(zip(kinds, variables, strict=False))
    free = [("e", variable) for variable in variables[len(bound) :]]
    prefix = [(kind, [variable]) for kind, variable in bound]
    assert truth(prefix, clauses) == play(free + bound, clauses)


def test_the_order_of_quantifiers_matters():
    equal = [[1, -2], [-1, 2]]
    assert truth([("a", [1]), ("e", [2])], equal)
    assert not truth([("e", [2]), ("a", [1])], equal)
    assert not truth([("a", [1])], equal)
    assert truth([], [])
    assert not truth([], [[]])


def by_skolem_tables(sees, clauses):
    """The definition: try every table for every existential, under the universals 1 and 2."""
    tables = [list(product([False, True], repeat=2 ** len(seen))) for seen in sees.values()]

    def wins(choice, first, second):
        value = {1: first, 2: second}
        for (name, seen), table in zip(sees.items(), choice, strict=True):
            value[name] = table[sum(value[u] << bit for bit, u in enumerate(seen))]
        return all(any(value[abs(x)] == (x > 0) for x in clause) for clause in clauses)

    plays = list(product([False, True], repeat=2))
    return any(all(wins(choice, *play) for play in plays) for choice in product(*tables))


@given(
    st.fixed_dictionaries({name: st.sampled_from([[], [1], [2], [2, 1]]) for name in (3, 4)}),
    st.lists(st.lists(st.integers(-4, 4).filter(bool), min_size=1, max_size=3), max_size=7),
)
def test_dqbf_truth_agrees_with_a_search_over_skolem_functions(sees, clauses):
    prefix = [("a", [1, 2]), *(("d", [name, *seen]) for name, seen in sees.items())]
    assert dqbf_truth(prefix, clauses) == by_skolem_tables(sees, clauses)
