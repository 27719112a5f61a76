import sys
from pathlib import Path

from benchmarks import same_traces

FORMULA = str(Path(__file__).resolve().parents[2] / "proofs" / "kbkf-2.qdimacs")
QSOLVE = str(Path(sys.executable).with_name("qsolve"))


def test_only_the_same_bytes_pass(tmp_path, capsys):
    assert same_traces.main([QSOLVE, FORMULA, "--time-limit", "60"]) == 0
    other = tmp_path / "other"
    other.write_text(f'#!/bin/sh\nexec "{QSOLVE}" "$@" --binary\n')
    other.chmod(0o755)
    assert same_traces.main([str(other), FORMULA, "--time-limit", "60"]) == 1
    assert "kbkf-2.qdimacs: differs" in capsys.readouterr().err
