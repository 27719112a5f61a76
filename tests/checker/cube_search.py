"""Searches every admissible cube of random false formulas for a proof of truth.

python -m tests.checker.cube_search COUNT [DROPPED CONDITION...]
"""

import random
import sys

from tests.brute_force import truth
from tests.checker.prover import Prover, random_formula


def false_formulas(count, seed=0):
    rng = random.Random(seed)
    while count:
        prefix, clauses = random_formula(rng, rng.choice([3, 4, 4, 4, 5]))
        universal = {name for quantifier, block in prefix if quantifier == "a" for name in block}
        # A clause of universals alone makes a formula false in a way that tests no condition.
        clauses = [clause for clause in clauses if not universal.issuperset(map(abs, clause))]
        if not truth(prefix, clauses):
            count -= 1
            yield prefix, clauses


def false_proof(prefix, clauses, dropped=None):
    return Prover(prefix, clauses, dropped=dropped).prove(True)


def main(count, *conditions):
    for dropped in conditions or [None]:
        hits = (
            f"false proof for number {number}: {formula}"
            for number, formula in enumerate(false_formulas(int(count)), 1)
            if false_proof(*formula, dropped)
        )
        print(dropped or "the rule as stated", next(hits, "no false proof"), sep=": ", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
