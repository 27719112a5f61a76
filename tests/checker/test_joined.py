"""Joined proofs: what a split needs, and that no way of joining true parts proves a falsehood."""

import gzip
import random
from collections import Counter
from io import BytesIO

import pytest

from qcheck import check
from qformats.formula import Formula
from qformats.halves import Components
from qsolve.runs.run import Run
from tests.brute_force import truth
from tests.random_formulas import random_formula
from tests.solver.conftest import run

pytestmark = pytest.mark.bounds
EQUAL = [[1, -2], [-1, 2]]
COPY = Formula([("a", [1]), ("e", [2])], EQUAL)  # true
GUESS = Formula([("e", [2]), ("a", [1])], EQUAL)  # false


def part(formula, *literals, binary=False):
    """The item with the solver's trace of the formula under these literals."""
    Run(formula.under(literals)).solve(trace := BytesIO(), binary)
    return b"t %d\n%b" % (trace.getvalue().count(b"\n"), trace.getvalue())


def section(letter, *lines):
    return "\n".join([f"{letter} {len(lines) + 1}", "p qrp 0 0", *lines, ""]).encode()


@pytest.fixture
def judge(tmp_path):
    def verdict(formula, result, *items, **settings):
        lines = (item if isinstance(item, bytes) else f"{item}\n".encode() for item in items)
        (tmp_path / "proof").write_bytes(f"p joined {result}\n".encode() + b"".join(lines))
        one, two = (check(formula, tmp_path / "proof", jobs=jobs, **settings) for jobs in (1, 2))
        assert (str(one), one.answer) == (str(two), two.answer)
        assert not one.verified or (one.counts, one.steps) == (two.counts, two.steps)
        return one

    return verdict


def test_the_loser_has_both_sides_and_the_winner_one(judge):
    verdict = judge(COPY, "SAT", "b 1", "d 2", part(COPY, 1, 2), part(COPY, -1, binary=True))
    assert (verdict.answer, verdict.format, verdict.counts["split"]) == (True, "joined", 2)
    assert judge(GUESS, "UNSAT", "b 2", "d -1", part(GUESS, 2, -1), part(GUESS, -2)).answer is False


def test_rewrites_may_come_before_a_split(judge):
    formula = Formula([("e", [3]), *COPY.prefix], [*EQUAL, [3]])
    rewrites = section("w", "f 3 3 0 0", "r UNKNOWN")
    assert judge(formula, "SAT", rewrites, "b 1", part(COPY, 1), part(COPY, -1)).verified
    assert not judge(formula, "SAT", "b 1", part(COPY, 1), part(COPY, -1)).verified


TWO_COPIES = Formula([("a", [1, 3]), ("e", [2, 4])], [*EQUAL, [3, -4], [-3, 4]])
OTHER_COPY = Formula([("a", [3]), ("e", [4])], [[3, -4], [-3, 4]])
LINKED = Formula([("e", [1, 2])], [[-1], [-2], [1, 2]])
FIRST, SECOND = (Formula([("e", [name])], [[-name], [name]]) for name in (1, 2))


def test_halves_are_proved_apart(judge):
    verdict = judge(
        TWO_COPIES, "SAT", "i 1", "b 1", part(COPY, 1), part(COPY, -1), part(OTHER_COPY)
    )
    assert (verdict.answer, verdict.counts["halves"]) == (True, 1)
    assert judge(LINKED, "UNSAT", "i 1", part(FIRST), part(SECOND)).answer is False
    refusal = judge(LINKED, "UNSAT", "i 1", part(FIRST), part(SECOND), calculus="q").rejection
    assert refusal.rule == "halves"


def test_rewrites_need_only_keep_the_claimed_answer(judge):
    items = section("w", "f 3 0 0", "r UNKNOWN"), part(GUESS)
    formula = Formula(GUESS.prefix, [*EQUAL, [2]])
    assert judge(formula, "UNSAT", *items).verified
    assert not judge(formula, "UNSAT", *items, both_directions=True).verified


DQBF = Formula([("a", [1]), ("d", [2])], EQUAL)  # false
UNIT = Formula([("e", [1])], [[1]])
NOTHING = Formula([], [])
FORGERIES = {
    "a missing side": (GUESS, "UNSAT", ["b 2", part(GUESS, 2)], "a side is missing"),
    "no part at all": (GUESS, "SAT", [], "a side is missing"),
    "one side of a universal": (
        Formula([("a", [1])], [[1]]),
        "SAT",
        ["d 1", part(NOTHING)],
        "both sides are needed",
    ),
    "one side of an existential": (UNIT, "UNSAT", ["d -1", part(UNIT, -1)], "both sides are"),
    "an inner universal": (
        GUESS,
        "SAT",
        ["b 1", part(GUESS, 1), part(GUESS, -1)],
        "not in the outermost block",
    ),
    "an inner existential": (
        COPY,
        "UNSAT",
        ["b 2", part(COPY, 2), part(COPY, -2)],
        "not in the outermost block",
    ),
    "a variable twice": (
        Formula([("e", [3, 2]), ("a", [1])], EQUAL),
        "SAT",
        ["d 3", "d 3", "b 1", part(GUESS, 1), part(GUESS, -1)],
        "has no variable 3",
    ),
    "a stranger": (
        GUESS,
        "SAT",
        ["d 3", "b 1", part(GUESS, 1), part(GUESS, -1)],
        "has no variable 3",
    ),
    "a DQBF": (DQBF, "SAT", ["b 1", part(COPY, 1), part(COPY, -1)], "only a QBF"),
    "another assignment": (
        UNIT,
        "UNSAT",
        ["b 1", part(UNIT, -1), part(UNIT, -1)],
        "line 5, step 1",
    ),
    "another answer": (UNIT, "UNSAT", ["b 1", part(UNIT, 1), part(UNIT, -1)], "claims true"),
    "a part without an answer": (GUESS, "SAT", [section("t", "r UNKNOWN")], "UNKNOWN"),
    "forgetting": (
        GUESS,
        "SAT",
        [section("w", "f 1 0 0", "f 2 0 0", "r UNKNOWN"), part(NOTHING)],
        "rule at",
    ),
    "adding": (
        NOTHING,
        "UNSAT",
        [section("w", "l 0 0", "r UNKNOWN"), part(Formula([], [[]]))],
        "rule at",
    ),
    "a missing half": (
        Formula([("e", [1, 2])], [[1], [-2], [2]]),
        "SAT",
        ["i 1", part(UNIT)],
        "a side is missing",
    ),
    "halves that share a variable": (
        Formula([("e", [1, 2])], [[1], [-2], [-1, 2]]),
        "SAT",
        ["i 1", part(UNIT), part(Formula([("e", [2])], [[-2]]))],
        "rule generalized-cube",
    ),
    "a link in a proof of truth": (
        LINKED,
        "SAT",
        ["i 1", *(part(Formula([("e", [name])], [[-name]])) for name in (1, 2))],
        "rule generalized-cube",
    ),
    "two links": (
        Formula([("e", [1, 2])], [[-1, -2], [1, 2]]),
        "UNSAT",
        ["i 1", part(FIRST), part(SECOND)],
        "input-clause",
    ),
    "halves without the empty clause": (
        Formula([("e", [1])], [[], [1]]),
        "SAT",
        ["i 1", part(UNIT), part(NOTHING)],
        "rule generalized-cube",
    ),
    "halves of a DQBF": (DQBF, "SAT", ["i 2", part(COPY), part(NOTHING)], "only a QBF"),
    "negating": (
        Formula([("a", [1])], [[1]]),
        "SAT",
        [section("w", "z 1 0 0", "r SAT"), part(Formula([("e", [1])], [[-1]]))],
        "only rewrites",
    ),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_refused(judge, name):
    formula, result, items, cause = FORGERIES[name]
    verdict = judge(formula, result, *items)
    assert not verdict.verified and cause in str(verdict)


@pytest.mark.parametrize(
    ("items", "line", "cause"),
    [
        (["x 1"], 2, "expected 'd LITERAL'"),
        (["b -1"], 2, "expected"),
        (["b 0"], 2, "out of range"),
        (["d 99999999999"], 2, "out of range"),
        (["b " + "1" * 100], 2, "expected"),
        (["b 1", part(COPY, 1), part(COPY, -1), "b 1"], None, "goes on"),
        (["b 1", "t 1", "1 0"], 4, "p qrp"),
        (["b 1", "t 2", "p qrp 0 0", "1 x"], 5, "expected"),
        (["b 1", part(COPY, 1), part(COPY, -1)[:-4]], None, "expected"),
    ],
)
def test_a_malformed_file_is_refused_with_its_line(judge, items, line, cause):
    rejection = judge(COPY, "SAT", *items).rejection
    assert rejection.rule == "format" and cause in rejection.cause
    assert rejection.line == (line or rejection.line) > 1


def test_the_request_is_heeded(judge):
    items = "b 1", part(COPY, 1), part(COPY, -1)
    assert "false is expected" in str(judge(COPY, "SAT", *items, expect=False))
    assert judge(COPY, "SAT", *items, calculus="gmg").rejection.rule == "split"
    assert judge(COPY, "SAT", *items, calculus="gmg,split").verified
    assert not judge(COPY, "SAT", *items, rewritten=COPY).verified
    assert judge(COPY, "MAYBE", *items).rejection.line == 1


def test_the_command_reads_it_packed_and_with_other_line_ends(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f").write_text("p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n")
    text = b"p joined SAT\nb 1\n\n" + part(COPY, 1) + part(COPY, -1)
    (tmp_path / "p.gz").write_bytes(gzip.compress(text.replace(b"\n", b"\r\n").rstrip()))
    assert run("qcheck f p.gz --jobs auto").returncode == 0
    assert run("qcheck f - --jobs 2", input=text.decode()).returncode == 0
    (tmp_path / "wide").write_text(text.decode(), encoding="utf-16")
    assert run("qcheck f wide").returncode == 0
    assert "line feeds" in run("qcheck f -", input=text.decode().replace("\n", "\r")).stdout
    assert "not a joined proof" in run("qcheck f p.gz --trim out").stderr
    assert run("qcheck f p.gz --jobs 0").returncode == 2


@pytest.mark.slow
def test_careless_splits_never_prove_the_wrong_answer(judge):
    """Each part has a right proof, but variables and sides are taken at random."""

    def items(formula, cube, draw):
        left = [name for name in formula.variables if not {name, -name} & set(cube)]
        if not left or len(cube) >= draw.randint(1, 3):
            return [part(formula, *cube)]
        name = draw.choice(left[: draw.choice((1, 99))])
        if draw.random() < 0.5:
            literal = draw.choice((name, -name))
            return [f"d {literal}", *items(formula, [*cube, literal], draw)]
        sides = (items(formula, [*cube, literal], draw) for literal in (name, -name))
        return [f"b {name}", *(item for side in sides for item in side)]

    outcomes = Counter()
    for seed in range(300):
        draw = random.Random(seed)
        prefix, clauses = random_formula(draw, 10)
        formula, answer = Formula(prefix, clauses), truth(prefix, clauses)
        proof = items(formula, [], draw)
        assert not judge(formula, "UNSAT" if answer else "SAT", *proof).verified
        outcomes[answer, judge(formula, "SAT" if answer else "UNSAT", *proof).verified] += 1
    assert len(outcomes) == 4 and min(outcomes.values()) >= 5, outcomes


def test_halves_never_have_an_answer_that_the_whole_lacks():
    agreed = Counter()
    for seed in range(2000):
        draw = random.Random(seed)
        names = draw.sample(range(1, 9), 8)
        prefix = [(draw.choice("aee"), [name]) for name in names]
        clauses = [
            [draw.choice(names) * draw.choice((1, -1)) for _ in range(draw.choice(sizes))]
            for sizes in [(0, *[1] * 9, *[2] * 30)] * draw.randint(0, 5) + [(1, 2, 3)]
        ]
        for answer in (True, False):
            components = Components(Formula(prefix, clauses), has_link=not answer)
            bound = draw.randint(1, 8)
            halves = [components.half(bound, is_first, True) for is_first in (True, False)]
            assert set(halves[0].variables).isdisjoint(halves[1].variables)
            if all(truth(half.prefix, half.clauses) == answer for half in halves):
                assert truth(prefix, clauses) == answer
                agreed[answer] += all(half.variables for half in halves)
    assert min(agreed[True], agreed[False]) >= 50, agreed
