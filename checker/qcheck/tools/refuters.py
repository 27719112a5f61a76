"""Where the proof that a strategy wins comes from. Nothing here is trusted."""

from __future__ import annotations

from qcheck.rules.verdict import Rejection
from qformats.errors import FormatError
from qformats.source import PROOF_ALLOWANCE, open_source, source_name
from qformats.trace_reader import read_trace_from

TYPE_CHECKING = False
if TYPE_CHECKING:
    from os import PathLike

    from qcheck.rules.defeats import Defeats
    from qformats.trace import Trace


class Refuter:
    """It reads the proof at `path`, or without one has a SAT solver search."""

    def __init__(self, path: str | PathLike[str] | None) -> None:
        self.searches = path is None
        self.source = "the SAT solver's proof" if path is None else source_name(path)
        self._path = path
        self._trace: Trace | None = None

    def refute(self, defeats: Defeats) -> Trace | list[int]:
        try:
            found = self._find(defeats) if self._trace is None else self._trace
        except FormatError as error:
            rejection = Rejection("format", error.cause)
            rejection.line = error.line or None
            raise rejection from None
        if isinstance(found, list) or found.format != "qrat":
            return found
        from qcheck.tools.qrat_files import with_hints

        return with_hints(defeats.formula, found, False, False)

    def _find(self, defeats: Defeats) -> Trace | list[int]:
        if self._path is None:
            from qcheck.tools.plays import search

            return search(defeats, self.source)
        with open_source(self._path, PROOF_ALLOWANCE) as stream:
            self._trace = read_trace_from(stream, self.source)
        return self._trace
