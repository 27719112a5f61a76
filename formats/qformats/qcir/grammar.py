"""Parses QCIR through qcir.lark: slowly, but sharing no parsing code with the fast parser."""

from functools import cache
from itertools import pairwise

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken

from qformats.errors import FormatError
from qformats.qcir import complaints
from qformats.qcir.circuit import Circuit

_WANTED = {  # the first entry whose tokens the parser would all accept
    ("NAME",): complaints.STATEMENT,
    ("OPERATOR",): complaints.OPERATOR,
    ("LPAR",): "'('",
    ("COMMA", "RPAR"): "',' or ')'",
    ("COMMA", "SEMICOLON"): "',' or ';'",
    ("RPAR",): "a literal or ')'",
    ("SEMICOLON",): "a literal or ';'",
    (): "a literal",
}

_List = tuple[list[str], int]  # literals, and the line of the first that lacks its comma, or 0


def parse_circuit_by_grammar(data: bytes, source: str) -> Circuit:
    text = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n").decode(errors="replace")
    circuit = Circuit(source)
    for first, *rest in _statements(text, source):
        keyword, gate = (rest.pop(0), str(first)) if len(rest) > 1 else (first, None)
        for _, line in rest:
            circuit.note_missing_comma(line)
        bound = rest[0][0] if len(rest) == 2 else []
        circuit.add_statement(str(keyword), gate, bound, rest[-1][0], first.line)
    return circuit


class _Statements(Transformer):
    """Makes a plain list of each statement as it is parsed, so that no tree is built."""

    def start(self, parts: list) -> list:
        return parts

    block = output = gate = start

    def literals(self, tokens: list[Token]) -> _List:
        unparted = (b.line for a, b in pairwise(tokens) if a.type == b.type)
        literals = ["".join(token.split()) for token in tokens if token.type == "LITERAL"]
        return literals, next(unparted, 0) or 0


@cache
def _parser() -> Lark:
    return Lark.open_from_package("qformats", "qcir.lark", parser="lalr", transformer=_Statements())


def _statements(text: str, source: str) -> list:
    try:
        return _parser().parse(text)  # type: ignore[return-value]
    except (UnexpectedCharacters, UnexpectedToken) as error:
        position = error.pos_in_stream or 0
        line = text.count("\n", 0, position) + 1
        rest = text[position : position + 100].partition("\n")[0]
        expected = error.interactive_parser.accepts()
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            cause = complaints.NO_OUTPUT if "NAME" in expected else complaints.CUT_OFF
        elif "EQUAL" in expected:
            word = error.interactive_parser.parser_state.value_stack[-1]
            line, cause = word.line, complaints.not_a_statement(str(word), rest)
        else:
            wanted = next(words for names, words in _WANTED.items() if expected.issuperset(names))
            cause = complaints.unexpected(wanted, rest)
        raise FormatError(source, line, cause) from None
