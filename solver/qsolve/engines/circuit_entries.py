"""The lines of the schedule for an engine that works on the circuit."""

from __future__ import annotations

from qsolve.engines.protocol import Entry, is_asked_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from qsolve.base.options import Settings
    from qsolve.engines.protocol import Engine, Form, Place, Task


def has_two_players(form: Form, options: Settings) -> bool:
    """And the proof may hold rewrites, which all those on a circuit need."""
    formula = form.formula
    return not formula.is_dqbf and not options.plain_qrp and formula.universal_count > 0


def circuit_entries(
    start: Callable[[Task], Engine], place: Place, pays: Callable[[Form], bool]
) -> list[Entry]:
    """On the input, whose gates are whole. If they are given, that is before preprocessing."""

    def entry(is_circuit: bool) -> Entry:
        def is_wanted(form: Form, options: Settings) -> bool:
            return form.formula.is_circuit == is_circuit and is_asked_for(options, pays(form))

        return Entry(start, place, wanted=is_wanted, is_lazy=True, opens=is_circuit)

    return [entry(is_circuit=False), entry(is_circuit=True)]
