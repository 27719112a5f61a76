"""Strategies as circuits, and their AIGER files, in ASCII and in binary."""

from __future__ import annotations

import os
from array import array
from itertools import islice

from qformats.errors import FormatError
from qformats.output import ARCHIVE_ENDINGS, atomic_output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
    from typing import IO

    from qformats.aiger_reader import AigerFile

__all__ = ["Circuit", "read_aiger", "write_aiger"]

_OPEN = 1  # between false, 0, and true, 2, so that `min` is conjunction
_LINES_AT_ONCE = 1 << 14
_MOST_DIGITS = 18
RESULT = "result"  # the symbol of the extra output by which CADET and QuAbS give the answer


class Circuit:
    """One player's variables as functions of the other's: an and-inverter graph.

    Node 0 is the constant false, the `inputs` follow in their order, and then the gates. A signal
    is twice a node's number, plus 1 for its negation. `gates` has two signals for each gate, both
    of earlier nodes, and `outputs` has a signal for each of the player's variables.

    >>> circuit = Circuit(inputs=[1, 2], outputs={3: 7}, gates=[2, 4])  # 3 is not (1 and 2)
    >>> circuit.play([1, 2]), circuit.play([-1]), circuit.play([1])
    ([-3], [3], [])
    """

    def __init__(
        self, inputs: Iterable[int], outputs: Mapping[int, int], gates: Iterable[int] = ()
    ) -> None:
        self.inputs = list(inputs)
        self.outputs = dict(outputs)
        self.gates: Sequence[int] = array("I", gates)
        variables = [*self.inputs, *self.outputs]
        if len(set(variables)) < len(variables) or min(variables, default=1) < 1:
            raise ValueError("inputs and outputs must be distinct positive numbers")
        first = 2 * len(self.inputs) + 2
        end = first + len(self.gates)
        if end % 2 or not all(
            all(map(int.__lt__, self.gates[side::2], range(first, end, 2))) for side in (0, 1)
        ):
            raise ValueError("each gate needs two signals of earlier nodes")
        if not all(0 <= signal < end for signal in self.outputs.values()):
            raise ValueError("each output needs the signal of a node")

    def __repr__(self) -> str:
        sizes = f"{len(self.inputs)} inputs, {len(self.outputs)} outputs, {self.gate_count} gates"
        return f"<Circuit: {sizes}>"

    @property
    def gate_count(self) -> int:
        """The number of AND gates."""
        return len(self.gates) // 2

    def operands(self) -> Iterator[tuple[int, int]]:
        """The two signals that each gate reads, gate by gate."""
        signals = iter(self.gates)
        return zip(signals, signals, strict=True)

    def play(self, moves: Iterable[int]) -> list[int]:
        """The player's literals in reply to the opponent's.

        With only some of the opponent's variables given, the reply has those that the circuit
        settles already; for a winning strategy, at least all that are due by then. Literals of
        other variables are ignored, so `moves` can be the whole game so far.
        """
        true = set(moves)
        values = [0, 2]  # by signal
        for variable in self.inputs:
            if variable in true and -variable in true:
                raise ValueError(f"variable {variable} is given both values")
            value = _OPEN + (variable in true) - (-variable in true)
            values += (value, 2 - value)
        for left, right in self.operands():
            value = min(values[left], values[right])
            values += (value, 2 - value)
        return [
            variable if values[signal] else -variable
            for variable, signal in self.outputs.items()
            if values[signal] != _OPEN
        ]


def read_aiger(path: str | os.PathLike[str]) -> Circuit:
    """Read either form, compressed or not; "-" is standard input. Bad files raise FormatError."""
    from qformats.aiger_reader import AigerFile
    from qformats.source import PROOF_ALLOWANCE, open_source, source_name

    with open_source(path, PROOF_ALLOWANCE) as stream:
        return circuit_of(AigerFile(stream, source_name(path)))


def leading_number(symbol: str) -> int | None:
    """The first word of a symbol, if that is a number."""
    word = symbol.partition(" ")[0].partition("\t")[0]
    return int(word) if word.isascii() and word.isdigit() and len(word) <= _MOST_DIGITS else None


def variable_by_number(file: AigerFile, side: str, position: int) -> int | None:
    """A symbol that starts with a number names the variable, and otherwise the literal does."""
    symbol, line = file.symbols.get((side, position), ("", 0))
    if (side, symbol) == ("o", RESULT):
        return None
    literal, literal_line = file.literal(side, position)
    number = leading_number(symbol)
    if number is None:
        number, line = 0 if literal & 1 else literal >> 1, literal_line
    if not number:
        raise FormatError(file.source, line, f"no variable goes with the literal {literal}")
    return number


def circuit_of(
    file: AigerFile,
    variable_of: Callable[[AigerFile, str, int], int | None] = variable_by_number,
    label: Callable[[int], str] = str,
) -> Circuit:
    """`variable_of` gives the variable of each input and output, or None to drop an output."""
    sides: dict[str, dict[int, int]] = {"i": {}, "o": {}}  # positions by variable
    for side, count in (("i", file.input_count), ("o", len(file.outputs))):
        for position in range(count):
            variable = variable_of(file, side, position)
            if variable in sides["i"] or variable in sides["o"]:
                line = file.symbols.get((side, position), file.literal(side, position))[1]
                raise FormatError(file.source, line, f"variable {label(variable)} is listed twice")
            if variable is not None:
                sides[side][variable] = position
    outputs = {variable: file.outputs[position] for variable, position in sides["o"].items()}
    return Circuit(sides["i"], outputs, file.gates)


def write_aiger(
    circuit: Circuit,
    path: str | os.PathLike[str],
    names: Mapping[int, str] | None = None,
    *,
    binary: bool | None = None,
) -> None:
    """Write the file whole or not at all; by default in binary if it is called *.aig.

    Each symbol is its variable's number, followed by a blank and its entry in `names`, if any.
    """
    with atomic_output(path) as stream:
        dump_aiger(circuit, stream, is_binary_name(path) if binary is None else binary, names)


def is_binary_name(path: str | os.PathLike[str]) -> bool:
    stem, ending = os.path.splitext(os.fspath(path).lower())
    return (stem if ending in ARCHIVE_ENDINGS else stem + ending).endswith(".aig")


def dump_aiger(
    circuit: Circuit, stream: IO[bytes], binary: bool, names: Mapping[int, str] | None = None
) -> None:
    body = _binary(circuit, list(circuit.outputs.values())) if binary else _ascii(circuit)
    variables = (*circuit.inputs, *circuit.outputs)
    symbols = (" ".join([str(x), *(names or {}).get(x, "").split()]) for x in variables)
    _dump(stream, body, _symbols(circuit, symbols))


def dump_with_symbols(
    circuit: Circuit, outputs: list[int], symbols: list[str], stream: IO[bytes], binary: bool
) -> None:
    """Write these signals as the outputs, with a symbol for each input and then for each output."""
    body = (_binary if binary else _ascii_in_order)(circuit, outputs)
    _dump(stream, body, _symbols(circuit, symbols))


def _dump(stream: IO[bytes], *parts: Iterator[bytes]) -> None:
    for pieces in parts:
        while chunk := b"".join(islice(pieces, _LINES_AT_ONCE)):
            stream.write(chunk)


def _ascii(circuit: Circuit) -> Iterator[bytes]:
    """In QBFcert's numbering: variable v is literal 2v, so each output has a gate of its own."""
    inputs, outputs, count = circuit.inputs, circuit.outputs, circuit.gate_count
    largest = max([0, *inputs, *outputs])
    yield b"aag %d %d 0 %d %d\n" % (
        largest + count,
        len(inputs),
        len(outputs),
        count + len(outputs),
    )
    for variable in (*inputs, *outputs):
        yield b"%d\n" % (2 * variable)
    literals = array("Q", (2 * variable + sign for variable in (0, *inputs) for sign in (0, 1)))
    gates = range(2 * largest + 2, 2 * (largest + count) + 2)
    literals.extend(gates)
    for gate, (left, right) in zip(gates[::2], circuit.operands(), strict=True):
        yield b"%d %d %d\n" % (gate, literals[left], literals[right])
    for variable, signal in outputs.items():
        yield b"%d %d 1\n" % (2 * variable, literals[signal])


def _ascii_in_order(circuit: Circuit, outputs: list[int]) -> Iterator[bytes]:
    """In the numbering of Circuit."""
    inputs, count = len(circuit.inputs), circuit.gate_count
    yield b"aag %d %d 0 %d %d\n" % (inputs + count, inputs, len(outputs), count)
    for signal in (*range(2, 2 * inputs + 2, 2), *outputs):
        yield b"%d\n" % signal
    for node, (left, right) in enumerate(circuit.operands(), inputs + 1):
        yield b"%d %d %d\n" % (2 * node, left, right)


def _binary(circuit: Circuit, outputs: list[int]) -> Iterator[bytes]:
    """The format numbers the nodes just as Circuit does."""
    inputs, count = len(circuit.inputs), circuit.gate_count
    yield b"aig %d %d 0 %d %d\n" % (inputs + count, inputs, len(outputs), count)
    for signal in outputs:
        yield b"%d\n" % signal
    for node, (left, right) in enumerate(circuit.operands(), inputs + 1):
        if left < right:
            left, right = right, left
        encoded = bytearray()
        for difference in (2 * node - left, left - right):
            while difference > 127:
                encoded.append(difference & 127 | 128)
                difference >>= 7
            encoded.append(difference)
        yield bytes(encoded)


def _symbols(circuit: Circuit, symbols: Iterable[str]) -> Iterator[bytes]:
    inputs = len(circuit.inputs)
    for place, symbol in enumerate(symbols):
        port = f"i{place}" if place < inputs else f"o{place - inputs}"
        yield f"{port} {symbol}\n".encode()
