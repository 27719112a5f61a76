"""Cube and conquer: hands parts to a pool, cancels what no longer matters, and joins the proofs."""

from __future__ import annotations

from collections.abc import Callable
from io import BytesIO
from typing import IO

from qformats import joined
from qformats.formula import Formula
from qformats.qdimacs_writer import write_qdimacs
from qformats.version import VERSION
from qsolve.base.accounts import Accounts
from qsolve.parallel.ledger import Ledger
from qsolve.parallel.part import Order, Outcome, Terms, follow
from qsolve.parallel.pools import Pool
from qsolve.parallel.tree import Node, Tree

NAME = "parts"


class Conquest:
    """Once it has the answer, it stands where a winning attempt would."""

    name = NAME

    def __init__(
        self,
        formula: Formula,
        terms: Terms,
        ledger: Ledger,
        least_parts: int,
        log: Callable[[str], object],
        heartbeat: Callable[[], object],
    ) -> None:
        self.tree = Tree(least_parts)
        self._formula = formula
        self._terms = terms
        self._ledger = ledger
        self._log = log
        self._heartbeat = heartbeat
        self._running: dict[Order, Node] = {}
        self._accounts = Accounts()

    def __str__(self) -> str:
        return f"the split into {self.tree.parts} parts"

    @property
    def is_decided(self) -> bool:
        return self.tree.root.answer is not None

    @property
    def answer(self) -> bool:
        return bool(self.tree.root.answer)

    def advance(self, pool: Pool) -> BaseException | None:
        """Take in the reports and give out orders, without waiting. Returns a part's failure."""
        for order, outcome, chunks in pool.reports():
            part = self._running.pop(order)
            if isinstance(outcome, BaseException):
                return outcome
            if outcome is None:
                self.tree.put_back(part)
                continue
            self._ledger.record(order.path, outcome, chunks)
            self._accounts.credit(NAME, outcome.statistics, outcome.seconds)
            self._take(part, outcome, pool)
        workers = pool.workers()
        while len(self._running) < workers and (due := self.tree.next_order(workers)):
            part, order = due
            if known := self._ledger.recall(order.path):
                self._accounts.credit(NAME, {"parts_recalled": 1})
                self._take(part, known, pool)
            else:
                self._running[order] = part
                pool.submit(order)
        return None

    def accounts(self) -> Accounts:
        accounts, tree = Accounts(), self.tree
        counters = {"parts": tree.parts, "parts_done": tree.done}
        accounts.credit(NAME, counters | {"percent_decided": int(100 * tree.decided)})
        accounts.include(self._accounts)
        accounts[NAME].counters.pop("proof_steps", None)  # not all of those are in the proof
        return accounts

    def write_proof(self, formula: Formula, trace: IO[bytes], binary: bool) -> int:
        """Returns the number of steps in the parts' own traces."""
        trace.write(joined.heading(self.answer))
        pending, steps = [self.tree.root], 0
        while pending:
            node = pending.pop()
            if node.path is not None and node.outcome:
                letter = joined.REWRITES if node.sides else joined.TRACE
                steps += self._ledger.write_item(letter, node.path, trace)
                self._heartbeat()
            if node.sides and (side := node.winning_side()) is not None:
                trace.write(joined.item(joined.DECIDE, _literal(node, side)))
                pending.append(node.sides[side])
            elif node.sides:
                trace.write(joined.item(joined.BOTH, abs(node.variable)))
                pending += reversed(node.sides)
        trace.flush()
        return steps

    def opening_move(self, formula: Formula) -> list[int]:
        """The winner's first splits and the move of the part below, repaired for each cube."""
        kind = "e" if self.answer else "a"
        if formula.outermost[0] != kind:
            return []
        cubes: list[tuple[int, ...]] = []
        node = self.tree.root
        while node.sides:
            cubes += [()] if node.path is not None else []
            if (side := node.winning_side()) is None:
                break
            cubes[-1] += (_literal(node, side),)
            node = node.sides[side]
        move = node.outcome.move if node.outcome else []
        stages = list(follow(self._formula, tuple(cubes), self._terms.options, self._heartbeat))
        earlier = [self._formula, *(rest for _, rest in stages)]
        for index in reversed(range(len(stages))):
            is_theirs = earlier[index].outermost[0] == kind
            snapshot = stages[index][0]
            move = (
                snapshot.opening_move([*cubes[index], *move], earlier[index]) if is_theirs else []
            )
        return move

    def _take(self, part: Node, outcome: Outcome, pool: Pool) -> None:
        tree = self.tree
        tree.report(part, outcome)
        if outcome.answer is None:
            self._log(f"a part is split into {2 ** len(outcome.variables)}")
        else:
            state = f"{tree.done} done, {tree.open_parts} open, {tree.decided:.1%} decided"
            self._log(f"a part is {str(outcome.answer).lower()}; {state}")
        for order in [order for order, node in self._running.items() if not node.is_open]:
            del self._running[order]
            pool.cancel(order)


def key_of(formula: Formula, terms: Terms) -> str:
    """What a part's outcome depends on, besides its path."""
    import hashlib  # only now, since it prints tracebacks if memory is too short to load it

    write_qdimacs(formula, text := BytesIO())
    settings = VERSION, terms.options._replace(jobs=1), terms.is_traced
    return hashlib.sha256(repr(settings).encode() + text.getvalue()).hexdigest()


def _literal(node: Node, side: int) -> int:
    return -abs(node.variable) if side else abs(node.variable)
