"""Counterexample-guided expansion, for formulas with one universal block.

One response can answer exponentially many of the moves for which a search needs a cube each.
"""

from __future__ import annotations

from qsolve.base.options import Option
from qsolve.engines.protocol import TURN, Entry, Kind, Place, is_asked_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.base.options import Settings
    from qsolve.engines.protocol import Engine, Form, Task

CIRCUIT_SHARE = 0.25  # of the clauses must look like definitions, or yielding only costs time
OPTIONS = [
    Option(
        "fixed_responses", True, "after preprocessing, answer each universal move with fixed values"
    ),
    Option(
        "yielding_responses",
        True,
        "on the input, answer each universal move with values that follow gates",
    ),
]
SWITCHES = [option.name for option in OPTIONS]
OPTIONS += [
    Option("thrifty_responses", True, "once many fixed responses are needed, look for better ones"),
    Option("herbrand_proofs", False, "refute instances by a longer proof that holds a strategy"),
]


def _start(task: Task, yielding: bool) -> Engine | None:
    from qsolve.engines.cegar.engine import Cegar
    from qsolve.engines.cegar.layers import Layers
    from qsolve.engines.cegar.ordering import arrange_like_a_circuit

    formula = task.form.formula
    layers = Layers(formula, task.heartbeat)
    if yielding and arrange_like_a_circuit(layers) < CIRCUIT_SHARE * formula.clause_count:
        return None
    return Cegar(task, layers, yielding)


def _suits(form: Form, options: Settings) -> bool:
    formula = form.formula
    return not formula.is_dqbf and not options.plain_qrp and formula.universal_blocks == 1


KIND = Kind(
    "cegar",
    "counterexample-guided expansion, for a formula with one block of universal variables",
    needs="one block of universal variables, one of its kinds of response, and no --plain-qrp",
    suits=_suits,
    options=OPTIONS,
    switches=SWITCHES,
    without_strategy=SWITCHES,
    entries=[
        # On the input, whose gates are whole. Abstraction mostly does the same sooner.
        Entry(
            lambda task: _start(task, yielding=True),
            Place(3 * TURN, TURN // 2),
            label="yielding responses",
            wanted=lambda form, options: options.yielding_responses and is_asked_for(options),
            on_input=True,
        ),
        Entry(
            lambda task: _start(task, yielding=False),
            Place(5 * TURN, 5 * TURN // 2),
            label="fixed responses",
            wanted=lambda form, options: options.fixed_responses and is_asked_for(options),
        ),
    ],
)
