"""Chooses which dependencies a DQBF has to lose for its dependency sets to form a chain.

Sets are bit masks of universals. A chain is an order of the universals, of which each existential
keeps the longest beginning that its set holds. Losing k dependencies costs 2**k copies.
"""

from collections.abc import Callable, Collection, Mapping
from heapq import heappop, heappush
from itertools import count, pairwise

EXACT_WORK = 300_000  # set operations, after which the search turns greedy
PASSES_PER_MOVE = 4  # over the family, to work out one move


def is_chain(sets: Collection[int]) -> bool:
    return all(small & ~large == 0 for small, large in pairwise(sorted(sets, key=int.bit_count)))


def cheapest_chain(counts: Mapping[int, int], heartbeat: Callable[[], object]) -> dict[int, int]:
    """For each set, given with its number of variables, the part to keep.

    This is a shortest-path search. A state is the family of sets that hold all universals ordered
    so far; a move orders one more, at the cost of the sets that lack it.
    """
    tiebreak = count()
    start: tuple[int, int, tuple[int, ...], dict[int, int]] = (0, 0, tuple(counts), {})
    queue = [start]
    visited = set()
    work = 0
    while True:
        cost, _, family, kept = heappop(queue)
        if work > EXACT_WORK:
            queue.clear()
        elif family in visited:
            continue
        visited.add(family)
        heartbeat()
        if is_chain(family):
            return {**kept, **{mask: mask for mask in family}}
        shared, held = -1, 0
        for mask in family:
            shared &= mask
            held |= mask
        prices = {mask: counts[mask] * (2 ** (mask & ~shared).bit_count() - 1) for mask in family}
        choices = held & ~shared
        while choices:
            heartbeat()
            universal = choices & -choices
            staying = tuple(mask for mask in family if mask & universal)
            leaving = [mask for mask in family if not mask & universal]
            alike = choices  # the universals that split the family in the same way
            for mask in family:
                alike &= mask if mask & universal else ~mask
            choices &= ~alike
            price = sum(prices[mask] for mask in leaving)
            outcome = {**kept, **dict.fromkeys(leaving, shared)}
            heappush(queue, (cost + price, next(tiebreak) + 1, staying, outcome))
            work += PASSES_PER_MOVE * len(family)
