"""Reads QDIMACS through its grammar: slowly, but sharing no parsing code with the fast reader."""

import re
from collections.abc import Callable
from functools import cache
from os import PathLike
from typing import Any

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from qformats.doubts import Doubts
from qformats.errors import FormatError
from qformats.formula import Formula
from qformats.impostors import impostor
from qformats.source import open_source, source_name

__all__ = ["read_qdimacs_by_grammar"]

_LARGEST_NUMBER = 2**31 - 1
_TOKEN_NAMES = {
    "HEADER": "the header 'p cnf VARIABLES CLAUSES' on a line of its own",
    "QUANTIFIER": "a quantifier",
    "POSITIVE": "a positive number",
    "NEGATIVE": "a negative number",
    "_ZERO": "0",
}


def read_qdimacs_by_grammar(
    path: str | PathLike[str], strict: bool = False, warn: Callable[[str], object] | None = None
) -> Formula:
    """Do what qformats.qdimacs.read_qdimacs does, by qdimacs.lark."""
    with open_source(path) as stream:
        return parse_by_grammar(stream.read(), Doubts(source_name(path), strict, warn))


def parse_by_grammar(text: bytes, doubts: Doubts) -> Formula:
    return _Document(doubts.source, text).formula(doubts)


@cache
def _parser() -> Lark:
    return Lark.open_from_package("qformats", "qdimacs.lark", parser="lalr", use_bytes=True)


class _Document:
    def __init__(self, source: str, text: bytes) -> None:
        self.source = source
        self.text = text

    def formula(self, doubts: Doubts) -> Formula:
        header, blocks, matrix = self.tree().children
        variables, count = (self.number(header, digits) for digits in header.value.split()[2:])

        prefix = []
        bound: set[int] = set()
        universals: set[int] = set()
        for block in blocks.children:
            quantifier, *members = block.children
            names = [self.number(member, member.value) for member in members]
            for position, (name, member) in enumerate(zip(names, members, strict=True)):
                if quantifier.type == "DEPENDENT" and position:
                    if name not in universals:
                        cause = f"{name} is not a universal variable bound earlier"
                        raise self.error(member.start_pos, cause)
                elif name in bound:
                    raise self.error(member.start_pos, f"variable {name} is bound twice")
                bound.add(name)
            if quantifier.value == b"a":
                universals.update(names)
            prefix.append((quantifier.value.decode(), names))

        clauses = []
        free: dict[int, int] = {}  # where each first occurs
        for clause in matrix.children:
            literals = [self.number(member, member.value) for member in clause.children]
            for literal, member in zip(literals, clause.children, strict=True):
                if abs(literal) not in bound:
                    free.setdefault(abs(literal), member.start_pos)
            clauses.append(literals)

        if clauses and (last := matrix.children[-1]).data == "open_clause":
            doubts.check_open_clause(self.line(last.children[-1].start_pos), count, len(clauses))
        doubts.check_clause_count(self.line(header.start_pos), count, len(clauses))
        if bound and free:
            first, position = next(iter(free.items()))
            doubts.report_free_variables(self.line(position), first, len(free))
        return Formula(prefix, clauses, declared=(variables, count))

    def tree(self) -> Any:
        try:
            return _parser().parse(self.text)
        except UnexpectedCharacters as error:
            raise self.unexpected(error.pos_in_stream or 0, error.allowed) from None
        except UnexpectedToken as error:
            position = error.token.start_pos or 0
            if error.token.type != "$END":
                raise self.unexpected(position, error.expected) from None
            missing = _TOKEN_NAMES["HEADER"] if "HEADER" in error.expected else "a closing 0"
            raise self.error(position, f"the file ends without {missing}") from None

    def number(self, token: Token, digits: bytes) -> int:
        # Twelve digits are past the limit already, and Python refuses to convert thousands.
        size = int(digits.lstrip(b"+-0")[:12] or b"0")
        if size > _LARGEST_NUMBER:
            raise self.error(token.start_pos, f"a number is past the limit of {_LARGEST_NUMBER}")
        return -size if digits.startswith(b"-") else size

    def unexpected(self, position: int, expected: set[str]) -> FormatError:
        if "HEADER" in expected and (cause := impostor(self.text[position : position + 80])):
            return self.error(position, cause)
        wanted = " or ".join(text for name, text in _TOKEN_NAMES.items() if name in expected)
        found = repr(self.text[position : position + 24].split()[0])[1:]
        return self.error(position, f"expected {wanted or 'the end of the file'}, found {found}")

    def error(self, position: int | None, cause: str) -> FormatError:
        return FormatError(self.source, self.line(position), cause)

    def line(self, position: int | None) -> int:
        return 1 + len(re.findall(rb"\r\n?|\n", self.text[:position]))
