"""A game from encoding to play: python examples/take_away.py [STONES] [FOLDER].

Two players in turn take one or two stones from a pile, and whoever takes the last one wins.
"""

import sys
from pathlib import Path

import qsolve


def encode(stones: int) -> qsolve.Model:
    """The claim that the first player wins. Each turn has one variable: whether it takes two."""
    m = qsolve.Model()
    taken = qsolve.BitVector([]).widened((2 * stones).bit_length())  # 0, with room for all turns
    for turn in range(stones):
        (two,) = m.forall(f"two{turn}") if turn % 2 else m.exists(f"two{turn}")
        before, taken = taken, taken + qsolve.ite(two, 2, 1)
        if turn % 2:  # the second player must never take the last stone
            m.require(qsolve.implies(before < stones, taken < stones))
    return m


def play(strategy: qsolve.Strategy, stones: int, replies: list[int]) -> list[int]:
    """How many stones go in each turn, when the first player follows the strategy."""
    game: dict[str, bool] = {}
    taken: list[int] = []
    while sum(taken) < stones:
        turn = len(taken)
        game |= {f"two{turn}": replies[turn // 2] == 2} if turn % 2 else strategy.play(game)
        taken.append(min(1 + game[f"two{turn}"], stones - sum(taken)))
    return taken


def main(stones: int = 10, folder: Path = Path()) -> None:
    m = encode(stones)
    m.save(folder / "take-away.qcir")

    result = m.solve(trace=folder / "take-away.qrp", strategy=True)
    assert result.strategy is not None
    result.strategy.save(folder / "take-away.aag")
    print(f"With {stones} stones the first player {'wins' if result.answer else 'loses'}.")
    for name in ("take-away.qrp", "take-away.aag"):
        verdict = m.check(folder / name, expect=result.answer)
        print(f"{name} is {'verified' if verdict.verified else 'NOT verified'}.")

    for reply in (1, 2) if result.answer else ():
        taken = play(result.strategy, stones, [reply] * (stones // 2))
        print(f"If the second player always takes {reply}, the turns take {taken}.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10, Path(*sys.argv[2:3]))
