"""The same formula in another guise, to show that a result does not hang on how it was written."""

from random import Random

from benchmarks.families import Clauses, Prefix
from qformats.formula import Formula


def shuffled(formula: Formula, seed: int) -> tuple[Prefix, Clauses]:
    """Rename the variables, flip their signs, and reorder the clauses and their literals."""
    random = Random(seed)
    old = [x for kind, block in formula.prefix for x in (block[:1] if kind == "d" else block)]
    renamed = {}
    for variable, name in zip(old, random.sample(range(1, len(old) + 1), len(old)), strict=True):
        renamed[variable] = name * random.choice((1, -1))
        renamed[-variable] = -renamed[variable]
    prefix = [
        (kind, (list if kind == "d" else sorted)(abs(renamed[x]) for x in block))
        for kind, block in formula.prefix
    ]
    clauses = [[renamed[x] for x in random.sample(row, len(row))] for row in formula.clauses]
    random.shuffle(clauses)
    return prefix, clauses
