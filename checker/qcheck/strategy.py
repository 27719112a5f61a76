"""Checks a strategy that is a file, or a circuit in memory."""

from __future__ import annotations

from qcheck.checking import as_problem, check, with_notes
from qcheck.rules.strategy_rules import judge
from qcheck.tools.refuters import Refuter
from qformats.aiger import Circuit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from os import PathLike

    from qcheck.rules.verdict import Verdict
    from qformats.formula import Formula
    from qformats.reading import Problem

__all__ = ["check_strategy"]


def check_strategy(
    formula: Formula | Problem,
    strategy: Circuit | str | PathLike[str],
    *,
    expect: bool | None = None,
    proof: str | PathLike[str] | None = None,
) -> Verdict:
    """Check a circuit, or the AIGER file at a path, as a winning strategy for the formula.

    Given a Problem, a file's symbols are read as the names that the formula's file uses.
    `proof` is the file that shows it to win; without one, a SAT solver looks for such a proof.
    `expect` refuses a strategy for the other answer. A wrong or malformed strategy gives a verdict.
    A file that cannot be read raises OSError.
    """
    if not isinstance(strategy, Circuit):
        return check(formula, strategy, expect=expect, format="aiger", proof=proof)
    problem = as_problem(formula)
    last_variable = problem.formula.declared_variables
    verdict = judge(problem, strategy, expect, True, last_variable, Refuter(proof))
    return with_notes(verdict, problem.formula)
