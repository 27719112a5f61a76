"""Finds the scopes in a circuit's clauses, and makes a tree of cases from them.

Once the output is propagated, a conjunction of closed scopes falls into components. A disjunction
does so without its own clause, which is then the last one.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate

from qformats.formula import Formula
from qformats.halves import Components
from qsolve.preprocessing.gentle import simplify_gently
from qsolve.preprocessing.store.snapshot import Snapshot
from qsolve.proof.spool import Spool
from qsolve.scopes.cases import Case, Either, Halved, Leaf, Simplified, Split

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.base.options import Settings

LEAST_LITERALS = 200  # of a half; smaller scopes cost less together than a run for each
MOST_SHARED = 4  # variables outside the scopes; each doubles the work
DEEPEST = 64  # halvings within each other; each copies all that it halves


class Planner:
    def __init__(
        self,
        options: Settings,
        new_spool: Callable[[], Spool | None],
        heartbeat: Callable[[], object],
    ) -> None:
        self._options = options._replace(units=True, equivalences=False)  # keeps the last clause
        self._new_spool = new_spool
        self._heartbeat = heartbeat

    def finds_scopes(self, formula: Formula) -> bool:
        return self._falls_apart(formula) or self._shares_little(formula)

    def plan(self, formula: Formula) -> Case:
        """The whole formula stays in the race if what its scopes share has to be enumerated."""
        if self._falls_apart(formula):
            return self._case(formula, 0, 0)
        return Either(formula, [Leaf(formula), self._case(formula, 0, MOST_SHARED)])

    def _case(self, formula: Formula, depth: int, splits: int) -> Case:
        if depth == DEEPEST:
            return Leaf(formula)
        if halved := self._halved(formula, depth):
            return halved
        snapshot = self._simplified(formula)
        rest = snapshot.formula
        if snapshot.is_decided:
            return Leaf(formula)
        if halved := self._halved(rest, depth):
            return Simplified(formula, snapshot, halved)
        if not splits:
            return Leaf(formula)
        name = min(rest.outermost[1])
        sides = [self._case(rest.under([x]), depth + 1, splits - 1) for x in (name, -name)]
        return Simplified(formula, snapshot, Split(rest, name, sides))

    def _halved(self, formula: Formula, depth: int) -> Halved | None:
        self._heartbeat()
        if not (found := _best_cut(formula)):
            return None
        components, has_link, bound = found
        halves = (components.half(bound, is_first, True) for is_first in (True, False))
        sides = [self._case(half, depth + 1, 0) for half in halves]
        return Halved(formula, components, has_link, bound, sides)

    def _falls_apart(self, formula: Formula) -> bool:
        snapshot = self._simplified(formula)
        return not snapshot.is_decided and _best_cut(snapshot.formula) is not None

    def _shares_little(self, formula: Formula) -> bool:
        """The variables of the file's own prefix have the first numbers."""
        first = range(1, MOST_SHARED + 1)
        return any(self._falls_apart(formula.under(sign * x for x in first)) for sign in (1, -1))

    def _simplified(self, formula: Formula) -> Snapshot:
        return simplify_gently(formula, self._options, self._new_spool, self._heartbeat)


def _best_cut(formula: Formula) -> tuple[Components, bool, int] | None:
    """The most even one that leaves each half a universal variable, by preference with no link."""
    total = formula.literal_count
    for has_link in (False, True):
        components = Components(formula, has_link)
        sizes = components.sizes()
        games = [place for place, (_, _, has_universal) in enumerate(sizes) if has_universal]
        sums = list(accumulate(literals for _, literals, _ in sizes))
        places = range(games[0], games[-1]) if games else range(0)
        smaller, place = max(((min(sums[x], total - sums[x]), x) for x in places), default=(-1, 0))
        if smaller >= LEAST_LITERALS:
            return components, has_link, sizes[place][0]
    return None
