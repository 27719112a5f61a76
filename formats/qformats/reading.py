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
    from qformats.qcir.circuit import Circuit
    from qformats.qcir.prenexing import PrenexCircuit

__all__ = ["Problem", "parse_formula", "read_formula"]

_HEAD = 8
_AIGER_STARTS = (b"aag", b"aig")
_QCIR_STARTS = (b"#", b"free", b"exists", b"forall", b"depend", b"henkin", b"output")


class Problem:
    """A formula, and what its file calls the variables.

    `names` is None if the file uses the formula's own numbers. For a circuit it gives the names by
    number, and leaves out the variables that the translation added.
    """

    __slots__ = ("_circuit", "_gate_names", "_gates", "_names", "formula")

    def __init__(
        self,
        formula: Formula,
        names: dict[int, str] | None = None,
        circuit: PrenexCircuit | None = None,
    ) -> None:
        self.formula = formula
        self._names = names
        self._circuit = circuit
        self._gates: dict[int, tuple[str, list[int]]] | None = None
        self._gate_names: dict[str, int] | None = None

    @property
    def names(self) -> dict[int, str] | None:
        """The file's names, by the variables' numbers; None for QDIMACS."""
        if self._names is None and self._circuit:
            self._names = self._circuit.variable_names()
        return self._names

    @names.setter
    def names(self, names: dict[int, str] | None) -> None:
        self._names = names

    def gates(self) -> dict[int, tuple[str, list[int]]]:
        """By number, inputs first: each gate's kind (and, or, xor or ite) and input literals."""
        if self._gates is None:
            self._gates = self._circuit.gates() if self._circuit else {}
        return self._gates

    def gate_names(self) -> dict[str, int]:
        """The names of all of the file's gates, each with the number that stands for it.

        That is 0 for a gate that is unused, copied, or has a quantifier gate in or below it.
        """
        if self._gate_names is None:
            self._gate_names = self._circuit.gate_names() if self._circuit else {}
        return self._gate_names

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
    """Read a (D)QDIMACS, (D)QCIR or QAIGER file, compressed or not; "-" is standard input.

    What is doubtful is reported to `warn`, or is an error if `strict`. Malformed input raises
    FormatError. `by_grammar` passes over the compiled parsers of QDIMACS and QCIR.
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
    skipped_lines = _skip_space(stream)
    head, stream = look_ahead(stream, _HEAD)
    if head.lower().startswith(_QCIR_STARTS):
        if by_grammar:
            from qformats.qcir.grammar import parse_circuit_by_grammar

            circuit = parse_circuit_by_grammar(b"\n" * skipped_lines + stream.read(), doubts.source)
        else:
            from qformats.qcir.parser import parse_circuit

            circuit = parse_circuit(stream, doubts.source, skipped_lines)
        return translate(circuit, doubts)
    if head[:3] in _AIGER_STARTS and head[3:4].isspace():
        from qformats.qcir.qaiger import parse_qaiger

        return translate(parse_qaiger(stream, doubts.source, skipped_lines), doubts)
    if by_grammar:
        from qformats.qdimacs_grammar import parse_by_grammar

        return Problem(parse_by_grammar(b"\n" * skipped_lines + stream.read(), doubts))
    return Problem(_Parser(stream, doubts.source, skipped_lines).parse(doubts))


def _skip_space(stream: io.BufferedReader) -> int:
    """Takes the white space from the stream's start, however long, and counts its line ends."""
    lines, last = 0, b""
    while count := len(ahead := stream.peek()) - len(ahead.lstrip()):
        space = stream.read(count)
        lines += space.count(b"\n") + space.count(b"\r") - (last + space).count(b"\r\n")
        last = space[-1:]
    return lines


def translate(circuit: Circuit, doubts: Doubts) -> Problem:
    """The clauses of a circuit that has all its statements."""
    from qformats.qcir.clauses import to_formula
    from qformats.qcir.prenexing import prenex

    circuit.finish(doubts)
    prenexed = prenex(circuit)
    return Problem(to_formula(circuit, prenexed), circuit=prenexed)
