"""Names for the variables that a proof adds."""

from __future__ import annotations

from qsolve.base.options import LARGEST_NUMBER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from qformats.formula import Formula


def fresh_names(formula: Formula) -> Iterator[int]:
    """Numbers above the formula's; should they run out, the unused ones below."""
    largest = formula.largest_variable
    yield from range(largest + 1, LARGEST_NUMBER + 1)
    used = set(formula.variables)
    yield from (name for name in range(1, largest) if name not in used)
