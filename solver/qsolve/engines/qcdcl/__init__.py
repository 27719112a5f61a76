"""Search with clause and cube learning (QCDCL), with a module for each technique.

It suits every QBF, so it runs on the input from the start and on each stage of preprocessing.
"""

from __future__ import annotations

from qsolve.base.options import Option
from qsolve.engines.protocol import TURN, Entry, Kind, Place

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.base.options import Settings
    from qsolve.engines.protocol import Engine, Form, Task

QBCE_MODES = ("off", "inprocess", "dynamic")
LEARNING_MODES = ("qpup", "traditional")
OPTIONS = [
    Option(
        "qbce",
        "dynamic",
        "remove blocked clauses never, before any decision, or under every assignment",
        choices=QBCE_MODES,
        plain="off",
    ),
    Option(
        "qbce_max_literals",
        50,
        "QBCE leaves alone longer clauses, and clauses that resolve with one",
    ),
    Option(
        "qbce_max_occurrences",
        50,
        "QBCE does not block on a literal whose negation occurs more often",
    ),
    Option(
        "learning",
        "qpup",
        "how learning avoids a merge that it may not make; qpup takes polynomial time",
        choices=LEARNING_MODES,
    ),
    Option("qu", True, "resolve clauses on universal variables too", plain=False),
    Option(
        "long_distance",
        True,
        "let resolution merge a variable that is inner to the pivot",
        plain=False,
    ),
    Option("pure_literals", True, "assign variables that have one sign in the remaining clauses"),
]


def start(task: Task) -> Engine:
    from qsolve.engines.qcdcl.engine import Search
    from qsolve.proof.tracer import Tracer

    formula = task.form.formula
    tracer = Tracer(formula.clause_count, task.new_spool())
    search = Search(formula, task.options, tracer, task.heartbeat)
    search.allowance = task.allowance
    return search


def _is_worth_searching(form: Form, options: Settings) -> bool:
    """The input has a search already, and without universals the SAT solver is better."""
    return bool(form.snapshot and (form.formula.universal_count or not options.sat_finish))


def _opening(place: Place, is_circuit: bool) -> Entry:
    def is_wanted(form: Form, options: Settings) -> bool:
        return (form.formula.is_circuit and form.formula.universal_count > 0) == is_circuit

    return Entry(start, place, wanted=is_wanted, opens=True, runs_last=True)


KIND = Kind(
    "qcdcl",
    "search with clause and cube learning, long-distance resolution and dynamic QBCE",
    needs="a QBF",
    suits=lambda form, options: not form.formula.is_dqbf,
    options=OPTIONS,
    entries=[
        # Preprocessing can ruin a formula for the search, so this one goes on beside the others.
        # Its first turn grows with the input, so that loading does not use it up.
        _opening(Place(3 * TURN, 3 * TURN // 4, per_literal=50), is_circuit=False),
        # The engines on gates mostly finish a circuit sooner, unless it is trivial.
        _opening(Place(TURN // 2, 3 * TURN // 4), is_circuit=True),
        Entry(
            start,
            Place(2 * TURN, TURN // 4),  # after the cheap techniques, it is much like the input
            # Heavy preprocessing leaves little to block, and that mostly makes the cubes worse.
            Place(3 * TURN, TURN, qbce="off"),
            Place(TURN, 3 * TURN // 2, qbce="off"),  # an expansion is soon replaced by the next
            wanted=_is_worth_searching,
            renews=True,
            runs_last=True,
        ),
    ],
)
