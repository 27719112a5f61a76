# cython: infer_types=True
"""The outline of a proof that a strategy wins, taken down while the strategy is extracted.

It cannot be written out at once: signals are defined only later, and Skolem functions are proved
right from the trace's end to its start. notes.pxd explains the fields.
"""

from __future__ import annotations

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libcpp.algorithm import reverse
from cython.cimports.libcpp.vector import vector

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cython.cimports.qsolve.strategy.notes import FORGETS, GIVEN, SOUGHT


class Notes:
    def __init__(self, clause_count: int) -> None:
        """The first facts are the formula's clauses: given if it is false, and else to be shown."""
        for _ in range(clause_count):
            self.known.push_back(self.new_fact())
        self.conclusion = self.new_fact()
        self.rungs.resize(1)

    def new_fact(self) -> cython.int:
        if self.facts == INT_MAX:
            raise MemoryError
        self.facts += 1
        return self.facts

    def cite(self, supports: cython.pointer[vector[cython.int]]) -> cython.int:
        self.supports.insert(self.supports.end(), supports.begin(), supports.end())
        return 0

    def commit(self, kind: cython.int, fact: cython.int) -> cython.int:
        if kind in (GIVEN, SOUGHT):
            self.sought.push_back(self.words.size())
        elif self.is_backward:
            self.behind.push_back(self.words.size())
        else:
            self.ahead.push_back(self.words.size())
        if self.guard and kind != FORGETS:
            self.terms.push_back(self.guard)
        fact = fact or self.new_fact()
        self.words.push_back(kind)
        self.words.push_back(fact)
        self.words.push_back(self.terms.size())
        self.words.push_back(self.supports.size())
        self.words.insert(self.words.end(), self.terms.begin(), self.terms.end())
        self.words.insert(self.words.end(), self.supports.begin(), self.supports.end())
        self.terms.clear()
        self.supports.clear()
        return fact

    def end_block(self) -> cython.int:
        reverse(self.behind.begin() + self.block, self.behind.end())
        self.block = self.behind.size()
        return 0

    def new_rung(self) -> cython.int:
        if self.rungs.size() >= cython.cast(cython.size_t, INT_MAX // 2):
            raise MemoryError
        self.rungs.resize(self.rungs.size() + 1)
        return self.rungs.size() - 1

    def join(
        self, early: cython.int, late: cython.int, supports: cython.pointer[vector[cython.int]]
    ) -> cython.int:
        rung = early
        if not supports.empty():
            rung = self.new_rung()
            self.rungs[early].parent = rung
            for place in range(supports.size()):
                self.rungs[rung].supports[place] = supports[0][place]
            supports.clear()
        self.rungs[late].parent = rung
        return rung
