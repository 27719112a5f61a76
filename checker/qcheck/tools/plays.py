"""Searches for a play that beats a strategy, or else for a proof that there is none.

Nothing here is trusted. The SAT solver gets a process of its own: it aborts when memory runs out,
and python-sat's handler of SIGINT jumps out of it from whichever thread gets the signal.
"""

from __future__ import annotations

import os
import time
from ctypes import CDLL
from shutil import copyfileobj
from tempfile import TemporaryFile

from qcheck.rules.children import Child
from qformats.source import plain_content
from qformats.trace_reader import read_trace_from

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO, Any

    from qcheck.rules.defeats import Defeats
    from qformats.trace import Trace

_SLICE = 0.25  # seconds of solving between two looks at whether anyone still waits, roughly
_EMPTY_CLAUSE = b"a\0"
# These take clauses away, and a later assumption brings them back with no step in the proof.
_WITHOUT_ELIMINATION = {"elim": 0, "decompose": 0}


def search(defeats: Defeats, source: str) -> Trace | list[int]:
    """A refutation of their formula in DRAT, or else a model."""
    try:
        from pysat.solvers import Cadical195
    except ImportError as error:
        if isinstance(error, ModuleNotFoundError):
            raise
        raise MemoryError from error  # the library is there, but no room to map it
    parent, child = os.getpid(), Child()
    with TemporaryFile() as proof:
        try:
            child.start(lambda: _solve(Cadical195(with_proof=True), defeats, proof, parent))
            model: list[int] | None = child.result()
        finally:
            child.end()
        if model is not None:
            return model
        proof.seek(0)
        with plain_content(proof, source) as stream:
            return read_trace_from(stream, source, "qrat")


def _solve(solver: Any, defeats: Defeats, proof: IO[bytes], parent: int) -> list[int] | None:
    """Skolem functions are tried clause by clause, and each that holds helps with the rest."""
    clauses, questions = defeats.formula.clauses, [[1]]
    if defeats.answer:
        solver.configure(_WITHOUT_ELIMINATION)
        game = clauses[defeats.first_clause - 1 :][: defeats.clause_count]
        questions = [clause[:1] for clause in game if not _is_evident(clause)]
        clauses.pop()
    solver.append_formula(clauses)
    for assumptions in questions:
        if _is_satisfiable(solver, assumptions, parent):
            return list(solver.get_model())
    CDLL(None).fflush(None)  # python-sat flushes the proof only to turn it into text, slowly
    solver.prfile.seek(0)
    copyfileobj(solver.prfile, proof)
    proof.write(_EMPTY_CLAUSE)
    proof.flush()
    return None


def _is_evident(clause: list[int]) -> bool:
    """Propagation refutes its selector; a call would take time in proportion to the formula."""
    return 1 in clause


def _is_satisfiable(solver: Any, assumptions: list[int], parent: int) -> bool:
    conflicts = 32
    while os.getppid() == parent:
        started = time.process_time()
        solver.conf_budget(conflicts)
        outcome: bool | None = solver.solve_limited(assumptions)
        if outcome is not None:
            return outcome
        if time.process_time() - started < _SLICE:
            conflicts *= 2
    raise ProcessLookupError("nobody waits for the answer")
