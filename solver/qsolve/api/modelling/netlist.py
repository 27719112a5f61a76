"""A model's variables and gates as numbers, with constants propagated and equal gates built once.

A *code* is twice a node's index, plus 1 if negated. Node 0 is the constant. A gate comes after its
operands, so no walk needs recursion.
"""

from collections.abc import Iterable, Iterator, Mapping

TRUE, FALSE = 0, 1
Node = tuple[int, ...]  # its kind, and then the codes of its operands
LEAF, AND, XOR, ITE = range(4)
KEYWORDS = ("", "and", "xor", "ite")
_LEAF: Node = (LEAF,)


class Netlist:
    def __init__(self) -> None:
        self.nodes: list[Node] = [_LEAF]
        self.names: dict[int, str] = {}  # by a variable's index
        self._codes: dict[Node, int] = {}

    def variable(self, name: str) -> int:
        self.names[len(self.nodes)] = name
        self.nodes.append(_LEAF)
        return 2 * len(self.nodes) - 2

    def both(self, first: int, second: int) -> int:
        """As `conjunction`, and faster."""
        if first > second:
            first, second = second, first
        if first in (TRUE, second):
            return second
        if first in (FALSE, second ^ 1):
            return FALSE
        return self._gate((AND, first, second))

    def conjunction(self, codes: Iterable[int]) -> int:
        operands = set(codes) - {TRUE}
        if FALSE in operands or any(code ^ 1 in operands for code in operands):
            return FALSE
        if len(operands) > 1:
            return self._gate((AND, *sorted(operands)))
        return operands.pop() if operands else TRUE

    def difference(self, first: int, second: int) -> int:
        """Whether the two differ."""
        sign = (first ^ second) & 1
        first, second = sorted((first & ~1, second & ~1))
        if first == second:
            return FALSE ^ sign
        if first == TRUE:
            return second ^ 1 ^ sign
        return self._gate((XOR, first, second)) ^ sign

    def choice(self, condition: int, then: int, otherwise: int) -> int:
        if condition & 1:
            condition, then, otherwise = condition ^ 1, otherwise, then
        if condition == TRUE or then == otherwise:
            return then
        if then & ~1 in (TRUE, condition):
            return self.both(condition ^ 1, otherwise ^ 1 ^ then & 1) ^ 1 ^ then & 1
        if otherwise & ~1 in (TRUE, condition):
            is_false = otherwise in (FALSE, condition)
            return self.both(condition, then ^ 1 ^ is_false) ^ 1 ^ is_false
        if then == otherwise ^ 1:
            return self.difference(condition, otherwise)
        sign = then & 1
        return self._gate((ITE, condition, then ^ sign, otherwise ^ sign)) ^ sign

    def cone(self, codes: Iterable[int]) -> list[int]:
        """The indices of the nodes that these rest on, operands first."""
        reached = {code >> 1 for code in codes}
        pending = list(reached)
        while pending:
            for code in self.nodes[pending.pop()][1:]:
                if code >> 1 not in reached:
                    reached.add(code >> 1)
                    pending.append(code >> 1)
        return sorted(reached)

    def evaluate(self, codes: list[int], given: Mapping[str, bool]) -> Iterator[bool]:
        """Raises KeyError with the name of a variable that they read and that is not `given`."""
        values = {TRUE: True, FALSE: False}
        for index in filter(None, self.cone(codes)):
            kind, *operands = self.nodes[index]
            inputs = [values[code] for code in operands]
            value = value_of(KEYWORDS[kind], inputs) if kind else given[self.names[index]]
            values[2 * index], values[2 * index + 1] = value, not value
        return (values[code] for code in codes)

    def _gate(self, node: Node) -> int:
        code = self._codes.get(node)
        if code is None:
            self.nodes.append(node)
            code = self._codes[node] = 2 * len(self.nodes) - 2
        return code


def value_of(keyword: str, inputs: list[bool]) -> bool:
    """That of a gate, which QCIR calls so."""
    if keyword == "ite":
        return inputs[1] if inputs[0] else inputs[2]
    if keyword == "xor":
        return inputs[0] != inputs[1]
    return all(inputs) if keyword == "and" else any(inputs)
