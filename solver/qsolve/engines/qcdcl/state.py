# cython: infer_types=True
"""What every search technique works on: variables, the trail and the store of constraints."""

from __future__ import annotations

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.meter import Meter
from cython.cimports.qsolve.engines.qcdcl.layout import (
    FIRST_CONSTRAINT,
    UNBOUNDED,
    Constraint,
    Settings,
    Variable,
    Watch,
)
from cython.cimports.qsolve.engines.qcdcl.state import constraint, footprint, literals_of
from cython.cimports.qsolve.proof.tracer import Tracer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


@cython.cclass
class State(Meter):
    def __init__(
        self, formula: Formula, settings: Settings, tracer: Tracer, heartbeat: Callable[[], object]
    ) -> None:
        self.settings = settings
        self.tracer = tracer
        self.heartbeat = heartbeat
        count = formula.names.size()
        for index in range(count):
            self.variables.push_back(
                Variable(formula.levels[index], 0, 0, 0, formula.universal[index], 1)
            )
            self.levels = max(self.levels, formula.levels[index])
        self.values.resize(2 * count)
        self.unit_steps.resize(count)
        self.watches.resize(4 * count)
        self.arena.resize(FIRST_CONSTRAINT)


def store(
    s: State, player: cython.int, literals: cython.p_const_int, size: cython.int, step: int64_t
) -> cython.int:
    """Append a constraint to the arena, unwatched. Pointers into the arena become invalid."""
    reference = s.arena.size()
    if reference + footprint(size) > UNBOUNDED:
        with cython.gil:
            raise MemoryError
    s.arena.resize(reference + footprint(size))
    header = constraint(s, reference)
    header[0] = Constraint(step, size, 2, s.statistics.backtracks, 0, player, False)
    if size:
        memcpy(literals_of(header), literals, size * cython.sizeof(cython.int))
    return reference


def attach(s: State, reference: cython.int) -> cython.int:
    """Watch the first two literals, which must be a pair as `propagate` defines it."""
    header = constraint(s, reference)
    literals = literals_of(header)
    if header.size > 1:
        s.watches[2 * literals[0] + header.player].push_back(Watch(reference, literals[1]))
        s.watches[2 * literals[1] + header.player].push_back(Watch(reference, literals[0]))
    return 0
