"""Planning under uncertainty: python examples/lost_robot.py.

A robot without sensors stands somewhere in a maze. A step into a wall leaves it where it is. Which
is the shortest list of steps that takes it to the goal, wherever it has started?
"""

from itertools import count

import qsolve

MAZE = ["..#.", ".G..", ".#.."]
STEPS = {"up": (-1, 0), "down": (1, 0), "left": (0, -1), "right": (0, 1)}
CELLS = [(r, c) for r, row in enumerate(MAZE) for c, kind in enumerate(row) if kind != "#"]
Cell = tuple[int, int]


def after(cell: Cell, step: str) -> Cell:
    neighbour = cell[0] + STEPS[step][0], cell[1] + STEPS[step][1]
    return neighbour if neighbour in CELLS else cell


def encode(length: int) -> qsolve.Model:
    """There is a plan, such that for all starts it ends at the goal."""
    m = qsolve.Model()
    plan = m.exists_array("plan", length, len(STEPS))
    start = m.forall_array("start", len(CELLS))
    at = dict(zip(CELLS, start, strict=True))
    for choices in plan:
        m.require(qsolve.exactly(choices, 1))
        ways: dict[Cell, list[qsolve.Expression]] = {cell: [] for cell in CELLS}
        for step, is_chosen in zip(STEPS, choices, strict=True):
            for cell in CELLS:
                ways[after(cell, step)].append(at[cell] & is_chosen)
        at = {cell: qsolve.any_of(ways[cell]) for cell in CELLS}
    arrives = qsolve.any_of(at[r, c] for r, c in CELLS if MAZE[r][c] == "G")
    # A rule for the universal player is a premise: whoever breaks it has lost.
    m.require(qsolve.implies(qsolve.exactly(start, 1), arrives))
    return m


def shortest_plan() -> list[str]:
    result = next(found for length in count() if (found := encode(length).solve()).answer)
    return [list(STEPS)[choices.index(True)] for choices in result.values["plan"]]


def main() -> None:
    plan = shortest_plan()
    print(f"No plan has fewer than {len(plan)} steps. This one works from every cell:")
    print(" ", *plan)


if __name__ == "__main__":
    main()
