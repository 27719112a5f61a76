"""Reads AIGER files without latches. No memory is set aside on the word of the header."""

from __future__ import annotations

import re
from array import array
from io import BufferedReader, RawIOBase

from qformats.errors import FormatError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LONGEST_LINE = 1 << 16
_MOST_DIGITS = 18
_MOST_NODES = 2**31 - 1
_MOST_UNNAMED_INPUTS = 1 << 17  # the binary form spends no bytes on them
_SYMBOL = re.compile(rb"([io])(\d{1,18})[ \t]+(.*)", re.DOTALL)
_ON_PATH = -1


class AigerFile:
    """A file as it stands, whether it is a strategy or a formula, which `role` is for messages.

    Nodes and signals are numbered as in qformats.aiger.Circuit. `gates` has two signals for each
    gate, and `outputs` one for each output. `symbols` has the text and line of each symbol that is
    not blank, by "i" or "o" and position. A malformed file raises FormatError.
    """

    def __init__(self, stream: BufferedReader, source: str, role: str = "a strategy") -> None:
        is_text = stream.peek(3).startswith(b"aag")
        self.stream = BufferedReader(_PlainLineEnds(stream)) if is_text else stream
        self.source = source
        self.role = role
        self.line = 0
        self.counts_lines = True  # until the gates of a binary file
        self.largest = 0  # literal

        kind, self.input_count, output_count, gate_count = self._header()
        self.is_ascii = kind == b"aag"
        self._inputs = [
            self._literals(1, "an input")[0] for _ in range(self.input_count * self.is_ascii)
        ]
        self._outputs = self.outputs = [
            self._literals(1, "an output")[0] for _ in range(output_count)
        ]
        if self.is_ascii:
            self.gates, self.outputs = self._ascii_gates(self._inputs, self._outputs, gate_count)
        else:
            self.gates = self._binary_gates(self.input_count, gate_count)
        self.symbols = self._symbols({"i": self.input_count, "o": output_count})
        if not self.is_ascii and self.input_count > len(self.symbols) + _MOST_UNNAMED_INPUTS:
            raise self._error(f"{self.input_count} inputs need a symbol table", 1)

    def literal(self, side: str, position: int) -> tuple[int, int]:
        """The literal that the file gives an input ("i") or an output ("o"), and its line."""
        if side == "o":
            return self._outputs[position], 2 + len(self._inputs) + position
        return (self._inputs[position], 2 + position) if self.is_ascii else (2 * position + 2, 1)

    def _header(self) -> tuple[bytes, int, int, int]:
        words = self._next_line().split()
        if not 6 <= len(words) <= 10 or words[0] not in (b"aag", b"aig"):
            raise self._error("expected the header 'aag M I L O A' or 'aig M I L O A'")
        nodes, inputs, latches, outputs, gates, *properties = self._numbers(words[1:], "counts")
        if latches or any(properties):
            raise self._error(f"{self.role} has no {'latches' if latches else 'properties'}")
        if inputs + gates > min(nodes, _MOST_NODES) or (
            words[0] == b"aig" and inputs + gates != nodes
        ):
            limit = f"M is {nodes}" if inputs + gates <= _MOST_NODES else "that is too many"
            raise self._error(f"there are to be {inputs} inputs and {gates} gates, but {limit}")
        self.largest = 2 * nodes + 1
        return words[0], inputs, outputs, gates

    def _ascii_gates(
        self, inputs: list[int], outputs: list[int], count: int
    ) -> tuple[array[int], list[int]]:
        """The gates, each after those that it reads, and the outputs' signals."""
        signals = {0: 0}  # by even literal
        for position, literal in enumerate(inputs):
            if literal & 1 or literal in signals:
                raise self._error(f"the literal {literal} is negated or taken", 2 + position)
            signals[literal] = 2 * position + 2
        gates = array("I")
        first = 2 * len(inputs)
        waiting: dict[int, tuple[int, int, int]] = {}  # by even literal: operands and line
        for _ in range(count):
            gate, left, right = self._literals(3, "a gate")
            if gate & 1 or gate in signals or gate in waiting:
                raise self._error(f"the literal {gate} is negated or taken")
            try:
                gates.extend((signals[left & -2] ^ left & 1, signals[right & -2] ^ right & 1))
                signals[gate] = first + len(gates)
            except KeyError:
                waiting[gate] = left, right, self.line

        for root in waiting:
            path = [] if root in signals else [root]
            while path:
                *operands, line = waiting[path[-1]]
                signals[path[-1]] = _ON_PATH
                for operand in operands:
                    if signals.get(operand & -2) == _ON_PATH:
                        raise self._error(f"the gate {path[-1]} lies on a cycle", line)
                    if operand & -2 not in signals:
                        if operand & -2 not in waiting:
                            raise self._error(f"the literal {operand} is not defined", line)
                        path.append(operand & -2)
                        break
                else:
                    gates.extend(signals[operand & -2] ^ operand & 1 for operand in operands)
                    signals[path.pop()] = first + len(gates)

        for line, literal in enumerate(outputs, 2 + len(inputs)):
            if literal & -2 not in signals:
                raise self._error(f"the literal {literal} is not defined", line)
        return gates, [signals[literal & -2] ^ literal & 1 for literal in outputs]

    def _binary_gates(self, input_count: int, count: int) -> array[int]:
        gates = array("I")
        self.counts_lines = not count
        signal = gate = 2 * input_count + 2
        difference = shift = 0
        while len(gates) < 2 * count:
            # Each operand takes a byte at least, so this reads nothing of the symbol table.
            chunk = self.stream.read(min(2 * count - len(gates), _LONGEST_LINE))
            if not chunk:
                raise self._error(f"the file ends after {len(gates) // 2} of {count} gates")
            for byte in chunk:
                difference |= (byte & 127) << shift
                shift += 7
                if byte > 127 and shift < 35:
                    continue
                signal -= difference
                if byte > 127 or not 0 <= signal < gate:
                    raise self._error(f"the gate {gate} reads a literal that is not before it")
                gates.append(signal)
                difference = shift = 0
                if not len(gates) & 1:
                    signal = gate = gate + 2
        return gates

    def _symbols(self, counts: dict[str, int]) -> dict[tuple[str, int], tuple[str, int]]:
        symbols: dict[tuple[str, int], tuple[str, int]] = {}
        while (line := self._next_line()) and line.strip() != b"c":
            if line.isspace():
                continue
            match = _SYMBOL.fullmatch(line)
            if not match:
                raise self._error("expected a symbol, such as 'i0 7', or 'c' before comments")
            key = match[1].decode(), int(match[2])
            if key[1] >= counts[key[0]] or key in symbols:
                raise self._error(f"'{key[0]}{key[1]}' does not exist or is named twice")
            if text := match[3].decode(errors="replace").strip():
                symbols[key] = text, self.line if self.counts_lines else 0
        return symbols

    def _literals(self, count: int, what: str) -> list[int]:
        line = self._next_line()
        words = line.split()
        if len(words) != count:
            raise self._error(f"expected {what}" + ("" if line else ", but the file ends"))
        literals = self._numbers(words, what)
        if max(literals) > self.largest:
            raise self._error(f"the literal {max(literals)} is beyond the header's M")
        return literals

    def _numbers(self, words: list[bytes], what: str) -> list[int]:
        for word in words:
            if not word.isdigit() or len(word) > _MOST_DIGITS:
                raise self._error(f"expected {what}, not {word[:20].decode('ascii', 'replace')!r}")
        return list(map(int, words))

    def _next_line(self) -> bytes:
        line = self.stream.readline(_LONGEST_LINE)
        self.line += 1
        if len(line) == _LONGEST_LINE:
            raise self._error(f"the line has {_LONGEST_LINE} bytes or more")
        return line

    def _error(self, cause: str, line: int | None = None) -> FormatError:
        if line is None:
            line = self.line if self.counts_lines else 0
        return FormatError(self.source, line, cause)


class _PlainLineEnds(RawIOBase):
    """A text with each CR LF and CR turned into LF."""

    def __init__(self, stream: BufferedReader) -> None:
        self.stream = stream
        self.last = b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.stream.read(len(buffer))
        if self.last == b"\r" and data.startswith(b"\n"):
            data = data[1:] or self.stream.read(len(buffer))
        self.last = data[-1:]
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        buffer[: len(data)] = data
        return len(data)
