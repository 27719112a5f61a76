from hypothesis import given
from hypothesis import strategies as st

from tests.brute_force import truth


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
