"""Elimination of all variables with binary decision diagrams, for a prefix of any depth.

Its cost depends on the size of some functions, not on the number of moves. So it decides formulas
about arithmetic and other narrow circuits, where every engine that tries moves needs too many.
"""

from __future__ import annotations

from qsolve.base.options import Option
from qsolve.engines.protocol import TURN, Entry, Kind, Place, is_asked_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.base.options import Settings
    from qsolve.engines.protocol import Engine, Form, Task

MOST_LITERALS = 1_000_000  # loading a larger formula would take all the ticks that a win needs
MOST_UNIVERSALS = 2000  # of a DQBF, whose proof lists them for each node
OPTIONS = [Option("bdd", True, "eliminate the variables with binary decision diagrams")]


def _start(task: Task) -> Engine:
    from qsolve.engines.bdd.engine import Eliminator

    return Eliminator(task)


def _has_few_universals(form: Form) -> bool:
    return not form.formula.is_dqbf or form.formula.universal_count <= MOST_UNIVERSALS


def _suits(form: Form, options: Settings) -> bool:
    return options.bdd and not options.plain_qrp and _has_few_universals(form)


def _entry(place: Place, is_deep: bool = False, is_dqbf: bool = False) -> Entry:
    def is_wanted(form: Form, options: Settings) -> bool:
        is_small = form.formula.literal_count <= MOST_LITERALS
        fits = (form.is_deep, form.formula.is_dqbf) == (is_deep, is_dqbf)
        return fits and is_asked_for(options, is_small)

    return Entry(_start, place, wanted=is_wanted, on_input=True, opens=is_dqbf)


KIND = Kind(
    "bdd",
    "elimination with binary decision diagrams, innermost variable first",
    needs=f"a QBF or at most {MOST_UNIVERSALS} universals, and no --plain-qrp or --no-bdd",
    suits=_suits,
    options=OPTIONS,
    switches=["bdd"],
    entries=[
        _entry(Place(TURN, 3 * TURN)),
        _entry(Place(TURN, TURN), is_deep=True),
        _entry(Place(TURN, 4 * TURN), is_dqbf=True),
    ],
)
