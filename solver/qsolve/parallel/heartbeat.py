"""One heartbeat for several threads, by which any of them can stop the others."""

from __future__ import annotations

from _thread import get_ident

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

POLL_SECONDS = 0.01  # between the beats of a thread that waits


class Over(BaseException):
    """Raised by the heartbeat, in every thread, once the answer is known or the run has ended."""


class Heartbeat:
    """For races and their engines. It leads to none of them, so that they can be freed."""

    def __init__(self, own: Callable[[], object]) -> None:
        self.own = own  # is called only in the thread that made this
        self.is_over = False
        self.failure: BaseException | None = None  # a helper's; whoever raises it must clear it
        self._thread = get_ident()

    def __call__(self) -> None:
        if self.is_over:
            raise Over
        if get_ident() == self._thread:
            self.own()

    def help_with(self, work: Callable[[], object]) -> None:
        """The life of a helper thread. If its work fails, that stops all others."""
        try:
            work()
        except Over:
            pass
        except BaseException as failure:
            self.failure, self.is_over = failure, True
