"""Unsigned numbers of a fixed width, as lists of expressions."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from typing import NoReturn, overload

from qsolve.api.modelling.expressions import (
    FALSE,
    NO_TRUTH_VALUE,
    TRUE,
    Expression,
    Operand,
    all_of,
    choice,
    expression,
    home_of,
)


class BitVector:
    """An unsigned number. Its bits are listed from the lowest, and can be indexed and sliced.

    `== != < <= > >=` compare it with another or with an int, exactly, whatever their widths.
    `+ - & | ^ ~` give a vector as wide as the wider operand, so sums and differences wrap around.
    """

    __slots__ = ("bits",)

    def __init__(self, bits: Iterable[Operand]) -> None:
        self.bits = tuple(map(expression, bits))
        home_of(self.bits)

    def widened(self, width: int) -> BitVector:
        """The same number with so many bits, which leaves a sum room."""
        if width < len(self):
            raise ValueError(f"a vector of {len(self)} bits cannot be widened to {width}")
        return BitVector(self.bits + (FALSE,) * (width - len(self)))

    def __len__(self) -> int:
        return len(self.bits)

    def __iter__(self) -> Iterator[Expression]:
        return iter(self.bits)

    @overload
    def __getitem__(self, place: int) -> Expression: ...
    @overload
    def __getitem__(self, place: slice) -> BitVector: ...
    def __getitem__(self, place: int | slice) -> Expression | BitVector:
        return BitVector(self.bits[place]) if isinstance(place, slice) else self.bits[place]

    def __eq__(self, other: Number) -> Expression:  # type: ignore[override]
        return all_of(mine == theirs for mine, theirs in _aligned(self, other))

    def __ne__(self, other: Number) -> Expression:  # type: ignore[override]
        return ~(self == other)

    def __lt__(self, other: Number) -> Expression:
        return _is_less(self, other)

    def __gt__(self, other: Number) -> Expression:
        return _is_less(other, self)

    def __le__(self, other: Number) -> Expression:
        return ~_is_less(other, self)

    def __ge__(self, other: Number) -> Expression:
        return ~_is_less(self, other)

    def __add__(self, other: Number) -> BitVector:
        return _sum(self._pairs(other), FALSE)

    def __sub__(self, other: Number) -> BitVector:
        return _sum(((mine, ~theirs) for mine, theirs in self._pairs(other)), TRUE)

    def __rsub__(self, other: int) -> BitVector:
        return _sum(((theirs, ~mine) for mine, theirs in self._pairs(other)), TRUE)

    def __and__(self, other: Number) -> BitVector:
        return self._bitwise(operator.and_, other)

    def __or__(self, other: Number) -> BitVector:
        return self._bitwise(operator.or_, other)

    def __xor__(self, other: Number) -> BitVector:
        return self._bitwise(operator.xor, other)

    def __invert__(self) -> BitVector:
        return BitVector(~bit for bit in self)

    __radd__, __rand__, __ror__, __rxor__ = __add__, __and__, __or__, __xor__
    __hash__ = object.__hash__

    def __bool__(self) -> NoReturn:
        raise TypeError(NO_TRUTH_VALUE)

    def __repr__(self) -> str:
        return f"<BitVector: {len(self)} bits>"

    def _pairs(self, other: Number) -> list[tuple[Expression, Expression]]:
        """An int has no width of its own, so it must fit this one."""
        pairs = _aligned(self, other)
        if len(pairs) > len(self) and not isinstance(other, BitVector):
            raise ValueError(f"{other} does not fit in {len(self)} bits; see BitVector.widened")
        return pairs

    def _bitwise(
        self, combine: Callable[[Expression, Expression], Expression], other: Number
    ) -> BitVector:
        return BitVector(combine(mine, theirs) for mine, theirs in self._pairs(other))


Number = BitVector | int


@overload
def ite(condition: Operand, then: Operand, otherwise: Operand) -> Expression: ...  # type: ignore[overload-overlap]
@overload
def ite(condition: Operand, then: Number, otherwise: Number) -> BitVector: ...
def ite(
    condition: Operand, then: Operand | Number, otherwise: Operand | Number
) -> Expression | BitVector:
    """If, then, else: between two expressions, or between two bit-vectors or ints."""
    if isinstance(then, Operand) and isinstance(otherwise, Operand):
        return choice(condition, then, otherwise)
    pairs = _aligned(_vector(then), _vector(otherwise)) or [(FALSE, FALSE)]
    return BitVector(choice(condition, *pair) for pair in pairs)


def full_adder(first: Expression, second: Expression, third: Expression) -> tuple[Expression, ...]:
    """The two bits of their sum, the lower one first."""
    differ = first ^ second
    return differ ^ third, choice(differ, third, first)


def _vector(number: object) -> BitVector:
    if isinstance(number, BitVector):
        return number
    if isinstance(number, bool) or not hasattr(number, "__index__"):
        raise TypeError(f"expected a bit-vector or an int, not {type(number).__name__}")
    value = operator.index(number)
    if value < 0:
        raise ValueError(f"bit-vectors are unsigned, so {value} cannot stand for one")
    return BitVector(digit == "1" for digit in reversed(f"{value:b}".lstrip("0")))


def _aligned(first: Number, second: Number) -> list[tuple[Expression, Expression]]:
    left, right = _vector(first), _vector(second)
    home_of(left.bits + right.bits)
    width = max(len(left), len(right))
    return list(zip(left.widened(width), right.widened(width), strict=True))


def _is_less(first: Number, second: Number) -> Expression:
    less = FALSE
    for mine, theirs in _aligned(first, second):
        less = choice(mine ^ theirs, theirs, less)
    return less


def _sum(pairs: Iterable[tuple[Expression, Expression]], carry: Expression) -> BitVector:
    bits = []
    for first, second in pairs:
        bit, carry = full_adder(first, second, carry)
        bits.append(bit)
    return BitVector(bits)
