"""A model's declarations in their order, and the values that go with their names."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby, product
from typing import Any

from qformats.qcir.complaints import quoted
from qformats.qcir.names import is_visible

Values = dict[str, Any]
"""By declared name: a bool for a variable, lists of those for an array, an int for a bit-vector."""

PUNCTUATION = "(),;=#"  # QCIR's, which a saved model could not tell from a name


@dataclass(frozen=True, slots=True)
class Declaration:
    name: str
    is_universal: bool
    shape: tuple[int, ...] = ()
    is_number: bool = False
    dependencies: tuple[str, ...] | None = None  # the names of single universals, if explicit

    def members(self) -> list[str]:
        """The names of its single variables, row by row."""
        places = product(*map(range, self.shape))
        return [self.name + "".join(f"[{index}]" for index in place) for place in places]

    def gather(self, members: Iterator[Any]) -> Any:
        """Put something for each single variable into the declared shape."""
        return _nested(members, self.shape)

    def value(self, single: Mapping[str, bool]) -> Any:
        bits = (single.get(member, False) for member in self.members())
        if self.is_number:
            return int("".join("01"[bit] for bit in bits)[::-1] or "0", 2)
        return self.gather(bits)

    def spread(self, value: Any) -> dict[str, bool]:
        """The inverse of `value`, for what a user gives."""
        if self.is_number:
            if not hasattr(value, "__index__") or value < 0 or int(value) >> self.shape[0]:
                raise ValueError(f"{quoted(self.name)} needs an int of {self.shape[0]} bits")
            value = [bool(int(value) >> place & 1) for place in range(self.shape[0])]
        flat = [value]
        for size in self.shape:
            if not all(hasattr(row, "__len__") and len(row) == size for row in flat):
                raise ValueError(f"{quoted(self.name)} needs lists of the shape {self.shape}")
            flat = [member for row in flat for member in row]
        if not all(isinstance(bit, int) and bit in (0, 1) for bit in flat):
            raise ValueError(f"{quoted(self.name)} takes only True and False")
        return dict(zip(self.members(), map(bool, flat), strict=True))


class Prefix:
    def __init__(self) -> None:
        self.declarations: dict[str, Declaration] = {}
        self.is_universal: dict[str, bool] = {}  # by single variable

    def add(self, declarations: list[Declaration]) -> None:
        """All of them, or none if one is at fault."""
        names: set[str] = set()
        for declaration in declarations:
            _check(declaration)
            for name in {declaration.name, *declaration.members()}:
                if name in names or name in self.is_universal or name in self.declarations:
                    raise ValueError(f"the name {quoted(name)} is declared twice")
                names.add(name)
        for declaration in declarations:
            self.declarations[declaration.name] = declaration
            self.is_universal |= dict.fromkeys(declaration.members(), declaration.is_universal)

    def blocks(self) -> list[list[Declaration]]:
        """Neighbours of one quantifier together, outermost first. Empty arrays alone make none."""
        blocks: list[list[Declaration]] = []
        for is_universal, group in groupby(self.declarations.values(), lambda x: x.is_universal):
            block = list(group)
            if blocks and blocks[-1][0].is_universal == is_universal:
                blocks[-1] += block
            elif any(all(declaration.shape) for declaration in block):
                blocks.append(block)
        return blocks


def values_of(declarations: Iterable[Declaration], single: Mapping[str, bool]) -> Values:
    return {declaration.name: declaration.value(single) for declaration in declarations}


def _check(declaration: Declaration) -> None:
    name = declaration.name
    if not isinstance(name, str):
        raise TypeError(f"a name is a str, not {type(name).__name__}; give several as f(*names)")
    is_plain = all(
        is_visible(ord(letter)) and letter not in PUNCTUATION and not "\ud800" <= letter <= "\udfff"
        for letter in name
    )
    if not is_plain or name[:1] in "-":
        rule = f"it needs visible characters other than {PUNCTUATION}, and no - in front"
        raise ValueError(f"{quoted(name)} cannot be a name: {rule}")
    if any(operator.index(size) < 0 for size in declaration.shape):
        raise ValueError(f"{quoted(name)} cannot have a negative size")


def _nested(members: Iterator[Any], shape: tuple[int, ...]) -> Any:
    return [_nested(members, shape[1:]) for _ in range(shape[0])] if shape else next(members)
