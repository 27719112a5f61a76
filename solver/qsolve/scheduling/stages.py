"""Preprocessing as the race sees it: a source of forms, which takes time and may run dry."""

from __future__ import annotations

from qsolve.base.accounts import Accounts
from qsolve.engines.protocol import Form
from qsolve.preprocessing import NAME, TECHNIQUES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator

    from qsolve.engines.protocol import Task
    from qsolve.preprocessing.schedule import Preprocessor
    from qsolve.preprocessing.store.snapshot import Snapshot


class Stages:
    def __init__(self, announces: bool, log: Callable[[Form], object]) -> None:
        """If it `announces` them, the techniques have counters before any of them has run."""
        self.best: Snapshot | None = None  # the most useful form that the first pass has reached
        self.count = 0
        self._log = log
        self._accounts = Accounts()
        self._working: Preprocessor | None = None
        self._announces = announces

    def of(self, task: Task, most_copies: int) -> Generator[Form | int, None, None]:
        """One pass over the input. Yields each stage, and while it expands the ticks spent since.

        A DQBF is expanded to a QBF if that takes at most so many copies of its existentials.
        """
        from qsolve.preprocessing.schedule import Preprocessor

        is_first = not self.count
        account = self._accounts[NAME]
        with account:
            self._working = Preprocessor(
                task.form.formula, task.options, task.new_spool, task.heartbeat
            )
        steps = self._working.stages(most_copies)
        try:
            while True:
                with account:
                    step = next(steps, None)
                if step is None:
                    return
                if isinstance(step, int):
                    yield step
                    continue
                self.count += 1
                self.best = step if is_first else self.best
                form = Form(step.formula, step, self.count)
                self._log(form)
                yield form
        except MemoryError:
            self._working.bench.release()
            raise
        finally:
            self._accounts.include(self._working.accounts())
            self._working = None

    def accounts(self) -> Accounts:
        """Another thread may ask while the work goes on."""
        accounts = Accounts()
        accounts.include(self._accounts)
        if working := self._working:
            accounts.include(working.accounts())
        elif self._announces and not accounts.counters():
            accounts.credit(NAME, dict.fromkeys(TECHNIQUES, 0))
        return accounts
