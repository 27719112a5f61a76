"""Telling the formats apart, and naming what is no formula."""

import pytest

from qformats.errors import FormatError
from qformats.reading import read_formula

LONG = 100_000


@pytest.fixture(params=[False, True], ids=["fast", "grammar"])
def read(request, tmp_path):
    def read(content):
        (tmp_path / "in").write_bytes(content)
        return read_formula(tmp_path / "in", by_grammar=request.param)

    return read


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:0\n", 1, "Git LFS.*git lfs pull"),
        (b"\n\n<!DOCTYPE html>\n<html>", 3, "an HTML page"),
        (b'<html lang="en"><head>', 1, "an HTML page"),
        (b"p qrp 1 1\n", 1, "this is a proof, not a formula"),
        (b"p bqrp 1 1\0\x01\x02", 1, "this is a proof, not a formula"),
        (b"c " + b"x" * LONG + b"\np\tqrp 1 1\n", 2, "this is a proof, not a formula"),
        (b"# made by hand\np cnf 1 1\n1 0\n", 2, "in QDIMACS a comment begins with 'c'"),
        (b"c made by hand\n#QCIR-G14\noutput(x)", 2, "in QCIR a comment begins with '#'"),
        (b"c made by hand\nexists(x)\noutput(x)", 2, "in QCIR a comment begins with '#'"),
        (b" \n\t", 1, "the file is empty|the file ends without the header"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_other_files_are_named(read, content, line, cause):
    with pytest.raises(FormatError, match=cause) as caught:
        read(content)
    assert caught.value.line == line


@pytest.mark.parametrize("space", [b" ", b"\r\n", b" \r\n"])
@pytest.mark.parametrize(
    ("comment", "body"),
    [(b"c", b"p cnf 1 1\n1 0\n"), (b"#", b"exists(x)\noutput(x)\n")],
    ids=["QDIMACS", "QCIR"],
)
def test_a_long_start_misleads_nobody(read, space, comment, body):
    start = space * 35_000
    assert read(start + body).formula.clauses == [[1]]
    with pytest.raises(FormatError) as caught:
        read(start + comment + b" p cnf output(" * 5000 + b"\n" + body + b")")
    assert caught.value.line == start.count(b"\n") + 4
