"""What the scheduler knows of an engine.

A folder of engines/ describes its engine in a Kind, which is cheap to import. Its entries say
on which forms of the formula the engine wants turns, and each of them starts an Engine.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from typing import Any, Protocol

    from qformats.formula import Formula
    from qformats.trace_writer import TraceWriter
    from qsolve.base.options import Option, Settings
    from qsolve.preprocessing.store.snapshot import Snapshot
    from qsolve.proof.spool import Spool

    class Engine(Protocol):
        """One engine at work on one form. A method that raises MemoryError retires it.

        For long runs it may have two more methods, which are called between turns. `gauges()`
        gives Gauges. `lemmas(longest)` gives its Tracer, whose inputs are the form's clauses, and
        a list of the clauses of at most so many literals that it has learned, each as its step and
        its literals. They must rest on resolution and reduction alone, without a merge.
        """

        @property
        def conflicts(self) -> int:
            """How much it has used of the conflicts that `run` allowed."""

        @property
        def is_exhausted(self) -> bool:
            """Whether it is not worth another turn."""

        def run(self, ticks: int, conflicts: int) -> bool | None:
            """Go on for about so many ticks and at most so many conflicts. Is the form true?"""

        def write_proof(self, writer: TraceWriter) -> int:
            """Once it has an answer: write the steps that prove it, and return their number."""

        def opening_move(self) -> list[int]:
            """Once it has an answer: values for the outermost block, if its player has won."""

        def statistics(self) -> dict[str, int]:
            """Its counters. Another thread may ask at any time."""


TURN = 5_000_000  # ticks, some tens of milliseconds: long enough to refill the caches
UNLIMITED = 2**60
DEEP = 4  # universal blocks; with so many, a formula is mostly a game, and falls to a search
USUAL_ALLOWANCE = 2**27  # bytes, for an engine that is started outside a race
# The derivation of a lemma is copied into the proof through memory, and stays on disk. So an engine
# offers only those that it had before its clauses' steps outgrew its allowance, or so many bytes.
LEMMA_HISTORY = 2**28


class Gauges:
    """What an engine has counted of itself. It must be the same with and without a trace.

    held        the bytes of memory that its work has piled up, beyond the form itself
    history     the bytes of proof steps that this work rests on, or would if it were traced
    progress    how much of its search space it has ruled out, as a sum that only grows; it
                stays 0 if the engine has no such measure
    unit        names the measure; attempts of one engine are compared only if theirs is the same
    keenness    the part of its turns that it asks for, which is less where it is unlikely to win
    """

    def __init__(
        self,
        held: int = 0,
        history: int = 0,
        progress: float = 0.0,
        unit: str = "",
        keenness: float = 1.0,
    ) -> None:
        self.keenness = keenness
        self.held = held
        self.history = history
        self.progress = progress
        self.unit = unit


class Form:
    """The formula as it was given, or with a snapshot, as a stage of preprocessing left it."""

    def __init__(self, formula: Formula, snapshot: Snapshot | None = None, stage: int = 0) -> None:
        self.formula = formula
        self.snapshot = snapshot
        self.name = f"stage {stage}" if snapshot else "the input"
        self.is_decided = bool(snapshot and snapshot.is_decided)

    @property
    def is_deep(self) -> bool:
        return not self.formula.is_dqbf and self.formula.universal_blocks >= DEEP

    def numbering(self) -> tuple[Sequence[int], int, Iterator[int]]:
        """To go on with rewrites: the clauses' numbers, the last one used, and unused names."""
        if self.snapshot:
            return self.snapshot.numbers, self.snapshot.last_number, self.snapshot.fresh_names
        from qsolve.proof.fresh_names import fresh_names

        count = self.formula.clause_count
        return range(1, count + 1), count, fresh_names(self.formula)


class Task:
    """All that an engine starts with.

    `new_spool` gives scratch space for proof steps, or None if no proof is wanted. `heartbeat` must
    be called every few milliseconds, and stops the run by raising. `allowance` gives the bytes of
    memory that the engine's work may pile up. That changes between turns, so ask once in each.
    """

    def __init__(
        self,
        form: Form,
        options: Settings,
        new_spool: Callable[[], Spool | None],
        heartbeat: Callable[[], object],
        allowance: Callable[[], int] = lambda: USUAL_ALLOWANCE,
    ) -> None:
        self.form = form
        self.options = options
        self.new_spool = new_spool
        self.heartbeat = heartbeat
        self.allowance = allowance


class Place:
    """An attempt's ticks for its `first` turn and for `each` round, and options of its own.

    The first turn has at least `per_literal` ticks for each literal of the form.
    """

    def __init__(self, first: int, each: int, per_literal: int = 0, **changes: Any) -> None:
        self.per_literal = per_literal
        self.first = first
        self.each = each
        self.changes = changes


class Entry:
    """A line of the schedule. It is offered each stage in turn, and takes one for each place.

    `start` may still decline, with None. The other settings:

    wanted      whether to take a form that suits the engine
    on_input    it is offered only the input, and once: when the first stage is reached
    opens       likewise, but before preprocessing, unless that will remove much of a large input
    is_lazy     it is on the input and sets itself up in its turns, so a spare core may start it
    renews      once its places are taken, a new attempt replaces the one in the last
    settles     it is likely to finish at once, so it gets a first turn even in qprep
    runs_last   in each round, it comes after those that lack this
    """

    def __init__(
        self,
        start: Callable[[Task], Engine | None],
        *places: Place,
        label: str = "",
        wanted: Callable[[Form, Settings], object] = lambda form, options: True,
        on_input: bool = False,
        opens: bool = False,
        is_lazy: bool = False,
        renews: bool = False,
        settles: bool = False,
        runs_last: bool = False,
    ) -> None:
        self.start = start
        self.places = places
        self.label = label
        self.wanted = wanted
        self.on_input = on_input or opens or is_lazy
        self.is_lazy = is_lazy
        self.opens = opens
        self.renews = renews
        self.settles = settles
        self.runs_last = runs_last


class Kind:
    """An engine as users and the scheduler meet it.

    `suits` says whether it can work on a form, and `needs` says that in words. `switches` are the
    options to turn off when the engine is not chosen. `without_strategy` are those to turn off
    because their proofs may hold no strategy.
    """

    def __init__(
        self,
        name: str,
        summary: str,
        needs: str,
        suits: Callable[[Form, Settings], bool],
        entries: Sequence[Entry],
        options: Sequence[Option] = (),
        switches: Sequence[str] = (),
        without_strategy: Sequence[str] = (),
    ) -> None:
        self.name = name
        self.summary = summary
        self.needs = needs
        self.suits = suits
        self.entries = entries
        self.options = options
        self.switches = switches
        self.without_strategy = without_strategy


def is_asked_for(options: Settings, pays: bool = True) -> bool:
    """Of an engine beside the search: it is named, or else it `pays` and preprocessing is on."""
    return bool(options.engines or (options.preprocess and pays))
