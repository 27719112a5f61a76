"""Game-tree search on the formula's circuit, for a deep prefix with few inputs in each block.

It tries all moves of a ply at once, and keeps its lemmas in trees in place of watch lists.
"""

from __future__ import annotations

from qsolve.base.options import Option
from qsolve.engines.circuit_entries import circuit_entries, has_two_players
from qsolve.engines.protocol import TURN, Kind, Place

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.engines.protocol import Engine, Task

OPTIONS = [
    Option("game", True, "recover the gates, and search a deep prefix as a game tree"),
    Option("grounding", True, "expand two last blocks that only replay the game, to get positions"),
]


def _start(task: Task) -> Engine:
    from qsolve.engines.game.engine import Game
    from qsolve.engines.on_circuit import OnCircuit

    return OnCircuit(task, Game)


KIND = Kind(
    "game",
    "game-tree search on the gates that it finds in the clauses",
    needs="a QBF with a universal variable, and no --plain-qrp or --no-game",
    suits=lambda form, options: options.game and has_two_players(form, options),
    options=OPTIONS,
    switches=["game"],
    entries=circuit_entries(_start, Place(4 * TURN, 7 * TURN), pays=lambda form: form.is_deep),
)
