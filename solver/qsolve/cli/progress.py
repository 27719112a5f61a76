"""The progress line that a terminal shows during a long run."""

from __future__ import annotations

import sys
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping

    from rich.progress import Progress

QUIET_SECONDS = 1.0
REDRAW_SECONDS = 0.1
SHOWN = ("decisions", "conflicts", "solutions", "restarts")


class ProgressLine:
    """Draws on standard error if that is a terminal, and leaves nothing there when closed."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        on_terminal = sys.stderr is not None and sys.stderr.isatty()
        self._next_draw = self._started + QUIET_SECONDS if on_terminal else float("inf")
        self._display: Progress | None = None

    def is_due(self) -> bool:
        return time.monotonic() >= self._next_draw

    def draw(self, statistics: Mapping[str, int]) -> None:
        if self._display is None:
            from rich.console import Console
            from rich.progress import Progress, SpinnerColumn

            self._display = Progress(
                SpinnerColumn(),
                "{task.description}",
                console=Console(stderr=True),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
            )
            self._display.add_task("")
            self._display.start()
        now = time.monotonic()
        counts = "  ".join(f"{statistics.get(name, 0):,} {name}" for name in SHOWN)
        if "parts" in statistics:
            done, share = statistics["parts_done"], statistics["percent_decided"]
            counts = f"{done:,} parts done  {share}% decided  {counts}"
        description = f"{now - self._started:.0f} s  {counts}"
        self._display.update(self._display.task_ids[0], description=description, refresh=True)
        self._next_draw = now + REDRAW_SECONDS

    def close(self) -> None:
        if self._display is not None:
            self._display.stop()
