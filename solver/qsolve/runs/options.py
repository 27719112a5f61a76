"""The one table of options, gathered from the engines, and the record that it gives."""

from __future__ import annotations

from qsolve.base.options import RUN_OPTIONS
from qsolve.base.records import record
from qsolve.engines.kinds import KINDS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.engines.protocol import Kind

GROUPS = {"the run": RUN_OPTIONS} | {kind.name: kind.options for kind in KINDS if kind.options}
TABLE = {option.name: option for group in GROUPS.values() for option in group}

# Programs may give these by position, so they keep their places. All others follow them.
_FIRST_FIELDS = """
    preprocess qbce qbce_max_literals qbce_max_occurrences learning qu long_distance pure_literals
    plain_qrp seed jobs early_search effort preserve_gates units pure_elimination reduction
    equivalences chain_constants sat_constants gate_substitution gate_rewriting gate_merging
    subsumption self_subsumption blocked_elimination hidden_literals covered_literals
    variable_elimination binary_elimination depth_monotonic expansion resolution_paths
    trivially_true trivially_false sat_finish blocked_literals qrat_clauses qrat_literals qrat_plus
    pseudo_dependencies gate_lifting fixed_responses yielding_responses
"""
FIELDS = list(dict.fromkeys([*_FIRST_FIELDS.split(), *TABLE]))

if TYPE_CHECKING:
    from qsolve.base.options import Settings
else:
    Settings = record("Settings", {name: TABLE[name].default for name in FIELDS})


class Options(Settings):
    """How to solve. There is a field for each option of docs/options.md."""

    __slots__ = ()

    def effective(self) -> Options:
        """These options, validated, and less what `plain_qrp` and `engines` rule out."""
        for name, value in zip(self._fields, self, strict=True):
            TABLE[name].check(value)
        changes: dict = {}
        if self.engines:
            chosen = self.kinds()
            changes = {s: False for kind in KINDS if kind not in chosen for s in kind.switches}
            changes["engines"] = ",".join(kind.name for kind in chosen)
        if self.plain_qrp:
            changes |= {name: row.plain for name, row in TABLE.items() if row.plain is not None}
        return self._replace(**changes) if changes else self

    def kinds(self) -> list[Kind]:
        """The engines that may run."""
        if not self.engines:
            return KINDS
        known = [kind.name for kind in KINDS]
        given = self.engines.split(",") if isinstance(self.engines, str) else self.engines
        names = [name.strip() for name in given]
        for name in names:
            if name not in known:
                raise ValueError(f"engines must be among {', '.join(known)}, not {name!r}")
        return [kind for kind in KINDS if kind.name in names]
