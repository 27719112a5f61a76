"""Turns a refutation of instances into one that shows which instance to play.

After Schlaipfer, Slivovsky, Weissenbacher and Zuleger (2020). Once the outer variables have values,
the instances share nothing, so each clause follows from one of them alone. A *label* is a new gate
over the outer variables that says which. The last clause's labels are the Herbrand functions, and
the new proof derives them by propagation and plain reduction.
"""

from __future__ import annotations

from typing import NamedTuple, Protocol

TRUE = 0  # as a label
# Literals of the new proof. It grows with the links times the instances that each rests on.
MOST_LITERALS = 20_000_000


class Writer(Protocol):
    """Literals are signed names. The hint 0 is left out."""

    def new_variable(self, is_inner: bool) -> int: ...
    def add(self, literals: list[int], hints: list[int]) -> int: ...
    def reduce(self, clause: int, literal: int) -> None: ...


class Leaf(NamedTuple):
    """A clause of an instance. Each copy is a signed number, with the literal it stands for."""

    source: int  # the number of the formula's clause
    outer: list[int]
    universal: list[int]
    copies: dict[int, int]


Chain = list[int]  # the steps that are resolved, from left to right


class _Gate(NamedTuple):
    literal: int
    clauses: list[int]  # one for each input, and then the long one


class _Label(NamedTuple):
    literal: int
    lemma: int  # where it is true and the instance is played, the clause's part in that holds


class _Clause(NamedTuple):
    outer: frozenset[int]
    copies: frozenset[int]
    labels: dict[int, _Label]  # by instance
    cover: int  # the outer part holds, or some label is true; 0 if one is TRUE


class Interpolation:
    """Instances are told apart by the copies that connect their clauses."""

    def __init__(self, steps: dict[int, Leaf | Chain]) -> None:
        self._steps = steps
        self._parents: dict[int, int] = {}
        self._originals: dict[int, int] = {}
        self._moves: dict[int, dict[int, None]] = {}  # by instance: the literals that it falsifies
        self._played: dict[int, _Gate] = {}
        leaves = [step for step in steps.values() if isinstance(step, Leaf) and step.copies]
        for leaf in leaves:
            self._originals |= leaf.copies
            first, *others = map(self._instance_of, leaf.copies)
            self._parents.update(dict.fromkeys(others, first))
        for leaf in leaves:
            move = self._moves.setdefault(self._instance_of(next(iter(leaf.copies))), {})
            move.update(dict.fromkeys(leaf.universal))

    def is_affordable(self, sizes: dict[int, int]) -> bool:
        """`sizes` has those of the steps' clauses."""
        bits = {instance: 1 << place for place, instance in enumerate(self._moves)}
        touched: dict[int, int] = {}
        left = MOST_LITERALS
        for id, step in self._steps.items():
            touched[id] = 0
            if isinstance(step, Leaf):
                touched[id] = bits[self._instance_of(next(iter(step.copies)))] if step.copies else 0
                continue
            for premise in step:
                touched[id] |= touched[premise]
                left -= (1 + touched[id].bit_count()) * (sizes[id] + 20)
            if left < 0:
                return False
        return True

    def write(self, writer: Writer) -> int:
        """Returns the number of the empty clause."""
        self._writer = writer
        for instance, move in self._moves.items():
            self._played[instance] = self._conjoin([-literal for literal in move], is_inner=True)
        clauses: dict[int, _Clause] = {}
        for id, step in self._steps.items():
            if isinstance(step, Leaf):
                last = self._leaf(step)
            else:
                last = clauses[step[0]]
                for premise in step[1:]:
                    last = self._resolve(last, clauses[premise])
            clauses[id] = last
        units = []
        for instance, label in last.labels.items():
            move = self._moves[instance]
            hints = [self._played[instance].clauses[-1], label.lemma]
            units.append(writer.add([*_negated(label.literal), *move], hints))
            for literal in move:
                writer.reduce(units[-1], literal)
        return writer.add([], [*units, last.cover])

    def _leaf(self, leaf: Leaf) -> _Clause:
        outer, copies = frozenset(leaf.outer), frozenset(leaf.copies)
        if not copies:
            cover = self._writer.add([*leaf.outer, *leaf.universal], [leaf.source])
            for literal in leaf.universal:
                self._writer.reduce(cover, literal)
            return _Clause(outer, copies, {}, cover)
        instance = self._instance_of(next(iter(copies)))
        falsified = dict(zip(self._moves[instance], self._played[instance].clauses, strict=False))
        hints = [*map(falsified.__getitem__, leaf.universal), leaf.source]
        clause = _Clause(outer, copies, {}, 0)
        clause.labels[instance] = self._label(clause, instance, TRUE, hints)
        return clause

    def _resolve(self, left: _Clause, right: _Clause) -> _Clause:
        if pivot := next((x for x in right.outer if -x in left.outer), 0):
            outer = (left.outer | right.outer) - {pivot, -pivot}
            result, owner = _Clause(outer, left.copies | right.copies, {}, 0), 0
        else:
            copy = next(x for x in right.copies if -x in left.copies)
            copies = (left.copies | right.copies) - {copy, -copy}
            result, owner = (
                _Clause(left.outer | right.outer, copies, {}, 0),
                self._instance_of(copy),
            )
        hints: list[int] = []  # with all new labels false, these make the old ones false
        by_side: tuple[list[int], list[int]] = [], []  # likewise, given the pivot's value
        for instance in left.labels | right.labels:
            sides = [left.labels.get(instance), right.labels.get(instance)]
            for side, label in enumerate(sides if pivot else ()):
                if label:
                    choice = _Label(-pivot if side else pivot, 0)
                    sides[side] = self._both(result, instance, label, choice, by_side[side])
            first, second = sides
            if first and second and instance == owner:
                result.labels[instance] = self._both(result, instance, first, second, by_side[0])
            elif first and second:
                result.labels[instance] = self._either(result, instance, first, second, hints)
            elif (single := first or second) and instance != owner:
                result.labels[instance] = single
        cover = [label.literal for label in result.labels.values()]
        if TRUE in cover:
            return result
        cover += result.outer
        if not pivot:
            hints += [left.cover, right.cover, *by_side[0]]
        else:
            one_side = self._writer.add([*cover, -pivot], [*hints, *by_side[0], left.cover])
            hints = [one_side, *hints, *by_side[1], right.cover]
        return result._replace(cover=self._writer.add(cover, hints))

    def _both(self, of: _Clause, instance: int, a: _Label, b: _Label, hints: list[int]) -> _Label:
        inputs = list(dict.fromkeys(label.literal for label in (a, b) if label.literal != TRUE))
        gate = self._conjoin(inputs) if inputs else _Gate(TRUE, [0])
        hints.append(gate.clauses[-1])
        return self._label(of, instance, gate.literal, [*gate.clauses[:-1], a.lemma, b.lemma])

    def _either(self, of: _Clause, instance: int, a: _Label, b: _Label, hints: list[int]) -> _Label:
        if a.literal in (TRUE, b.literal) or b.literal == TRUE:
            return b if b.literal == TRUE else a
        gate = self._conjoin([-a.literal, -b.literal])
        hints += gate.clauses[:-1]
        return self._label(of, instance, -gate.literal, [a.lemma, b.lemma, gate.clauses[-1]])

    def _label(self, of: _Clause, instance: int, literal: int, hints: list[int]) -> _Label:
        own = [self._originals[x] for x in of.copies if self._instance_of(x) == instance]
        lemma = [*_negated(literal), -self._played[instance].literal, *of.outer, *own]
        return _Label(literal, self._writer.add(lemma, hints))

    def _conjoin(self, inputs: list[int], is_inner: bool = False) -> _Gate:
        name, add = self._writer.new_variable(is_inner), self._writer.add
        clauses = [add([-name, literal], []) for literal in inputs]
        return _Gate(name, [*clauses, add([name, *(-literal for literal in inputs)], [])])

    def _instance_of(self, copy: int) -> int:
        parents, node = self._parents, abs(copy)
        while (parent := parents.get(node, node)) != node:
            parents[node] = parents.get(parent, parent)
            node = parents[node]
        return node


def _negated(label: int) -> list[int]:
    return [] if label == TRUE else [-label]
