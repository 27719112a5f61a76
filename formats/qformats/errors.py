"""The error that every reader raises."""


class FormatError(ValueError):
    """Input that breaks its format or its limits. `line` counts from 1; 0 means the whole file."""

    def __init__(self, source: str, line: int, cause: str) -> None:
        super().__init__(source, line, cause)
        self.source = source
        self.line = line
        self.cause = cause

    def __str__(self) -> str:
        place = f"{self.source}:{self.line}" if self.line else self.source
        return f"{place}: {self.cause}"
