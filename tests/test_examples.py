"""The programs in examples/ print what their README says, and what they find is right."""

from functools import reduce
from itertools import product
from pathlib import Path

import pytest

from examples import black_box, lost_robot, take_away
from tests.solver.conftest import run

README = (Path(__file__).parents[1] / "examples" / "README.md").read_text()


def test_the_games_output_is_the_one_in_the_readme(tmp_path, capsys):
    take_away.main(10, tmp_path)
    output = capsys.readouterr().out
    assert output.count("is verified") == 2
    assert output in README
    for proof in ("take-away.qrp", "take-away.aag"):
        assert run(f"qcheck {tmp_path}/take-away.qcir {tmp_path}/{proof}").returncode == 0


@pytest.mark.parametrize("stones", range(1, 12))
def test_the_first_player_wins_every_game_unless_the_pile_is_a_multiple_of_three(stones):
    result = take_away.encode(stones).solve(strategy=True)
    assert result.answer == (stones % 3 != 0)
    for replies in product((1, 2), repeat=stones // 2) if result.answer else ():
        assert len(take_away.play(result.strategy, stones, list(replies))) % 2 == 1


def test_the_black_box_must_be_a_majority(capsys):
    black_box.main()
    assert capsys.readouterr().out in README
    tables = black_box.encode(["x2", "y2", "carry"]).enumerate()
    assert tables.complete
    assert tables.assignments == [{"table": [sum(row) > 1 for row in product((0, 1), repeat=3)]}]


def test_the_robots_plan_works_and_is_the_shortest(capsys):
    plan = lost_robot.shortest_plan()
    assert {reduce(lost_robot.after, plan, cell) for cell in lost_robot.CELLS} == {(1, 1)}
    beliefs = {frozenset(lost_robot.CELLS)}
    for _ in plan:
        assert frozenset([(1, 1)]) not in beliefs
        beliefs = {
            frozenset(lost_robot.after(cell, step) for cell in cells)
            for cells in beliefs
            for step in lost_robot.STEPS
        }
    lost_robot.main()
    assert capsys.readouterr().out.splitlines()[0] in README
