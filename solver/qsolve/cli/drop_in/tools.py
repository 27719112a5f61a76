"""The table of the tools that we stand in for: their flags, and how they print an answer.

A layout is a list of lines. In them, {SAT}, {Satisfiable} and {bit} stand for the answer in that
spelling, and {counts} for the header's two numbers. A line with {literal} is printed for each
literal of the opening move. One with {literals} or {signed}, which puts + before the true ones, is
printed once for each move, and so not at all if the outermost block loses.
"""

from __future__ import annotations

Layout = tuple[str, ...]


class Flag:
    """What one of a tool's flags means here. One that is not listed only tunes, and is ignored.

    `words` are our own arguments, in which {} stands for the value that the flag then takes.
    """

    def __init__(
        self, *words: str, layout: Layout | None = None, valued: bool = False, refusal: str = ""
    ) -> None:
        self.words = words
        self.layout = layout
        self.valued = valued or "{}" in words
        self.refusal = refusal


class Tool:
    """`second` is the meaning of a second argument that is no flag."""

    def __init__(
        self,
        command: str,
        flags: dict[str, Flag],
        layout: Layout = (),
        unknown: str = "UNKNOWN",
        *,
        unknown_status: int = 0,
        aliases: tuple[str, ...] = (),
        second: Flag | None = None,
        version_on_errors: bool = False,
    ) -> None:
        self.command = command
        self.flags = OWN_FLAGS | flags
        self.layout = layout
        self.unknown = unknown
        self.unknown_status = unknown_status
        self.aliases = aliases
        self.second = second
        self.version_on_errors = version_on_errors


TUNING = Flag(valued=True)  # ignored, with the word after it
SECONDS = Flag("--time-limit", "{}")
MEGABYTES = Flag("--memory-limit", "{}")
CERTIFICATE = Flag("--strategy", "-")
PLAIN_TRACE = ("--plain-qrp", "--trace", "-")
OWN_FLAGS = {
    "--time-limit": SECONDS,
    "--memory-limit": MEGABYTES,
    "--trace": Flag("--trace", "{}"),
    "--strict": Flag("--strict"),
    "--force": Flag("--force"),
}
RESULT_LINE = "s cnf {bit} {counts}"
QDIMACS = (RESULT_LINE, "V {literal} 0")

TOOLS = {
    "depqbf": Tool(
        "qsolve",
        {
            "--qdo": Flag(layout=QDIMACS),
            "--trace": Flag(*PLAIN_TRACE),
            "--trace=qrp": Flag(*PLAIN_TRACE),
            "--trace=bqrp": Flag(*PLAIN_TRACE, "--binary"),
            "--max-secs": SECONDS,
            "--max-space": MEGABYTES,
            "--pretty-print": Flag(refusal="to convert a formula, use qprep --no-preprocess"),
            "--deps-only": Flag(refusal="qsolve prints no dependencies"),
            "--print-deps": Flag(refusal="qsolve prints no dependencies"),
        },
        ("{SAT}",),
        second=SECONDS,
        version_on_errors=True,
    ),
    "caqe": Tool(
        "qsolve",
        {
            "--qdo": Flag(layout=(*QDIMACS, "", "c {Satisfiable}")),
            "--partial-assignments": Flag(layout=("V {literals} 0", "c {Satisfiable}")),
            "-c": CERTIFICATE,
            "--preprocessor": TUNING,
        },
        ("c {Satisfiable}",),
        "c Unknown",
        aliases=("caqem", "dcaqe"),
    ),
    "quabs": Tool(
        "qsolve",
        {
            "--partial-assignment": Flag(layout=("V {literals} 0", "r {SAT}")),
            "-c": CERTIFICATE,
            "--preprocessing": TUNING,
        },
        ("r {SAT}",),
        # One caller takes any other line than `r UNSAT` for true, and its inner words for numbers.
        # A third word makes it fail instead.
        "r UNKNOWN result",
    ),
    "qute": Tool(
        "qsolve",
        {
            "--partial-certificate": Flag(layout=("{SAT}", "{literals} 0")),
            "--dependency-learning": TUNING,
            "--enumerate": Flag(refusal="to list winning moves, use qsolve --enumerate"),
        },
        ("{SAT}",),
        "UNDEF",
    ),
    "rareqs": Tool("qsolve", {}, (RESULT_LINE, "V {literals} 0")),
    "qfun": Tool(
        "qsolve",
        {"-e": Flag("--enumerate", "0"), "-i": TUNING},
        (RESULT_LINE, "v {signed} 0"),
    ),
    "cadet": Tool(
        "qsolve",
        {
            "-c": Flag("--strategy", "{}"),
            "--qdimacs_out": Flag(layout=QDIMACS),
            "-e": Flag(refusal="qsolve does not eliminate quantifiers"),
            "-f": Flag(refusal="qsolve gives functions only for a whole formula, with -c"),
        },
        ("{SAT}",),
        unknown_status=30,
    ),
    "bloqqer": Tool(
        "qprep",
        {
            "--partial-assignment": Flag("--keep-outermost"),
            "--partial-assignment=1": Flag("--keep-outermost"),
            "--partial-assignment=0": Flag(),
            "--qrat": Flag(refusal="for a proof that qcheck verifies, use --trace FILE"),
        },
        second=Flag("--output", "{}"),
    ),
    "hqspre": Tool(
        "qprep",
        {
            "--pipe": Flag(),
            "-o": Flag("--output", "{}"),
            "--outfile": Flag("--output", "{}"),
            "--timeout": SECONDS,
        },
    ),
}
