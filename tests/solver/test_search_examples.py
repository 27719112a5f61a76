"""The papers' families, the shared cases, and runs long enough to restart, delete and spool."""

import random
import re

import pytest

from benchmarks.families import kbkf, phi, qdpllexp
from qformats.formula import Formula
from qformats.qdimacs import read_qdimacs
from qsolve.proof.spool import Spool
from qsolve.runs.options import Options
from tests.solver.conftest import pigeons
from tests.solver.judge import SEARCH_MIXES, certify, judge

pytestmark = pytest.mark.bounds
SEARCH = Options(preprocess=False)
Q_RESOLUTION = SEARCH._replace(qbce="off", qu=False, long_distance=False)


def counter(name, formula, options, proof):
    return certify(Formula(*formula), options, proof)[1].statistics[name]


@pytest.mark.parametrize("size", [1, 7, 1000])
def test_phi_needs_one_generalized_cube(size, proof):
    assert counter("initial_cubes", phi(size), SEARCH, proof) == 1


def test_phi_needs_exponentially_many_cubes_without_qbce(proof):
    assert counter("initial_cubes", phi(9), SEARCH._replace(qbce="off"), proof) >= 2**9


@pytest.mark.parametrize("limit", ["qbce_max_literals", "qbce_max_occurrences"])
def test_a_tight_limit_keeps_qbce_off_phi(limit, proof):
    assert counter("blocked_clauses", phi(4), SEARCH._replace(**{limit: 1}), proof) == 0


def test_kbkf_has_a_linear_proof_by_qu_resolution(proof):
    answer, _, verdict = certify(Formula(*kbkf(100)), SEARCH._replace(long_distance=False), proof)
    assert answer is False
    assert verdict.counts["qu-resolution"] >= 100
    assert sum(verdict.counts.values()) < 25 * 100


def test_qpup_is_linear_where_traditional_learning_doubles(proof):
    def steps(size, learning):
        options = Q_RESOLUTION._replace(learning=learning)
        return counter("first_clause_resolutions", qdpllexp(size), options, proof)

    assert steps(200, "qpup") <= 8 * 200
    # Long enough for the chain to be written in several parts.
    assert steps(15, "traditional") >= 2 * steps(14, "traditional") > 2**16


def test_the_shared_cases_are_solved_as_named(shared, proof):
    paths = sorted(shared.glob("cases/solve/*"))
    assert paths
    for path in paths:
        formula = read_qdimacs(path)
        for options in [*SEARCH_MIXES, Options(), Options(early_search=False)]:
            answer, _, _ = judge(formula.prefix, formula.clauses, options, proof)
            assert f".{answer}.".lower() in path.name


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize(
    ("formula", "options", "answer"),
    [
        (pigeons(8), SEARCH._replace(qu=False), False),
        (phi(12), Q_RESOLUTION, True),
        (phi(12), SEARCH._replace(qbce_max_literals=1), True),
    ],
)
def test_a_long_run_restarts_deletes_and_spools(
    formula, options, answer, binary, proof, monkeypatch
):
    monkeypatch.setattr(Spool, "chunk_bytes", 4096)
    found, run, _ = certify(Formula(*formula), options, proof, binary)
    assert found is answer
    assert run.statistics["restarts"] > 3
    assert run.statistics["deleted_constraints"] > 0


def test_the_trace_holds_only_what_the_answer_rests_on(proof):
    _, run, verdict = certify(Formula(*pigeons(6)), SEARCH, proof)
    assert verdict.needed_steps == verdict.steps == run.statistics["proof_steps"]


@pytest.mark.parametrize("formula", [kbkf(5), phi(4), qdpllexp(5)])
def test_plain_qrp_has_at_most_two_antecedents_and_no_extensions(formula, proof):
    certify(Formula(*formula), Options(plain_qrp=True), proof)
    header, *lines, result = proof.read_text().splitlines()
    assert header.startswith("p qrp ") and result in ("r SAT", "r UNSAT")
    for line in lines:
        assert re.fullmatch(r"[ae]( [1-9]\d*)+ 0|\d+( -?[1-9]\d*)* 0( [1-9]\d*){0,2} 0", line)


@pytest.mark.slow
def test_the_sat_solver_agrees_with_cadical_through_restarts_and_deletions(proof):
    from pysat.solvers import Cadical153

    from tests.solver.judge import only

    answers, conflicts = set(), 0
    for seed in range(8):
        draw = random.Random(seed)
        clauses = [
            [x * draw.choice((1, -1)) for x in draw.sample(range(1, 171), 3)] for _ in range(724)
        ]
        answer, run, _ = certify(Formula(clauses=clauses), only("sat_finish"), proof)
        with Cadical153(bootstrap_with=clauses) as oracle:
            assert answer == oracle.solve()
        assert not answer or all(set(run.witness) & set(clause) for clause in clauses)
        answers.add(answer)
        conflicts = max(conflicts, run.statistics["sat_conflicts"])
    assert answers == {True, False} and conflicts > 2500
