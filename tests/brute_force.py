"""Decides small formulas by truth tables, as an oracle that shares no code with the product."""

from functools import cache


@cache
def _columns(count):
    """For each variable, the table whose bit r is the variable's value in row r."""
    if count == 0:
        return ()
    half = 1 << (count - 1)
    return (*(column | column << half for column in _columns(count - 1)), ((1 << half) - 1) << half)


def truth(prefix, clauses):
    """Whether the formula is true. Free variables are existential and outermost."""
    used = {abs(literal) for clause in clauses for literal in clause}
    bound = [(kind, variable) for kind, block in prefix for variable in block if variable in used]
    free = used - {variable for _, variable in bound}
    order = [("e", variable) for variable in sorted(free)] + bound

    rows = 1 << len(order)
    table = everywhere = (1 << rows) - 1
    holds = {}
    for (_, variable), column in zip(order, _columns(len(order)), strict=True):
        holds[variable], holds[-variable] = column, everywhere ^ column
    for clause in clauses:
        satisfied = 0
        for literal in clause:
            satisfied |= holds[literal]
        table &= satisfied

    # The innermost variable is the rows' top bit, so each quantifier folds the table in half.
    for kind, _ in reversed(order):
        rows >>= 1
        low, high = table & ((1 << rows) - 1), table >> rows
        table = low & high if kind == "a" else low | high
    return bool(table)
