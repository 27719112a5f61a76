"""Reads QAIGER as the QCIR circuit that says the same."""

from __future__ import annotations

import io

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.qformats.qcir.circuit import AND, EXISTS, FORALL, OR, Circuit
from cython.cimports.qformats.qcir.names import is_visible

from qformats.aiger_reader import AigerFile
from qformats.errors import FormatError
from qformats.qcir.complaints import quoted

_HIGHEST_LEVEL = 2**31 - 1
_STRATEGY = "this looks like a strategy, not a formula"


def parse_qaiger(stream: io.BufferedReader, source: str, skipped_lines: int) -> Circuit:
    """The circuit in the stream, from which that many lines are gone already."""
    try:
        aiger = AigerFile(stream, source, "a QAIGER formula")
        _check_output(aiger)
        return _circuit(aiger, _variables(aiger))
    except FormatError as error:
        raise FormatError(source, error.line and error.line + skipped_lines, error.cause) from None


def _check_output(aiger: AigerFile) -> None:
    """A strategy names its outputs as it names its inputs; it may have any number of both."""
    count = len(aiger.outputs)
    symbol, line = aiger.symbols.get(("o", 0), ("", 0))
    if count != 1:
        cause = f"a QAIGER formula has 1 output, not {count}"
        raise FormatError(aiger.source, 1, f"{cause}; {_STRATEGY}" if symbol else cause)
    if symbol and (not aiger.input_count or _level_and_name(symbol)):
        cause = f"the output is named {quoted(symbol)}, as a variable is; {_STRATEGY}"
        raise FormatError(aiger.source, line, cause)


def _level_and_name(symbol: str) -> list[str] | None:
    words = symbol.replace("\t", " ").split(" ", 1)
    return words if len(words) == 2 and words[0].isascii() and words[0].isdigit() else None


def _variables(aiger: AigerFile) -> list[tuple[int, int, str]]:
    """The level, position and name of each input, outermost first."""
    positions: dict[str, int] = {}
    variables = []
    for position in range(aiger.input_count):
        PyErr_CheckSignals()
        symbol, line = aiger.symbols.get(("i", position)) or ("", aiger.literal("i", position)[1])
        words = _level_and_name(symbol)
        if not words:
            cause = f"input {position} needs a symbol 'i{position} LEVEL NAME'"
            if symbol:
                cause += f", not {quoted(f'i{position} {symbol}')}"
                if ("o", 0) in aiger.symbols:
                    cause += f"; {_STRATEGY}"
            raise FormatError(aiger.source, line, cause)
        level, name = int(words[0].lstrip("0")[:11] or 0), words[1].lstrip(" ")
        if level > _HIGHEST_LEVEL:
            cause = f"the level {quoted(words[0])} is past the limit of {_HIGHEST_LEVEL}"
        elif not _is_name(name):
            cause = (
                f"the name {quoted(name)} begins with '-', or holds a blank, a control character"
                " or what is not UTF-8"
            )
        elif positions.setdefault(name, position) != position:
            cause = f"inputs {positions[name]} and {position} are both named {quoted(name)}"
        else:
            variables.append((level, position, name))
            continue
        raise FormatError(aiger.source, line, cause)
    return sorted(variables)


def _is_name(text: str) -> bool:
    for character in text:
        if not is_visible(ord(character)):
            return False
    return not text.startswith("-")


def _circuit(aiger: AigerFile, variables: list[tuple[int, int, str]]) -> Circuit:
    """The name of node n has the number n + 1, and only those of the inputs have any text."""
    at: cython.Py_ssize_t
    operands = aiger.gates
    circuit: Circuit = Circuit(aiger.source)
    false: cython.int = circuit.new_name(b"")
    for _, _, name in sorted(variables, key=lambda variable: variable[1]):
        circuit.new_name(name.encode())
    for level, position, _ in variables:
        circuit.push(2 * (position + 2), 0)
        circuit.add_block(FORALL if level % 2 else EXISTS, 0)
    circuit.add_gate(false, OR, 0, 0)
    for at in range(0, len(operands), 2):
        PyErr_CheckSignals()
        circuit.push(operands[at] + 2, 0)
        circuit.push(operands[at + 1] + 2, 0)
        circuit.add_gate(circuit.new_name(b""), AND, 0, 0)
    circuit.push(aiger.outputs[0] + 2, 0)
    circuit.set_output(0)
    return circuit
