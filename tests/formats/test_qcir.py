import doctest
import gzip
import lzma
import subprocess
import sys
from pathlib import Path

import pytest

from qformats.errors import FormatError
from qformats.qcir import prenexing, rebinding
from qformats.reading import parse_formula, read_formula
from tests.brute_force import truth

CLEAN = "#QCIR-G14 3\nforall(u)\nexists(y, z)\noutput(g)\nh = or(u, -z)\ng = xor(h, y)\n"


@pytest.fixture(params=[False, True], ids=["fast", "grammar"])
def read(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(content, **options):
        (tmp_path / "in.qcir").write_bytes(content)
        return read_formula("in.qcir", by_grammar=request.param, **options)

    return read


def parts(problem):
    return problem.formula.prefix, problem.formula.clauses, problem.names


def value(text):
    formula = parse_formula(text.encode()).formula
    return truth(formula.prefix, formula.clauses)


def test_the_translation_is_frozen():
    problem = parse_formula(
        b"""free(f)
        forall(u)
        exists(unused)
        output(-top)
        idle = and(f, u)
        top = ite(both, -parity, some)
        both = and(f, none)
        none = or()
        parity = xor(u, both)
        some = exists(x; either)
        either = or(x, -u)"""
    )
    assert parts(problem) == (
        [("e", [1, 4, 5]), ("a", [2]), ("e", [3, 6, 7]), ("a", [8]), ("e", [9, 10, 11])],
        [
            *([-4], [-5, 1], [-5, 4], [5, -1, -4], [-6, -2, -5], [-6, 2, 5], [-7, 5], [-7, 6]),
            *([9, -8], [9, 2], [-10, -5], [-10, -9], [-11, 7, 10], [11]),
        ],
        {1: "f", 2: "u", 3: "unused", 8: "x"},
    )


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.partition("\n")[2].encode(),
        CLEAN.rstrip().encode(),
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace("\n", "\r").encode("utf-16"),
        CLEAN.replace("\n", "  # caf\xe9\n\n").encode("latin-1"),
        gzip.compress(CLEAN.encode(), mtime=0),
        lzma.compress(CLEAN.encode()),
        b"\n\tFORALL (u) Exists(y) exists() EXISTS(z)\nh=OR(u,\n- z) g = Xor( h , y ) Output(g)",
        (CLEAN + "h = or(u, -z)\n").encode(),
    ],
    ids=["no header", "no end", "CR LF", "UTF-16", "comments", "gzip", "xz", "layout", "repeat"],
)
def test_untidy_files_read_alike(read, data):
    assert parts(read(data, strict=True)) == parts(parse_formula(CLEAN.encode()))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("output(g) g = and()", True),
        ("output(g) g = or()", False),
        ("output(-g) g = or()", True),
        ("forall(x) output(x)", False),
        ("free(x) forall(y) output(g) g = xor(x, y)", False),
        ("forall(x, X) output(g) g = xor(x, -X)", False),
        ("forall(and) exists(exists) output(output) output = xor(and, exists)", True),
        ("forall(x) output(g) g = exists(x; x)", True),
        ("output(g) g = exists(; h) h = and()", True),
    ],
)
def test_meanings(text, expected):
    assert value(text) is expected


@pytest.mark.parametrize(
    "name",
    ["x[0]", "$s", "a.b", "y-axis", "a-", "x'", "größe", "变量", "😀", "or.1", "n" * 70000],
    ids=lambda name: ascii(name[:9]),
)
def test_names(read, name):
    problem = read(f"exists({name},{name}2) output({name}g) {name}g=or(-{name})".encode())
    assert parts(problem) == ([("e", [1, 2, 3])], [[-3, -1], [3]], {1: name, 2: name + "2"})


def test_many_names_stay_apart():
    names = [
        f"{start}{n}{end}" for n in range(3000) for start in ("", "a" * 9) for end in ("", "_")
    ]
    text = f"exists({','.join(names)}) output(g) g = or({','.join(reversed(names))})"
    problem = parse_formula(text.encode())
    assert list(problem.names.values()) == names
    assert problem.formula.clauses[0][1:] == list(range(len(names), 0, -1))


def test_gates_and_their_names():
    problem = parse_formula(
        b"exists(x) output(g) g = or(h, q) h = xor(x, -x) q = forall(y; y) idle = and()"
    )
    assert problem.gates() == {2: ("xor", [1, -1]), 4: ("or", [2, 3])}
    assert problem.gate_names() == {"g": 0, "h": 2, "q": 0, "idle": 0}


def test_a_redefined_gate_means_its_latest_definition():
    text = "output(g)\nh = and()\ntrue = or(h)\nh = or()\ng = or()\ng = and(true, -h)\n"
    message = "<bytes>:4: gate 'h' is defined again, differently (the first of 2 such lines)"
    warnings = []
    parse_formula(text.encode(), warn=warnings.append)
    assert warnings == [message]
    assert value(text) is True
    with pytest.raises(FormatError, match="defined again"):
        parse_formula(text.encode(), strict=True)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("#QCIR-G14", 1, "the file has no output(...)"),
        ("exists(x)\ng = or(x)", 2, "the file has no output(...)"),
        ("output(g)\ng = or(", 2, "the file is cut off"),
        ("output(g)\noutput(g)", 2, "there is a second output(...)"),
        ("output(x)\nexists(x)", 2, "exists(...) must come before the output and the gates"),
        ("exists(x)\nfree(y)\noutput(x)", 2, "free(...) must come before the quantifier blocks"),
        ("exists(x)\noutput()", 2, "output takes 1 literal, not 0"),
        ("exists(x)\r\nforall(x)\routput(x)", 2, "variable 'x' is bound twice"),
        ("output(g)\ng = forall(x, x; x)", 2, "variable 'x' is bound twice"),
        ("exists(-x)\noutput(x)", 1, "expected a variable, found '-x'"),
        ("exists(x y)\noutput(x)", 1, "a comma is missing between two literals"),
        ("exists(x\ng = or()", 2, "expected ',' or ')', found '= or()'"),
        ("exists(--x)", 1, "expected a literal"),
        ("exists(x)\nprefer(x)", 2, "or a gate's definition, found 'prefer(x)'"),
        ("output(g)\ng or()", 2, "expected '=' after 'g', found 'or()'"),
        ("output(g)\ng = or x", 2, "expected '(', found 'x'"),
        ("output(g)\ng = exists(x)", 2, " or ';', found ')'"),
        ("output(g)\ng", 2, "the file is cut off"),
        ("exists(x,)\noutput(x)", 1, "expected a literal, found ')'"),
        ("#\nexists(x\x1b[2J)", 2, "the character U+001B may stand only in a comment"),
        ("exists(x\x9b2J)", 1, "the character U+009B"),
        ("exists(x\u202e)", 1, "the character U+202E"),
        ("exists(x,\xa0y)", 1, "the character U+00A0"),
        ("exists(caf\udce9)", 1, "not UTF-8"),
        ("exists(x)\n# \0\noutput(x)", 2, "found a NUL byte"),
        ("output(g)\ng = nand()", 2, "expected a quantifier or and, or, xor, ite, found 'nand()'"),
        ("exists(x)\noutput(g)\ng = xor(x)", 3, "xor takes 2 inputs, not 1"),
        ("exists(x)\noutput(g)\ng = ite(x, x)", 3, "ite takes 3 inputs, not 2"),
        ("output(g)\ng = exists(x; x, x)", 2, "exists takes 1 input, not 2"),
        ("exists(x)\noutput(x)\nx = or()", 3, "'x' is both a variable and a gate"),
        ("output(g)\ng = exists(h; h)\nh = or()", 2, "'h' is both a variable and a gate"),
        ("exists(x)\noutput(g)", 2, "'g' is neither a gate nor a quantified or free variable"),
        ("output(g)\nh = exists(x; x)\ng = or(h, x)", 3, "variable 'x' is used outside its"),
        ("output(g)\ng = or(-g)", 2, "the gates form a cycle: 'g' -> 'g'"),
        ("output(g)\ng = or()\na = or(b)\nb = or(c)\nc = or(a)", 3, "cycle: 'a' -> 'b' -> 'c' ->"),
    ],
)
def test_errors(read, text, line, cause):
    with pytest.raises(FormatError) as caught:
        read(text.encode(errors="surrogateescape"))
    assert (caught.value.source, caught.value.line) == ("in.qcir", line)
    assert cause in caught.value.cause


def chain(link, end, length):
    links = [link.format(n=n, m=n + 1) for n in range(length)]
    return "\n".join(["exists(x)", "output(g0)", *links, f"g{length} = {end}"]).encode()


def test_deep_nesting_needs_no_stack():
    depth = 3 * sys.getrecursionlimit()
    assert (
        parse_formula(chain("g{n} = and(x, -g{m})", "or()", depth)).formula.variable_count > depth
    )
    nested = chain("g{n} = forall(y{n}; h{n}) h{n} = or(y{n}, -g{m})", "or()", depth)
    assert len(parse_formula(nested).names) == depth + 1
    with pytest.raises(FormatError, match=r"cycle: ('g\d+' -> ){4}\.\.\. -> 'g\d+'$"):
        parse_formula(chain("g{n} = or(g{m})", "or(g0)", depth))


def test_shared_quantifier_gates_are_copied_once_for_each_sign():
    text = chain("g{n} = exists(y; h{n}) h{n} = ite(g{m}, y, g{m})", "or(x)", 100)
    assert parse_formula(text).formula.variable_count < 1000


def test_the_limits_of_prenexing(monkeypatch):
    variables = ", ".join(f"y{n}" for n in range(40))
    text = chain("g{n} = exists(y{n}; h{n}) h{n} = xor(x, g{m})", f"or({variables})", 40)
    monkeypatch.setattr(prenexing, "MOST_COPIED", 1000)
    with pytest.raises(FormatError, match="prenexing needs too many copies"):
        parse_formula(text)
    monkeypatch.setattr(rebinding, "MOST_PAIRS", 0)
    with pytest.raises(FormatError, match="variables that are bound more than once"):
        parse_formula(b"exists(x) output(g) g = or(h, q) h = or(x) q = forall(x; h)")


def test_witnesses_show_only_the_variables_of_the_file():
    problem = parse_formula(b"exists(a, b) output(g) g = and(a, -b, h) h = exists(a, c; c)")
    _, outermost = problem.formula.outermost
    assert problem.named(-x if x == 2 else x for x in outermost) == ["a", "-b", "c"]
    assert parse_formula(b"c (x)\np cnf 9 1\n9 0\n").named([-9]) == [-9]


def test_a_constant_does_not_get_in_front_of_a_universal_block():
    problem = parse_formula(b"forall(u) output(g) g = or(u, h) h = or()")
    assert problem.formula.outermost == ("a", [1])


@pytest.mark.parametrize("parser", ["fast", "grammar"])
def test_qcheck_reads_qcir_from_a_pipe(tmp_path, parser):
    proof = tmp_path / "proof.qrp"
    proof.write_text("p qrp 1 1\na 1 0\n1 1 0 0\n2 0 1 0\nr UNSAT\n")
    command = [sys.executable, "-m", "qcheck", "-", proof, "--parser", parser, "--expect", "false"]
    assert subprocess.run(command, input=b"forall(u)\noutput(u)\n").returncode == 0


def test_qdimacs_does_not_load_the_grammar():
    program = """import sys, qformats.reading
qformats.reading.parse_formula(b"p cnf 0 0")
sys.exit("lark" in sys.modules or "qformats.qcir" in sys.modules)"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_qcir_imports_nothing_slow():
    program = """import sys
before = set(sys.modules)
import qformats.reading
qformats.reading.parse_formula(b"output(g) g = exists(x; x)")
sys.exit(bool({"lark", "re", "typing"} & set(sys.modules) - before))"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_the_example_in_the_manual():
    page = Path(__file__).resolve().parents[2] / "docs" / "qcir.md"
    results = doctest.testfile(str(page), module_relative=False)
    assert results.attempted and not results.failed


def test_the_corpus_loads(shared):
    paths = sorted((shared / "corpus" / "qcir").iterdir())
    assert paths
    for path in paths:
        assert read_formula(path).formula.clause_count > 1, path
