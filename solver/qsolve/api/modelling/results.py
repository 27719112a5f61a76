"""What a model's calls return."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NoReturn, overload

from qformats.qcir.complaints import quoted
from qsolve.api.modelling.bit_vectors import BitVector
from qsolve.api.modelling.expressions import (
    MIXED,
    NO_MODEL,
    Expression,
    Operand,
    expression,
    home_of,
)
from qsolve.api.modelling.netlist import Netlist
from qsolve.api.modelling.prefix import Values
from qsolve.api.modelling.strategy import Strategy


@dataclass(frozen=True)
class ModelResult:
    """The outcome of solving a model, by the model's names."""

    answer: bool | None
    """Whether the model is true; None if the call gave up."""
    values: Values
    """Those of the outermost block, if its player wins."""
    reason: str | None
    """Why the call gave up. Beside an answer, it gave up only on the values."""
    strategy: Strategy | None
    """The winner's, if it was asked for."""
    engine: str | None = field(compare=False)
    statistics: dict[str, int] = field(repr=False)
    _netlist: Netlist = field(repr=False, compare=False)
    _single: dict[str, bool] = field(repr=False, compare=False)

    @overload
    def evaluate(self, term: Operand) -> bool: ...
    @overload
    def evaluate(self, term: BitVector) -> int: ...
    def evaluate(self, term: Operand | BitVector) -> bool | int:
        """The value of an expression or bit-vector that reads only variables with `values`."""
        bits: list[Expression] = list(term) if isinstance(term, BitVector) else [expression(term)]
        if home_of(bits) not in (self._netlist, NO_MODEL):
            raise ValueError(MIXED)
        try:
            found = list(self._netlist.evaluate([bit.code for bit in bits], self._single))
        except KeyError as error:
            cause = "only the outermost block has, and only if its player wins"
            raise ValueError(f"{quoted(error.args[0])} has no value: {cause}") from None
        if isinstance(term, BitVector):
            return sum(bit << place for place, bit in enumerate(found))
        return found[0]

    def __bool__(self) -> NoReturn:
        raise TypeError("a result may be true, false or unknown: test its `answer`")


@dataclass(frozen=True)
class ModelEnumeration:
    """Winning values of the outermost block, by the model's names."""

    assignments: list[Values]
    complete: bool
    """Whether it is known that there are no more."""
    reason: str | None = None
    """Why the call gave up."""
