"""Boolean expressions, with Python's operators and the connectives that those lack."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NoReturn

from qsolve.api.modelling import netlist as codes
from qsolve.api.modelling.netlist import KEYWORDS, Netlist

NO_MODEL = Netlist()  # the constants' home; it never gets a gate, since they all fold
MIXED = "these expressions belong to different models"
NO_TRUTH_VALUE = (
    "an expression is neither true nor false until the model is solved: write & | ~ in place of"
    " and, or, not; all_of, any_of and ite in place of all, any and if; and (a <= b) & (b <= c)"
    " in place of a <= b <= c"
)


class Expression:
    """A Boolean function of one model's variables. `& | ^ ~ == !=` combine it with others.

    True and False may stand wherever an expression may.
    """

    __slots__ = ("code", "netlist")

    def __init__(self, netlist: Netlist, code: int) -> None:
        self.netlist = netlist if code > codes.FALSE else NO_MODEL
        self.code = code

    def __invert__(self) -> Expression:
        return Expression(self.netlist, self.code ^ 1)

    def __and__(self, other: Operand) -> Expression:
        netlist, code = self._meet(other)
        return Expression(netlist, netlist.both(self.code, code))

    def __or__(self, other: Operand) -> Expression:
        netlist, code = self._meet(other)
        return Expression(netlist, netlist.both(self.code ^ 1, code ^ 1) ^ 1)

    def __xor__(self, other: Operand) -> Expression:
        netlist, code = self._meet(other)
        return Expression(netlist, netlist.difference(self.code, code))

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __eq__(self, other: Operand) -> Expression:  # type: ignore[override]
        return ~(self ^ other)

    def __ne__(self, other: Operand) -> Expression:  # type: ignore[override]
        return self ^ other

    __hash__ = object.__hash__  # so a dictionary never has to compare two

    def __bool__(self) -> NoReturn:
        raise TypeError(NO_TRUTH_VALUE)

    def __repr__(self) -> str:
        if self.code <= codes.FALSE:
            return f"<Expression: {self.code == codes.TRUE}>"
        node, sign = self.netlist.nodes[self.code >> 1], "~" * (self.code & 1)
        name = self.netlist.names.get(self.code >> 1) or f"{KEYWORDS[node[0]]} of {len(node) - 1}"
        return f"<Expression: {sign}{name}>"

    def _meet(self, operand: Operand) -> tuple[Netlist, int]:
        """The netlist of both, and the operand's code."""
        other = expression(operand)
        if other.netlist is self.netlist:
            return self.netlist, other.code
        return home_of((self, other)), other.code


Operand = Expression | bool
TRUE, FALSE = Expression(NO_MODEL, codes.TRUE), Expression(NO_MODEL, codes.FALSE)


def expression(operand: Operand) -> Expression:
    if isinstance(operand, Expression):
        return operand
    if isinstance(operand, bool):
        return TRUE if operand else FALSE
    hint = ""
    if isinstance(operand, int):
        hint = "; comparisons need parentheses, as in (x == 3) & y, and ~ does not negate a bool"
    raise TypeError(f"expected an expression, True or False, not {type(operand).__name__}{hint}")


def expressions(operands: Iterable[Operand | Iterable[Operand]]) -> list[Expression]:
    """Each may also be a list or generator of expressions."""
    found: list[Expression] = []
    for operand in operands:
        if isinstance(operand, Iterable) and not isinstance(operand, str):
            found += map(expression, operand)
        else:
            found.append(expression(operand))
    return found


def home_of(members: Iterable[Expression]) -> Netlist:
    homes = {member.netlist for member in members} - {NO_MODEL}
    if len(homes) > 1:
        raise ValueError(MIXED)
    return homes.pop() if homes else NO_MODEL


def all_of(*operands: Operand | Iterable[Operand]) -> Expression:
    """The conjunction of these expressions, or of those in these lists."""
    members = expressions(operands)
    netlist = home_of(members)
    return Expression(netlist, netlist.conjunction([member.code for member in members]))


def any_of(*operands: Operand | Iterable[Operand]) -> Expression:
    """The disjunction of these expressions, or of those in these lists."""
    return ~all_of(~member for member in expressions(operands))


def implies(premise: Operand, conclusion: Operand) -> Expression:
    """True unless the premise holds and the conclusion does not."""
    return ~expression(premise) | conclusion


def iff(first: Operand, second: Operand) -> Expression:
    """True if both have the same value."""
    return expression(first) == second


def choice(condition: Operand, then: Operand, otherwise: Operand) -> Expression:
    members = [expression(condition), expression(then), expression(otherwise)]
    netlist = home_of(members)
    return Expression(netlist, netlist.choice(*(member.code for member in members)))
