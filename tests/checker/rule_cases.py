"""Accepted and refused cases for every rule, and for every condition of it.

A case has a formula and a trace, without their headers. `|` ends a line, and also the clause or
block on it. Steps are written `ID LITERALS < REASON`. The trace states no prefix unless it says so.
"""

from typing import NamedTuple


class Accepted(NamedTuple):
    formula: str
    trace: str
    counts: dict  # every rule that is used, with its uses


class Refused(NamedTuple):
    formula: str
    trace: str
    rule: str
    step: int | None
    literal: int | None = None


def files_of(formula, trace):
    lines = [line.strip() for line in formula.split("|")]
    count = sum(not line.startswith(("a", "e", "d")) for line in lines)
    steps = []
    for line in map(str.strip, trace.split("|")):
        if line[0] not in "aer":
            steps.append("{} 0 {} 0".format(*line.partition("<")[::2]))
        else:
            steps.append(line if line[0] == "r" else f"{line} 0")
    return (
        "".join([f"p cnf 9 {count}\n", *(f"{line} 0\n" for line in lines)]).encode(),
        "".join([f"p qrp 9 {count}\n", *(f"{line}\n" for line in steps)]).encode(),
    )


def uses(**counts):
    names = {
        "inputs": "input-clause",
        "cubes": "initial-cube",
        "gmg": "generalized-cube",
        "gates": "gate",
        "responses": "response",
        "reductions": "reduction",
        "q": "q-resolution",
        "qu": "qu-resolution",
        "ld": "long-distance",
    }
    return {names[name]: count for name, count in counts.items()}


UNITS = "e 1 | 1 | -1"
COPY = "a 1 | e 2 | 1 -2 | -1 2"  # true: 2 copies 1
GUESS = "e 2 | a 1 | 1 -2 | -1 2"  # false: 2 would have to guess 1
SAME_PHASE = "e 1 | a 2 | e 3 | 1 2 3 | -1 -2 3 | 1 2 -3 | -1 -2 -3"  # false
OTHER_PHASE = "e 1 | a 2 | e 3 | 1 2 3 | -1 -2 3 | 1 -2 -3 | -1 2 -3"  # true
MERGE = "1 1 2 3 | 2 -1 -2 3 | 3 2 -2 3 < 1 2"

ACCEPTED = {
    # Input clauses, and what is not judged
    "input clause in any order, with repeats": Accepted(
        "a 1 2 | 1 -2 1", "7 -2 1 -2 | 9 < 7 | r UNSAT", uses(inputs=1, reductions=1)
    ),
    "the empty input clause": Accepted("e 1 | 1 | ", "1 | r UNSAT", uses(inputs=1)),
    "unneeded steps are not judged": Accepted(
        UNITS,
        "1 1 | 2 8 -8 < 77 2 | 3 < g 8 b 9 8 | 4 -1 | 5 | 6 < 1 4 | r UNSAT",
        uses(inputs=2, q=1),
    ),
    "prefix with split blocks and unknown variables": Accepted(
        "e 1 2 | a 3 | 3",
        "e 2 | a | e 1 8 | a 3 | 1 3 | 2 < 1 | r UNSAT",
        uses(inputs=1, reductions=1),
    ),
    "prefix with blocks joined around an unused one": Accepted(
        "e 1 | a 2 | e 3 | 1 | -1", "e 3 1 | 1 1 | 2 -1 | 3 < 1 2 | r UNSAT", uses(inputs=2, q=1)
    ),
    # Reduction
    "reduction of inner universals": Accepted(
        GUESS,
        "1 1 -2 | 2 -1 2 | 3 -2 < 1 | 4 2 < 2 | 5 < 3 4 | r UNSAT",
        uses(inputs=2, reductions=2, q=1),
    ),
    "partial reduction, and a copy": Accepted(
        "a 1 2 | 1 2", "1 1 2 | 2 2 < 1 | 3 2 2 < 2 | 4 < 3 | r UNSAT", uses(inputs=1, reductions=3)
    ),
    "reduction of a cube": Accepted(
        COPY,
        "1 1 2 | 2 -1 -2 | 3 1 < 1 | 4 -1 < 2 | 5 < 3 4 | r SAT",
        uses(cubes=2, reductions=2, q=1),
    ),
    # Resolution
    "premises are reduced first": Accepted(
        GUESS, "1 1 -2 | 2 -1 2 | 3 < 1 2 | r UNSAT", uses(inputs=2, q=1)
    ),
    "only the left premise is reduced": Accepted(
        GUESS, "1 1 -2 | 2 -1 2 | 3 -1 < 1 2 | 4 < 3 | r UNSAT", uses(inputs=2, q=1, reductions=1)
    ),
    "only the right premise is reduced": Accepted(
        GUESS, "1 1 -2 | 2 -1 2 | 3 1 < 1 2 | 4 < 3 | r UNSAT", uses(inputs=2, q=1, reductions=1)
    ),
    "a clash that only one side can reduce": Accepted(
        "e 1 | a 2 | e 3 | 1 2 | -1 -2 3 | -3",
        "1 1 2 | 2 -1 -2 3 | 3 -3 | 4 -2 3 < 1 2 | 5 < 4 3 | r UNSAT",
        uses(inputs=3, q=2),
    ),
    "a repeated pivot": Accepted(UNITS, "1 1 1 | 2 -1 -1 | 3 < 1 2 | r UNSAT", uses(inputs=2, q=1)),
    "a chain reduces between its links": Accepted(
        "e 1 | a 2 | e 3 4 | 1 2 3 | -3 | -1 -2 4 | -4",
        "1 1 2 3 | 2 -3 | 3 -1 -2 4 | 4 -4 | 5 < 1 2 3 4 | r UNSAT",
        uses(inputs=4, q=3),
    ),
    "a chain resolves on a variable twice": Accepted(
        "e 1 2 | 1 2 | -1 2 | -2 1 | -1",
        "1 1 2 | 2 -1 2 | 3 -2 1 | 4 -1 | 5 < 1 2 3 4 | r UNSAT",
        uses(inputs=4, q=3),
    ),
    # QU-resolution
    "universal pivot": Accepted(
        "a 1 | e 2 | 1 2 | -1 2 | -2",
        "1 1 2 | 2 -1 2 | 3 -2 | 4 < 1 2 3 | r UNSAT",
        uses(inputs=3, q=1, qu=1),
    ),
    "existential pivot of cubes": Accepted(
        "e 1 | a 2 | e 3 | 2 3 | -2 -3",
        "1 1 2 -3 | 2 -1 2 -3 | 3 -2 3 | 4 < 1 2 3 | r SAT",
        uses(cubes=3, q=1, qu=1),
    ),
    "a universal pivot that is itself reducible": Accepted(
        "e 1 | a 2 | 1 2 | 1 -2 | -1",
        "1 1 2 | 2 1 -2 | 3 -1 | 4 1 < 1 2 | 5 < 4 3 | r UNSAT",
        uses(inputs=3, q=1, qu=1),
    ),
    "of two reducible clashes, the pivot is the one that the conclusion lacks": Accepted(
        "a 1 2 | 1 2 | -1 -2",
        "1 1 2 | 2 -1 -2 | 3 1 < 1 2 | 4 < 3 | r UNSAT",
        uses(inputs=2, qu=1, reductions=1),
    ),
    "a universal pivot beside a reducible clash": Accepted(
        "a 1 | e 2 | a 3 | 1 2 3 | -3 -1 2 | -2",
        "1 1 2 3 | 2 -3 -1 2 | 3 -2 | 4 < 1 2 3 | r UNSAT",
        uses(inputs=3, q=1, qu=1),
    ),
    # Long distance
    "merge inner to the pivot": Accepted(
        "e 1 | a 2 | e 3 | 1 2 3 | -1 -2 3 | -3",
        f"{MERGE} | 4 -3 | 5 < 3 4 | r UNSAT",
        uses(inputs=3, q=1, ld=1),
    ),
    "merge that reduction could have avoided": Accepted(
        GUESS,
        "1 1 -2 | 2 -1 2 | 3 1 -1 < 1 2 | 4 < 3 | r UNSAT",
        uses(inputs=2, ld=1, reductions=1),
    ),
    "merge of cubes": Accepted(
        "a 1 | e 2 | a 3 | 1 -2 | -1 2",
        "1 1 2 3 | 2 -1 -2 3 | 3 2 -2 3 < 1 2 | 4 1 2 -3 | 5 -1 -2 -3 | 6 < 4 5 3 | r SAT",
        uses(cubes=4, ld=3),
    ),
    "a merged literal passes a universal pivot": Accepted(
        "e 1 | a 2 4 | e 3 | 1 2 3 4 | -1 -2 3 | -4 3 | -3",
        "1 1 2 3 4 | 2 -1 -2 3 | 3 -4 3 | 4 -3 | 5 < 1 2 3 4 | r UNSAT",
        uses(inputs=4, q=1, qu=1, ld=1),
    ),
    "equal phases meet at an inner pivot": Accepted(
        SAME_PHASE,
        f"{MERGE} | 4 1 2 -3 | 5 -1 -2 -3 | 6 2 -2 -3 < 5 4 | 7 < 3 6 | r UNSAT",
        uses(inputs=4, ld=3),
    ),
    "a phase is handed on": Accepted(
        SAME_PHASE,
        f"{MERGE} | 4 1 2 -3 | 5 -1 -2 -3 | 6 2 -2 3 < 3 | 7 < 4 5 6 | r UNSAT",
        uses(inputs=4, ld=3, reductions=1),
    ),
    # Initial cubes
    "a cube need not satisfy tautologies": Accepted(
        "a 1 | e 2 | 1 -1 | 2", "1 2 | 2 < 1 | r SAT", uses(cubes=1, reductions=1)
    ),
    "the empty cube, without clauses": Accepted("e 1", "1 | r SAT", uses(cubes=1)),
    "assumptions alone are an initial cube": Accepted(
        COPY, "1 1 < g 2 1 | 2 -1 -2 < g -1 -2 | 3 < 1 2 | r SAT", uses(cubes=2, q=1)
    ),
    # Generalized cubes
    "partners that clash": Accepted(COPY, "1 < g b 1 -2 b 2 2 | r SAT", uses(gmg=1)),
    "a clash on the blocking literal's own level": Accepted(
        "e 1 2 | 1 -2 | -1 2", "1 < g b 1 -2 b 2 2 | r SAT", uses(gmg=1)
    ),
    "partners that are removed, satisfied or tautologies": Accepted(
        "e 1 2 3 4 | -1 2 | -1 3 | 4 -4 -1 | 1", "1 < g b 1 2 3 b 4 1 | r SAT", uses(gmg=1)
    ),
    "a blocking literal is made false later": Accepted(
        "e 1 2 | 1 | -1 2", "1 < g 2 b 1 1 -1 | r SAT", uses(gmg=1)
    ),
    "a blocker outer to k but inner to the depth": Accepted(
        "e 1 | a 2 | e 3 | 1 | 2 3 | -2 -3",
        "1 2 < g b 1 1 2 -3 | 2 -2 < g b 1 1 -2 3 | 3 < 1 2 | r SAT",
        uses(gmg=2, q=1),
    ),
    "a blocker outer to the depth but inner to k": Accepted(
        "e 1 | a 2 | e 3 | 1 | -1 3", "1 < g 3 b 1 1 | r SAT", uses(gmg=1)
    ),
    "runs repeat the previous certificate, needed or not": Accepted(
        "e 1 2 3 | 1 | 2 | 3",
        "1 < g 8 1 b 2 2 | 2 < g k 3 1 k 1 2 | 3 < g k 1 1 3 k 3 1 | r SAT",
        uses(gmg=1),
    ),
}

REFUSED = {
    # The trace as a whole
    "no steps": Refused(UNITS, "r UNSAT", "result", None),
    "the last step is not empty": Refused("e 1 | 1", "1 1 | r UNSAT", "result", 1, 1),
    "an empty step before the last": Refused(
        UNITS, "1 1 | 2 -1 | 3 < 1 2 | 4 1 | r UNSAT", "result", 4, 1
    ),
    "a step cites itself": Refused("e 1 | 1", "1 < 1 | r UNSAT", "antecedent", 1),
    "a step cites a later one": Refused("e 1 | 1", "1 < 2 | 2 < 1 | r UNSAT", "antecedent", 1),
    "a step cites a gap": Refused(UNITS, "1 1 | 4 -1 | 5 < 1 3 | r UNSAT", "antecedent", 5),
    "ids descend": Refused(UNITS, "2 1 | 1 -1 | 3 < 1 2 | r UNSAT", "format", None),
    "an id is used twice": Refused(UNITS, "1 1 | 1 -1 | 3 < 1 1 | r UNSAT", "format", None),
    "a refutation under r SAT": Refused(UNITS, "1 1 | 2 -1 | 3 < 1 2 | r SAT", "initial-cube", 1),
    "another quantifier": Refused(UNITS, "a 1 | 1 1 | 2 -1 | 3 < 1 2 | r UNSAT", "prefix", None, 1),
    "another order": Refused(COPY, "e 2 | a 1 | 1 < g b 1 -2 b 2 2 | r SAT", "prefix", None, 1),
    # Input clauses
    "an invented clause": Refused("e 1 | 1", "1 1 | 2 -1 | 3 < 1 2 | r UNSAT", "input-clause", 2),
    "part of a clause": Refused("a 1 | e 2 | 1 2", "1 1 | 2 < 1 | r UNSAT", "input-clause", 1),
    "the empty clause from nowhere": Refused("e 1 | 1", "1 | r UNSAT", "input-clause", 1),
    "a tautology": Refused("a 1 | 1 -1", "1 1 -1 | 2 < 1 | r UNSAT", "input-clause", 1, 1),
    "a clause with an unknown variable": Refused(
        "a 1 | 1", "1 1 8 | 2 < 1 | r UNSAT", "input-clause", 1, 8
    ),
    "a g step in a refutation": Refused("e 1 | ", "1 < g | r UNSAT", "generalized-cube", 1),
    # Reduction
    "an existential is reduced": Refused("e 1 | 1", "1 1 | 2 < 1 | r UNSAT", "reduction", 2, 1),
    "an outer universal is reduced": Refused(
        COPY, "1 1 -2 | 2 -2 < 1 | 3 < 2 | r UNSAT", "reduction", 2, 1
    ),
    "a universal is reduced from a cube": Refused(
        "a 1 | 1", "1 1 | 2 < 1 | r SAT", "reduction", 2, 1
    ),
    "an outer existential is reduced from a cube": Refused(
        GUESS, "1 1 2 | 2 1 < 1 | 3 < 2 | r SAT", "reduction", 2, 2
    ),
    "a free variable is outermost": Refused(
        "a 1 | 1 -2 | -1 2", "1 1 2 | 2 1 < 1 | 3 < 2 | r SAT", "reduction", 2, 2
    ),
    "a repeat hides a dropped literal": Refused(
        "e 1 2 | 1 2", "1 1 2 | 2 1 1 < 1 | 3 < 2 | r UNSAT", "reduction", 2, 2
    ),
    "weakening": Refused("a 1 2 | 1", "1 1 | 2 1 2 < 1 | 3 < 2 | r UNSAT", "reduction", 2, 2),
    "a resolvent is reduced too far": Refused(
        "a 1 | e 2 3 | 1 2 3 | -3",
        "1 1 2 3 | 2 -3 | 3 2 < 1 2 | 4 < 3 | r UNSAT",
        "reduction",
        3,
        1,
    ),
    "a universal that came back is not reducible": Refused(
        "e 1 | a 2 | e 3 | 1 2 | -1 2 3",
        "1 1 2 | 2 -1 2 3 | 3 3 < 1 2 | 4 < 3 | r UNSAT",
        "reduction",
        3,
        2,
    ),
    # Resolution
    "no pivot": Refused("a 1 2 | 1 | 2", "1 1 | 2 2 | 3 < 1 2 | r UNSAT", "q-resolution", 3),
    "two pivots": Refused(
        "e 1 2 | 1 2 | -1 -2", "1 1 2 | 2 -1 -2 | 3 < 1 2 | r UNSAT", "q-resolution", 3, -2
    ),
    "the pivot stays": Refused(
        UNITS, "1 1 | 2 -1 | 3 1 < 1 2 | 4 < 3 2 | r UNSAT", "q-resolution", 3, 1
    ),
    "a chain out of order": Refused(
        "e 1 2 | 1 2 | -1 | -2", "1 1 2 | 2 -1 | 3 -2 | 4 < 2 3 1 | r UNSAT", "q-resolution", 4
    ),
    # QU-resolution
    "a clash beside a universal pivot": Refused(
        "a 1 | e 4 | a 2 | e 3 | 1 2 3 | -1 -2 3",
        f"{MERGE} | 4 < 3 | r UNSAT",
        "qu-resolution",
        3,
        -2,
    ),
    "a reducible merge beside a universal pivot": Refused(
        "a 1 | e 3 | a 2 | 1 2 3 | -1 -2 3", f"{MERGE} | 4 < 3 | r UNSAT", "q-resolution", 3, 2
    ),
    "a pivot that is merged on the left": Refused(
        "e 1 | a 2 | e 3 | 1 2 3 | -1 -2 3 | 2 3",
        f"{MERGE} | 4 2 3 | 5 < 3 4 | r UNSAT",
        "qu-resolution",
        5,
        2,
    ),
    "a pivot that is merged on the right": Refused(
        "e 1 | a 2 | e 3 | 1 2 3 | -1 -2 3 | 2 3",
        f"{MERGE} | 4 2 3 | 5 < 4 3 | r UNSAT",
        "qu-resolution",
        5,
        -2,
    ),
    # Long distance
    "merge outer to the pivot": Refused(
        COPY, "1 1 -2 | 2 -1 2 | 3 1 -1 < 1 2 | 4 < 3 | r UNSAT", "long-distance", 3, -1
    ),
    "the same merge hidden in a reduction": Refused(
        COPY, "1 1 -2 | 2 -1 2 | 3 < 1 2 | r UNSAT", "long-distance", 3, -1
    ),
    "merge of cubes outer to the pivot": Refused(
        GUESS, "1 1 2 | 2 -1 -2 | 3 < 1 2 | r SAT", "long-distance", 3, -2
    ),
    "a reducible merge outer to the pivot": Refused(
        "e 1 | a 2 | e 3 4 | 1 2 | -1 3 | -3 -2",
        "1 1 2 | 2 -1 3 | 3 -3 -2 | 4 2 -2 < 1 2 3 | 5 < 4 | r UNSAT",
        "q-resolution",
        4,
        2,
    ),
    "a merged literal meets a plain one at an inner pivot": Refused(
        SAME_PHASE + " | 2 -3", f"{MERGE} | 4 2 -3 | 5 < 3 4 | r UNSAT", "long-distance", 5, 2
    ),
    "opposite phases meet at an inner pivot": Refused(
        OTHER_PHASE,
        f"{MERGE} | 4 1 -2 -3 | 5 -1 2 -3 | 6 2 -2 -3 < 4 5 | 7 < 3 6 | r UNSAT",
        "long-distance",
        7,
        2,
    ),
    "opposite phases, merged in the other order": Refused(
        OTHER_PHASE,
        f"{MERGE} | 4 1 -2 -3 | 5 -1 2 -3 | 6 < 5 4 3 | r UNSAT",
        "long-distance",
        6,
        2,
    ),
    "phases on different pivots meet at an inner pivot": Refused(
        "e 1 4 | a 2 | e 3 | 1 2 3 | -1 -2 3 | 4 2 -3 | -4 -2 -3",
        f"{MERGE} | 4 4 2 -3 | 5 -4 -2 -3 | 6 < 4 5 3 | r UNSAT",
        "long-distance",
        6,
        2,
    ),
    "a second merge makes a new phase": Refused(
        "e 1 4 | a 2 | e 3 | 1 2 3 4 | -1 -2 3 | -4 2 3 | 1 2 -3 | -1 -2 -3",
        "1 1 2 3 4 | 2 -1 -2 3 | 3 -4 2 3 | 4 1 2 -3 | 5 -1 -2 -3 | 6 2 -2 -3 < 4 5 | "
        "7 < 1 2 3 6 | r UNSAT",
        "long-distance",
        7,
        2,
    ),
    # Initial cubes
    "a contradictory cube": Refused(UNITS, "1 1 -1 | 2 < 1 | r SAT", "initial-cube", 1, -1),
    "a cube misses a clause": Refused(UNITS, "1 1 | 2 < 1 | r SAT", "initial-cube", 1),
    "a cube misses a clause that the one before it satisfied": Refused(
        "a 1 | 1", "1 1 | 2 -1 | 3 < 1 2 | r SAT", "initial-cube", 2
    ),
    "a cube misses the empty clause": Refused("e 1 | ", "1 1 | 2 < 1 | r SAT", "initial-cube", 1),
    "a cube with an unknown variable": Refused("e 1", "1 8 | 2 < 1 | r SAT", "initial-cube", 1, 8),
    # Certificates
    "both literals are assumed": Refused(UNITS, "1 < g 1 -1 | r SAT", "initial-cube", 1, -1),
    "a literal is assumed twice": Refused("e 1 2 | 1", "1 < g 1 1 | r SAT", "initial-cube", 1, 1),
    "an unknown variable is assumed": Refused("e 1", "1 < g 8 | r SAT", "initial-cube", 1),
    "no such clause": Refused("e 1 | 1", "1 < g b 2 1 | r SAT", "generalized-cube", 1),
    "the blocker is not in the clause": Refused(
        "e 1 2 | 1 | -1", "1 < g b 1 2 b 2 2 | r SAT", "generalized-cube", 1, 2
    ),
    "the blocker is universal": Refused("a 1 | 1", "1 < g b 1 1 | r SAT", "generalized-cube", 1, 1),
    "the blocker is false": Refused(UNITS, "1 < g -1 b 1 1 | r SAT", "generalized-cube", 1, 1),
    "the blocker is true": Refused("e 1 | 1", "1 < g 1 b 1 1 | r SAT", "generalized-cube", 1, 1),
    "the blocker is outer to an assumed universal": Refused(
        GUESS, "1 1 < g 1 b 2 2 | 2 < 1 | r SAT", "generalized-cube", 1, 2
    ),
    "the blocker is on the level of the depth, and k comes later": Refused(
        "e 1 2 | a 3 | 1 | -1 2", "1 2 3 < g 2 b 1 1 3 | 2 < 1 | r SAT", "generalized-cube", 1, 1
    ),
    "the depth is the greatest level, not the last": Refused(
        "a 1 | e 2 | a 3 | 2", "1 1 3 < g 3 1 b 1 2 | 2 < 1 | r SAT", "generalized-cube", 1, 2
    ),
    "a partner is left": Refused(UNITS, "1 < g b 1 1 -1 | r SAT", "generalized-cube", 1, 1),
    "the clash is inner to the blocker": Refused(
        GUESS, "1 < g b 1 -2 b 2 2 | r SAT", "generalized-cube", 1, -2
    ),
    "a partner was only satisfied in the cube before": Refused(
        "a 1 | e 2 | 2 | -2 1",
        "1 1 < g 1 b 1 2 | 2 -1 < g -1 b 1 2 -2 | 3 < 1 2 | r SAT",
        "generalized-cube",
        2,
        2,
    ),
    "a clause is left": Refused("e 1 2 | 1 | 2", "1 < g b 1 1 | r SAT", "generalized-cube", 1),
    "a clause was only removed in the cube before": Refused(
        "a 1 | e 2 | 2", "1 1 < g 1 b 1 2 | 2 -1 < g -1 | 3 < 1 2 | r SAT", "initial-cube", 2
    ),
    "the cube leaves out a universal": Refused("a 1 | 1", "1 < g 1 | r SAT", "initial-cube", 1, 1),
    "the cube leaves out an outer existential": Refused(
        GUESS, "1 1 < g 1 2 | 2 < 1 | r SAT", "initial-cube", 1, 2
    ),
    "k is the greatest universal level, not the last": Refused(
        "a 1 | e 2 | a 3 | 3", "1 1 < g 3 1 | 2 < 1 | r SAT", "initial-cube", 1, 3
    ),
    "the cube has more than was assumed": Refused(
        "e 1 2 | 1", "1 2 < g 1 | 2 < 1 | r SAT", "initial-cube", 1, 2
    ),
    "a run without a previous certificate": Refused("e 1", "1 < g k 1 1 | r SAT", "format", None),
    "a run past the previous certificate": Refused(
        "e 1 2", "1 < g 1 2 | 2 < g k 2 2 | r SAT", "format", None
    ),
    "runs expand past variables plus clauses": Refused(
        "e 1 | 1", "1 < g 1 1 | 2 < g k 1 2 k 1 1 | 3 < g 1 | r SAT", "format", 2
    ),
}
