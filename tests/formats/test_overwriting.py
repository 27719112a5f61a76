"""Which files hold a formula, and are therefore not written over."""

import gzip
import lzma

import pytest

from qformats.overwriting import objection

CLAUSES = b"p cnf 2 1\na 1 0\ne 2 0\n-1 2 0\n"
FORMULAS = {
    "qdimacs": CLAUSES,
    "comments": b"c one\r\nc" + b"x" * 200_000 + b"\r\n\r\n" + b"c more\n" * 50_000 + CLAUSES,
    "comment-that-ends-with-a-chunk": b"c" * (2**16 - 1) + b"\n" + CLAUSES,
    "header-across-chunks": b"c" * (2**16 - 3) + b"\n" + CLAUSES,
    "carriage-returns": b"c one\r" + CLAUSES.replace(b"\n", b"\r"),
    "wide": CLAUSES.decode().encode("utf-16"),
    "packed": lzma.compress(CLAUSES),
    "malformed-later": b"p cnf 1 1\n1 x 0\n",
    "qcir": b"#QCIR-G14\n# remark\nExists (x)\noutput(x)\n",
    "qcir-with-gates-first": b"#QCIR-G14\ng = and()\noutput(g)\n",
    "dqcir": b"depend(y)\noutput(y)\n",
    "qaiger": b"aag 1 1 0 1 0\n2\n2\ni0 2 x\n",
    "qaiger-with-tabs": b"aag\t1 1 0 1 0\n2\n2\ni0 2 x\n",
    "qaiger-with-a-named-output": gzip.compress(b"aig 1 1 0 1 0\n2\ni0 2 x\no0 matrix\n"),
}
OTHERS = {
    "empty": b"",
    "proof": b"c remark\np qrp 2 1\n1 0 0\nr SAT\n",
    "binary-proof": b"p bqrp 2 1\0\1\0\0\0r SAT\n",
    "packed-proof": gzip.compress(b"p qrp 2 1\n"),
    "qrat": b"1 0\nd 1 0\n",
    "strategy": b"aag 2 1 0 1 1\n2\n4\n4 3 1\ni0 1\no0 2\n",
    "strategy-with-names": b"aag 2 1 0 1 1\n2\n4\n4 3 1\ni0 1 u\no0 2 y\n",
    "drawing": b"digraph proof {\n}\n",
    "report": b"<?xml version='1.0' encoding='utf-8'?>\n",
    "only-comments": b"c one\n# two",
}


@pytest.mark.parametrize("case", FORMULAS | OTHERS)
def test_a_formula_is_told_by_its_content(tmp_path, case):
    (tmp_path / "out.qrp").write_bytes((FORMULAS | OTHERS)[case])
    assert bool(objection("--trace", str(tmp_path / "out.qrp"))) == (case in FORMULAS)


@pytest.mark.parametrize(
    ("name", "content", "protected"),
    [
        ("a.qdimacs", b"1 2 0\n", True),
        ("a.QCIR.xz", lzma.compress(CLAUSES)[:20], True),
        ("a.cnf.zst", b"\x28\xb5\x2f\xfd", True),
        ("a.qdimacs", OTHERS["proof"], False),
        ("a.qdimacs", b"", False),
        ("a.qdimacs.qrp", b"1 2 0\n", False),
    ],
)
def test_what_cannot_be_told_goes_by_its_name(tmp_path, name, content, protected):
    (tmp_path / name).write_bytes(content)
    assert bool(objection("--trace", str(tmp_path / name))) == protected
