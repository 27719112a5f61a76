"""Spells a proof out for the verified checker in checker/verified, which searches for nothing.

Nothing here is trusted, and no condition is tested that can be left to that checker.
"""

from __future__ import annotations

from qcheck.rules.cases import Cases
from qcheck.rules.proof import Proof
from qcheck.tools.elaboration.inferences import write_inferences
from qcheck.tools.elaboration.responses import write_responses
from qcheck.tools.elaboration.rewrites import Rewrites
from qcheck.tools.elaboration.tape import Tape
from qformats.joined import BOTH, DECIDE, HALVES, REWRITES, JoinedReader, read_section
from qformats.source import PROOF_ALLOWANCE, open_source, source_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from os import PathLike
    from typing import IO

    from qformats.formula import Formula
    from qformats.trace import Trace


def elaborate(formula: Formula, trace: Trace, stream: IO[bytes]) -> None:
    """Raises Rejection if the trace is too malformed to be spelled out."""
    if trace.answer is None:
        raise ValueError("only a proof of an answer can be elaborated")
    with Tape(stream, formula, trace.answer) as tape:
        _write_trace(tape, Proof(formula, trace, ()))


def elaborate_joined(formula: Formula, path: str | PathLike[str], stream: IO[bytes]) -> None:
    with open_source(path, PROOF_ALLOWANCE) as source:
        reader = JoinedReader(source, source_name(path))
        cases = Cases(formula, reader)
        with Tape(stream, formula, reader.answer) as tape:
            for letter, number in cases:
                if letter == HALVES:
                    tape.halve(cases.formula())
                elif letter in (BOTH, DECIDE):
                    tape.split(letter, number)
                else:
                    trace = read_section(reader.section(), reader.source, reader.line)
                    proof = Proof(cases.formula(), trace, ())
                    tape.restate_levels(proof.formula)
                    if letter == REWRITES:
                        cases.go_on_with(Rewrites(tape, proof, reader.answer).write_all())
                        tape.renumber()
                    else:
                        _write_trace(tape, proof)


def _write_trace(tape: Tape, proof: Proof) -> None:
    rewrites = Rewrites(tape, proof, bool(proof.trace.answer))
    numbers = rewrites.write_before_steps()
    if proof.response_steps:
        write_responses(tape, proof)
        numbers = range(1, proof.formula.clause_count + 1)
    write_inferences(tape, proof, numbers)
