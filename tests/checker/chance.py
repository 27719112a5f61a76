"""Random material for the forging tests."""

import random

from hypothesis import strategies as st

from tests.checker.prover import Prover, random_formula

generators = st.integers(0, 2**32).map(random.Random)


def interesting_formula(rng):
    """A random formula, unless reduction alone refutes it."""
    while True:
        formula = random_formula(rng)
        prover = Prover(*formula)
        if all(prover.reduced(clause, cubes=False) for clause in prover.clauses):
            return formula


def edit(rng, members, fresh):
    """Drops, adds, replaces or moves one member."""
    if members and rng.random() < 0.75:
        taken = members.pop(rng.randrange(len(members)))
        fresh = rng.choice([None, fresh, taken])
    if fresh is not None:
        members.insert(rng.randint(0, len(members)), fresh)
