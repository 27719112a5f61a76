"""Formulas that are easy, but large in one way. Each function writes the lines of one of size n."""

import random
from collections.abc import Callable, Iterable, Iterator, Sequence

Clause = Sequence[int]
Block = tuple[str, Sequence[int]]


def _dimacs(prefix: Sequence[Block], matrix: Iterable[Clause]) -> Iterator[str]:
    rows = [" ".join(map(str, clause)) + " 0" for clause in matrix]
    yield f"p cnf {max(max(block) for _, block in prefix)} {len(rows)}"
    yield from (f"{kind} {' '.join(map(str, block))} 0" for kind, block in prefix)
    yield from rows


def _span(n: int, number: int = 0) -> range:
    """The variables of one of several groups of n."""
    return range(number * n + 1, (number + 1) * n + 1)


def _negated(literals: Iterable[int]) -> list[int]:
    return [-literal for literal in literals]


def _copies(n: int) -> list[Clause]:
    """Each variable of the second group equals its fellow in the first."""
    return [(sign * x, -sign * (x + n)) for x in _span(n) for sign in (1, -1)]


def _alternating(n: int) -> list[Block]:
    return [block for x in _span(n) for block in (("a", [x]), ("e", [x + n]))]


def clauses(n: int) -> Iterator[str]:
    """Random ternary clauses, as many as there are existentials, under ten universals."""
    draw = random.Random(0)
    matrix = (
        [draw.choice((1, -1)) * draw.randint(first, n + 10) for first in (11, 11, 1)]
        for _ in range(n)
    )
    return _dimacs([("a", _span(10)), ("e", range(11, n + 11))], matrix)


def blocks(n: int) -> Iterator[str]:
    """Each existential copies a universal, in 2n blocks."""
    return _dimacs(_alternating(n), _copies(n))


def copy(n: int) -> Iterator[str]:
    """The same in two blocks."""
    return _dimacs([("a", _span(n)), ("e", _span(n, 1))], _copies(n))


def long(n: int) -> Iterator[str]:
    """Two clauses that hold all variables, with opposite signs."""
    everything = _span(2 * n)
    return _dimacs([("a", _span(n)), ("e", _span(n, 1))], [everything, _negated(everything)])


def longunits(n: int) -> Iterator[str]:
    """A long clause, and a unit against each of its literals."""
    return _dimacs([("e", _span(n))], [_span(n), *([-x] for x in _span(n))])


def longreduced(n: int) -> Iterator[str]:
    """Two long clauses that reduction shortens to units."""
    return _dimacs([("e", [n + 1]), ("a", _span(n))], [_span(n + 1), _negated(_span(n + 1))])


def longpure(n: int) -> Iterator[str]:
    """Two long clauses of pure universals."""
    matrix = [[*_span(n), sign * (n + 1)] for sign in (1, -1)]
    return _dimacs([("a", _span(n)), ("e", [n + 1])], matrix)


def longequal(n: int) -> Iterator[str]:
    """A long clause of existentials that each copy a universal."""
    return _dimacs([("a", _span(n)), ("e", _span(n, 1))], [*_copies(n), _span(n, 1)])


def longgates(n: int) -> Iterator[str]:
    """A long clause of the outputs of AND gates."""
    matrix: list[Clause] = [_span(n, 2)]
    for x, y, gate in zip(_span(n), _span(n, 1), _span(n, 2), strict=True):
        matrix += [(-gate, x), (-gate, y), (gate, -x, -y)]
    return _dimacs([("a", _span(2 * n)), ("e", _span(n, 2))], matrix)


def _refuted_chain(n: int) -> list[Clause]:
    return [[1], *([-x, x + 1] for x in range(1, n)), [-n]]


def chain(n: int) -> Iterator[str]:
    """Implications from a true variable to a false one."""
    return _dimacs([("e", _span(n))], _refuted_chain(n))


def hub(n: int) -> Iterator[str]:
    """The same with one universal in every clause."""
    matrix = ([n + 1, *clause] for clause in _refuted_chain(n))
    return _dimacs([("a", [n + 1]), ("e", _span(n))], matrix)


def hube(n: int) -> Iterator[str]:
    """One existential in every clause, which chooses the direction of a cycle of implications."""
    matrix = (
        [sign * literal for literal in (n + 1, x, -(x % n + 1))]
        for x in _span(n)
        for sign in (1, -1)
    )
    return _dimacs([("a", [n + 2]), ("e", _span(n + 1))], matrix)


def sparse(n: int) -> Iterator[str]:
    """Variables with huge, scattered numbers."""
    names = random.Random(0).sample(range(2**30, 2**31), 2 * n)
    return _dimacs(
        [("a", names[::2]), ("e", names[1::2])], zip(names[::2], names[1::2], strict=True)
    )


def unused(n: int) -> Iterator[str]:
    """Outermost universals that no clause holds."""
    return _dimacs([("a", _span(n)), ("e", [n + 1])], [[1, n + 1], [1, -n - 1]])


def dqbf(n: int) -> Iterator[str]:
    """Each existential copies a universal, and depends on that one alone."""
    return _dimacs([("a", _span(n)), *(("d", [x + n, x]) for x in _span(n))], _copies(n))


def dqbfe(n: int) -> Iterator[str]:
    """`copy`, with one `d` line."""
    odd = 2 * n + 1
    prefix: list[Block] = [("a", _span(n)), ("d", [odd, 1]), ("e", _span(n, 1))]
    return _dimacs(prefix, [*_copies(n), [1, odd]])


def dqbfalt(n: int) -> Iterator[str]:
    """`blocks`, with one `d` line."""
    odd = 2 * n + 1
    return _dimacs([*_alternating(n), ("d", [odd, 2])], [*_copies(n), [2, odd]])


def _listed(variables: Iterable[int]) -> str:
    return ", ".join(f"v{x}" for x in variables)


def deep(n: int) -> Iterator[str]:
    """AND and OR gates in turn, each reading the one before."""
    yield from ("#QCIR-G14", "forall(v0)", f"exists({_listed(_span(n))})", f"output(g{n})")
    yield "g0 = or(v0, v1)"
    yield from (f"g{x} = {'and' if x % 2 else 'or'}(g{x - 1}, v{x})" for x in _span(n))


def deepxor(n: int) -> Iterator[str]:
    """The parity of n universals and one existential."""
    yield from ("#QCIR-G14", f"forall({_listed(_span(n))})", "exists(g0)", f"output(g{n})")
    yield from (f"g{x} = xor(g{x - 1}, v{x})" for x in _span(n))


def deepq(n: int) -> Iterator[str]:
    """Nested quantifier gates of both kinds in turn."""
    yield from ("#QCIR-G14", f"output(q{n})", "q0 = and()")
    for x in _span(n):
        yield f"g{x} = or(q{x - 1}, v{x})"
        yield f"q{x} = {'exists' if x % 2 else 'forall'}(v{x}; g{x})"


def wide(n: int) -> Iterator[str]:
    """Two AND gates of n inputs that must differ."""
    universals, existentials = _listed(_span(n)), _listed(_span(n, 1))
    yield from ("#QCIR-G14", f"forall({universals})", f"exists({existentials})", "output(differ)")
    yield from (f"left = and({universals})", f"right = and({existentials})")
    yield "differ = xor(left, right)"


def wideq(n: int) -> Iterator[str]:
    """One quantifier gate that binds n variables."""
    inputs = _listed(_span(n))
    yield from ("#QCIR-G14", "output(bound)", f"any = or({inputs})")
    yield f"bound = exists({inputs}; any)"


SHAPES: dict[str, Callable[[int], Iterator[str]]] = {
    shape.__name__: shape
    for family in (
        (clauses, blocks, copy, chain, hub, hube, sparse, unused),
        (long, longunits, longreduced, longpure, longequal, longgates),
        (dqbf, dqbfe, dqbfalt),
        (deep, deepxor, deepq, wide, wideq),
    )
    for shape in family
}


def write_shape(name: str, n: int, path: str) -> None:
    with open(path, "w") as file:
        file.writelines(f"{line}\n" for line in SHAPES[name](n))
