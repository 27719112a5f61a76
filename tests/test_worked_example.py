"""proofs/take_away.py does what its README says, and its strategy wins every game."""

from itertools import product
from pathlib import Path

import pytest

import qsolve
from proofs.take_away import encode, main, play


def test_the_output_is_the_one_in_the_readme(tmp_path, capsys):
    main(10, tmp_path)
    output = capsys.readouterr().out
    assert output.count("is verified") == 2
    assert output in (Path(__file__).parents[1] / "proofs" / "README.md").read_text()


@pytest.mark.parametrize("stones", range(1, 12))
def test_the_first_player_wins_every_game_unless_the_pile_is_a_multiple_of_three(stones):
    formula, moves = encode(stones)
    result = qsolve.solve(formula, strategy=True)
    assert result.answer == (stones % 3 != 0)
    for replies in product((1, 2), repeat=stones // 2) if result.answer else ():
        assert len(play(result.strategy, moves, stones, list(replies))) % 2 == 1
