# cython: infer_types=True
"""The compiled side of incremental solving: a formula that changes, and a search for each call.

Variables keep their indices and all calls share one tracer, in which input clauses are steps like
any other. So a learned constraint, and its derivation, can be used for as long as it holds.
"""

from collections.abc import Callable, Sequence
from typing import IO

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.engines.qcdcl.carry import Carry, ResumedSearch, discard, pack
from cython.cimports.qsolve.engines.qcdcl.matrix import NOBODY
from cython.cimports.qsolve.proof.tracer import Tracer, derive

from qformats.trace_writer import TraceWriter
from qsolve.proof.spool import Spool
from qsolve.proof.steps import Amendments, write_steps

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.base.options import Settings


@cython.final
@cython.cclass
class IncrementalSearch:
    formula: Formula
    tracer: Tracer
    carry: Carry
    steps: vector[int64_t]  # by clause
    current = cython.declare(ResumedSearch, visibility="readonly")
    fewest_clauses: cython.int  # since the last search
    cubes_are_void: cython.bint

    def __init__(self, spool: Spool | None) -> None:
        self.formula = Formula()
        self.tracer = Tracer(0, spool)
        self.tracer.bases.push_back(0)
        self.carry = Carry()

    def set_prefix(self, blocks: Sequence[tuple[str, Sequence[int]]]) -> None:
        """The blocks alternate and hold all variables.

        New variables do cubes no harm. But a cube may have been resolved on a universal that is
        now assumed, or lean on an existential that is no longer outermost.
        """
        formula = self.formula
        leans = self.carry.audit.leans
        for level, (kind, block) in enumerate(blocks, 1):
            for name in block:
                index = formula.index_of(name)
                if index and formula.universal[index]:
                    self.cubes_are_void |= kind == "e"
                elif index and formula.levels[index] == 1 and leans:
                    self.cubes_are_void |= (level, kind) != (1, "e")
        for _, block in blocks:
            for name in block:
                if not formula.index_of(name):
                    formula.bind(name, False)
        formula.universal_level.resize(1)
        for kind, block in blocks:
            formula.universal_level.push_back(kind == "a")
            for name in block:
                formula.levels[formula.index_of(name)] = formula.universal_level.size() - 1
                formula.universal[formula.index_of(name)] = kind == "a"

    def add_clause(self, clause: Sequence[int]) -> None:
        formula = self.formula
        codes = cython.declare(vector[cython.int])
        for literal in clause:
            codes.push_back(formula.code_of(literal))
        start = formula.literals.size()
        formula.add_clause(codes.data(), codes.size())
        size = formula.literals.size() - start
        self.steps.push_back(
            derive(self.tracer, formula.literals.data() + start, size, cython.NULL, 0)
        )
        self.tracer.bases[self.steps.back()] = self.steps.size()
        self.carry.audit.added.push_back(self.tracer.call + 1)

    def keep_clauses(self, count: cython.size_t) -> None:
        """Remove all clauses but the first so many."""
        if count < self.steps.size():
            self.formula.literals.resize(self.formula.starts[count])
            self.formula.starts.resize(count + 1)
            self.formula.tautology.resize(count)
            self.steps.resize(count)
            self.carry.audit.added.resize(count + 1)
            self.carry.audit.unblocked.resize(count + 1)
            self.fewest_clauses = min(self.fewest_clauses, count)

    def begin(
        self,
        assumptions: Sequence[int],
        own_level: cython.bint,
        lasting: cython.int,
        options: "Settings",
        heartbeat: Callable[[], object],
    ) -> None:
        """Make the `current` search. With `own_level`, level 1 is that of assumed universals.

        The first `lasting` clauses will never be removed.
        """
        last = self.current
        if last is not None and last.prepared and last.state.first_learned:
            pack(last.state, last.order, self.carry)
        self.current = last = None
        discard(self.carry, self.tracer, self.fewest_clauses, self.cubes_are_void)
        self.fewest_clauses = self.steps.size()
        self.carry.audit.leans &= not self.cubes_are_void
        self.cubes_are_void = False
        self.carry.audit.lasting = lasting
        self.tracer.call += 1

        self.carry.assumptions.clear()
        for literal in assumptions:
            self.carry.assumptions.push_back(self.formula.code_of(literal))
        search = ResumedSearch(self.formula, options, self.tracer, heartbeat)
        search.carry = self.carry
        search.state.input_steps.assign(self.steps.begin(), self.steps.end())
        search.state.frozen_level = 1
        search.state.assumed_level = own_level
        self.current = search

    def final_literals(self) -> list[int]:
        """The literals that the last search's final constraint says are enough for the winner."""
        resolvent = self.current.analysis.resolvent
        return [
            self.formula.literal_of(code ^ 1) for code in resolvent.touched if resolvent.holds[code]
        ]

    def write_proof(
        self, answer: bool, assumptions: Sequence[int], trace: IO[bytes], binary: bool
    ) -> int:
        """Prove the last answer for the formula with a unit clause for each assumption."""
        chain = cython.declare(vector[int64_t])
        chain.push_back(self.current.last_step)
        for literal in () if answer else set(assumptions).intersection(self.final_literals()):
            code: cython.int = self.formula.code_of(literal)
            chain.push_back(derive(self.tracer, cython.address(code), 1, cython.NULL, 0))
        last_step = derive(self.tracer, cython.NULL, 0, chain.data(), chain.size())
        self.formula.declared_variables = self.formula.largest_variable
        self.formula.declared_clauses = self.steps.size() + len(assumptions)
        writer = TraceWriter(trace, self.formula, binary)
        amendments = self._amendments(assumptions) if answer else None
        try:
            steps = write_steps(writer, self.tracer, self.formula, answer, last_step, amendments)
        finally:
            self.tracer.resume()
        writer.finish(answer)
        return steps

    def _amendments(self, assumptions: Sequence[int]) -> Amendments:
        formula, matrix = self.formula, self.current.matrix
        removals = [
            (matrix.numbers[matrix.disposed[disposal.first]], disposal.literal)
            for disposal in matrix.disposals
            if disposal.candidate != NOBODY and not disposal.time
        ]
        assumed = {formula.code_of(literal) for literal in assumptions}
        for literal in self.final_literals():
            code = formula.code_of(literal)
            if formula.levels[code >> 1] == 1 and not formula.universal[code >> 1]:
                assumed.add(code)
        return Amendments(formula, removals, sorted(assumed), self.carry.audit.added)
