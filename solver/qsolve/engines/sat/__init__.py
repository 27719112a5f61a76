"""The SAT solver as an engine, for a form without universals. Expansion often leads to one."""

from __future__ import annotations

from qsolve.engines.protocol import TURN, Entry, Kind, Place, is_asked_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.base.options import Settings
    from qsolve.engines.protocol import Engine, Form, Task


def _start(task: Task) -> Engine:
    from qsolve.engines.sat.engine import SatSearch

    return SatSearch(task)


def _suits(form: Form, options: Settings) -> bool:
    return options.sat_finish and not options.plain_qrp and not form.formula.universal_count


def _is_wanted(form: Form, options: Settings) -> bool:
    return is_asked_for(options) or form.snapshot is not None  # a DQBF has one in any case


KIND = Kind(
    "sat",
    "a SAT solver, for a formula without universal variables",
    needs="a formula without universal variables, and no --plain-qrp or --no-sat-finish",
    suits=_suits,
    switches=["sat_finish"],
    # Such a formula is the likeliest to fall, so it gets most of the time.
    entries=[Entry(_start, Place(10 * TURN, 10 * TURN), wanted=_is_wanted, settles=True)],
)
