"""What an option is, and those that belong to no engine. runs/options.py gathers them all."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    # The fields of Options, for the layers below it. scripts/options_table.py writes the stub.
    from qsolve.base.settings import Settings as Settings

LARGEST_NUMBER = 2**31 - 1  # of a variable, and of an option
MOST_JOBS = 256


class Option:
    """A row of the table behind the command line, the library, the manual and the random tests.

    The default gives the type: a switch, a number from `least` to `most`, or a word. `plain` is the
    value that plain QRP forces, if any. A `common` option is shown by --help. A word is
    called `metavar` there.
    """

    def __init__(
        self,
        name: str,
        default: bool | int | str,
        help: str,
        *,
        choices: tuple[str, ...] = (),
        least: int = 0,
        most: int = LARGEST_NUMBER,
        plain: bool | str | None = None,
        common: bool = False,
        metavar: str = "LIST",
        commands: tuple[str, ...] = ("qsolve",),
    ) -> None:
        self.name = name
        self.default = default
        self.help = help
        self.choices = choices
        self.least = least
        self.most = most
        self.plain = plain
        self.common = common
        self.metavar = metavar
        self.commands = commands
        self.flag = "--" + name.replace("_", "-")

    @property
    def shown_default(self) -> str:
        if isinstance(self.default, bool):
            return "on" if self.default else "off"
        return str(self.default) or ("all" if self.metavar == "LIST" else "none")

    def check(self, value: object) -> None:
        """Raises ValueError, whose message begins with the option's name."""
        if self.choices and value not in self.choices:
            raise ValueError(f"{self.name} must be one of {', '.join(self.choices)}, not {value!r}")
        if isinstance(value, int) and not self.least <= value <= self.most:
            raise ValueError(
                f"{self.name} must be between {self.least} and {self.most}, not {value}"
            )


RUN_OPTIONS = [
    Option(
        "engines", "", "run just these engines, joined by commas; see --list-engines", common=True
    ),
    Option(
        "jobs",
        1,
        "use so many cores; auto takes all that the process may use",
        least=1,
        most=MOST_JOBS,
        common=True,
    ),
    Option(
        "parts",
        0,
        "split the formula into so many parts at once, and solve only those; 0 splits when cores "
        "are left over, and 1 never",
        most=2**12,
    ),
    Option("scheduler", "", "solve parts on the Dask cluster there", metavar="ADDRESS"),
    Option("journal", "", "keep the finished parts there, and go on from them", metavar="FILE"),
    Option("scopes", True, "solve the independent scopes of a circuit one by one"),
    Option("seed", 0, "vary the first decisions; the same seed gives the same run"),
    Option(
        "disk_allowance",
        0,
        "engines start afresh once their proof steps would take so many MB; 0 for a slowly "
        "growing amount",
    ),
    Option("early_search", True, "let the engines run before and during preprocessing"),
    Option(
        "plain_qrp",
        False,
        "keep to the QRP that other tools read; turns off preprocessing, QBCE, "
        "QU- and long-distance resolution",
    ),
]
