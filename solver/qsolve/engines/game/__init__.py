"""Game-tree search on the formula's circuit, for a deep prefix with few inputs in each block.

It tries all moves of a ply at once, and keeps its lemmas in trees in place of watch lists.
"""

from __future__ import annotations

from qsolve.base.options import Option
from qsolve.engines.protocol import TURN, Entry, Kind, Place

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.base.options import Settings
    from qsolve.engines.protocol import Engine, Form, Task

OPTIONS = [
    Option("game", True, "recover the gates, and search a deep prefix as a game tree"),
    Option("grounding", True, "expand two last blocks that only replay the game, to get positions"),
]


def _start(task: Task) -> Engine:
    from qsolve.engines.game.engine import Game
    from qsolve.engines.on_circuit import OnCircuit

    return OnCircuit(task, Game)


def _suits(form: Form, options: Settings) -> bool:
    if form.formula.is_dqbf or options.plain_qrp:
        return False
    return options.game and form.formula.universal_count > 0


def _is_wanted(form: Form, options: Settings) -> bool:
    """Without preprocessing there is only the search, unless the engines are named."""
    return bool(options.engines or (options.preprocess and form.is_deep))


KIND = Kind(
    "game",
    "game-tree search on the gates that it finds in the clauses",
    needs="a QBF with a universal variable, and no --plain-qrp or --no-game",
    suits=_suits,
    options=OPTIONS,
    switches=["game"],
    # On the input, whose gates are whole.
    entries=[Entry(_start, Place(4 * TURN, 7 * TURN), wanted=_is_wanted, on_input=True)],
)
