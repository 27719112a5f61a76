"""An attempt by counterexample-guided expansion, whose proofs go on with rewrites of their own."""

from __future__ import annotations

from qsolve.engines.cegar.refutation import Refutation
from qsolve.proof.fresh_names import fresh_names
from qsolve.scheduling.attempt import Attempt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qformats.formula import Formula
    from qformats.trace_writer import TraceWriter


class CegarAttempt(Attempt):
    def write_own_steps(self, writer: TraceWriter, formula: Formula) -> int:
        snapshot = self.snapshot
        names = snapshot.fresh_names if snapshot else fresh_names(formula)
        if self.answer:
            return self.engine.responses.write_proof(writer, names)
        numbers = snapshot.numbers if snapshot else range(1, formula.clause_count + 1)
        last = snapshot.last_number if snapshot else formula.clause_count
        return Refutation(self.engine.instances, writer, names, numbers, last).write()
