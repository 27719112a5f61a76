"""How many of some expressions hold. Each constraint is a function, so it may be negated too."""

import operator
from collections import deque
from collections.abc import Iterable

from qsolve.api.modelling.bit_vectors import BitVector, full_adder
from qsolve.api.modelling.expressions import FALSE, TRUE, Expression, Operand, expression, home_of

# Counting in unary lets a solver propagate at once, but takes gates for each member and each value
# up to the bound. Past this bound the count is binary, with a few gates for each member.
MOST_UNARY = 32


def count_true(members: Iterable[Operand]) -> BitVector:
    """How many of them hold, in a vector that is just wide enough."""
    column, bits = deque(_checked(members)), []
    while column:
        carries: deque[Expression] = deque()
        while len(column) > 1:
            first, second = column.popleft(), column.popleft()
            bit, carry = full_adder(first, second, column.popleft() if column else FALSE)
            column.append(bit)
            carries.append(carry)
        bits.append(column[0])
        column = carries
    return BitVector(bits)


def at_least(members: Iterable[Operand], bound: int) -> Expression:
    """True if `bound` or more of them hold."""
    members, bound = _checked(members), operator.index(bound)
    if not 0 < bound <= len(members):
        return expression(bound <= 0)
    too_many_false = len(members) - bound + 1
    if min(bound, too_many_false) > MOST_UNARY:
        return count_true(members) >= bound
    if too_many_false < bound:
        return ~_reaches([~member for member in members], too_many_false)
    return _reaches(members, bound)


def at_most(members: Iterable[Operand], bound: int) -> Expression:
    """True if `bound` or fewer of them hold."""
    return ~at_least(members, operator.index(bound) + 1)


def exactly(members: Iterable[Operand], number: int) -> Expression:
    """True if just so many of them hold."""
    members = _checked(members)
    return at_least(members, number) & at_most(members, number)


def _checked(members: Iterable[Operand]) -> list[Expression]:
    if not isinstance(members, Iterable):
        raise TypeError(f"expected a list of expressions first, not {type(members).__name__}")
    checked = list(map(expression, members))
    home_of(checked)
    return checked


def _reaches(members: list[Expression], bound: int) -> Expression:
    """A sequential counter."""
    reached = [TRUE] + [FALSE] * bound  # by number: whether so many have held so far
    for member in members:
        for number in range(bound, 0, -1):
            reached[number] |= reached[number - 1] & member
    return reached[bound]
