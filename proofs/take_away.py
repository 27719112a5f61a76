"""A game from encoding to play: python proofs/take_away.py [STONES] [FOLDER].

Two players in turn take one or two stones from a pile, and whoever takes the last one wins.
"""

import sys
from itertools import count
from pathlib import Path

import qsolve
from qformats.aiger import Circuit, write_aiger


def encode(stones: int) -> tuple[qsolve.Formula, list[int]]:
    """The claim that the first player wins, and for each turn the variable "takes two"."""
    names = count(1)
    pile = {stones: next(names)}  # for each possible size: the variable "so many are left"
    prefix = [("e", [pile[stones]])]
    clauses = [[pile[stones]]]
    moves = []
    for turn in range(stones):
        first_player = turn % 2 == 0
        moves.append(next(names))
        after = {size: next(names) for size in range(1, max(pile))}
        prefix += [("e" if first_player else "a", [moves[-1]]), ("e", list(after.values()))]
        for size, holds in pile.items():
            for move, left in ((-moves[-1], size - 1), (moves[-1], size - 2)):
                if left > 0:
                    clauses.append([-holds, -move, after[left]])
                elif not first_player:  # the second player must never take the last stone
                    clauses.append([-holds, -move])
        pile = after
    return qsolve.Formula(prefix, clauses), moves


def play(strategy: Circuit, moves: list[int], stones: int, replies: list[int]) -> list[int]:
    """How many stones go in each turn, when the first player follows the strategy."""
    second_player = [x if reply == 2 else -x for x, reply in zip(moves[1::2], replies, strict=True)]
    chosen = {*second_player, *strategy.play(second_player)}
    taken: list[int] = []
    while sum(taken) < stones:
        taken.append(min(2 if moves[len(taken)] in chosen else 1, stones - sum(taken)))
    return taken


def main(stones: int = 10, folder: Path = Path()) -> None:
    formula, moves = encode(stones)
    qsolve.save(formula, folder / "take-away.qdimacs")

    result = qsolve.solve(formula, trace=folder / "take-away.qrp", strategy=True)
    assert result.strategy is not None
    write_aiger(result.strategy, folder / "take-away.aag")
    print(f"With {stones} stones the first player {'wins' if result.answer else 'loses'}.")
    for name in ("take-away.qrp", "take-away.aag"):
        verdict = qsolve.check(formula, folder / name, expect=result.answer)
        print(f"{name} is {'verified' if verdict.verified else 'NOT verified'}.")

    for reply in (1, 2) if result.answer else ():
        taken = play(result.strategy, moves, stones, [reply] * (stones // 2))
        print(f"If the second player always takes {reply}, the turns take {taken}.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]), *map(Path, sys.argv[2:3]))
