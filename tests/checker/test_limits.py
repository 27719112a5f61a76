import gzip
import resource

import pytest

import qcheck
from benchmarks.checker_scale import write_deep_proof
from qformats.qdimacs import read_qdimacs
from tests.checker.processes import run
from tests.checker.traces import Step, Trace, qdimacs

BIG = 2_000_000_000


def run_capped(folder, formula, trace, megabytes, *options):
    (folder / "formula").write_bytes(formula)
    (folder / "trace").write_bytes(trace)
    cap = (megabytes << 20,) * 2
    return run(
        "formula",
        "trace",
        *options,
        cwd=folder,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, cap),
    )


@pytest.mark.parametrize("format", ["qrp", "bqrp", "qute"])
def test_large_numbers_take_no_memory(tmp_path, format):
    prefix = [("e", [BIG])]
    steps = [Step(BIG, [BIG]), Step(BIG + 1, [-BIG]), Step(10**18 - 1, [], [BIG, BIG + 1])]
    formula = qdimacs(prefix, [[BIG], [-BIG]]).replace(b"cnf 9 2", b"cnf %d %d" % (BIG, BIG))
    trace = (
        Trace(prefix, steps, False).render(format).replace(b"qrp 0 0", b"qrp %d %d" % (BIG, BIG))
    )
    assert run_capped(tmp_path, formula, trace, 1024, "--trim", "out").returncode == 0


def test_large_certificates_are_refused_without_being_built(tmp_path):
    doubling = [Step(n + 2, [], items=[(-1, 2**n)] * 2) for n in range(30)]
    for steps, cause in [
        ([Step(1, [], items=[(0, 1)]), *doubling], b"variables plus clauses"),
        ([Step(1, [], items=[(BIG, 1)])], b"no clause 2000000000"),
    ]:
        result = run_capped(tmp_path, qdimacs([], [[1]]), Trace([], steps, True).text(), 1024)
        assert result.returncode == 1 and cause in result.stdout


def test_running_out_of_memory_is_a_message(tmp_path):
    endless_step = gzip.compress(b"p qrp 1 1 1 ") + gzip.compress(b"1 " * 2**20) * 100
    result = run_capped(tmp_path, qdimacs([], [[1]]), endless_step, 100)
    assert (result.returncode, result.stderr) == (1, b"")
    assert result.stdout.startswith(b"s NOT VERIFIED\nc trace, rule memory: out of memory")


def test_a_million_steps_deep(tmp_path):
    formula, trace = tmp_path / "formula", tmp_path / "trace"
    write_deep_proof(formula, trace, 1_000_000, 0)
    verdict = qcheck.check(read_qdimacs(formula), trace)
    trace.unlink()
    assert verdict.answer is False and verdict.counts["q-resolution"] > 1_000_000


@pytest.mark.slow
def test_a_long_chain_on_a_long_clause_under_a_deep_prefix(judge):
    """This would take hours if a link cost as much as the running clause or the prefix."""
    size = 100_000
    prefix = [("ea"[variable % 2], [variable]) for variable in range(1, 2 * size + 1)]
    clauses = [list(range(1, 2 * size + 1)), *([-2 * n] for n in range(size, 0, -1))]
    steps = [Step(id, clause) for id, clause in enumerate(clauses, 1)]
    chain = Step(size + 2, [], list(range(1, size + 2)))
    verdict = judge((prefix, clauses), Trace([], [*steps, chain], False).text())
    assert verdict.answer is False and verdict.counts["q-resolution"] == size


def test_more_partners_than_the_cache_holds(judge):
    """Every clause with 1 has every clause with -1 for a partner: 25 million pairs."""
    size = 5_000
    clauses = [[-1, 2]] * size + [[1]] * size
    items = [(0, 2), *((size + n, 1) for n in range(1, size + 1)), (size + 1, 1)]
    trace = Trace([], [Step(1, [], items=items)], True).text()
    assert judge(([], clauses), trace).answer is True


@pytest.mark.slow
def test_a_long_run_of_extended_reductions(judge):
    """This would take hours if each step searched the paths from the clause with -1 again."""
    size = 100_000
    prefix = [("a", [1]), ("e", range(2, 2 * size + 3))]
    path = [[-1, 2], *([-variable, variable + 1] for variable in range(2, size + 2))]
    clauses = [*([1, size + 3 + n] for n in range(size)), *path, [1]]
    rewrites = [("x", [number, 1], []) for number in (*range(1, size + 1), len(clauses))]
    verdict = judge((prefix, clauses), Trace([], [Step(1, [])], False, rewrites).binary())
    assert verdict.answer is False and verdict.counts["extended-reduction"] == size + 1
