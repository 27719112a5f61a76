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
from qsolve.spool import Spool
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
