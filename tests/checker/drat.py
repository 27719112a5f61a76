"""DRAT proofs for the tests."""

from tests.checker.traces import varints


def binary_drat(records):
    """Each record is "l", "d" or "u", and a clause."""
    return b"".join(
        letter.replace("l", "a").encode() + varints(*(2 * abs(x) + (x < 0) for x in clause), 0)
        for letter, clause in records
    )


def random_cnf(rng, variables, count):
    names = range(1, variables + 1)
    return [[x * rng.choice([1, -1]) for x in rng.sample(names, 3)] for _ in range(count)]


def refute_by_splitting(clauses):
    """The records of a DRAT refutation, or None if the clauses can be satisfied."""
    records = []

    def refutes(false):
        left = [
            [x for x in c if x not in false] for c in clauses if not any(-x in false for x in c)
        ]
        if not left:
            return False
        shortest = min(left, key=len)
        branches = [[*false, sign * x] for x in shortest[:1] for sign in (1, -1)]
        if not all(map(refutes, branches)):
            return False
        records.extend([("l", false), *(("d", branch) for branch in branches)])
        return True

    return records if refutes([]) else None
