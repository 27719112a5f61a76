"""Preprocessing as the race sees it: a source of forms, which takes time and may run dry."""

from __future__ import annotations

from qsolve.base.accounts import Accounts
from qsolve.engines.protocol import Form
from qsolve.preprocessing import NAME, TECHNIQUES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Sequence

    from qsolve.engines.protocol import Task
    from qsolve.preprocessing.returning import Lemmas
    from qsolve.preprocessing.schedule import Preprocessor
    from qsolve.preprocessing.store.snapshot import Snapshot


class Stages:
    def __init__(self, announces: bool, log: Callable[[Form], object]) -> None:
        """If it `announces` them, the techniques have counters before any of them has run."""
        self.best: Snapshot | None = None  # the most useful form that the first pass has reached
        self.latest: Form | None = None
        self.count = 0
        self.ticks = 0  # of the last pass that has ended
        self._log = log
        self._accounts = Accounts()
        self._working: Preprocessor | None = None
        self._announces = announces

    def of(self, task: Task, most_copies: int) -> Generator[Form | int, None, None]:
        """One pass over the input. Yields each stage, and while it expands the ticks spent since.

        A DQBF is expanded to a QBF if that takes at most so many copies of its existentials.
        """
        from qsolve.preprocessing.schedule import Preprocessor

        with self._accounts[NAME]:
            working = Preprocessor(task.form.formula, task.options, task.new_spool, task.heartbeat)
        yield from self._pass(working, most_copies)

    def again(
        self, task: Task, teachers: Sequence[Callable[[int], Lemmas]], scale: int, ticks: int
    ) -> Generator[Form | int, None, None]:
        """Likewise from the task's stage, with the `lemmas` of engines on it. See returning.py."""
        from qsolve.preprocessing.returning import Return

        base, room = task.form.snapshot, task.allowance()
        assert base is not None
        with self._accounts[NAME]:
            working = Return(base, task.options, task.new_spool, task.heartbeat, scale, ticks, room)
            for lemmas in teachers:
                working.learn_from(lemmas)
        return self._pass(working, 0)

    def _pass(self, working: Preprocessor, most_copies: int) -> Generator[Form | int, None, None]:
        is_first, last = not self.count, None
        self._working = working
        steps = working.stages(most_copies)
        try:
            while True:
                with self._accounts[NAME]:
                    step = next(steps, None)
                if step is None:
                    working.finish(last)
                    return
                if isinstance(step, int):
                    yield step
                    continue
                self.count += 1
                self.best = step if is_first else self.best
                self.latest = form = Form(step.formula, step, self.count)
                last = step
                self._log(form)
                yield form
        except MemoryError:
            working.bench.release()
            raise
        finally:
            self.ticks = working.store.ticks
            self._accounts.include(working.accounts())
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
