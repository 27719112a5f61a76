"""Preprocessing that returns to a stage in a long run, with larger budgets and learned clauses."""

from __future__ import annotations

from qsolve.preprocessing import NAME
from qsolve.preprocessing.schedule import Preprocessor
from qsolve.preprocessing.store.snapshot import Snapshot
from qsolve.preprocessing.techniques.lemmas import take_in

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence

    from qsolve.base.accounts import Accounts
    from qsolve.base.options import Settings
    from qsolve.proof.spool import Spool
    from qsolve.proof.tracer import Tracer

    Lemmas = tuple[Tracer, list[tuple[int, list[int]]]]

LONGEST_LEMMA = 3  # longer ones seldom subsume anything, and stand in the way of eliminations
LEMMA_SHARE = 0.25  # of the formula's clauses, at most, for the same reason; units always come
BYTES_PER_LITERAL = 100  # in the store, in a snapshot, and in an engine that loads it
WORTHWHILE = 0.95  # a stage is new only with at most this share of the variables or universals


class Return(Preprocessor):
    """One more pass from `base`, whose budgets are `scale` times the first's.

    Expansion gets at most `ticks`, and stops short of `room` bytes.
    """

    def __init__(
        self,
        base: Snapshot,
        options: Settings,
        new_spool: Callable[[], Spool | None],
        heartbeat: Callable[[], object],
        scale: int,
        ticks: int,
        room: int,
    ) -> None:
        options = options._replace(effort=options.effort * scale)
        super().__init__(base.formula, options, new_spool, heartbeat, base)
        self.scale = scale
        self.most_expansion_ticks = ticks
        self.most_literals = room // BYTES_PER_LITERAL
        self._origin = base
        self._lemma_count = 0

    def accounts(self) -> Accounts:
        accounts = super().accounts()
        accounts.credit(NAME, {"returns": 1, "lemmas_taken": self._lemma_count})
        return accounts

    def learn_from(self, lemmas: Callable[[int], Lemmas]) -> None:
        """Take in what an engine on the base has learned. It must come before `stages`."""
        formula = self._origin.formula
        if formula.universal_count and not self.options.qrat_plus:  # which their proofs need
            return
        tracer, offered = lemmas(LONGEST_LEMMA)
        distinct = {frozenset(literals): (step, literals) for step, literals in offered}
        clauses = sorted(distinct.values(), key=lambda lemma: len(lemma[1]))
        units = sum(len(literals) == 1 for _, literals in clauses)
        del clauses[units + int(LEMMA_SHARE * formula.clause_count) :]
        take_in(self.store, formula, list(self._origin.numbers), tracer, clauses)
        self._lemma_count += len(clauses)

    def stages(self, most_copies: int) -> Iterator[Snapshot | int]:
        """Only the last stage, and only if it differs enough from the base to be worth a search."""
        last = self._origin
        for step in super().stages(most_copies):
            if isinstance(step, Snapshot):
                last = step
            else:
                yield step
        if last.is_decided or _is_smaller(_sizes(last), _sizes(self._origin)):
            yield last


def _sizes(stage: Snapshot) -> tuple[int, int]:
    return stage.formula.variable_count, stage.formula.universal_count


def _is_smaller(new: Sequence[int], old: Sequence[int]) -> bool:
    return any(now < WORTHWHILE * before for now, before in zip(new, old, strict=True))
