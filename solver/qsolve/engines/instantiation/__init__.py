"""Counterexample-guided instantiation for a DQBF, after Reichl, Slivovsky and Szeider (2021, 2022).

It copies an existential only for the moves at which a conflict needs that. So it takes any DQBF,
however large its full expansion would be, and never gives up.
"""

from __future__ import annotations

from qsolve.base.options import Option
from qsolve.engines.protocol import TURN, Entry, Kind, Place

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.engines.protocol import Engine, Task

OPTIONS = [
    Option("instantiation", True, "in a DQBF, repair candidate functions by counterexamples")
]


def _start(task: Task) -> Engine:
    from qsolve.engines.instantiation.engine import Instantiation

    return Instantiation(task)


KIND = Kind(
    "instantiation",
    "candidate functions that counterexamples repair, for a DQBF",
    needs="a DQBF, and no --no-instantiation",
    suits=lambda form, options: options.instantiation and form.formula.is_dqbf,
    options=OPTIONS,
    switches=["instantiation"],
    entries=[Entry(_start, Place(TURN, 2 * TURN), opens=True)],
)
