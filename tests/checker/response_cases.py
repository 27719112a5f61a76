"""Proofs by responses, written as in rule_cases.py. Most of the refused would prove a falsehood."""

from tests.checker.rule_cases import Accepted, Refused, uses

COPY = "a 1 | e 2 | 1 -2 | -1 2"
GUESS = "e 2 | a 1 | e 3 | 1 -2 3 | -1 2 3 | -3"  # false
LATE_GUESS = "a 1 | e 2 | a 3 | e 4 | 3 -2 4 | -3 2 4 | -4 | 1 -4"  # false
OR = "a 1 2 | e 3 | 1 2 -3 | -1 3 | -2 3"
EITHER = "1 1 | 2 -1 | 3 < 1 2 | r SAT"
OR_STEPS = "1 -4 | 2 -1 -2 | 3 4 1 | 4 4 2 | 5 < 3 2 4 1 | r SAT"

ACCEPTED = {
    "fixed responses": Accepted(COPY, f"w 2 | w -2 | {EITHER}", uses(responses=2, cubes=2, q=1)),
    "a yielding response": Accepted(COPY, "w < 2 | 1 | r SAT", uses(responses=1, cubes=1)),
    "a gate": Accepted(
        OR, f"o 4 -1 -2 | w 3 | w -3 | {OR_STEPS}", uses(gates=1, responses=2, cubes=4, q=3)
    ),
    "a gate's long clause, and a gate without inputs": Accepted(
        COPY,
        "o 4 | o 5 4 1 | w 2 | w -2 | 1 -4 | 2 -5 4 1 | 3 5 -1 | 4 1 | 5 -1"
        "| 6 5 < 3 4 | 7 < 2 6 1 5 | r SAT",
        uses(gates=2, responses=2, cubes=5, q=4),
    ),
    "yielding through a gate": Accepted(
        OR, "o 4 -1 -2 | w < 3 | 1 | r SAT", uses(gates=1, responses=1, cubes=1)
    ),
    "an opening": Accepted(
        "e 3 | a 1 | e 2 | 1 -2 | -1 2 | 3 1",
        f"w 3 2 | w -2 3 | {EITHER}",
        uses(responses=2, cubes=2, q=1),
    ),
    "repeated and contrary terms": Accepted(
        "a 1 | e 2 3 | 1 -2 | -1 2 | 1 2 -3 | -1 3 | -2 3",
        "w -3 < 2 | w < 2 3 | 1 | r SAT",
        uses(responses=2, cubes=1),
    ),
    "after other rewrites": Accepted(
        "a 1 | e 2 3 | 1 -2 | -1 2 | 3",
        "f 3 3 | w < -2 | 1 | r SAT",
        {"qrat": 1, **uses(responses=1, cubes=1)},
    ),
}

REFUSED = {
    "an outer variable varies": Refused(
        GUESS, f"w 2 -3 | w -2 -3 | {EITHER}", "response", None, -2
    ),
    "an outer variable yields": Refused(GUESS, "w -3 < 2 | 1 | r SAT", "response", None, 2),
    "a middle variable yields": Refused(LATE_GUESS, "w -4 < 2 | 1 | r SAT", "response", None, 2),
    "a universal is given": Refused(
        "a 1 | e 2 | 1 2 | -2", "w 1 -2 | 1 | r SAT", "response", None, 1
    ),
    "an unknown variable is given": Refused(COPY, "w 7 < 2 | 1 | r SAT", "response", None, 7),
    "a variable is left out": Refused(
        "a 1 | e 2 | 1 2 | 1 -2", "w | 1 | r SAT", "response", None, 2
    ),
    "a variable is given twice": Refused(COPY, "w 2 < 2 | 1 | r SAT", "response", None, 2),
    "a clause is plainly false": Refused(
        "a 1 | e 2 | 1 2 | -2", "w 2 | 1 | r SAT", "response", None
    ),
    "a gate is missing": Refused(OR, f"o 4 -1 2 | w 3 | w -3 | {OR_STEPS}", "response", None),
    "an own clause does not clash": Refused(
        "a 1 | e 2 | 1 2 | 1 -2", "w < 2 | 1 | r SAT", "initial-cube", 1
    ),
    "an own clause clashes with only one": Refused(
        "a 1 3 | e 2 | -1 2 | 3 -2 | 1 -2",
        "o 4 1 3 | o 5 1 -4 | w < 2 | 1 | r SAT",
        "initial-cube",
        1,
    ),
    "a clause of constants and universals is overlooked": Refused(
        "a 1 | e 2 3 | 1 2 | -2 | 3", "w -2 < 3 | 1 | r SAT", "initial-cube", 1
    ),
    "the order changes": Refused(
        "a 1 | e 2 3 | 1 -2 | -1 2 | 2 -3 | -2 3 | 3",
        "w < 2 3 | w < 3 2 | 1 | r SAT",
        "initial-cube",
        1,
    ),
    "a cube is no duty": Refused(COPY, f"w 2 | {EITHER}", "initial-cube", 2),
    "a cube has a certificate": Refused(COPY, "w < 2 | 1 < g 1 | r SAT", "initial-cube", 1),
    "a cube has an existential": Refused(COPY, "w 2 | 1 2 | 2 < 1 | r SAT", "initial-cube", 1, 2),
    "a gate is its own input": Refused(COPY, "o 4 -4 | 1 | r SAT", "gate", None, -4),
    "a gate reads an existential": Refused(COPY, "o 4 2 | 1 | r SAT", "gate", None, 2),
    "a gate redefines a universal": Refused(COPY, "o 1 | 1 | r SAT", "gate", None, 1),
    "a gate takes an existential's name": Refused(COPY, "o 2 | 1 | r SAT", "gate", None, 2),
    "a gate is defined twice": Refused(COPY, "o 4 1 | o 4 -1 | 1 | r SAT", "gate", None, 4),
    "a gate's name is negative": Refused(COPY, "o -4 1 | 1 | r SAT", "gate", None, -4),
    "a gate has no name": Refused(COPY, "o | 1 | r SAT", "rewrite", None),
    "a gate follows a response": Refused(COPY, "w < 2 | o 4 1 | 1 | r SAT", "rewrite", None),
    "a rewrite follows a gate": Refused(COPY, "o 4 1 | n 5 2 | w < 2 | 1 | r SAT", "rewrite", None),
    "responses refute": Refused(COPY, "w < 2 | 1 | r UNSAT", "rewrite", None),
}
