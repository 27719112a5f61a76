"""Formula families that separate solving techniques.

`python -m benchmarks.families phi 1000 -o phi.qdimacs` writes one formula.
"""

import io
import sys
from itertools import product

from qformats.formula import Formula
from qformats.messages import printable
from qformats.output import atomic_output
from qformats.qdimacs_writer import write_qdimacs
from qformats.usage import Parser

Prefix = list[tuple[str, list[int]]]
Clauses = list[list[int]]


def phi(size: int) -> tuple[Prefix, Clauses]:
    """True, with no blocked clause. Needs 2^size ordinary initial cubes, or one generalized one."""
    prefix: Prefix = []
    clauses: Clauses = []
    for start in range(1, 4 * size, 4):
        left, right, universal, copy = range(start, start + 4)
        prefix += [("e", [left, right]), ("a", [universal]), ("e", [copy])]
        clauses += [
            [universal, -copy],
            [-universal, copy],
            [left, universal, -copy],
            [right, -universal, copy],
            [-left, -universal, -copy],
            [-right, universal, copy],
        ]
    return _merged(prefix), clauses


def kbkf(size: int) -> tuple[Prefix, Clauses]:
    """False. Refutations are exponential in Q-resolution, and linear in QU-resolution."""
    prefix: Prefix = [("e", [1])]
    clauses: Clauses = [[-1], [1, -2, -3]]
    flags = list(range(3 * size + 2, 4 * size + 2))
    for level, flag in enumerate(flags, 1):
        left, right, universal = range(3 * level - 1, 3 * level + 2)
        inner = flags if level == size else [left + 3, right + 3]
        prefix += [("e", [left, right]), ("a", [universal])]
        clauses += _choice(left, right, universal, inner)
        clauses += [[-universal, flag], [universal, flag]]
    return _merged([*prefix, ("e", flags)]), clauses


def qdpllexp(size: int) -> tuple[Prefix, Clauses]:
    """False. Traditional learning takes 2^size resolutions for its first clause, QPUP a few each.

    Either value of variable 1 starts a ladder of its own. Propagation climbs from the innermost
    pair of existentials to the outermost, which cannot both hold. The clauses that imply the two
    halves of a pair clash on a universal, so conflict analysis walks down once for each half.
    """
    prefix: Prefix = [("e", [1])]
    clauses: Clauses = []
    for level in range(size + 1):
        start = 2 + 6 * level
        prefix.append(("e", list(range(start, start + 4))))
        if level < size:
            prefix.append(("a", [start + 4, start + 5]))
        for ladder, trigger in enumerate((1, -1)):
            left, right = start + 2 * ladder, start + 2 * ladder + 1
            if level == 0:
                clauses.append([-left, -right])
            if level < size:
                clauses += _choice(left, right, start + 4 + ladder, [left + 6, right + 6])
            else:
                clauses += [[left, -trigger], [right, -trigger]]
    return _merged(prefix), clauses


def quparity(size: int) -> tuple[Prefix, Clauses]:
    """False. Every resolution calculus needs 2^size steps, but two expansions refute it.

    The existential player picks bits and then computes their parity, which is what the universal
    player answers with. Each clause comes twice, with both universals positive and both negative.
    """
    bits = list(range(1, size + 1))
    first, second = size + 1, size + 2
    sums = [1, *range(size + 3, 2 * size + 2)]
    clauses: Clauses = [[first, second, sums[-1]], [-first, -second, -sums[-1]]]
    for before, bit, after in zip(sums, bits[1:], sums[1:], strict=False):
        for a, b, side in product((1, -1), repeat=3):
            clauses.append([a * before, b * bit, -a * b * after, side * first, side * second])
    return _merged([("e", bits), ("a", [first, second]), ("e", sums[1:])]), clauses


def qrat_plus(size: int) -> tuple[Prefix, Clauses]:
    """True. No clause has QRAT, but the first of each five has QRAT+.

    Once that clause is false, propagation leaves a unit clause of an inner universal. Plain
    propagation satisfies that clause and goes on; reduction makes it a conflict.
    """
    prefix: Prefix = []
    clauses: Clauses = []
    for start in range(1, 5 * size, 5):
        a, b, universal, x, y = range(start, start + 5)
        prefix += [("e", [a, b]), ("a", [universal]), ("e", [x, y])]
        clauses += [[-a, -b], [-b, x], [-universal, -x], [a, universal, y], [b, -y]]
    return _merged(prefix), clauses


FAMILIES = {family.__name__: family for family in (phi, kbkf, qdpllexp, quparity, qrat_plus)}


def _choice(left: int, right: int, universal: int, inner: list[int]) -> Clauses:
    """If all of `inner` hold, the universal's value demands `left` or demands `right`."""
    negated = [-variable for variable in inner]
    return [[left, -universal, *negated], [right, universal, *negated]]


def _merged(prefix: Prefix) -> Prefix:
    blocks: Prefix = []
    for quantifier, variables in prefix:
        if not blocks or blocks[-1][0] != quantifier:
            blocks.append((quantifier, []))
        blocks[-1][1].extend(variables)
    return blocks


def to_qdimacs(prefix: Prefix, clauses: Clauses) -> bytes:
    """The text of a QDIMACS file."""
    stream = io.BytesIO()
    write_qdimacs(Formula(prefix, clauses), stream)
    return stream.getvalue()


def main(arguments: list[str] | None = None) -> None:
    parser = Parser(
        prog="python -m benchmarks.families", description="Write a formula of a family as QDIMACS."
    )
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("size", type=int)
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    options = parser.parse_args(arguments)
    if options.size < 1:
        parser.error("the size must be at least 1")
    text = to_qdimacs(*FAMILIES[options.family](options.size))
    try:
        if options.output is None:
            sys.stdout.buffer.write(text)
        else:
            with atomic_output(options.output) as stream:
                stream.write(text)
    except OSError as error:
        sys.exit(printable(f"error: {error}"))


if __name__ == "__main__":
    main()
