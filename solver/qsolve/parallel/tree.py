"""The tree of splits: which parts are open, which comes next, and what an answer settles.

It does no work and reads no clock, so a simulation can drive it too.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, field

from qsolve.parallel.part import Order, Outcome, Path

FIRST_TICKS = 500_000_000  # for a part: a few seconds, several times what it takes to set one up
# Where splitting makes nothing easier, only a growing budget ever gets to the end.
TICK_GROWTH = 1.5
LEAST_WIDTH = 2  # so that the work lost in a part is little against that of its pieces
MOST_WIDTH = 12


@dataclass(eq=False)
class Node:
    """A part if it has a `path`. Between a part and its pieces there are nodes without."""

    parent: Node | None
    space: float  # its share of all assignments
    path: Path | None = None
    outcome: Outcome | None = None
    variable: int = 0  # negated if universal
    sides: list[Node] = field(default_factory=list)  # for true and for false
    answer: bool | None = None
    is_open: bool = True

    def winning_side(self) -> int | None:
        """Once it has its answer: the one side that is enough, if the variable is the winner's."""
        if (self.variable > 0) != self.answer:
            return None
        return [side.answer for side in self.sides].index(self.answer)


class Tree:
    """Parts are taken breadth first, so that a hard one cannot hide an easy one that would win."""

    def __init__(self, least_parts: int) -> None:
        self.root = Node(None, 1, ())
        self.parts = self.open_parts = 1
        self.done = 0  # parts with an answer of their own
        self.decided = 0.0  # of the space
        self._least_parts = least_parts
        self._waiting = deque([self.root])

    def next_order(self, workers: int) -> tuple[Node, Order] | None:
        while self._waiting and not self._waiting[0].is_open:
            self._waiting.popleft()
        if not self._waiting:
            return None
        part = self._waiting.popleft()
        assert part.path is not None
        pieces = max(workers // self.open_parts, 0 if part.path else self._least_parts)
        width = max((pieces - 1).bit_length(), LEAST_WIDTH if part.path else 1)
        ticks = int(FIRST_TICKS * TICK_GROWTH ** min(len(part.path) - 1, 50)) if part.path else 0
        return part, Order(part.path, ticks, min(width, MOST_WIDTH))

    def put_back(self, part: Node) -> None:
        self._waiting.appendleft(part)

    def report(self, part: Node, outcome: Outcome) -> None:
        """Afterwards, other parts may be open no longer."""
        if not part.is_open:
            return
        part.outcome = outcome
        if outcome.answer is None:
            self._grow(part, outcome.variables)
            return
        self.done += 1
        node = part
        while True:
            node.answer = outcome.answer
            self._close(node)
            if node.parent is None:
                return
            node = node.parent
            if (node.variable > 0) != outcome.answer and any(side.is_open for side in node.sides):
                return

    def _grow(self, part: Node, variables: list[int]) -> None:
        assert part.path is not None
        row: list[tuple[Node, tuple[int, ...]]] = [(part, ())]
        for variable in variables:
            below: list[tuple[Node, tuple[int, ...]]] = []
            for node, cube in row:
                node.variable = variable
                node.sides = [Node(node, node.space / 2), Node(node, node.space / 2)]
                cubes = (*cube, abs(variable)), (*cube, -abs(variable))
                below += zip(node.sides, cubes, strict=True)
            row = below
        for node, cube in row:
            node.path = (*part.path, cube)
            self._waiting.append(node)
        self.parts += len(row)
        self.open_parts += len(row) - 1

    def _close(self, top: Node) -> None:
        pending = [top]
        while pending:
            node = pending.pop()
            if node.is_open:
                node.is_open = False
                pending += node.sides
                self.decided += 0 if node.sides else node.space
                self.open_parts -= not node.sides

    def release(self) -> None:
        """Break the circles of references, so that the memory goes with the run."""
        pending = [self.root]
        while pending:
            node = pending.pop()
            node.parent = None
            pending += node.sides
