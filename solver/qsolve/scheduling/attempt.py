"""One engine at work on one form of the formula."""

from __future__ import annotations

from qformats.trace_writer import TraceWriter
from qsolve.engines.protocol import USUAL_ALLOWANCE, Gauges

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO

    from qformats.formula import Formula
    from qsolve.base.options import Settings
    from qsolve.engines.protocol import Engine, Entry, Form, Kind
    from qsolve.proof.spool import Spool

SAMPLE_SPACING = 1.1  # the ticks grow by this factor between samples, so that there are few


class Allowance:
    """An attempt's bytes for this turn. Its engine may hold this, as it leads nowhere else."""

    bytes = USUAL_ALLOWANCE

    def __call__(self) -> int:
        return self.bytes


class Attempt:
    engine: Engine  # from its start until it is retired
    options: Settings  # likewise

    def __init__(self, kind: Kind, entry: Entry, form: Form) -> None:
        self.kind = kind
        self.name = kind.name
        self.entry = entry
        self.form = form
        self.spools: list[Spool] = []
        self.answer = False  # meaningful once the attempt has won
        self.allowance = Allowance()
        self.ticks = 0  # of its turns so far
        self.gauges = Gauges()  # after the last of them
        self.samples = [(0, 0.0)]  # some earlier ticks, each with the progress
        self.stake = 0  # the ticks that it adds to each round, for itself and its rivals
        self.standing = 1.0  # among those; see shares.py

    def __str__(self) -> str:
        label = f" ({self.entry.label})" if self.entry.label else ""
        return f"{self.kind.name}{label} on {self.form.name}"

    def note_turn(self, ticks: int) -> None:
        self.ticks += ticks
        if gauges := getattr(self.engine, "gauges", None):
            self.gauges = gauges()
        if self.ticks > SAMPLE_SPACING * self.samples[-1][0]:
            self.samples.append((self.ticks, self.gauges.progress))

    def release(self) -> None:
        """Give back the memory and the disk space, whoever still holds the attempt."""
        vars(self).pop("engine", None)
        for spool in self.spools:
            spool.close()

    def write_proof(self, formula: Formula, trace: IO[bytes], binary: bool) -> int:
        """Write the whole trace for the input `formula`, and return its number of steps."""
        writer = TraceWriter(trace, formula, binary)
        steps = 0
        if snapshot := self.form.snapshot:
            steps = snapshot.steps
            snapshot.journal.write(writer, steps)
            writer.continue_with(snapshot.formula)
        steps += self.engine.write_proof(writer)
        writer.finish(self.answer)
        return steps

    def opening_move(self, formula: Formula) -> list[int]:
        """Winning values of the input's outermost block; expansion may leave some open."""
        if self.form.snapshot is None:
            return self.engine.opening_move()
        if formula.outermost[0] != ("e" if self.answer else "a"):
            return []
        return self.form.snapshot.opening_move(self.engine.opening_move(), formula)
