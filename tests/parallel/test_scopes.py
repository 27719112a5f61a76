"""The independent scopes of a circuit: answers, proofs, opening moves and strategies."""

import gc
import random
import re
import threading
from collections import Counter
from functools import cache
from io import BytesIO
from itertools import count

import pytest

import qsolve
from qcheck.strategy import check_strategy
from qformats.reading import parse_formula
from qsolve.base.errors import Interrupted
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from qsolve.scheduling.race import Race
from qsolve.scopes import division, planning, watch
from tests.solver.judge import any_mix, certify
from tests.strategy.oracle import wins


def exhaustive(prefix, clauses, fixed=()):
    """Tries both values of each variable in turn. Gates are too many for truth tables."""
    order = [(kind, name) for kind, block in prefix for name in block]

    def assigned(rest, literal):
        return frozenset(clause - {-literal} for clause in rest if literal not in clause)

    @cache
    def value(rest):
        if not rest or not all(rest):
            return not rest
        for (unit,) in (clause for clause in rest if len(clause) == 1):
            return ("e", abs(unit)) in order and value(assigned(rest, unit))
        used = {abs(literal) for clause in rest for literal in clause}
        kind, name = next(each for each in order if each[1] in used)
        return (any if kind == "e" else all)(value(assigned(rest, x)) for x in (name, -name))

    rest = frozenset(frozenset(c) for c in clauses if not any(-x in c for x in c))
    for literal in fixed:
        rest = assigned(rest, literal)
    return value(rest)


def scoped_circuit(draw):
    """Ands and ors of small games, which may read a few variables of the file's prefix."""
    lines, names = [], count()

    def gate(kind, inputs):
        lines.append(f"g{len(lines)} = {kind}({inputs})")
        return f"g{len(lines) - 1}"

    def some(nodes, size):
        return ", ".join(draw.choice(("", "-")) + name for name in draw.sample(nodes, size))

    def game():
        own = [f"v{next(names)}" for _ in range(draw.randint(3, 4))]
        top = gate("xor", some(own[:2], 2))
        for name in own[2:] + shared:
            both = gate("xor", f"{name}, {some(own, 1)}")
            top = gate(draw.choice(("and", "or", "xor", "xor")), some([top, both], 2))
        first = draw.randrange(2)
        for level, name in enumerate(reversed(own)):
            top = gate(("exists", "forall")[(first + level) % 2], f"{name}; {top}")
        return top

    def tree(size):
        if size == 1:
            return game()
        sizes = [1] * size if draw.random() < 0.5 else [size // 2, size - size // 2]
        return draw.choice(("", "-")) + gate(draw.choice(("and", "or")), ",".join(map(tree, sizes)))

    shared = [f"s{number}" for number in range(draw.choice((0, 0, 1, 2)))]
    prefix = [f"{draw.choice(('exists', 'forall'))}({name})" for name in shared]
    output = f"output({tree(draw.randint(2, 3 if shared else 4))})"
    return parse_formula("\n".join([*prefix, output, *lines]).encode(), strict=True).formula


@pytest.fixture
def eager(monkeypatch):
    """Scopes of any size are looked for before the first round."""

    def solve(race, solve=Race.solve):
        race.after_round(10**12)
        return solve(race)

    monkeypatch.setattr(Race, "solve", solve)
    monkeypatch.setattr(planning, "LEAST_LITERALS", 1)


def some_options(draw):
    options = any_mix(draw) if draw.random() < 0.3 else Options()
    return options._replace(scopes=True, jobs=draw.choice((1, 1, 3)))


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("room", [2, division.MOST_BEGUN])
def test_scopes_agree_with_exhaustive_search(eager, proof, room, monkeypatch):
    monkeypatch.setattr(division, "MOST_BEGUN", room)
    seen = Counter()
    for seed in range(room * 1000, room * 1000 + 150):
        formula = scoped_circuit(draw := random.Random(seed))
        answer, run, verdict = certify(formula, some_options(draw), proof, binary=seed % 3 == 0)
        assert answer == exhaustive(formula.prefix, formula.clauses)
        kind, block = formula.outermost
        assert sorted(map(abs, run.witness)) == (sorted(block) if (kind == "e") == answer else [])
        assert exhaustive(formula.prefix, formula.clauses, run.witness) == answer
        if run.engine == "scopes":
            seen[answer, verdict.counts["halves"] > 0] += 1
            seen["move"] += bool(run.witness)
            seen["split"] += verdict.counts["split"] > 0
            seen["link"] += bool(
                re.search(rb"\nl [-\d ]+\nf \d+ 0 \d+ 0\nr UNK", proof.read_bytes())
            )
    wanted = (True, True), (False, True), (False, False), "move", "split", "link"
    assert min(seen[case] for case in wanted) >= 3, seen


@pytest.mark.slow
@pytest.mark.bounds
def test_the_scopes_strategies_are_joined(eager):
    seen = Counter()
    for seed in range(100):
        formula = scoped_circuit(draw := random.Random(seed))
        result = qsolve.solve(formula, some_options(draw), strategy=True)
        assert check_strategy(formula, result.strategy, expect=result.answer).verified
        if len(result.strategy.inputs) < 9:
            assert wins(formula, result.strategy, result.answer)
        seen[result.answer] += result.statistics.get("scopes", 0) > 1
    assert min(seen[True], seen[False]) >= 15, seen


def pigeon_scopes(kind, *sizes):
    """Each is false: for all x, one more pigeon than holes."""
    lines = []
    for scope, holes in enumerate(sizes):
        cells = [[f"p{scope}_{x}_{y}" for y in range(holes)] for x in range(holes + 1)]
        clauses = [[*row, f"{sign}x{scope}"] for row in cells for sign in ("", "-")]
        for hole in zip(*cells, strict=True):
            clauses += [[f"-{x}", f"-{y}"] for x in hole for y in hole if x < y]
        gates = [f"c{scope}_{number}" for number in range(len(clauses))]
        lines += [f"{g} = or({', '.join(c)})" for g, c in zip(gates, clauses, strict=True)]
        lines += [
            f"m{scope} = and({', '.join(gates)})",
            f"e{scope} = exists({', '.join(x for row in cells for x in row)}; m{scope})",
            f"a{scope} = forall(x{scope}; e{scope})",
        ]
    top = f"top = {kind}({', '.join(f'a{scope}' for scope in range(len(sizes)))})"
    return parse_formula("\n".join(["output(top)", top, *lines]).encode()).formula


def test_a_hard_scope_does_not_hide_an_easy_one(eager, proof):
    answer, run, _ = certify(pigeon_scopes("and", 20, 3, 20), Options(), proof)
    assert (answer, run.engine) == (False, "scopes")


def test_a_race_that_lasts_is_divided_the_same_way_each_time(monkeypatch):
    monkeypatch.setattr(watch, "FIRST_TICKS", 0)
    traces = [BytesIO(), BytesIO(), None]
    runs = [Run(pigeon_scopes("or", 7, 7, 7, 7), Options()) for _ in traces]
    assert [run.solve(trace) for run, trace in zip(runs, traces, strict=True)] == [False] * 3
    assert runs[0].engine == "scopes" and traces[0].getvalue() == traces[1].getvalue()
    assert runs[0].statistics | {"proof_steps": 0} == runs[2].statistics


@pytest.mark.parametrize(
    "changes", [{"scopes": False}, {"plain_qrp": True}, {"engines": "qcdcl"}, {"parts": 1}]
)
def test_some_options_keep_the_formula_whole(eager, proof, changes):
    assert certify(pigeon_scopes("or", 3, 3), Options(**changes), proof)[1].engine != "scopes"


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_limit_ends_the_division_and_frees_it(eager, jobs):
    threads = threading.active_count()
    gc.collect()
    gc.disable()
    try:
        with pytest.raises(Interrupted, match="conflict limit"):
            Run(pigeon_scopes("or", 15, 15), Options(jobs=jobs), conflict_limit=50).solve(BytesIO())
        assert not any(isinstance(each, Race) for each in gc.get_objects())
    finally:
        gc.enable()
    assert threading.active_count() == threads
