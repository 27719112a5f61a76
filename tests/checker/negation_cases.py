"""Proofs with a negation, written as in rule_cases.py."""

from tests.checker.rule_cases import Accepted, Refused, uses

EQUAL = "3 1 2 | 3 -1 -2 | -3 1 -2 | -3 -1 2"
COPY = f"a 1 | e 2 3 | {EQUAL} | 3"
GUESS = f"e 2 | a 1 | e 3 | {EQUAL} | 3"  # false
STEPS = "1 3 1 2 | 2 3 -1 -2 | 3 -3 | 4 1 < 1 3 | 5 -1 < 2 3 | 6 < 4 5 | r SAT"
COUNTS = {"negation": 1, **uses(inputs=3, q=3)}
ONE_REDUCTION = {"negation": 1, **uses(inputs=1, reductions=1)}
ONE_RESOLUTION = {"negation": 1, **uses(inputs=2, q=1)}
CLASH = "1 2 | 2 -2 | 3 < 1 2 | r SAT"

ACCEPTED = {
    "a negation": Accepted(COPY, f"z 5 3 | {STEPS}", COUNTS),
    "the stated prefix is the original one": Accepted(
        COPY, f"a 1 | e 2 3 | z 5 3 | {STEPS}", COUNTS
    ),
    "a negation without gates": Accepted(
        "a 1 | e 2 | 1 -2", "z 1 | 1 2 | 2 < 1 | r SAT", ONE_REDUCTION
    ),
    "the output's units are numbered in order": Accepted(
        "a 1 | e 2 | 1 -2", "z 1 | u 3 2 | 1 | r SAT", ONE_REDUCTION
    ),
    "tautologies and forgotten clauses need no gate": Accepted(
        f"{COPY} | 1 -1 | 2 3",
        f"f 7 < 5 | z 5 3 | {STEPS}",
        {"at": 1, **COUNTS},
    ),
    "a gate without inputs": Accepted("a 1 | e 2 | 2 | 2 1", f"z 2 2 | {CLASH}", ONE_RESOLUTION),
    "a gate opens the only existential level": Accepted(
        "e 2 | 2 | 2", f"z 1 2 | n 3 2 | {CLASH}", {"fresh-variable": 1, **ONE_RESOLUTION}
    ),
    "a gate moves out to its inputs": Accepted(
        "a 1 | e 2 3 | 3 -1 | -3 1 | 2 3",
        "z 3 3 | l -2 3 < 4 | u 6 -2 | 1 3 | 2 -3 | 3 < 1 2 | r SAT",
        {"at": 1, "reduction": 1, **ONE_RESOLUTION},
    ),
    "levels are flipped for a new variable": Accepted(
        COPY, f"z 5 3 | n 4 1 | n 5 3 | {STEPS}", {"fresh-variable": 2, **COUNTS}
    ),
    "additions go unchecked before a negation, and deletions after": Accepted(
        COPY, f"l 3 | f 5 < 6 | z 6 3 | f 3 | {STEPS}", {"at": 1, **COUNTS}
    ),
    "a DQBF is negated after q": Accepted(
        f"a 1 | d 2 1 | d 3 1 | {EQUAL} | 3", f"q | z 5 3 | {STEPS}", COUNTS
    ),
}

REFUSED = {
    "the negation of a false formula": Refused(GUESS, f"z 5 3 | {STEPS}", "reduction", 4, 2),
    "a negation refutes a true formula": Refused(
        COPY, f"z 5 3 | {STEPS.replace('SAT', 'UNSAT')}", "negation", None
    ),
    "two negations": Refused("a 1 | 1", "z 1 | z 2 | 1 1 | 2 < 1 | r SAT", "negation", None),
    "a DQBF is negated": Refused(
        f"a 1 | d 2 | d 3 1 | {EQUAL} | 3", f"z 5 3 | {STEPS}", "rewrite", None
    ),
    "a negation names no output": Refused(COPY, f"z | {STEPS}", "rewrite", None),
    "the output is unknown": Refused(COPY, f"z 6 3 | {STEPS}", "negation", None),
    "the output is negative": Refused(COPY, f"z -5 3 | {STEPS}", "negation", None),
    "the output is a tautology": Refused("e 1 | 1 -1", "z 1 | 1 | r SAT", "negation", None),
    "the output is forgotten": Refused("e 1 | 1", "f 1 1 | z 1 | 1 | r SAT", "negation", None),
    "a gate is negative": Refused(COPY, f"z 5 -3 | {STEPS}", "negation", None, -3),
    "a gate is unknown": Refused(COPY, f"z 5 3 4 | {STEPS}", "negation", None, 4),
    "a gate is retired": Refused(COPY, f"n 4 2 | m | z 5 3 4 | {STEPS}", "negation", None, 4),
    "a gate is universal": Refused("a 2 | 2 | 2", f"z 1 2 | {CLASH}", "negation", None, 2),
    "a gate is listed twice": Refused(COPY, f"z 5 3 3 | {STEPS}", "negation", None, 3),
    "a clause holds no gate": Refused("a 2 | 2 | 2", f"z 1 | {CLASH}", "negation", None),
    "a gate is outer to its input": Refused(
        "e 2 | a 1 | e 3 | 1 -2 | -1 2 | 3", "z 3 2 | 1 -3 | 2 < 1 | r SAT", "negation", None, 2
    ),
    "a gate is outer to the input of its negation": Refused(
        "e 2 | a 1 | 1 -2 | 2", "z 2 2 | 1 | r SAT", "negation", None, 2
    ),
    "contrary units": Refused("e 2 | 2 | -2 | 2", f"z 3 2 | {CLASH}", "negation", None, 2),
    "one pair of a gate's clauses does not clash": Refused(
        "a 1 4 | e 2 3 | 2 1 | 2 4 | -2 -1 -4 | -2 -1 | 3",
        "z 5 2 | 1 -3 | 2 < 1 | r SAT",
        "negation",
        None,
        2,
    ),
    "a clash with another clause of the same side does not count": Refused(
        "a 1 4 | e 2 3 | 2 1 | 2 4 | -2 -1 | -2 -1 | 3",
        "z 5 2 | 1 -3 | 2 < 1 | r SAT",
        "negation",
        None,
        2,
    ),
    "the gates come in the wrong order": Refused(
        "a 1 | e 2 3 | 2 -1 | -2 1 | 3 -2 | -3 2 | 3", "z 5 3 2 | 1 | r SAT", "negation", None, 2
    ),
    "two gates define each other": Refused(
        "e 2 3 | 2 -3 | -2 3 | 3 2 | -3 -2 | 2",
        "z 5 2 3 | 1 2 -3 | 2 3 2 | 3 -2 | 4 < 1 2 3 | r SAT",
        "negation",
        None,
        3,
    ),
    "the output is used after the negation": Refused(
        "a 2 | 2", f"z 1 | {CLASH}", "input-clause", 1
    ),
    "a cube follows a negation": Refused(COPY, "z 5 3 | 1 < g | r SAT", "generalized-cube", 1),
    "a deletion before a negation is checked": Refused(
        "a 1 | e 2 | 1 | 2", "f 1 | z 2 | 1 -2 | 2 < 1 | r SAT", "at", None
    ),
    "an addition after a negation is checked": Refused(GUESS, "z 5 3 | l | 1 | r SAT", "at", None),
    "a shortening after a negation is checked": Refused(
        "a 1 | 1", "z 1 | s 2 -1 | 1 | r SAT", "at", None
    ),
    "a new variable takes a level that was existential": Refused(
        COPY, f"z 5 3 | n 4 2 | {STEPS}", "fresh-variable", None, 4
    ),
    "a response follows a negation": Refused("a 1 | 1", "z 1 | w -1 | 1 | r SAT", "rewrite", None),
    "a negation follows a gate": Refused(COPY, f"o 4 1 | z 5 3 | {STEPS}", "rewrite", None),
}
