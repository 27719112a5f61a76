"""What both QDIMACS readers must do, case by case."""

import bz2
import codecs
import gzip
import io
import lzma
import subprocess
import sys

import pytest

from qformats.errors import FormatError
from qformats.qdimacs import parse_qdimacs, read_qdimacs
from qformats.qdimacs_grammar import read_qdimacs_by_grammar

CLEAN = b"p cnf 3 2\ne 1 0\na 2 0\ne 3 0\n1 -2 3 0\n-1 -3 0\n"
PREFIX = [("e", [1]), ("a", [2]), ("e", [3])]
CLAUSES = [[1, -2, 3], [-1, -3]]
COMMENTED = "c caf\xe9 \u2028 1 0\n" + CLEAN.decode()

SPELLINGS = {
    "clean": CLEAN,
    "gzip": gzip.compress(CLEAN, mtime=0),
    "gzip in two members": gzip.compress(CLEAN[:9], mtime=0) + gzip.compress(CLEAN[9:], mtime=0),
    "xz": lzma.compress(CLEAN),
    "bzip2": bz2.compress(CLEAN),
    "CRLF": CLEAN.replace(b"\n", b"\r\n"),
    "CR": COMMENTED.replace("\n", "\r").encode(),
    "byte-order mark": COMMENTED.encode("utf-8-sig"),
    "UTF-16": COMMENTED.encode("utf-16"),
    "UTF-16, big-endian": codecs.BOM_UTF16_BE + COMMENTED.encode("utf-16-be"),
    "UTF-16 without a mark": COMMENTED.encode("utf-16-le"),
    "UTF-16, big-endian without a mark": COMMENTED.encode("utf-16-be"),
    "UTF-16 in gzip": gzip.compress(COMMENTED.encode("utf-16"), mtime=0),
    "UTF-32": COMMENTED.encode("utf-32"),
    "legacy bytes": b"c \xe9\xff\x85 1 0 \x00\n" + CLEAN,
    "tabs": CLEAN.replace(b" ", b"\t"),
    "padding": b" " + CLEAN.replace(b" ", b"  ").replace(b"\n", b" \n\n\t"),
    "comment lines": CLEAN.replace(b"\n", b"\nc\n c--- 1 0\ncomment\n"),
    "comments after tokens": CLEAN.replace(b"\n", b" c e 1 0\n"),
    "comment inside a clause": CLEAN.replace(b"-2 ", b"-2\nc 0\n"),
    "one token a line": CLEAN[:10] + CLEAN[10:].replace(b" ", b"\n"),
    "one line": CLEAN[:10] + CLEAN[10:].replace(b"\n", b" "),
    "plus signs": CLEAN.replace(b" 3", b" +3"),
    "leading zeros": CLEAN.replace(b"3", b"0" * 5000 + b"3").replace(b" 0\n", b" 00\n"),
    "trailer": CLEAN + b"%\n",
    "trailer with 0": CLEAN + b"%\n0\n\n",
    "no final newline": CLEAN.rstrip(),
    "empty blocks": CLEAN.replace(b"e 1 0", b"a 0\ne 1 0\ne 0").replace(b"e 3 0", b"e 3 0 a 0"),
    "repeated literals": CLEAN.replace(b"-1 -3", b"-1 -3 -1 -3"),
    "too few variables declared": CLEAN.replace(b"cnf 3", b"cnf 0"),
    "too many variables declared": CLEAN.replace(b"cnf 3", b"cnf 2147483647"),
}


@pytest.fixture(params=[read_qdimacs, read_qdimacs_by_grammar], ids=["fast", "grammar"])
def read(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(content, **options):
        (tmp_path / "in").write_bytes(content)
        return request.param("in", **options)

    return read


@pytest.mark.parametrize("name", SPELLINGS)
def test_spellings_of_one_formula(read, name):
    formula = read(SPELLINGS[name], strict=True)
    assert (formula.prefix, formula.clauses) == (PREFIX, CLAUSES)


@pytest.mark.parametrize("name", SPELLINGS)
def test_bytes_are_read_as_files_are(name):
    assert parse_qdimacs(SPELLINGS[name]).clauses == CLAUSES


@pytest.mark.parametrize(
    ("content", "prefix", "clauses"),
    [
        (b"p cnf 0 0", [], []),
        (b"p cnf 0 2\n0 0", [], [[], []]),
        (b"p cnf 2 0\ne 2 0 e 1 0", [("e", [2, 1])], []),
        (b"p cnf 2 1\ne 1 0 a 2 0 1 0", [("e", [1]), ("a", [2])], [[1]]),
        (b"p cnf 1 1\na 1 0 1 -1 0", [("a", [1])], [[1, -1]]),
        (b"p cnf 2 1\n2 -1 0", [("e", [2, 1])], [[2, -1]]),
        (b"p cnf 1 1\n-2147483647 0", [("e", [2147483647])], [[-2147483647]]),
    ],
)
def test_unusual_formulas_need_no_warning(read, content, prefix, clauses):
    formula = read(content, strict=True)
    assert (formula.prefix, formula.clauses) == (prefix, clauses)


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (b"c\np cnf 2 3\n1 0 2 0", "in:2: the header's clause count is 3, but the file has 2"),
        (b"p cnf 2 1\n1 0 2 0", "in:1: the header's clause count is 1, but the file has 2"),
        (b"p cnf 2 2\n1 0\n2", "in:3: the last clause does not end with 0"),
        (b"p cnf 2 2\n1 0\n2\nc\n%\n0\n", "in:3: the last clause does not end with 0"),
        (b"p cnf 2 2\na 1 0\n1 0\n2 0", "in:4: variable 2 is free (in no quantifier block)"),
        (b"p cnf 2 2\ne 9 0\n1 0\n2 0", "in:3: variable 1 and 1 more are free (in no"),
    ],
)
def test_warnings_are_errors_when_strict(read, content, warning):
    warnings = []
    assert read(content, warn=warnings.append).clauses == read(content).clauses == [[1], [2]]
    assert [text[: len(warning)] for text in warnings] == [warning]
    with pytest.raises(FormatError) as caught:
        read(content, strict=True)
    assert str(caught.value) == warnings[0]


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n", b"\r"])
@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (b"", 1, "header"),
        (b"c\n1 0", 2, "header"),
        (b"p wcnf 1 1\n", 1, "header"),
        (b"p cnf 1\n1 0", 1, "header"),
        (b"p cnf -1 1\n", 1, "header"),
        (b"p cnf 1 1 1\n1 0", 1, "header"),
        (b"p cnf 1 1\np cnf 1 1", 2, "found 'p'"),
        (b"p cnf 1 1\n\n1 0\n1\n\nc\n", 4, "the last clause does not end with 0"),
        (b"p cnf 1 2\n1", 2, "the last clause does not end with 0"),
        (b"p cnf 1 1\ne 1", 2, "the 0 that ends|closing 0"),
        (b"p cnf 1 1\ne 1\na 2 0", 3, "found 'a'"),
        (b"p cnf 1 1\ne 1 0\nc\na 1 0", 4, "variable 1 is bound twice"),
        (b"p cnf 1 1\ne 1 1 0", 2, "variable 1 is bound twice"),
        (b"p cnf 1 1\ne -1 0", 2, "found '-1'"),
        (b"p cnf 1 1\n1 0\ne 2 0", 3, "before the first clause|found 'e'"),
        (b"p cnf 1 1\n1 x 0", 2, "found 'x'"),
        (b"p cnf 1 1\n1 cat 0\n0", 2, "found 'cat'"),
        (b"p cnf 1 1\n1-2 0", 2, "found '1-2'"),
        (b"p cnf 1 1\n1.0 0", 2, "found '1.0'"),
        (b"p cnf 1 1\n1 -0", 2, "found '-0'"),
        (b"p cnf 1 1\n- 1 0", 2, "found '-'"),
        (b"p cnf 1 1\n\x1b[2J\xff", 2, r"found '\\x1b\[2J\\xff'"),
        (b"p cnf 1 1\n1 0\n%\n2 0", 4, "found '2'"),
        (b"p cnf 1 1\n2147483648 0", 2, "limit of 2147483647"),
        (b"p cnf 1 1\n-18446744073709551617 0", 2, "limit of 2147483647"),
        pytest.param(b"p cnf 1 1\ne " + b"9" * 5000 + b" 0", 2, "limit of", id="huge"),
        (b"p cnf 2147483648 1\n", 1, "limit of 2147483647"),
    ],
)
def test_errors_name_file_line_and_cause(read, content, line, cause, line_end):
    with pytest.raises(FormatError, match=cause) as caught:
        read(content.replace(b"\n", line_end))
    assert str(caught.value).startswith(f"in:{line}: ")


@pytest.mark.bounds
def test_the_buffer_may_end_anywhere():
    tail = b"\r\np cnf 300 1\r\nc x\r\ne 300 0\r\n-300 +20 0\r\n"
    for shift in range(len(tail) + 8):
        warnings = []
        formula = parse_qdimacs(b"c" * (2**16 + 7 - shift) + tail, warn=warnings.append)
        assert formula.clauses == [[-300, 20]]
        assert warnings[0].startswith("<bytes>:5: ")


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(CLEAN + b"x"))))
    with pytest.raises(FormatError, match=r"^<stdin>:7: "):
        read_qdimacs("-")


def test_an_endless_token_is_refused():
    with pytest.raises(FormatError, match="header"):
        read_qdimacs("/dev/zero")


def read_with_memory_cap(megabytes, content):
    program = f"""
import resource
from qformats.qdimacs import parse_qdimacs
content = {content}
resource.setrlimit(resource.RLIMIT_AS, ({megabytes} << 20,) * 2)
try:
    print(parse_qdimacs(content).prefix)
except MemoryError:
    print("out of memory")
"""
    return subprocess.check_output([sys.executable, "-c", program], text=True).strip()


def test_large_numbers_take_no_memory():
    content = b"p cnf 2000000000 2000000000\na 2000000000 0\n-2000000000 1999999999 0\n"
    assert read_with_memory_cap(64, content) == "[('e', [1999999999]), ('a', [2000000000])]"


@pytest.mark.skipif(sys.platform != "linux", reason="needs an address space limit that is enforced")
def test_running_out_of_memory_is_an_exception():
    assert read_with_memory_cap(100, r"b'p cnf 0 0\n' + b'0 ' * 12_000_000") == "out of memory"


def test_the_readers_agree_on_outside_files(shared):
    paths = sorted(shared.glob("cases/*/*.qdimacs"))
    paths += sorted(shared.glob("corpus/easy/*"), key=lambda path: path.stat().st_size)[:20]
    assert paths
    for path in paths:
        fast, slow = read_qdimacs(path), read_qdimacs_by_grammar(path)
        assert (fast.prefix, fast.clauses) == (slow.prefix, slow.clauses), path
