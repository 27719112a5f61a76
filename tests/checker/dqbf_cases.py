"""Accepted and refused rewrites of DQBFs, in the notation of rewrite_cases.py."""

from tests.checker.rewrite_cases import Accepted, Refused

APART = "a 1 2 | d 3 1 | d 4 2"  # neither existential sees what the other one sees
COPIES = "a 1 | d 2 1 | 1 -2 | -1 2"
TWINS = "a 1 | d 2 1 | d 3 | 2 -3 | -2 3 | 1 2 | -1 -2"

ACCEPTED = {
    "reduction goes by dependencies": Accepted(
        f"{APART} | 1 2 3", "u 1 2", "a 1 | e 3 | 1 3", {"reduction": 1}
    ),
    "a pure universal": Accepted(
        f"{APART} | 1 3", "u 1 1", "e 3 | 3", {"universal-elimination": 1}
    ),
    "a clash on a dependency": Accepted(COPIES, "f 1 -2 | f 2 2", "e 1", {"qrat": 2}),
    "a clash on an existential that sees less": Accepted(
        "a 1 2 | d 3 1 | e 4 | 3 -4 | -3 4", "f 1 -4", "a 1 | e 3 4 | -3 4", {"qrat": 1}
    ),
    "no path leads through a variable that does not depend": Accepted(
        f"{APART} | 1 3 4 | -1 -4",
        "x 1 1",
        "a 1 | d 3 1 | d 4 | 3 4 | -1 -4",
        {"extended-reduction": 1},
    ),
    "a definition": Accepted(
        f"{APART} | 3 4",
        "v 7 2 1 1 | l 7 -3 -2 | l -7 3 | l -7 2",
        "a 2 | d 3 | d 4 2 | d 7 2 | 3 4 | 7 -3 -2 | -7 3 | -7 2",
        {"fresh-variable": 1, "qrat": 3},
    ),
    "a guarded variable": Accepted(
        "a 1 | d 2 1 | -1 2 | -1 -2", "i -1 2", "a 1 | d 2 | -1 2 | -1 -2", {"independence": 1}
    ),
    "variables off the paths, and one that never depended": Accepted(
        "a 1 | d 4 | e 2 3 5 | 1 2 | -1 2 | -2 3 4 | 5 1 | -5 -1",
        "i 1 2 3 4",
        "e 2 3 4 | a 1 | e 5 | 1 2 | -1 2 | -2 3 4 | 5 1 | -5 -1",
        {"independence": 1},
    ),
    "only one of two variables with the same set": Accepted(
        "a 1 | d 4 | e 2 3 | 1 2 3 | -1 -3",
        "i 1 2",
        "e 2 | a 1 | e 3 | 1 2 3 | -1 -3",
        {"independence": 1},
    ),
    "a variable that equals an independent one": Accepted(
        TWINS, "i 1 2 < 2 1", TWINS.replace("d 2 1", "d 2"), {"independence": 1}
    ),
    "a chain becomes a QBF": Accepted(
        "a 1 2 5 | d 3 2 1 | d 4 2 | d 6 | 1 2 3 4 5 6",
        "q | n 7 3 | l 7 -4 -2 | u 1 5",
        "e 6 | a 2 | e 4 7 | a 1 | e 3 | 1 2 3 4 6 | 7 -4 -2",
        {"fresh-variable": 1, "qrat": 1, "reduction": 1},
    ),
    "retiring a universal completes the chain": Accepted(
        f"{APART} | 1 3 4", "q | q", "e 4 | a 1 | e 3 | 1 3 4", {}
    ),
    "retiring a universal makes a clash count": Accepted(
        f"{APART} | 1 3 -4 | -3 4", "m | f 1 3", "e 3 4 | -3 4", {"qrat": 1}
    ),
    "a block's variable loses a universal from the middle of its set": Accepted(
        "a 1 2 5 | e 3 4 | d 6 | 1 2 3 4 5 6",
        "i 2 3",
        "a 5 1 | e 3 | a 2 | e 4 | d 6 | 1 2 3 4 5 6",
        {"independence": 1},
    ),
    "retiring a universal closes the gap in a set": Accepted(
        "a 1 2 5 | e 4 | d 3 1 5 | 1 5 3 -4 | -3 4", "m | f 1 3", "e 3 4 | -3 4", {"qrat": 1}
    ),
    "a QBF written with dependency sets": Accepted("a 1 | e 2 | 1 -2 | -1 2", "m", COPIES, {}),
}

REFUSED = {
    "n in a DQBF": Refused(COPIES, "n 7 1", "rewrite", "only for a QBF"),
    "v in a QBF": Refused(COPIES, "q | v 7 1", "rewrite", "only for a DQBF"),
    "i in a QBF": Refused("a 1 | e 2", "i 1 2", "rewrite", "only for a DQBF"),
    "v without a variable": Refused(COPIES, "v", "rewrite", "does not take 0"),
    "v for an old variable": Refused(COPIES, "v 2 1", "fresh-variable", "not a new"),
    "v on an existential": Refused(COPIES, "v 7 2", "rewrite", "2 is not universal"),
    "v on a retired universal": Refused(APART, "m | v 7 1", "rewrite", "retired"),
    "reducing a dependency": Refused(COPIES, "u 1 1", "universal-elimination", "clause 2"),
    "QRAT on a universal": Refused(
        "a 1 2 | d 3 1 | 1 2 3 | -1 -2 -3", "u 1 1", "universal-elimination", "clause 2"
    ),
    "QRAT+": Refused("a 1 | d 2 | 1 2", "s 1 1 < 1", "at", "no conflict"),
    "a clash on a universal that the pivot does not see": Refused(
        f"{APART} | 2 -3 | -2 3", "f 1 -3", "qrat", "clause 2"
    ),
    "a clash on an existential that sees more": Refused(
        f"{APART} | 3 -4 | -3 4", "f 1 3", "qrat", "clause 2"
    ),
    "a clash on a block's variable that sees the gap in a set": Refused(
        "a 1 2 5 | e 4 | d 3 1 5 | 1 2 5 3 -4 | -3 4", "m | f 1 3", "qrat", "clause 2"
    ),
    "a clash on a universal that is bound after the block": Refused(
        "a 1 | e 3 | a 2 | d 4 2 | 2 -3 | -2 3", "f 1 -3", "qrat", "clause 2"
    ),
    "a definition by what it does not see": Refused(
        APART, "v 7 1 | l 7 -4 | l -7 4", "qrat", "clause 1"
    ),
    "a path through a dependent variable": Refused(COPIES, "x 1 1", "extended-reduction", "path"),
    "i on an existential": Refused(COPIES, "i 2 2", "rewrite", "not universal"),
    "i for a universal": Refused(APART, "i 1 2", "rewrite", "not existential"),
    "a variable on a path": Refused(COPIES, "i 1 2", "independence", "2 is not shown"),
    "a variable on a path, the other way round": Refused(COPIES, "i -1 2", "independence", "2 is"),
    "a variable in the middle of a path": Refused(
        "a 1 | d 5 | e 2 3 4 | 1 2 | -2 3 | -3 4 | -4 -1", "i 1 3", "independence", "3 is not"
    ),
    "only the second variable is on a path": Refused(
        f"a 1 | d 3 1 | {COPIES[6:]}", "i 1 3 2", "independence", "2 is not"
    ),
    "paths are searched anew in each step": Refused(
        "a 1 | d 2 1 | d 3 1 | 3", "i 1 3 | l 2 1 | l -2 -1 | i 1 2", "independence", "2 is not"
    ),
    "equal to the universal itself": Refused(COPIES, "i 1 2 < 1 2", "independence", "2 is not"),
    "equal to a variable that depends": Refused(
        TWINS.replace("d 3", "d 3 1"), "i 1 2 < 1 2", "independence", "2 is not"
    ),
    "one implication twice": Refused(TWINS, "i 1 2 < 1 1", "independence", "2 is not"),
    "half an equivalence": Refused(f"{TWINS} | -2 -3", "i 1 2 < 1 5", "independence", "2 is not"),
    "the other half": Refused(f"{TWINS} | 2 3", "i 1 2 < 1 5", "independence", "2 is not"),
    "a long first clause": Refused(f"{TWINS} | 2 -3 1", "i 1 2 < 5 2", "independence", "2 is not"),
    "a long second clause": Refused(f"{TWINS} | -2 3 1", "i 1 2 < 1 5", "independence", "2 is"),
    "an absent clause": Refused(TWINS, "i 1 2 < 1 9", "independence", "2 is not"),
    "an absent clause is far away": Refused(TWINS, "i 1 2 < 1 -99999999", "independence", "2 is"),
    "an equivalence of other variables": Refused(
        "a 1 | d 2 1 | d 3 | d 4 | 3 -4 | -3 4", "i 1 2 < 1 2", "independence", "2 is not"
    ),
    "a removed dependency is gone": Refused(
        "a 1 | d 2 1 | d 3 1", "i 1 2 | l 2 1 | l -2 -1", "qrat", "clause 1"
    ),
    "no chain": Refused(f"{APART} | 1 2 3 4", "q", "rewrite", "no chain"),
    "no chain, with sets of different sizes": Refused(
        "a 1 2 5 | d 3 1 | d 4 2 5 | 1 2 3 4 5", "q", "rewrite", "no chain"
    ),
}
