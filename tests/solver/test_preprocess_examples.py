"""Formulas on which one preprocessing technique has to show its worth."""

import pytest

import qsolve
from benchmarks.families import qrat_plus, quparity
from qformats.formula import Formula
from qsolve.base.options import LARGEST_NUMBER
from qsolve.preprocessing import TECHNIQUES
from qsolve.proof.spool import Spool
from qsolve.runs.options import Options
from tests.solver.judge import certify, only

pytestmark = pytest.mark.bounds


def rewritten(formula, options, proof):
    result = qsolve.preprocess(formula, options, trace=proof)
    verdict = qsolve.check(formula, proof, rewritten=result.formula)
    assert verdict.verified, str(verdict)
    return result


def variables_of(formula):
    return {abs(literal) for clause in formula.clauses for literal in clause}


def test_depth_monotonic_elimination_takes_r_and_leaves_q(proof):
    """Example 6.6 of Van Gelder's paper, where eliminating q would make a false formula true."""
    q, r, u, x, y = range(1, 6)
    formula = Formula(
        [("e", [q, r]), ("a", [u]), ("e", [x, y])], [[-q, -x], [-u, x], [q, -r], [q, r, y], [u, -y]]
    )
    result = rewritten(formula, only("depth_monotonic"), proof)
    assert variables_of(result.formula) == {q, u, x, y}
    assert result.statistics["depth_monotonic"] == 1


def test_a_deep_clause_whose_resolvents_are_subsumed_does_not_stop_elimination(proof):
    a, q, u, x, y = range(1, 6)
    clauses = [[-q, a], [-q, a, x], [q, u, y], [-a, -u, -x], [-a, -y, x], [a, -x, y]]
    formula = Formula([("e", [a, q]), ("a", [u]), ("e", [x, y])], clauses)
    assert variables_of(rewritten(formula, only("depth_monotonic"), proof).formula) == {a, u, x, y}


def test_quparity_is_certified(proof, monkeypatch):
    monkeypatch.setattr(Spool, "chunk_bytes", 4096)
    assert certify(Formula(*quparity(100)), Options(), proof)[0] is False
    answer, run, _ = certify(Formula(*quparity(100)), only(*TECHNIQUES), proof)
    assert answer is False
    assert run.statistics["expansion"] > 0


@pytest.mark.parametrize("size", [1, 20])
def test_qrat_plus_removes_clauses_that_qrat_cannot(size, proof):
    formula = Formula(*qrat_plus(size))
    plain = rewritten(formula, only("qrat_clauses"), proof)
    assert plain.formula.clause_count == formula.clause_count
    stronger = rewritten(formula, only("qrat_clauses")._replace(qrat_plus=True), proof)
    assert stronger.statistics["qrat_plus"] >= size
    assert not qsolve.check(formula, proof, rewritten=stronger.formula, calculus="qrat").verified


def test_resolution_paths_spare_copies(proof):
    """Variables 3 and 4 are connected to the universal, but on no path between its two signs."""
    formula = Formula([("a", [1]), ("e", [2, 3, 4])], [[1, 2, 3], [-1, -2], [-3, 4], [-3, -4]])
    copies = {}
    for paths in (False, True):
        options = only("expansion")._replace(resolution_paths=paths)
        copies[paths] = certify(formula, options, proof)[2].counts["fresh-variable"]
    assert copies == {False: 3, True: 1}


def test_preserved_gates_stay_whole(proof):
    gates = [[-4, 1], [-4, 2], [4, -1, -2], [-5, 4, 3], [-5, -4, -3], [5, -4, 3], [5, 4, -3]]
    formula = Formula([("e", [1]), ("a", [2]), ("e", [3, 4, 5])], [*gates, [5, 2, 3], [-5, 1, -3]])
    options = only(
        "gate_substitution", "variable_elimination", "blocked_elimination", "hidden_literals"
    )
    assert rewritten(formula, options, proof).formula.clause_count < len(gates)
    kept = rewritten(formula, options._replace(preserve_gates=True), proof).formula.clauses
    assert set(map(frozenset, gates)) <= set(map(frozenset, kept))


def test_fresh_variables_find_names_when_the_largest_is_taken(proof):
    formula = Formula(
        [("a", [1]), ("e", [LARGEST_NUMBER])], [[1, LARGEST_NUMBER], [-1, -LARGEST_NUMBER]]
    )
    answer, _, verdict = certify(formula, only("expansion"), proof)
    assert answer is True and verdict.counts["fresh-variable"] == 1


def test_no_effort_leaves_only_the_linear_techniques(proof):
    statistics = rewritten(Formula(*quparity(10)), Options(effort=0), proof).statistics
    linear = {"units", "pure_elimination", "reduction", "equivalences"}
    assert {name for name in TECHNIQUES if statistics[name]} <= linear
