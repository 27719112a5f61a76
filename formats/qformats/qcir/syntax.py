"""Parses QCIR text by qcir.lark."""

import re
from functools import cache

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken

from qformats.doubts import Doubts
from qformats.errors import FormatError
from qformats.qcir.circuit import Circuit, Gate, quoted

_TOKEN_NAMES = {
    "QUANTIFIER": "a quantifier",
    "OPERATOR": "and, or, xor, ite",
    "OUTPUT": "output(...)",
    "GATE": "a gate's definition",
    "RUN": "a literal",
    "EQUAL": "'='",
    "LPAR": "'('",
    "COMMA": "','",
    "SEMICOLON": "';'",
    "RPAR": "')'",
}
_MISPLACED = re.compile(r"(free|exists|forall|output)\s*\(", re.IGNORECASE)


def parse_circuit(data: bytes, doubts: Doubts) -> Circuit:
    text = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n").decode(errors="replace")
    circuit = Circuit(doubts.source)
    for rule, first, *rest in _statements(text, doubts.source):
        if rule == "block":
            circuit.add_block(first.lower(), rest[0], first.line)
        elif rule == "output":
            circuit.set_output(rest[0], first.line)
        else:
            bound = rest[1] if len(rest) == 3 else []
            circuit.add_gate(str(first), Gate(rest[0].lower(), rest[-1], bound, first.line))
    circuit.finish()
    if circuit.redefinitions:
        line, name = circuit.redefinitions[0]
        doubts.report_redefinitions(line, quoted(name), len(circuit.redefinitions))
    return circuit


class _Statements(Transformer):
    """Makes a plain list of each statement as it is parsed, so that no tree is built."""

    def start(self, statements: list[list]) -> list[list]:
        return statements

    def block(self, parts: list) -> list:
        return ["block", *parts]

    def output(self, parts: list) -> list:
        return ["output", *parts]

    def gate(self, parts: list) -> list:
        return ["gate", *parts]

    def literals(self, runs: list[Token]) -> list[str]:
        return "".join(",".join(runs).split()).split(",") if runs else []


@cache
def _parser() -> Lark:
    return Lark.open_from_package("qformats", "qcir.lark", parser="lalr", transformer=_Statements())


def _statements(text: str, source: str) -> list:
    try:
        return _parser().parse(text)  # type: ignore[return-value]
    except (UnexpectedCharacters, UnexpectedToken) as error:
        position = error.pos_in_stream or 0
        expected = error.interactive_parser.accepts()
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            cause = "the file has no output(...)" if "OUTPUT" in expected else "the file is cut off"
        else:
            cause = _complaint(text[position : position + 100], expected)
        raise FormatError(source, text.count("\n", 0, position) + 1, cause) from None


def _complaint(rest: str, expected: set[str]) -> str:
    if "GATE" in expected and (keyword := _MISPLACED.match(rest)):
        if keyword[1].lower() == "output":
            return "there is a second output(...)"
        return f"{keyword[1]}(...) must come before the output and the gates"
    wanted = " or ".join(words for name, words in _TOKEN_NAMES.items() if name in expected)
    found = rest.partition("\n")[0]
    return f"expected {wanted}, found {quoted(found)}"
