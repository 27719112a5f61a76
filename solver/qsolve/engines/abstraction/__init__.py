"""Abstraction on the formula's circuit, for any prefix.

What it learns is about gates, such as the state of a game, and so holds wherever that state recurs.
"""

from __future__ import annotations

from qsolve.base.options import Option
from qsolve.engines.circuit_entries import circuit_entries, has_two_players
from qsolve.engines.protocol import TURN, Kind, Place

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.engines.protocol import Engine, Task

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


KIND = Kind(
    "abstraction",
    "a SAT solver for each block, on the gates that it finds in the clauses",
    needs="a QBF with a universal variable, and no --plain-qrp or --no-abstraction",
    suits=lambda form, options: options.abstraction and has_two_players(form, options),
    options=OPTIONS,
    switches=["abstraction"],
    without_strategy=["shared_instances"],
    entries=circuit_entries(_start, Place(6 * TURN, 5 * TURN), pays=lambda form: True),
)
