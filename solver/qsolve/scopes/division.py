"""Works on the leaves of a tree of cases in turns, until its root has an answer.

The leaf with the fewest ticks goes next, so a hard scope cannot hide an easy one that decides.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator
from contextlib import suppress
from dataclasses import dataclass, replace
from tempfile import SpooledTemporaryFile
from threading import Condition, Thread
from typing import IO, Any

from qformats import joined
from qformats.formula import Formula
from qformats.trace_writer import TraceWriter
from qsolve.base.accounts import Accounts
from qsolve.parallel.heartbeat import POLL_SECONDS, Heartbeat, Over
from qsolve.parallel.ledger import Ledger
from qsolve.parallel.part import CHUNK_BYTES, Outcome, Terms, chunks_of
from qsolve.parallel.threads import start_threads
from qsolve.scopes.cases import Case, Either, Leaf, Rewrites

NAME = "scopes"
MOST_BEGUN = 16  # leaves at a time, unless there are more jobs; each holds a whole race


@dataclass(eq=False)
class _Work:
    """A leaf that has been begun."""

    leaf: Leaf
    run: Any  # runs.run.Run, which is a layer above
    rounds: Generator[bool | None, None, None]
    trace: IO[bytes] | None
    is_busy: bool = False


class Division:
    """Once it has the answer, it stands where a winning attempt would. `close` must be called."""

    name = NAME

    def __init__(
        self,
        root: Case,
        terms: Terms,
        scratch: str | None,
        heartbeat: Callable[[], object],
        log: Callable[[str], object] | None,
    ) -> None:
        self._root = root
        self._scratch = scratch
        self._heartbeat = Heartbeat(heartbeat)
        self._log = log or (lambda line: None)
        self._parents: dict[Case, Case] = {}
        self._numbers: dict[Case, int] = {}  # of the leaves, for the ledger
        self._waiting: deque[Leaf] = deque()
        self._begun: list[_Work] = []
        self._adopt(root)
        self._jobs = terms.options.jobs
        self._room = max(min(len(self._waiting), MOST_BEGUN), self._jobs)
        self._terms = replace(terms, options=terms.options._replace(jobs=self._room))  # for memory
        self._whole = root.children[0] if isinstance(root, Either) else None
        self._ticks = 0  # of all other leaves
        self._accounts = Accounts()
        self._changed = Condition()  # guards all of the above
        self._ledger = Ledger("", scratch, "")

    def __str__(self) -> str:
        return f"the division into {len(self._numbers)} scopes"

    @property
    def answer(self) -> bool:
        return bool(self._root.answer)

    def solve(self) -> None:
        self._log(f"{self} begins")
        helpers: list[Thread] = []
        try:
            count = min(self._jobs, len(self._waiting)) - 1
            start_threads(lambda: self._heartbeat.help_with(self._work), count, helpers)
            with suppress(Over):
                self._work()
            if self._heartbeat.failure and self._root.answer is None:
                raise self._heartbeat.failure
        finally:
            self._heartbeat.is_over = True
            for helper in helpers:
                helper.join()
            self._heartbeat.failure = None  # its traceback leads back here
            while self._begun:
                self._end(self._begun[-1])

    def accounts(self) -> Accounts:
        accounts = Accounts()
        accounts.include(self._accounts)
        for work in list(self._begun):
            accounts.include(work.run.accounts())
        accounts["proof"].counters.pop("proof_steps", None)  # not all of those are in the proof
        accounts.credit(NAME, {NAME: len(self._numbers)})
        return accounts

    def write_proof(self, formula: Formula, trace: IO[bytes], binary: bool) -> int:
        """Returns the number of steps in the leaves' own traces."""
        trace.write(joined.heading(self.answer))
        pending, steps = [self._root], 0
        while pending:
            self._heartbeat.own()
            case = pending.pop()
            for item in case.items():
                if isinstance(item, bytes):
                    trace.write(item)
                else:
                    self._record(0, Outcome(None), self._rewritten(item, binary))
                    self._copy(joined.REWRITES, 0, trace)
            if isinstance(case, Leaf):
                steps += self._copy(joined.TRACE, self._numbers[case], trace)
            pending += reversed(case.needed)
        trace.flush()
        return steps

    def opening_move(self, formula: Formula) -> list[int]:
        return self._root.opening_move()

    def close(self) -> None:
        self._ledger.close()

    def _work(self) -> None:
        while self._root.answer is None:
            self._heartbeat()
            with self._changed:
                if not (work := self._next()):
                    self._changed.wait(POLL_SECONDS)
                    continue
                work.is_busy = True
            before = work.run.ticks
            answer = next(work.rounds)
            if answer is not None and self._opens_with(work.leaf, answer):
                work.run.complete_witness()
            with self._changed:
                work.is_busy = False
                self._ticks += 0 if work.leaf is self._whole else work.run.ticks - before
                if answer is not None and self._is_open(work.leaf):
                    self._settle(work, answer)
                self._changed.notify_all()
        self._heartbeat.is_over = True

    def _next(self) -> _Work | None:
        """The whole formula, if it takes part, gets as many ticks as all the scopes together."""
        for work in [each for each in self._begun if not each.is_busy]:
            if not self._is_open(work.leaf):
                self._end(work)
        while self._waiting and len(self._begun) < self._room:
            if self._is_open(leaf := self._waiting.popleft()):
                self._begin(leaf)

        def age(work: _Work) -> float:
            if work.leaf is self._whole:
                return -1 if work.run.ticks < self._ticks else float("inf")
            return work.run.ticks

        return min((work for work in self._begun if not work.is_busy), key=age, default=None)

    def _begin(self, leaf: Leaf) -> None:
        terms = self._terms
        run = terms.make_run(leaf.formula, terms.options, self._heartbeat, terms.conflict_limit)
        trace = self._new_file() if terms.is_traced else None
        rounds = run.decide_in_rounds(trace, terms.is_binary, self._scratch)
        self._begun.append(_Work(leaf, run, rounds, trace))

    def _settle(self, work: _Work, answer: bool) -> None:
        case: Case = work.leaf
        work.leaf.answer, work.leaf.move = answer, work.run.witness
        outcome = Outcome(answer, statistics=work.run.statistics)
        self._record(self._numbers[case], outcome, work.trace)
        self._log(f"scope {self._numbers[case]} is {str(answer).lower()}, by {work.run.engine}")
        while case.answer is not None and (parent := self._parents.get(case)):
            if newcomer := parent.take(case):
                self._parents[newcomer] = parent
                self._adopt(newcomer)
                self._waiting.rotate()  # it may be all that the answer waits for
            case = parent

    def _adopt(self, case: Case) -> None:
        if isinstance(case, Leaf):
            self._numbers[case] = len(self._numbers) + 1
            self._waiting.append(case)
        for child in case.children:
            self._parents[child] = case
            self._adopt(child)

    def _is_open(self, case: Case) -> bool:
        while case.answer is None and (parent := self._parents.get(case)):
            if case not in parent.children:
                return False
            case = parent
        return case.answer is None

    def _opens_with(self, leaf: Leaf, answer: bool) -> bool:
        """Whether the whole formula's opening move could need the leaf's."""
        kind, block = self._root.formula.outermost
        return (kind == "e") == answer and not set(leaf.formula.outermost[1]).isdisjoint(block)

    def _end(self, work: _Work) -> None:
        self._begun.remove(work)
        work.rounds.close()
        work.run.close()
        if work.trace:
            work.trace.close()
        self._accounts.include(work.run.accounts())

    def _new_file(self) -> IO[bytes]:
        return SpooledTemporaryFile(CHUNK_BYTES, dir=self._scratch)

    def _rewritten(self, rewrites: Rewrites, binary: bool) -> IO[bytes]:
        formula, write = rewrites
        write(writer := TraceWriter(file := self._new_file(), formula, binary))
        writer.finish(None)
        return file

    def _record(self, number: int, outcome: Outcome, trace: IO[bytes] | None) -> None:
        self._ledger.record(((number,),), outcome, chunks_of(trace))

    def _copy(self, letter: str, number: int, trace: IO[bytes]) -> int:
        return self._ledger.write_item(letter, ((number,),), trace)
