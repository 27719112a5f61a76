"""Traces as Python values, and writers for them that share nothing with the product."""

from dataclasses import dataclass, field


@dataclass
class Step:
    id: int
    literals: list
    antecedents: list = field(default_factory=list)
    items: list | None = None  # (0, lit) assumes, (N, lit) removes, (-FROM, COUNT) repeats


@dataclass
class Trace:
    prefix: list
    steps: list
    answer: bool | None
    rewrites: list = field(default_factory=list)  # each a letter, numbers and hints

    def render(self, format):
        return {"qrp": self.text, "bqrp": self.binary, "qute": self.qute}[format]()

    def text(self):
        lines = ["p qrp 0 0", *_blocks(self.prefix)]
        lines += [
            _words(letter, *numbers, 0, *hints, 0) for letter, numbers, hints in self.rewrites
        ]
        for step in self.steps:
            reason = step.antecedents if step.items is None else ["g", *map(_item, step.items)]
            lines.append(_words(step.id, *step.literals, 0, *reason, 0))
        return _file([*lines, self._result()])

    def qute(self):
        kind = int(self.answer)
        steps = [_words(s.id, kind, *s.literals, 0, *s.antecedents, 0) for s in self.steps]
        return _file([*_blocks(self.prefix), *steps])

    def binary(self):
        parts = [b"p bqrp 0 0\0"]
        for quantifier, variables in self.prefix:
            parts += [b"\0", quantifier.encode(), varints(*variables, 0)]
        for letter, numbers, hints in self.rewrites:
            parts += [
                b"\0",
                letter.encode(),
                varints(*map(_binary_literal, [*numbers, 0, *hints, 0])),
            ]
        for step in self.steps:
            parts.append(varints(step.id, *map(_binary_literal, step.literals), 0))
            if step.items is not None:
                parts += [b"\x80\0", *map(_binary_item, step.items)]
            parts.append(varints(*step.antecedents, 0))
        return b"".join([*parts, b"\0", _file([self._result()])])

    def _result(self):
        return {True: "r SAT", False: "r UNSAT", None: "r UNKNOWN"}[self.answer]


def qdimacs(prefix, clauses):
    return _file([f"p cnf 9 {len(clauses)}", *_blocks(prefix), *(_words(*c, 0) for c in clauses)])


def qrat(records, remark=""):
    """Each record is "l", "d" or "u", and a clause."""
    return _file(
        _words(letter.strip("l"), *clause, 0).lstrip() + remark for letter, clause in records
    )


def varints(*numbers):
    out = bytearray()
    for number in numbers:
        while number >= 128:
            out.append(number % 128 + 128)
            number //= 128
        out.append(number)
    return bytes(out)


def _words(*words):
    return " ".join(map(str, words))


def _file(lines):
    return "".join(line + "\n" for line in lines).encode()


def _blocks(prefix):
    return [_words(quantifier, *variables, 0) for quantifier, variables in prefix]


def _item(item):
    clause, literal = item
    return _words("k" if clause < 0 else "b", abs(clause), literal) if clause else literal


def _binary_literal(literal):
    return 2 * abs(literal) + (literal < 0)


def _binary_item(item):
    clause, literal = item
    if clause < 0:
        return varints(1, -clause, literal)
    if clause > 0:
        return varints(2 * clause + 1, _binary_literal(literal))
    return varints(2 * _binary_literal(literal))
