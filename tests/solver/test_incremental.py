"""Random sequences of incremental calls against brute force, with every proof checked."""

import random
import tempfile
from collections import Counter
from itertools import product
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule

from qsolve import Formula, Options, Solver, check
from qsolve.proof.spool import Spool
from tests.brute_force import truth
from tests.random_formulas import random_formula
from tests.solver.conftest import pigeons
from tests.solver.judge import SEARCH_MIXES, calculus


def value_under(formula, literals):
    rest = formula.under(literals)
    return truth(rest.prefix, rest.clauses)


def judge_call(solver, assumptions, proof, options=None):
    """Solve, and hold answer, proof, opening move and core to brute force."""
    formula = solver.formula()
    kind, block = formula.outermost
    result = solver.solve(assumptions, trace=proof)
    assert result.answer == value_under(formula, assumptions)
    rules = calculus(options) if options else None
    verdict = check(solver.formula(assumptions), proof, expect=result.answer, calculus=rules)
    assert verdict.verified, str(verdict)
    if result.answer == (kind == "e"):
        assert list(map(abs, result.witness)) == sorted(block)
        assert set(assumptions) <= set(result.witness)
        assert value_under(formula, result.witness) == result.answer
    else:
        assert set(result.core) <= set(assumptions)
        assert value_under(formula, result.core) == result.answer
    return result


def some_of(block, draw):
    return [x * draw.choice((1, -1)) for x in draw.sample(block, draw.randint(0, len(block)))]


def and_gate(output, inputs):
    return [[output, *(-x for x in inputs)], *([-output, x] for x in inputs)]


class Calls(RuleBasedStateMachine):
    """Keeps its own copy of the clauses, to compare with the solver's."""

    @initialize(seed=st.integers(0, 2**32), options=st.sampled_from(SEARCH_MIXES))
    def start(self, seed, options):
        self.draw = random.Random(seed)
        prefix, clauses = random_formula(self.draw, 10)
        formula = Formula(prefix, clauses[: len(clauses) // 2])
        self.options = options
        self.solver = Solver(formula, options)
        self.frames = [formula.clauses]
        self.last_variable = 10
        self.folder = tempfile.TemporaryDirectory()

    def teardown(self):
        if hasattr(self, "folder"):
            self.folder.cleanup()
            self.solver.close()

    def variables(self):
        return [x for _, block in self.solver.formula().prefix for x in block]

    @precondition(lambda self: self.last_variable < 13)
    @rule(kind=st.sampled_from("eaf"), where=st.sampled_from(["inner", "outer", "block"]))
    def add_variable(self, kind, where):
        self.last_variable += 1
        if kind == "f":
            self.add([self.last_variable, *some_of(self.variables(), self.draw)[:2]])
            return
        levels = [n for n, (k, _) in enumerate(self.solver.formula().prefix, 1) if k == kind]
        level = {"inner": None, "outer": 0, "block": self.draw.choice(levels or [0])}[where]
        (self.solver.exists if kind == "e" else self.solver.forall)([self.last_variable], level)

    def add(self, clause):
        self.solver.add_clause(clause)
        self.frames[-1].append(clause)

    @rule(size=st.integers(2, 4))
    def add_clause(self, size):
        chosen = self.draw.sample(self.variables(), min(size, len(self.variables())))
        self.add([x * self.draw.choice((1, -1)) for x in chosen])

    @precondition(lambda self: self.last_variable < 13)
    @rule()
    def define_gate(self):
        inputs = some_of(self.variables(), self.draw)[:2]
        self.last_variable += 1
        self.solver.exists([self.last_variable])
        for clause in and_gate(self.last_variable, inputs):
            self.add(clause)

    @rule()
    def push(self):
        self.solver.push()
        self.frames.append([])

    @precondition(lambda self: len(self.frames) > 1)
    @rule()
    def pop(self):
        self.solver.pop()
        self.frames.pop()

    @rule(assuming=st.booleans())
    def solve(self, assuming):
        formula = self.solver.formula()
        assert formula.clauses == [clause for frame in self.frames for clause in frame]
        assumptions = some_of(formula.outermost[1], self.draw) if assuming else []
        judge_call(self.solver, assumptions, Path(self.folder.name, "proof"), self.options)

    @rule(limit=st.integers(0, 2))
    def give_up(self, limit):
        formula = self.solver.formula()
        assert self.solver.solve(conflict_limit=limit).answer in (None, value_under(formula, []))

    @rule()
    def enumerate(self):
        formula = self.solver.formula()
        kind, block = formula.outermost
        if len(block) <= 5:
            moves = product(*((x, -x) for x in sorted(block)))
            winning = [list(move) for move in moves if value_under(formula, move) == (kind == "e")]
            listing = self.solver.enumerate()
            assert listing.complete and sorted(listing.assignments) == sorted(winning)


TestCalls = Calls.TestCase
TestCalls.settings = settings(max_examples=80, stateful_step_count=25)


@pytest.mark.slow
@pytest.mark.bounds
def test_carried_constraints_are_used_in_proofs_that_verify(proof, monkeypatch):
    monkeypatch.setattr(Spool, "chunk_bytes", 256)
    seen = Counter()
    for seed in range(250):
        draw = random.Random(seed)
        prefix, clauses = random_formula(draw)
        with Solver(Formula(prefix, [])) as solver:
            for part in range(3):
                solver.push()
                solver.add_clauses(clauses[part::3])
            for _ in range(3):
                kind, block = solver.formula().outermost
                variables = draw.sample(block, draw.randint(0, min(len(block), 3)))
                for _ in range(3):
                    assumptions = [x * draw.choice((1, -1)) for x in variables]
                    result = judge_call(solver, assumptions, proof)
                    seen[kind, result.answer] += result.statistics["carried_constraints"] > 0
                    seen["blocked"] += result.statistics["generalized_cubes"]
                    seen["smaller core"] += 0 < len(result.core) < len(assumptions)
                solver.pop()
    assert len(seen) == 6 and min(seen.values()) >= 5, seen


def test_what_is_learned_spares_work_until_its_clauses_are_popped():
    prefix, clauses = pigeons(6)
    with Solver(Formula(prefix, clauses[1:]), Options(qu=False)) as solver:
        solver.push()
        solver.add_clause(clauses[0])
        first = solver.solve().statistics["conflicts"]
        solver.add_clause([2, 3, 4])
        assert solver.solve().statistics["conflicts"] < first / 10
        solver.pop()
        assert solver.solve().answer is True


def change_at_random(solver, draw, depth):
    """Make one change, and return its kind."""
    formula = solver.formula()
    variables = [x for _, block in formula.prefix for x in block]
    fresh = max(variables) + 1
    literals = [x * draw.choice((1, -1)) for x in draw.sample(variables, 3)]
    kinds = ["clause", "outer clause", "push", *["pop"] * 2 * bool(depth)]
    kind = draw.choice(kinds + ["variable", "gate"] * (len(variables) < 14))
    if kind == "variable":
        draw.choice([solver.exists, solver.forall])([fresh], draw.choice([None, 0]))
    elif kind == "gate":
        solver.exists([fresh])
        solver.add_clauses(and_gate(fresh, literals[:2]))
    elif kind == "pop":
        solver.pop()
    else:
        if kind == "push":
            solver.push()
        outer = some_of(formula.outermost[1], draw)[:2] if kind != "clause" else []
        solver.add_clause(outer + literals)
    return kind


def cubes_carried_over_changes(seed, proof):
    """For each call after a change: the kind of change, if cubes came through it."""
    draw = random.Random(seed)
    prefix, clauses = random_formula(draw, 11)
    while len(Formula(prefix).prefix) < 3 or not truth(prefix, clauses):
        prefix, clauses = random_formula(draw, 11)
    options = draw.choice(SEARCH_MIXES)
    changes = []
    with Solver(Formula(prefix, clauses), options) as solver:
        judge_call(solver, [], proof, options)
        for _ in range(8):
            depth = changes.count("push") - changes.count("pop")
            changes.append(change_at_random(solver, draw, depth))
            assumptions = some_of(solver.formula().outermost[1], draw)[: draw.choice((0, 0, 1))]
            result = judge_call(solver, assumptions, proof, options)
            if result.answer and result.statistics["carried_cubes"]:
                yield changes[-1]


@pytest.mark.slow
@pytest.mark.bounds
def test_cubes_come_through_every_kind_of_change_with_proofs_that_verify(proof):
    seen = Counter(kind for seed in range(300) for kind in cubes_carried_over_changes(seed, proof))
    assert len(seen) == 6 and min(seen.values()) >= 10, seen


def copying_game(size):
    """True, but without QBCE only after a cube for each universal move."""
    universals, copies = range(3, 3 + size), range(3 + size, 3 + 2 * size)
    pairs = list(zip(universals, copies, strict=True))
    clauses = [clause for u, e in pairs for clause in ([u, -e], [-u, e])]
    return Formula([("e", [1, 2]), ("a", universals), ("e", copies)], clauses)


class TestKeptCubes:
    @pytest.fixture
    def solver(self):
        with Solver(copying_game(7), Options(qbce="off")) as solver:
            assert solver.solve().statistics["initial_cubes"] == 2**7
            yield solver

    @pytest.mark.parametrize(
        "change",
        [
            lambda solver: solver.exists([30]),
            lambda solver: solver.forall([30], level=0),
            lambda solver: solver.add_clause([3, -3, 10]),
            lambda solver: solver.add_clause([30, 31]),
            lambda solver: solver.add_clauses([[1, 3, 10], [-1, 2, 11]]),
        ],
    )
    def test_a_harmless_change_costs_next_to_nothing(self, solver, change, proof):
        change(solver)
        result = judge_call(solver, [], proof)
        assert result.answer and result.statistics["initial_cubes"] <= 2

    @pytest.mark.parametrize("clauses", [[[10, 11]], [[1], [-1, 10]], [[1], [2]]])
    def test_they_are_whole_again_after_a_pop(self, solver, clauses, proof):
        solver.push()
        solver.add_clauses(clauses)
        judge_call(solver, [], proof)
        solver.pop()
        result = judge_call(solver, [-1, -2], proof)
        assert result.answer and result.statistics["initial_cubes"] <= 2

    def test_a_definition_is_harmless_until_its_output_is_used(self, proof):
        game = copying_game(7)
        # The added clauses put the game beyond QBCE's limit, but not the gate.
        with Solver(game, Options(qbce_max_occurrences=2)) as solver:
            solver.add_clauses([[u, -u - 7, 1] for u in range(3, 10) for _ in range(2)])
            solver.add_clauses([[-u, u + 7, 1] for u in range(3, 10) for _ in range(2)])
            assert solver.solve().statistics["initial_cubes"] == 2**7
            solver.exists([30])
            solver.add_clauses(and_gate(30, [10, -4]))
            assert judge_call(solver, [], proof).statistics["initial_cubes"] <= 2
            solver.add_clause([30])
            assert judge_call(solver, [], proof).answer is False


def test_enumeration_obeys_its_limit_and_assumptions():
    with Solver(Formula([("e", [1, 2, 3])], [[1, 2, 3]])) as solver:
        listing = solver.enumerate(4)
        assert (len(listing.assignments), listing.complete) == (4, False)
        assert solver.enumerate(assumptions=[-1, -2]).assignments == [[-1, -2, 3]]
        assert solver.enumerate(conflict_limit=2).reason == "conflict limit reached"
        assert solver.formula().clauses == [[1, 2, 3]]


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda solver: solver.add_clause([3, 0]), ValueError),
        (lambda solver: solver.add_clause([3, "x"]), TypeError),
        (lambda solver: solver.add_clause([2**31]), ValueError),
        (lambda solver: solver.exists([3, 2]), ValueError),
        (lambda solver: solver.exists([3], level=2), ValueError),
        (lambda solver: solver.forall([3, 3]), ValueError),
        (lambda solver: solver.pop(), IndexError),
        (lambda solver: solver.solve([2]), ValueError),
        (lambda solver: solver.solve([1, -1]), ValueError),
        (lambda solver: solver.solve(trace="nowhere/out.qrp"), FileNotFoundError),
    ],
)
def test_a_bad_call_raises_and_changes_nothing(call, error):
    formula = Formula([("e", [1]), ("a", [2])], [[1, 2]])
    with Solver(formula) as solver:
        with pytest.raises(error):
            call(solver)
        assert (solver.formula().prefix, solver.formula().clauses) == (
            formula.prefix,
            formula.clauses,
        )
        assert solver.solve().witness == [1]
    with pytest.raises(ValueError, match="closed"):
        solver.solve()
