import os
import tempfile

import pytest

from benchmarks import long_run
from benchmarks.families import to_qdimacs
from tests.solver.conftest import pigeons


def test_a_nameless_file_counts_only_in_its_folder(tmp_path):
    (tmp_path / "other").mkdir()
    with tempfile.TemporaryFile(dir=tmp_path, buffering=0) as file:
        file.write(bytes(5000))
        assert long_run.disk_of(os.getpid(), tmp_path) == 5000
        assert long_run.disk_of(os.getpid(), tmp_path / "other") == 0


def test_each_row_has_the_mean_and_the_most_of_its_span():
    taken = [(n, n << 20, 10 << 20) for n in (1, 3, 6, 10)]
    assert long_run.rows(taken, 2) == [["3", "2", "3", "10", "10"], ["10", "8", "10", "10", "10"]]


def test_the_command_prints_a_table_or_fails_with_the_solver(tmp_path, capfd):
    (tmp_path / "in").write_bytes(to_qdimacs(*pigeons(5)))
    assert long_run.main([str(tmp_path / "in")]) == 0
    assert capfd.readouterr().out.startswith("in: false\n\n| Until (s) | Memory (MB) |")
    assert long_run.main([str(tmp_path / "absent")]) == 1
    with pytest.raises(SystemExit):
        long_run.main([str(tmp_path / "in"), "--rows", "0"])
