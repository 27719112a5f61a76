"""Abstraction on the formula's circuit, for any prefix.

What it learns is about gates, such as the state of a game, and so holds wherever that state recurs.
"""

from __future__ import annotations

from qsolve.base.options import Option
from qsolve.engines.protocol import TURN, Entry, Kind, Place

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.base.options import Settings
    from qsolve.engines.protocol import Engine, Form, Task

OPTIONS = [
    Option("abstraction", True, "recover the gates, and solve the circuit level by level"),
    Option("ties", True, "let a move copy the gate that the circuit compares it with"),
    Option("learned_ties", True, "let a move copy a gate whose value it has long had"),
    Option("shared_instances", True, "expand the last block for each move that it cannot answer"),
]


def _start(task: Task) -> Engine:
    from qsolve.engines.abstraction.engine import Abstraction
    from qsolve.engines.on_circuit import OnCircuit

    return OnCircuit(task, Abstraction)


def _suits(form: Form, options: Settings) -> bool:
    if form.formula.is_dqbf or options.plain_qrp:
        return False
    return options.abstraction and form.formula.universal_count > 0


def _is_wanted(form: Form, options: Settings) -> bool:
    """Without preprocessing there is only the search, unless the engines are named."""
    return bool(options.preprocess or options.engines)


KIND = Kind(
    "abstraction",
    "a SAT solver for each block, on the gates that it finds in the clauses",
    needs="a QBF with a universal variable, and no --plain-qrp or --no-abstraction",
    suits=_suits,
    options=OPTIONS,
    switches=["abstraction"],
    without_strategy=["shared_instances"],
    # On the input, whose gates are whole.
    entries=[Entry(_start, Place(6 * TURN, 5 * TURN), wanted=_is_wanted, on_input=True)],
)
