"""The rules of a joined proof's cases.

A split takes an outermost variable, and both sides unless its player wins. Halves share no
variable, and both are needed.
"""

from __future__ import annotations

from qcheck.rules.verdict import Rejection
from qformats.joined import BOTH, DECIDE, HALVES, TRACE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from qformats.formula import Formula
    from qformats.joined import JoinedReader


class Cases:
    """Hands out the items of a joined proof, and ends only if they cover all cases.

    For a trace or rewrites, `formula()` is what they are about. After rewrites, the caller must say
    what they made of it, with `go_on_with`. After halves, `formula()` is the first of them.
    """

    def __init__(self, formula: Formula, reader: JoinedReader) -> None:
        self._reader = reader
        self._position = _Position(formula)
        self.second_half = formula

    def __iter__(self) -> Iterator[tuple[str, int]]:
        waiting: list[tuple[_Position, int, int]] = []  # each with its depth, and its second side
        while item := self._reader.next_item():
            letter, number = item
            if letter == BOTH:
                waiting.append((self._position, len(self._position.literals), -number))
            if letter in (BOTH, DECIDE):
                is_universal = self._position.make_true(number)
                if letter == DECIDE and is_universal == self._reader.answer:
                    cause = f"variable {abs(number)} is the loser's, so both sides are needed"
                    raise Rejection("split", cause, number)
            if letter == HALVES:
                self._halve(number)
                waiting.append((_Position(self.second_half), 0, 0))
            yield item
            if letter == TRACE and waiting:
                self._position, depth, literal = waiting.pop()
                self._position.undo(depth)
                if literal:
                    self._position.make_true(literal)
            elif letter == TRACE:
                if self._reader.next_item():
                    raise Rejection("format", "all cases are covered, but the file goes on")
                return
        raise Rejection("split", "the file ends, but a side is missing")

    def formula(self) -> Formula:
        position = self._position
        return (
            position.base.under(position.literals.values()) if position.literals else position.base
        )

    def go_on_with(self, formula: Formula) -> None:
        self._position = _Position(formula)

    def _halve(self, bound: int) -> None:
        from qformats.halves import Components

        if self._position.base.is_dqbf:
            raise Rejection("halves", "only a QBF can be halved", bound)
        components = Components(self.formula(), has_link=not self._reader.answer)
        self.second_half = components.half(bound, False, True)
        self.go_on_with(components.half(bound, True, True))


class _Position:
    """A formula, and the literals that splits have made true in it."""

    def __init__(self, base: Formula) -> None:
        self.base = base
        self.literals: dict[int, int] = {}  # by variable, oldest first
        self._places: dict[int, tuple[int, bool]] = {}  # by variable: how many are outer to it

    def make_true(self, literal: int) -> bool:
        """Returns whether its variable is universal."""
        if self.base.is_dqbf:
            raise Rejection("split", "only a QBF can be split", literal)
        for kind, block in () if self._places else self.base.prefix:
            self._places |= dict.fromkeys(block, (len(self._places), kind == "a"))
        variable = abs(literal)
        if variable not in self._places or variable in self.literals:
            raise Rejection("split", f"this part has no variable {variable}", literal)
        outer, is_universal = self._places[variable]
        if len(self.literals) < outer:  # they were all assigned in order, so counting is enough
            raise Rejection("split", f"variable {variable} is not in the outermost block", literal)
        self.literals[variable] = literal
        return is_universal

    def undo(self, depth: int) -> None:
        while len(self.literals) > depth:
            self.literals.popitem()
