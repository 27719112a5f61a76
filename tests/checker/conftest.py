import pytest

import qcheck
from qcheck.cli import main
from qformats.formula import Formula
from qformats.qdimacs import parse_qdimacs


@pytest.fixture(scope="session")
def judge(tmp_path_factory):
    """Checks a trace given as bytes. The formula is QDIMACS bytes, or a prefix and clauses."""
    path = tmp_path_factory.mktemp("judge") / "trace"

    def judge(formula, trace, **options):
        path.unlink(missing_ok=True)  # rewriting a file in place makes some file systems flush it
        path.write_bytes(trace)
        formula = parse_qdimacs(formula) if isinstance(formula, bytes) else Formula(*formula)
        return qcheck.check(formula, path, **options)

    return judge


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs qcheck in an empty folder on the files `formula` and `trace`: status, stdout, stderr."""
    monkeypatch.chdir(tmp_path)

    def command(formula, trace, *options):
        (tmp_path / "formula").write_bytes(formula)
        (tmp_path / "trace").write_bytes(trace)
        try:
            status = main(["formula", "trace", *options])
        except SystemExit as exit:
            status = exit.code
        return (status, *capsys.readouterr())

    return command
