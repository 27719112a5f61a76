"""What a formula file may do only with a warning, because it often means a damaged file."""

from __future__ import annotations

from qformats.errors import FormatError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

__all__: list[str] = []


class Doubts:
    """Passes each doubt about `source` to `warn`, or raises it as a FormatError if `strict`."""

    def __init__(self, source: str, strict: bool, warn: Callable[[str], object] | None) -> None:
        self.source = source
        self.strict = strict
        self.warn = warn

    def check_clause_count(self, line: int, declared: int, found: int) -> None:
        if declared != found:
            self._report(line, f"the header's clause count is {declared}, but the file has {found}")

    def check_open_clause(self, line: int, declared: int, found: int) -> None:
        """For a last clause without its 0, which `found` includes."""
        cause = "the last clause does not end with 0"
        if declared != found:
            raise FormatError(self.source, line, cause)
        self._report(line, cause)

    def report_free_variables(self, line: int, first: int, count: int) -> None:
        others = f" and {count - 1} more are" if count > 1 else " is"
        self._report(line, f"variable {first}{others} free (in no quantifier block)")

    def report_redefinitions(self, line: int, first: str, count: int) -> None:
        others = f" (the first of {count} such lines)" if count > 1 else ""
        self._report(line, f"gate {first} is defined again, differently{others}")

    def _report(self, line: int, cause: str) -> None:
        error = FormatError(self.source, line, cause)
        if self.strict:
            raise error
        if self.warn is not None:
            self.warn(str(error))
