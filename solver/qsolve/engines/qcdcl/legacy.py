# cython: infer_types=True
"""What a search still holds of its past: live steps, the size of their history, short clauses.

All of this runs between turns, so a search that wins in its first never loads it.

The size of the history must be known without a trace, so it is sampled. Whenever enough has been
derived, the newest constraint gets a *mark* that stands for those bytes. A constraint inherits the
marks of its premises, and the marks that some constraint still bears add up to the estimate.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.qsolve.engines.qcdcl.layout import (
    EXISTS,
    FIRST_CONSTRAINT,
    ID_BITS,
    Constraint,
)
from cython.cimports.qsolve.engines.qcdcl.state import (
    State,
    constraint,
    footprint,
    id_of,
    is_merged,
    literals_of,
    owner,
)

from qsolve.engines.protocol import LEMMA_HISTORY
from qsolve.proof.pruning import prune

MARKS = [1 << bit for bit in range(ID_BITS + 1, 63)]  # the bits that a step has to spare
SAMPLES = 12  # a mark stands for one part in so many of the history; the others are for the young


@cython.final
@cython.cclass
class Legacy:
    state: State
    weights: dict[int, int]  # by mark: the bytes that it stands for
    sampled: int64_t  # the bytes that were derived before the last mark
    horizon: int64_t  # the last step whose derivation is small enough to be handed on

    def __init__(self, s: State) -> None:
        self.state = s
        self.weights = {}

    def update(self, allowance: int) -> None:
        """After each turn."""
        s = self.state
        if s.clause_bytes <= min(allowance, LEMMA_HISTORY):
            self.horizon = s.tracer.last_id
        if (s.derived_bytes - self.sampled) * SAMPLES > self.history():
            self._sample()
        prune(s.tracer, self._live_steps)

    def history(self) -> int:
        return sum(self.weights.values()) + self.state.derived_bytes - self.sampled

    def short_clauses(self, longest: cython.int) -> list[tuple[int, list[int]]]:
        """The steps and literals of the units and learned clauses that rest on no merge."""
        s = self.state
        found: list[tuple[int, list[int]]] = []
        for literal in s.trail:
            if s.unit_steps[literal >> 1] and owner(s, literal) == EXISTS:
                found.append((s.unit_steps[literal >> 1], [literal]))
        reference: cython.size_t = _first_learned(s)
        while reference < s.arena.size():
            header = constraint(s, reference)
            if header.glue and header.size <= longest and header.player == EXISTS:
                found.append((header.step, [literals_of(header)[at] for at in range(header.size)]))
            reference += footprint(header.size)
        return [
            (id_of(step), literals)
            for step, literals in found
            if id_of(step) <= self.horizon and not is_merged(step)
        ]

    def _sample(self) -> None:
        s, weights = self.state, self.weights
        borne = _borne_marks(s)
        for mark in MARKS:
            if mark in weights and not mark & borne:
                del weights[mark]  # Cython 3.3.0 miscompiles an unused pop
        if len(weights) == len(MARKS):
            lightest, heir = sorted(weights, key=weights.__getitem__)[:2]
            weights[heir] += weights.pop(lightest)
            _erase(s, lightest)
        free = min(set(MARKS).difference(weights))
        if _mark_newest(s, free):
            weights[free], self.sampled = s.derived_bytes - self.sampled, s.derived_bytes

    def _live_steps(self) -> list[int]:
        s = self.state
        steps = [id_of(step) for step in s.unit_steps if step]
        reference: cython.size_t = FIRST_CONSTRAINT
        while reference < s.arena.size():
            if id_of(constraint(s, reference).step) > s.tracer.inputs:
                steps.append(id_of(constraint(s, reference).step))
            reference += footprint(constraint(s, reference).size)
        return steps


def _first_learned(s: State) -> int:
    """Loading does not set it if it meets a conflict, and the turn may end just there."""
    return s.first_learned or s.arena.size()


def _borne_marks(s: State) -> int:
    borne: int64_t = 0
    for step in s.unit_steps:
        borne |= step
    reference: cython.size_t = _first_learned(s)
    while reference < s.arena.size():
        borne |= constraint(s, reference).step
        reference += footprint(constraint(s, reference).size)
    return borne


def _erase(s: State, mark: int64_t) -> None:
    for index in range(s.unit_steps.size()):
        s.unit_steps[index] &= ~mark
    reference: cython.size_t = _first_learned(s)
    while reference < s.arena.size():
        constraint(s, reference).step &= ~mark
        reference += footprint(constraint(s, reference).size)


def _mark_newest(s: State, mark: int64_t) -> bool:
    newest: cython.pointer[Constraint] = cython.NULL
    reference: cython.size_t = _first_learned(s)
    while reference < s.arena.size():
        if constraint(s, reference).glue:
            newest = constraint(s, reference)
        reference += footprint(constraint(s, reference).size)
    if newest != cython.NULL:
        newest.step |= mark
    return newest != cython.NULL
