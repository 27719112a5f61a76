"""Proofs that split a block, written as in rule_cases.py. Each refused one is of a true formula."""

from tests.checker.rule_cases import Accepted, Refused, uses

COPY = "a 1 3 | e 2 | 1 -2 | -1 2"
# 2 must differ from 1. The new variable 4 copies 1, and the universal player answers with that.
DIFFER = "a 1 2 | e 3 | 1 2 | -1 -2"
ANSWER = "n 4 2 | l 4 -1 | l -4 1 | l 4 2 < 3 1 | u 5 2 | l -4 -2 < 4 2 | u 6 -2"
CLASH = "1 4 | 2 -4 | 3 < 1 2 | r UNSAT"
REDUCE = "u 1 1 | u 2 -1 | 1 2 | 2 -2 | 3 < 1 2 | r UNSAT"
COUNTS = {"fresh-variable": 1, "qrat": 2, "at": 2, **uses(inputs=2, q=1, reductions=2)}

ACCEPTED = {
    "a new variable stands inside a block": Accepted(DIFFER, f"j 2 | {ANSWER} | {CLASH}", COUNTS),
    "a whole block is split": Accepted(
        DIFFER, f"j 1 2 | {ANSWER.replace('n 4 2', 'n 4 4')} | {CLASH}", COUNTS
    ),
    "an existential block is split before a negation": Accepted(
        "e 1 2 | 1 2",
        "j 2 | z 1 | n 4 2 | l 4 -1 | u 2 -1 | 1 | r SAT",
        {"negation": 1, "fresh-variable": 1, "qrat": 1, **uses(inputs=1, reductions=1)},
    ),
    "a variable that is listed twice takes its last place": Accepted(
        DIFFER, f"j 2 1 2 | {ANSWER.replace('n 4 2', 'n 4 6')} | {CLASH}", COUNTS
    ),
}

REFUSED = {
    "a split keeps the inner blocks inner": Refused(
        COPY, f"j 3 1 | {REDUCE}", "universal-elimination", None, 1
    ),
    "a split takes a variable of another block": Refused(
        "a 1 | e 2 | a 3 | 1 -2 | -1 2", f"j 3 1 | {REDUCE}", "rewrite", None, 1
    ),
    "a split takes a variable of the other player": Refused(
        COPY, f"j 2 1 | {REDUCE}", "rewrite", None, 1
    ),
    "a split takes a retired variable": Refused(COPY, f"m | j 3 | {REDUCE}", "rewrite", None, 3),
    "a split names nothing": Refused(COPY, f"j | {REDUCE}", "rewrite", None),
    "a DQBF is split": Refused("a 1 3 | d 2 1 | 1 -2 | -1 2", f"j 1 | {REDUCE}", "rewrite", None),
    "a new variable takes a level of a split variable": Refused(
        COPY, f"j 1 | n 4 3 | {REDUCE}", "fresh-variable", None, 4
    ),
}
