"""Orders a DQBF's universals for a chain, in time and room that follow the size of the file.

A set is the tuple of the bounds of its runs, as in formula.pxd. A prefix with few sets gets the
search of chain.py. For the others, the best of a few orders that need no search is taken.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate

from qsolve.preprocessing.dqbf.cheapest_chain import cheapest_chain

Bounds = tuple[int, ...]
Heartbeat = Callable[[], object]

SEARCH_WORK = 2**23  # about the most set operations that the search may need
BITS_PER_OPERATION = 1024  # roughly so many bits of a set cost as much as one more operation
MOST_LOST = 60  # to lose more dependencies counts as no worse, being out of reach anyway


def members(bounds: Bounds) -> Iterator[int]:
    for start, end in _runs(bounds):
        yield from range(start, end)


def size_of(bounds: Bounds) -> int:
    return sum(bounds[1::2]) - sum(bounds[::2])


class Chain:
    """An order of the universals, of which each set keeps the longest beginning that it holds."""

    def __init__(
        self, order: Sequence[int], counts: Mapping[Bounds, int], heartbeat: Heartbeat
    ) -> None:
        self.ranks = sorted(range(len(order)), key=order.__getitem__)  # by place
        self.kept = _first_missing(self.ranks, counts, heartbeat)
        self.copies = sum(
            count << min(self.loss(bounds), MOST_LOST) for bounds, count in counts.items()
        )

    def loss(self, bounds: Bounds) -> int:
        return size_of(bounds) - self.kept[bounds]

    def lost(self, bounds: Bounds) -> tuple[int, ...]:
        """The places that the set has to lose. This takes time for each that it holds."""
        kept = self.kept[bounds]
        return tuple(place for place in members(bounds) if self.ranks[place] >= kept)


def choose_chain(counts: Mapping[Bounds, int], heartbeat: Heartbeat) -> Chain:
    """For these sets, each given with its number of variables."""
    width = max((bounds[-1] for bounds in counts if bounds), default=0)
    choices = min(width, sum(map(len, counts)), 1 << min(len(counts), MOST_LOST))
    if len(counts) ** 2 * choices * (1 + width // BITS_PER_OPERATION) <= SEARCH_WORK:
        return Chain(_searched_order(counts, width, heartbeat), counts, heartbeat)
    chains = (Chain(order, counts, heartbeat) for order in _plain_orders(counts, width, heartbeat))
    return min(chains, key=lambda chain: chain.copies)


def _searched_order(counts: Mapping[Bounds, int], width: int, heartbeat: Heartbeat) -> list[int]:
    masks = {_mask(bounds): count for bounds, count in counts.items()}
    order: list[int] = []
    placed = 0
    for mask in sorted({*cheapest_chain(masks, heartbeat).values(), (1 << width) - 1}):
        order += [place for place, bit in enumerate(f"{mask & ~placed:b}"[::-1]) if bit == "1"]
        placed = mask
    return order


def _plain_orders(
    counts: Mapping[Bounds, int], width: int, heartbeat: Heartbeat
) -> Iterator[Sequence[int]]:
    """The file's order, and then the universals first that the weightiest sets hold.

    A set weighs what it would cost to lose it. Since that is capped, the scale is laid once over
    the smallest sizes and once over the largest.
    """
    yield range(width)
    for unit in sorted({0, max(0, max(map(size_of, counts)) - MOST_LOST)}):
        steps = [0] * (width + 1)
        for bounds, count in counts.items():
            heartbeat()
            weight = count << min(max(size_of(bounds) - unit, 0), MOST_LOST)
            for start, end in _runs(bounds):
                steps[start] += weight
                steps[end] -= weight
        yield sorted(range(width), key=list(accumulate(steps)).__getitem__, reverse=True)


def _first_missing(
    ranks: Sequence[int], counts: Mapping[Bounds, int], heartbeat: Heartbeat
) -> dict[Bounds, int]:
    """For each set, the least rank in the gaps between its runs, by one sweep over the places."""
    width = len(ranks)
    sets = list(counts)
    gaps: dict[int, list[tuple[int, int]]] = {}  # by their last place: the first, and the set
    for number, bounds in enumerate(sets):
        heartbeat()
        for start, end in _runs((0, *bounds, width)):
            if start < end:
                gaps.setdefault(end - 1, []).append((start, number))
    least = [width] * len(sets)
    lows: list[int] = []  # the places whose rank is less than all since
    for place, rank in enumerate(ranks):
        heartbeat()
        while lows and ranks[lows[-1]] > rank:
            lows.pop()
        lows.append(place)
        for start, number in gaps.pop(place, ()):
            least[number] = min(least[number], ranks[lows[bisect_left(lows, start)]])
    return dict(zip(sets, least, strict=True))


def _runs(bounds: Bounds) -> Iterator[tuple[int, int]]:
    return zip(bounds[::2], bounds[1::2], strict=True)


def _mask(bounds: Bounds) -> int:
    digits = bytearray(b"0" * (bounds[-1] if bounds else 1))
    for start, end in _runs(bounds):
        digits[start:end] = b"1" * (end - start)
    return int(digits[::-1], 2)
