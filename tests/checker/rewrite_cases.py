"""Accepted and refused cases for the rewrite section, in the notation of rule_cases.py.

They are checked in both directions. An accepted one names the formula that comes out.
"""

from typing import NamedTuple

from tests.checker.rule_cases import COPY, GUESS, UNITS


class Accepted(NamedTuple):
    formula: str
    trace: str
    outcome: str
    counts: dict


class Refused(NamedTuple):
    formula: str
    trace: str  # its last step is at fault
    rule: str
    cause: str


# With 1 false and 2 true, 4 must be true, which leaves the universal 3 alone in clause 2.
PLUS = "a 1 | e 2 | a 3 | e 4 | 1 -2 4 | -3 -4"
# A path from clause 1 to clause 3 would have to leave clause 2 by the variable it entered by.
TURN = "a 1 | e 2 3 | 1 2 | -2 3 | -1 2"

ACCEPTED = {
    # AT
    "a resolvent": Accepted("e 1 2 | 1 2 | -1 2", "l 2 < 1 2", "e 1 2 | 1 2 | -1 2 | 2", {"at": 1}),
    "satisfied hints are skipped, and those after the conflict ignored": Accepted(
        "e 1 2 | 1 2 | -1 2", "l 2 2 < 1 1 2 77 -9", "e 1 2 | 1 2 | -1 2 | 2", {"at": 1}
    ),
    "a universal is propagated": Accepted(
        "e 2 | a 1 | 1 2 | -1 2", "l 2 < 1 2", "e 2 | a 1 | 1 2 | -1 2 | 2", {"at": 1}
    ),
    "tautologies take a number, and may be forgotten": Accepted(
        "a 1 | e 2 | 1 -1 | 2", "l 1 -1 | l 2 1 < 2 | f 1 | f 3 | s 4 1 < 2", "e 2 | 2", {"at": 3}
    ),
    "a subsumed clause is forgotten": Accepted("a 1 2 | 1 | 1 2", "f 2 < 1", "a 1 | 1", {"at": 1}),
    "a clause is its own hint for dropping a literal": Accepted(
        "e 1 2 | 1 2 | -1", "s 1 1 < 1 2", "e 1 2 | 2 | -1", {"at": 1}
    ),
    # QRAT
    "blocked clauses need no hints": Accepted(COPY, "f 1 -2 | f 2 2", "e 1", {"qrat": 2}),
    "a clash on the pivot's own level": Accepted(
        "e 1 2 | 1 -2", "l -1 2", "e 1 2 | 1 -2 | -1 2", {"qrat": 1}
    ),
    "groups in any order, and a spare one": Accepted(
        "e 1 2 3 4 | -4 1 | -4 2 | 1 3 | 2 3 | -4 -3",
        "l 4 3 < -2 4 -5 9 -9 9 -1 3",
        "e 1 2 3 4 | -4 1 | -4 2 | 1 3 | 2 3 | -4 -3 | 4 3",
        {"qrat": 1},
    ),
    "common hints make an outer literal true": Accepted(
        "e 1 2 3 | -3 1 | 1 2 | 3 2", "f 3 3 < 2", "e 1 2 3 | -3 1 | 1 2", {"qrat": 1}
    ),
    "a dropped literal makes no partner": Accepted(
        "e 1 2 | -1 2 | 2", "s 1 -1 < 2 | l 1", "e 1 2 | 2 | 1", {"at": 1, "qrat": 1}
    ),
    # QRAT+
    "reduction makes a hint false": Accepted(PLUS, "l 1 -2 < 1 2", f"{PLUS} | 1 -2", {"qrat+": 1}),
    "reduction makes a hint unit": Accepted(
        "e 1 2 | a 3 4 | 1 2 3 | 1 -2 4",
        "l 1 < 1 2 | f 1 < 3 | f 2 < 3",
        "e 1 | 1",
        {"qrat+": 1, "at": 2},
    ),
    "reduction in a group": Accepted(
        "e 1 2 | a 3 | -2 1 | 1 3", "l 2 < -1 2", "e 1 2 | a 3 | -2 1 | 1 3 | 2", {"qrat+": 1}
    ),
    # Universal literals
    "plain reduction": Accepted(GUESS, "u 1 1 | u 2 -1", "e 2 | -2 | 2", {"reduction": 2}),
    "a blocked literal": Accepted(
        "e 1 | a 2 | e 3 | 1 2 3 | -1 -2 -3",
        "u 1 2",
        "e 1 | a 2 | e 3 | 1 3 | -1 -2 -3",
        {"universal-elimination": 1},
    ),
    "QRAT+ on a universal": Accepted(
        "e 1 | a 2 | e 3 | a 4 | 2 3 | -2 1 | 1 4",
        "u 1 2 < -2 3",
        "e 1 | a 2 | e 3 | a 4 | 3 | -2 1 | 1 4",
        {"universal-elimination": 1, "qrat+": 1},
    ),
    "a path does not turn back": Accepted(
        TURN, "x 1 1", "a 1 | e 2 3 | 2 | -2 3 | -1 2", {"extended-reduction": 1}
    ),
    "no path leads through outer or universal variables": Accepted(
        "e 1 | a 2 | e 4 | a 3 | 2 1 3 4 | -2 -1 -3",
        "x 1 2",
        "e 1 | a 2 | e 4 | a 3 | 1 3 4 | -2 -1 -3",
        {"extended-reduction": 1},
    ),
    "a path is cut between two extended reductions": Accepted(
        "a 1 | e 2 3 | 1 3 | 1 2 | -2 -1 3",
        "x 1 1 | f 3 < 1 | x 2 1",
        "e 2 3 | 3 | 2",
        {"extended-reduction": 2, "at": 1},
    ),
    # Variables
    "a definition": Accepted(
        "a 1 | e 2 | 1 2",
        "n 7 2 | l 7 -1 | l -7 1",
        "a 1 | e 2 7 | 1 2 | 7 -1 | -7 1",
        {"fresh-variable": 1, "qrat": 2},
    ),
    "a new innermost block": Accepted(
        "a 1 | 1", "n 7 2 | l 7", "a 1 | e 7 | 1 | 7", {"fresh-variable": 1, "qrat": 1}
    ),
    "merged blocks make a clash count": Accepted(
        "e 1 | a 2 | e 3 | 1 -3 | -1 3",
        "m | f 1 1 | n 7 1",
        "e 1 3 | -1 3",
        {"qrat": 1, "fresh-variable": 1},
    ),
}

REFUSED = {
    # Any step
    "a number too many": Refused(UNITS, "f 1 1 1", "rewrite", "does not take 3"),
    "a number too few": Refused(UNITS, "s 1", "rewrite", "does not take 1"),
    "m takes no numbers": Refused(UNITS, "m 1", "rewrite", "does not take 1"),
    "no such clause": Refused(UNITS, "f 3", "rewrite", "clause 3 is absent"),
    "a negative clause": Refused(UNITS, "s -1 1", "rewrite", "clause -1 is absent"),
    "a clause is forgotten twice": Refused("e 1 | 1", "f 1 1 | f 1", "rewrite", "is absent"),
    "a literal is dropped from a tautology": Refused("a 1 | 1 -1", "u 1 1", "rewrite", "is absent"),
    "the pivot is not in the clause": Refused("e 1 2 | 1 | -1", "f 1 2", "rewrite", "not hold 2"),
    "an undeclared variable": Refused(UNITS, "l 7", "rewrite", "undeclared"),
    "a retired variable": Refused("e 1 2 | 1", "m | l 2", "rewrite", "retired"),
    # AT
    "no conflict": Refused("e 1 2 | 1 2", "s 1 1 < 1", "at", "no conflict"),
    "a hint with two open literals": Refused(
        "e 1 2 | 1 2 | -2", "l < 1 2", "at", "hint 1 is neither"
    ),
    "a hint that was forgotten": Refused(
        "e 1 | 1", "f 1 1 | l -1 | l < 2 1", "at", "hint 1 is absent"
    ),
    "a clause is its own hint for being forgotten": Refused(UNITS, "f 1 < 1", "at", "absent"),
    "a clause is its own hint for being added": Refused("e 1 | 1", "l < 2", "at", "absent"),
    "a satisfied hint is no conflict": Refused("e 1 2 | -1", "l 1 < 1", "qrat", "with clause 1"),
    "a dropped literal is not assumed false": Refused("e 1 | 1", "s 1 1 < 1", "at", "no conflict"),
    "s has no pivot": Refused("e 1 2 | 1 2", "s 1 1", "at", "no conflict"),
    "a step starts afresh": Refused("e 1 2 | 1 | 1 2", "f 2 < 1 | l < 1", "at", "no conflict"),
    # QRAT
    "adding on a universal pivot": Refused("a 1", "l 1", "at", "no conflict"),
    "forgetting on a universal pivot": Refused("a 1 | 1", "f 1 1", "qrat", "is universal"),
    "a partner without a group": Refused(UNITS, "f 1 1", "qrat", "on 1 with clause 2"),
    "the clash is inner to the pivot": Refused(GUESS, "f 1 -2", "qrat", "with clause 2"),
    "a group may not assume inner literals": Refused(
        GUESS, "f 1 -2 < -2 2", "qrat", "with clause 2"
    ),
    "a group without a conflict": Refused(
        "e 1 2 3 | -1 2 | 2 3", "l 1 < -1 2", "qrat", "with clause 1"
    ),
    "a group belongs to one partner": Refused(
        "e 1 2 3 | -1 2 | -1 3 | 2", "l 1 < -1 3", "qrat", "with clause 2"
    ),
    "a group of another clause": Refused("e 1 2 | -1 2 | 2", "l 1 < -2 2", "qrat", "with clause 1"),
    "a group's assumptions end with it": Refused(
        "e 1 2 3 | -1 2 | -1 3 | 2", "l 1 < -1 3 -2 3", "qrat", "with clause 2"
    ),
    "an added clause is a partner": Refused("e 1", "l 1 | l -1", "qrat", "with clause 1"),
    "a bad hint before the groups": Refused("e 1 2 3 | 2 3", "l 1 < 1", "at", "hint 1 is neither"),
    # QRAT+
    "a universal outer to the clause is not reduced": Refused(
        "a 1 | e 2 3 | 1 -2 | -2 3", "s 2 3 < 1", "at", "no conflict"
    ),
    "a universal on the clause's level is not reduced": Refused(
        "a 1 2 | 1 2", "l 1 < 1", "at", "no conflict"
    ),
    "a universal outer to an open existential is not reduced": Refused(
        COPY, "l < 1 2", "at", "hint 1 is neither"
    ),
    "an existential is not reduced": Refused("e 1 | 1", "l < 1", "at", "no conflict"),
    # Universal literals
    "u on an existential": Refused("e 1 | 1", "u 1 1", "rewrite", "not universal"),
    "x on an existential": Refused("e 1 | 1", "x 1 1", "rewrite", "not universal"),
    "the literal is neither reducible nor blocked": Refused(
        COPY, "u 1 1", "universal-elimination", "with clause 2"
    ),
    "the universal pivot is not assumed false": Refused(
        COPY, "u 1 1 < 1", "universal-elimination", "with clause 2"
    ),
    "a direct path": Refused(COPY, "x 1 1", "extended-reduction", "with -1"),
    "a longer path": Refused(
        "a 1 | e 2 3 4 | 1 2 | -2 3 | -3 4 | -4 -1", "x 1 1", "extended-reduction", "path"
    ),
    "a path through a clause that is entered twice": Refused(
        "a 1 | e 2 3 | -1 2 3 | -2 -3 | 1 2", "x 3 1", "extended-reduction", "path"
    ),
    "a path is added between two extended reductions": Refused(
        "a 1 | e 2 3 | 1 3 | 1 2", "x 1 1 | l -2 -1 | x 2 1", "extended-reduction", "path"
    ),
    "paths are searched anew for another literal": Refused(
        "a 1 3 | e 2 | 3 2 | 1 -2 | -1 2", "x 1 3 | x 2 1", "extended-reduction", "path"
    ),
    # Variables
    "a variable of the formula is declared": Refused(UNITS, "n 1 1", "fresh-variable", "not a new"),
    "a retired variable is declared": Refused(
        "e 1 2 | 1", "m | n 2 1", "fresh-variable", "not a new"
    ),
    "a literal is declared": Refused(UNITS, "n -7 1", "fresh-variable", "not a new"),
    "a universal level": Refused(COPY, "n 7 1", "fresh-variable", "not an existential level"),
    "a level past the prefix": Refused(COPY, "n 7 3", "fresh-variable", "not an existential level"),
    "a negative level": Refused(COPY, "n 7 -1", "fresh-variable", "not an existential level"),
    "a variable cannot be defined by an inner one": Refused(
        GUESS, "n 7 1 | l 7 -1 | l -7 1", "qrat", "with clause 3"
    ),
    "blocks do not merge around a variable in use": Refused(
        "e 1 | a 2 | e 3 | 1 -3 | -1 3 | 2 3", "m | f 1 1", "qrat", "with clause 2"
    ),
}
