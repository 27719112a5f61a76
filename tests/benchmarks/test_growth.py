"""The growth benchmark and its shapes."""

import pytest

import qsolve
from benchmarks.growth import main, study
from benchmarks.shapes import SHAPES, write_shape

FALSE = {"chain", "hub", "unused", *(name for name in SHAPES if name.startswith("long"))} - {"long"}


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_has_its_answer(shape, tmp_path):
    write_shape(shape, 40, tmp_path / "formula")
    assert qsolve.solve(qsolve.load(tmp_path / "formula")).answer == (shape not in FALSE)


def test_the_table_has_a_row_for_each_run():
    table, faults = study(["longunits"], 10, 100, 60)
    assert [fault for fault in faults if "seconds" not in fault] == []
    assert [row.count("-") for row in table.rows] == [0, 2, 0, 2]


@pytest.mark.parametrize("words", [["round"], ["--sizes", "9", "3"], ["--limit", "0"]])
def test_bad_usage_is_refused(words):
    with pytest.raises(SystemExit, match="2"):
        main(words)
