"""The tree of cases: what each makes of its children's answers, proofs and opening moves."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from qformats import joined
from qformats.formula import Formula
from qformats.halves import Components
from qformats.trace_writer import TraceWriter
from qsolve.preprocessing.store.snapshot import Snapshot

# The steps of a `w` item, with the formula that they start from.
Rewrites = tuple[Formula, Callable[[TraceWriter], object]]


class Case:
    """Once it has its answer, `needed` has the children that this rests on."""

    def __init__(self, formula: Formula, children: Sequence[Case] = ()) -> None:
        self.formula = formula
        self.children = list(children)
        self.needed: list[Case] = []
        self.answer: bool | None = None

    def take(self, child: Case) -> Case | None:
        """A child has its answer. Returns a new child, if that makes one necessary."""
        self._rest_on(child)
        return None

    def items(self) -> Iterator[bytes | Rewrites]:
        """What stands before the needed children in the joined proof."""
        return iter(())

    def opening_move(self) -> list[int]:
        """A value for each outermost variable, if they are the winner's."""
        kind, block = self.formula.outermost
        if (kind == "e") != self.answer:
            return []
        chosen = set(self._literals())
        return [name if name in chosen else -name for name in block]

    def _literals(self) -> list[int]:
        return [literal for child in self.needed for literal in child.opening_move()]

    def _rest_on(self, *children: Case) -> None:
        self.needed, self.answer = list(children), children[0].answer

    def _combine(self, child: Case, decisive: bool) -> None:
        if child.answer == decisive:
            self._rest_on(child)
        elif all(each.answer is not None for each in self.children):
            self._rest_on(*self.children)


class Leaf(Case):
    """The whole solver works on it, and gives it its `answer` and its `move`."""

    move: Sequence[int] = ()

    def _literals(self) -> list[int]:
        return list(self.move)


class Either(Case):
    """Its children are two ways to solve the same formula."""


class Simplified(Case):
    def __init__(self, formula: Formula, snapshot: Snapshot, child: Case) -> None:
        super().__init__(formula, [child])
        self._snapshot = snapshot

    def items(self) -> Iterator[bytes | Rewrites]:
        snapshot = self._snapshot
        yield self.formula, lambda writer: snapshot.journal.write(writer, snapshot.steps)

    def _literals(self) -> list[int]:
        return self._snapshot.opening_move(super()._literals(), self.formula)


class Split(Case):
    """On an outermost variable: true, and then false."""

    def __init__(self, formula: Formula, variable: int, sides: list[Case]) -> None:
        super().__init__(formula, sides)
        self._variable = variable

    def take(self, child: Case) -> None:
        self._combine(child, decisive=self.formula.outermost[0] == "e")

    def items(self) -> Iterator[bytes | Rewrites]:
        letter = joined.DECIDE if len(self.needed) == 1 else joined.BOTH
        yield joined.item(letter, self._literal())

    def _literals(self) -> list[int]:
        return [self._literal(), *super()._literals()]

    def _literal(self) -> int:
        return self._variable if self.needed[0] is self.children[0] else -self._variable


class Halved(Case):
    """Without a link it is the conjunction of its halves, and with one nearly their disjunction.

    A half that is true with its part of the link then leaves the other half, without the link,
    to decide. That is mostly definitions which nothing uses.
    """

    def __init__(
        self,
        formula: Formula,
        components: Components,
        has_link: bool,
        bound: int,
        halves: list[Case],
    ) -> None:
        super().__init__(formula, halves)
        self._components = components
        self._has_link = has_link
        self._bound = bound
        self._true_side: int | None = None  # of the half that satisfies the link

    def take(self, child: Case) -> Case | None:
        if self._true_side is not None or not (self._has_link and child.answer):
            self._combine(child, decisive=not self._is_conjunction())
            return None
        self._true_side = side = self.children.index(child)
        self.children[1 - side] = Leaf(self._components.half(self._bound, side == 1, False))
        return self.children[1 - side]

    def items(self) -> Iterator[bytes | Rewrites]:
        if len(self.needed) == 1:
            yield self.formula, self._forget_the_other
            return
        if self._true_side is not None:
            yield self.formula, self._shorten_the_link
        yield joined.item(joined.HALVES, self._bound)

    def _is_conjunction(self) -> bool:
        return not self._has_link or self._true_side is not None

    def _is_first(self, literal: int) -> bool:
        return self._components.class_of(abs(literal)) <= self._bound

    def _forget_the_other(self, writer: TraceWriter) -> None:
        keeps_first, clauses = self.needed[0] is self.children[0], self.formula.clauses
        for number, clause in enumerate(clauses, 1):
            is_link = self._has_link and number == len(clauses)
            if is_link or (clause and self._is_first(clause[0]) != keeps_first):
                writer.write_rewrite("f", [number])

    def _shorten_the_link(self, writer: TraceWriter) -> None:
        link, number = self.formula.clauses[-1], self.formula.clause_count
        writer.write_rewrite("l", [x for x in link if self._is_first(x) == (self._true_side == 0)])
        writer.write_rewrite("f", [number], [number + 1])
