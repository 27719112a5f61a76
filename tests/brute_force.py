"""Decides small formulas by truth tables, as an oracle that shares no code with the product."""

from functools import cache
from itertools import product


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


def dqbf_truth(prefix, clauses):
    """Whether Skolem functions exist. The prefix may have entries ("d", [y, u, ...]) too.

    Each entry of each function's table is a propositional variable, and each clause is written out
    for all values of the universals that it or its existentials see.
    """
    universals, sees = [], {}
    for kind, block in prefix:
        if kind == "a":
            universals += block
        elif kind == "e":
            sees.update(dict.fromkeys(block, tuple(universals)))
        else:
            sees[block[0]] = tuple(block[1:])
    entries, expanded = {}, set()
    for clause in map(set, clauses):
        if any(-literal in clause for literal in clause):
            continue
        fixed = {abs(literal): literal < 0 for literal in clause if abs(literal) in universals}
        rest = [literal for literal in clause if abs(literal) not in fixed]
        open_ = {seen for literal in rest for seen in sees.get(abs(literal), ())} - fixed.keys()
        for values in product((False, True), repeat=len(open_)):
            value = fixed | dict(zip(open_, values, strict=True))
            instance = []
            for literal in rest:
                key = (abs(literal), *(value[seen] for seen in sees.get(abs(literal), ())))
                entry = entries.setdefault(key, len(entries) + 1)
                instance.append(entry if literal > 0 else -entry)
            expanded.add(frozenset(instance))
    return all(expanded) and _is_satisfiable(list(expanded))


def _is_satisfiable(clauses):
    """DPLL. A choice that leaves every clause satisfied or untouched is never taken back."""
    while clauses:
        literal = min(min(clauses, key=len))
        rest, shortened = _assign(clauses, literal)
        if rest is not None and shortened and _is_satisfiable(rest):
            return True
        if rest is None or shortened:
            rest, _ = _assign(clauses, -literal)
            if rest is None:
                return False
        clauses = rest
    return True


def _assign(clauses, literal):
    """The clauses left after unit propagation, or None; and whether any of them was shortened."""
    before, true = set(clauses), {literal}
    while true:
        false = {-member for member in true}
        clauses = [clause - false for clause in clauses if clause.isdisjoint(true)]
        if true & false or not all(clauses):
            return None, True
        true = {member for clause in clauses if len(clause) == 1 for member in clause}
    return clauses, not before.issuperset(clauses)
