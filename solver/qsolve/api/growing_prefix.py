"""The prefix of a formula that is still growing."""

from collections.abc import Iterable
from operator import index

from qsolve.base.options import LARGEST_NUMBER

Prefix = list[tuple[str, list[int]]]


class GrowingPrefix:
    """Its blocks alternate and are never empty, and variables never change their order."""

    def __init__(self) -> None:
        self.prefix: Prefix = []
        self.known: set[int] = set()

    @property
    def outermost(self) -> tuple[str, list[int]]:
        return self.prefix[0] if self.prefix else ("e", [])

    def bind(self, kind: str, variables: Iterable[int], level: int | None) -> None:
        """Join the block of that level; None is the inner end, and 0 the outer end."""
        names = as_literals(variables)
        for name in names:
            if name < 0 or name in self.known:
                raise ValueError(f"{name} is not a new variable")
        if len(set(names)) < len(names):
            raise ValueError("a variable is given twice")
        if level and not (0 < level <= len(self.prefix) and self.prefix[level - 1][0] == kind):
            raise ValueError(f"there is no such block at level {level}")
        place = -1 if level is None else max(level - 1, 0)
        if self.prefix and self.prefix[place][0] == kind:
            self.prefix[place][1].extend(names)
        elif names:
            self.prefix.insert(len(self.prefix) if level is None else 0, (kind, names))
        self.known.update(names)

    def with_fixed(self, fixed: frozenset[int]) -> Prefix:
        """A copy in which these outermost universals are existential, and come first."""
        prefix = [(kind, list(block)) for kind, block in self.prefix]
        if not fixed:
            return prefix
        rest = [name for name in prefix[0][1] if name not in fixed]
        if rest:
            return [("e", sorted(fixed)), ("a", rest), *prefix[1:]]
        return [("e", sorted(fixed) + (prefix[1][1] if prefix[1:] else [])), *prefix[2:]]


def as_literals(numbers: Iterable[int]) -> list[int]:
    literals = [index(number) for number in numbers]
    for literal in literals:
        if not 0 < abs(literal) <= LARGEST_NUMBER:
            raise ValueError(f"{literal} is not a literal")
    return literals
