"""The cheap techniques that leave gates whole, for a formula that all engines are yet to see."""

from __future__ import annotations

from qsolve.preprocessing import TECHNIQUES
from qsolve.preprocessing.schedule import Preprocessor
from qsolve.preprocessing.store.snapshot import Snapshot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from qformats.formula import Formula
    from qsolve.base.options import Settings
    from qsolve.proof.spool import Spool

GENTLE = ("units", "pure_elimination", "reduction", "equivalences")


def simplify_gently(
    formula: Formula,
    options: Settings,
    new_spool: Callable[[], Spool | None],
    heartbeat: Callable[[], object],
) -> Snapshot:
    """Its steps hold in both directions."""
    off: dict = {name: False for name in TECHNIQUES if name not in GENTLE}
    options = options._replace(preserve_gates=False, keep_outermost=False, **off)
    preprocessor = Preprocessor(formula, options, new_spool, heartbeat)
    preprocessor.simplify()
    snapshot = Snapshot(preprocessor.store)
    preprocessor.bench.release()
    return snapshot
