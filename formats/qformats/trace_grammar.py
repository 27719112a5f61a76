"""Reads text traces through trace.lark: the slow reference that the compiled reader is held to."""

import re
from functools import cache
from typing import Any

from lark import Lark, Token, UnexpectedInput

from qformats.errors import FormatError
from qformats.trace import RewriteData, StepData

_LARGEST = 2**31 - 1
_ANSWERS = {b"SAT": True, b"UNSAT": False, b"UNKNOWN": None}

# The format, the prefix, the rewrites, the steps and the claimed answer.
TraceData = tuple[str, list[tuple[str, list[int]]], list[RewriteData], list[StepData], bool | None]


def parse_trace_by_grammar(text: bytes, source: str = "<bytes>") -> TraceData:
    """Return what a Trace holds, as Python values, or raise FormatError."""
    return _Document(source, text).trace()


@cache
def _parser() -> Lark:
    return Lark.open_from_package("qformats", "trace.lark", parser="lalr", use_bytes=True)


class _Document:
    def __init__(self, source: str, text: bytes) -> None:
        self.source = source
        self.text = text
        self.last_id = 0
        self.certificate_length = 0

    def trace(self) -> TraceData:
        try:
            body: Any = _parser().parse(self.text).children[0]
        except UnexpectedInput as error:
            raise self.error(error.pos_in_stream, "the grammar does not allow this") from None
        if body.data == "qrat":
            return "qrat", [], [self.record(node) for node in body.children], [], None
        if body.data == "qute":
            prefix = [self.block(node) for node in body.children if node.data == "block"]
            steps = [self.step(node) for node in body.children[len(prefix) :]]
            return "qute", prefix, [], steps, steps[-1][1] == "cube"

        *_, blocks, section, nodes, result = body.children
        prefix = [self.block(node) for node in blocks.children]
        rewrites = [self.rewrite(node) for node in section.children]
        steps = [self.step(node) for node in nodes.children]
        for value in result.find_data("value"):
            self.numbers(value.children)
        claim = result.children[0]
        answer = _ANSWERS[claim.value.upper()] if claim.type == "ANSWER" else int(claim.value) == 1
        return "qrp", prefix, rewrites, steps, answer

    def block(self, node: Any) -> tuple[str, list[int]]:
        return node.children[0].value.decode(), self.numbers(node.children[1:])

    def rewrite(self, node: Any) -> RewriteData:
        letter, numbers, hints = node.children
        return letter.value.decode(), self.numbers(numbers.children), self.numbers(hints.children)

    def record(self, node: Any) -> RewriteData:
        actions = [token.value.decode() for token in node.children if token.type == "ACTION"]
        return "".join(actions) or "l", self.numbers(node.children[len(actions) :]), []

    def step(self, node: Any) -> StepData:
        name, *bit, members, reason = node.children
        if int(name.value) <= self.last_id:
            raise self.error(name.start_pos, "ids must ascend")
        self.last_id = int(name.value)
        literals = self.numbers(members.children)
        if node.data == "generalized_cube":
            return self.last_id, "g", literals, [], self.certificate(reason.children)
        kind = ("clause", "cube")[int(bit[0].value)] if bit else ""
        return self.last_id, kind, literals, [int(cited.value) for cited in reason.children], []

    def certificate(self, nodes: Any) -> list[tuple[int, int]]:
        items = []
        length = 0
        for node in nodes:
            first, second = [0, *self.numbers(node.children)][-2:]
            is_run = node.data == "run"
            if is_run and first + second - 1 > self.certificate_length:
                raise self.error(node.children[1].start_pos, "no run of the previous certificate")
            length += second if is_run else 1
            if length > _LARGEST:
                raise self.error(node.children[-1].start_pos, "the certificate is too long")
            items.append((-first if is_run else first, second))
        self.certificate_length = length
        return items

    def numbers(self, tokens: list[Token]) -> list[int]:
        for token in tokens:
            if abs(int(token.value)) > _LARGEST:
                raise self.error(token.start_pos, f"a number is past the limit of {_LARGEST}")
        return [int(token.value) for token in tokens]

    def error(self, position: int | None, cause: str) -> FormatError:
        line = 1 + len(re.findall(rb"\r\n?|\n", self.text[:position]))
        return FormatError(self.source, line, cause)
