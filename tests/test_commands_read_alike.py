"""Both commands treat an untidy, a doubtful and a broken formula file in the same way."""

import gzip
import subprocess
import sys

import pytest

CLEAN = b"p cnf 3 3\ne 1 0\na 2 0\ne 3 0\n1 0\n-1 2 3 0\n-2 -3 0\n"
UNTIDY = "c \xe9\rp cnf 3 3\ra 0 e 1 0\ta 2 0 e 3 0\r\r+1 1 0 -1\rc\r2 3 0 -2 -3 0\r%\r0"


def run(command, formula, *arguments):
    done = subprocess.run(
        [sys.executable, "-m", command, "-", *arguments], input=formula, capture_output=True
    )
    return done.returncode, done.stdout.decode(), done.stderr.decode()


@pytest.fixture(scope="module")
def proof(tmp_path_factory):
    path = tmp_path_factory.mktemp("proof") / "clean.qrp"
    assert run("qsolve", CLEAN, "--trace", path)[0] == 10
    return path


def test_an_untidy_file_gives_the_same_answer_and_proof(proof, tmp_path):
    untidy = gzip.compress(UNTIDY.encode("utf-16"))
    assert run("qsolve", untidy, "--trace", tmp_path / "untidy.qrp") == run("qsolve", CLEAN)
    assert (tmp_path / "untidy.qrp").read_bytes() == proof.read_bytes()
    assert run("qcheck", untidy, proof, "--strict")[0] == 0


@pytest.mark.parametrize(
    ("formula", "flags", "codes", "message"),
    [
        (CLEAN.replace(b"3 3", b"3 9"), [], (10, 0), "<stdin>:1: the header's clause count is 9"),
        (CLEAN.replace(b"3 3", b"3 9"), ["--strict"], (1, 2), "<stdin>:1: the header's clause"),
        (CLEAN[:-2], ["--strict"], (1, 2), "<stdin>:7: the last clause does not end with 0"),
        (gzip.compress(CLEAN, mtime=0)[:-9], [], (1, 2), "<stdin>: the gzip archive is cut off"),
    ],
    ids=["warning", "strict", "error", "archive"],
)
def test_messages(proof, formula, flags, codes, message):
    outcomes = run("qsolve", formula, *flags), run("qcheck", formula, proof, *flags)
    for (code, _, errors), expected in zip(outcomes, codes, strict=True):
        assert code == expected
        assert message in errors
        assert len(errors.splitlines()) == 1
