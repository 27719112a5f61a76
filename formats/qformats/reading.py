"""Reads a formula in any of the formats, which are told apart by their content."""

from __future__ import annotations

import io

from qformats.doubts import Doubts
from qformats.qdimacs import _Parser
from qformats.source import look_ahead, open_source, plain_content, source_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from os import PathLike

    from qformats.formula import Formula
    from qformats.qcir.prenexing import PrenexCircuit

__all__ = ["Problem", "parse_formula", "read_formula"]

_HEAD = 1 << 16
_QCIR_STARTS = (b"#", b"free", b"exists", b"forall", b"output")


class Problem:
    """A formula, and what its file calls the variables.

    `names` is None if the file uses the formula's own numbers. For QCIR it gives the names by
    number, and leaves out the variables that the translation added.
    """

    __slots__ = ("_circuit", "formula", "names")

    def __init__(
        self,
        formula: Formula,
        names: dict[int, str] | None = None,
        circuit: PrenexCircuit | None = None,
    ) -> None:
        self.formula = formula
        self.names = names
        self._circuit = circuit

    def gates(self) -> dict[int, tuple[str, list[int]]]:
        """By number, inputs first: each gate's kind (and, or, xor or ite) and input literals."""
        return self._circuit.gates if self._circuit else {}

    def gate_names(self) -> dict[str, int]:
        """The names of all of the file's gates, each with the number that stands for it.

        That is 0 for a gate that is unused, copied, or has a quantifier gate in or below it.
        """
        return self._circuit.gate_names if self._circuit else {}

    def __repr__(self) -> str:
        return f"<Problem: {self.formula!r}>"

    def named(self, literals: Iterable[int]) -> list[int] | list[str]:
        """The literals as the file writes them, without those of variables that it lacks."""
        names = self.names
        if names is None:
            return list(literals)
        return [("-" if x < 0 else "") + names[abs(x)] for x in literals if abs(x) in names]


def read_formula(
    path: str | PathLike[str],
    strict: bool = False,
    warn: Callable[[str], object] | None = None,
    *,
    by_grammar: bool = False,
) -> Problem:
    """Read a QDIMACS or QCIR file, compressed or not; "-" is standard input.

    What is doubtful is reported to `warn`, or is an error if `strict`. Malformed input raises
    FormatError. `by_grammar` passes over the compiled reader of QDIMACS.
    """
    with open_source(path) as stream:
        return _read(stream, Doubts(source_name(path), strict, warn), by_grammar)


def parse_formula(
    data: bytes,
    strict: bool = False,
    warn: Callable[[str], object] | None = None,
    source: str = "<bytes>",
) -> Problem:
    """Read from memory, as read_formula would from a file called `source`."""
    with plain_content(io.BytesIO(data), source) as stream:
        return _read(stream, Doubts(source, strict, warn), by_grammar=False)


def _read(stream: io.BufferedReader, doubts: Doubts, by_grammar: bool) -> Problem:
    head, stream = look_ahead(stream, _HEAD)
    if head.lstrip()[:6].lower().startswith(_QCIR_STARTS):
        from qformats.qcir.clauses import to_formula
        from qformats.qcir.prenexing import prenex
        from qformats.qcir.syntax import parse_circuit

        circuit = prenex(parse_circuit(stream.read(), doubts))
        return Problem(to_formula(circuit), circuit.names, circuit)
    if by_grammar:
        from qformats.qdimacs_grammar import parse_by_grammar

        return Problem(parse_by_grammar(stream.read(), doubts))
    return Problem(_Parser(stream, doubts.source).parse(doubts))
