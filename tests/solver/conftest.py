import subprocess
import sys

import pytest

from benchmarks.families import to_qdimacs


@pytest.fixture(scope="module")
def proof(tmp_path_factory):
    """A path for proofs, which the examples of one property test may share."""
    return tmp_path_factory.mktemp("proofs") / "proof.qrp"


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Work in an empty folder, and write a prefix and clauses there as in.qdimacs."""
    monkeypatch.chdir(tmp_path)
    return lambda formula: (tmp_path / "in.qdimacs").write_bytes(to_qdimacs(*formula))


MODULES = {
    "qsolve": "qsolve",
    "qprep": "qsolve.cli.prepare",
    "qcheck": "qcheck",
    "qcertify": "qsolve.certify",
}


def command(line):
    name, *words = line.split()
    return [sys.executable, "-m", MODULES[name], *words]


def run(line, **settings):
    """Run one of our commands to its end. Nothing may end in a traceback."""
    settings.setdefault("stdout", subprocess.PIPE)
    if "input" not in settings:
        settings.setdefault("stdin", subprocess.DEVNULL)
    finished = subprocess.run(command(line), stderr=subprocess.PIPE, text=True, **settings)
    assert "Traceback" not in finished.stderr
    return finished


def pigeons(holes):
    """False, with a universal in every clause, and far too hard from about 14 holes on."""
    seat = [[2 + pigeon * holes + hole for hole in range(holes)] for pigeon in range(holes + 1)]
    clauses = [[1, *row] for row in seat]
    for pigeon, row in enumerate(seat):
        clauses += [[-x, -y] for other in seat[:pigeon] for x, y in zip(row, other, strict=True)]
    clauses.append([-1, seat[0][0], seat[1][1]])
    return [("a", [1]), ("e", [x for row in seat for x in row])], clauses
