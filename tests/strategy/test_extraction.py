"""Strategies from proofs of every style that the format admits, not only the solver's."""

from collections import Counter
from io import BytesIO
from random import Random

import pytest

from benchmarks.families import kbkf
from qcheck import check
from qcheck.strategy import check_strategy
from qformats.errors import FormatError
from qformats.formula import Formula
from qformats.qdimacs import parse_qdimacs, read_qdimacs
from qformats.trace_reader import parse_trace
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from qsolve.strategy import NotExtractable, extract_strategy
from qsolve.strategy.extraction import Extraction
from tests.brute_force import truth
from tests.checker import negation_cases
from tests.checker.chance import interesting_formula
from tests.checker.negator import Negator, proof_by_negation
from tests.checker.prover import Prover, chained
from tests.checker.rewriter import Rewriter
from tests.checker.rule_cases import files_of
from tests.checker.traces import Step, Trace
from tests.random_formulas import random_formula
from tests.strategy.oracle import wins

pytestmark = pytest.mark.bounds


def extract(formula, data, folder):
    """Holds the strategy to brute force, and returns the proof's answer with each of its rules."""
    path = folder / "trace"
    path.unlink(missing_ok=True)
    path.write_bytes(data)
    verdict = check(formula, path)
    extraction = Extraction(formula, parse_trace(data), lambda: None, is_proved=True)
    with open(folder / "own", "wb") as stream:
        extraction.write_proof(stream, binary=len(data) % 2 == 0)
    circuit = extraction.circuit
    assert check_strategy(formula, circuit, proof=folder / "own").answer == verdict.answer
    assert extraction.guidance != "none" or verdict.counts["qrat+"], (formula.clauses, data)
    assert wins(formula, circuit, verdict.answer), (formula.prefix, formula.clauses, data)
    return Counter((verdict.answer, rule) for rule, count in verdict.counts.items() if count)


class Forgetful(Prover):
    """Overlooks blocked clauses at random, so that its certificates disagree with one another."""

    def __init__(self, prefix, clauses, rules, random):
        super().__init__(prefix, clauses, rules)
        self.random = random

    def blocked(self, left, blockers):
        return (item for item in super().blocked(left, blockers) if self.random.random() < 0.6)


def resolution_proofs(random, count, folder):
    used = Counter()
    for _ in range(count):
        prefix, clauses = interesting_formula(random)
        rules = {rule for rule in ("qu", "ld", "gmg") if random.random() < 0.7}
        prover, answer = Forgetful(prefix, clauses, rules, random), truth(prefix, clauses)
        chains = random.random() < 0.3
        trace = chained(prover.prove(answer)) if chains else prover.prove(answer, random)
        used += extract(Formula(prefix, clauses), trace.text(), folder)
    return used


class NoExtendedReduction(Rewriter):
    def has_path(self, clause, universal):
        return True


def rewriting_proofs(random, count, folder):
    used = Counter()
    for _ in range(count):
        prefix, clauses = interesting_formula(random)
        answer = truth(prefix, clauses)
        rewriter = (Rewriter if answer else NoExtendedReduction)(prefix, clauses)
        for _ in range(random.choice((5, 10, 30))):
            rewriter.try_a_step(random)
        rest = Formula(*rewriter.formula())
        occurring = {abs(literal) for clause in rest.clauses for literal in clause}
        blocks = [(kind, [x for x in block if x in occurring]) for kind, block in prefix]
        steps = Prover(Formula(blocks).prefix, rest.clauses).prove(answer, random).steps
        trace = Trace(prefix, steps, answer, [*rewriter.rewrites, ("m", [], [])])
        used += extract(Formula(prefix, clauses), trace.text(), folder)
    return used


class NegatorWithoutPaths(NoExtendedReduction, Negator):
    pass


def negating_proofs(random, count, folder):
    used = Counter()
    for _ in range(count):
        formula, trace = proof_by_negation(random, NegatorWithoutPaths)
        if trace:
            used += extract(Formula(*formula), trace.text(), folder)
    return used


@pytest.mark.slow
def test_proofs_by_negation(tmp_path):
    used = negating_proofs(Random(5), 400, tmp_path)
    assert used[True, "negation"] > 100
    assert all(used[True, rule] for rule in ("qrat", "qrat+", "universal-elimination"))


@pytest.mark.parametrize("name", [name for name in negation_cases.ACCEPTED if "DQBF" not in name])
def test_each_form_of_negation(name, tmp_path):
    formula, trace = files_of(*negation_cases.ACCEPTED[name][:2])
    assert extract(parse_qdimacs(formula), trace, tmp_path)[True, "negation"]


def test_extended_reduction_after_a_negation_holds_no_strategy(tmp_path):
    formula, trace = files_of(
        "e 1 | a 2 | e 3 | 3 -1 -2 | 1",
        "z 2 3 | x 1 -1 | 1 -1 | 2 < 1 | r SAT",
    )
    (tmp_path / "trace").write_bytes(trace)
    assert check(parse_qdimacs(formula), tmp_path / "trace").answer is True
    with pytest.raises(NotExtractable, match="extended universal reduction"):
        extract_strategy(parse_qdimacs(formula), tmp_path / "trace")


def test_a_qbf_may_have_the_step_that_ends_a_dqbf(tmp_path):
    formula, trace = files_of(negation_cases.COPY, f"q | z 5 3 | {negation_cases.STEPS}")
    assert extract(parse_qdimacs(formula), trace, tmp_path)[True, "negation"]


@pytest.mark.slow
def test_a_long_chain_that_reduces_at_every_other_link(tmp_path):
    count = 50_000
    outer, inner = range(2, count + 3), range(count + 3, 2 * count + 3)
    clauses = [[outer[0]]]
    for before, middle, after in zip(outer, inner, outer[1:], strict=False):
        clauses += [[-before, middle], [-middle, 1, after]]
    clauses.append([-outer[-1]])
    steps = [Step(id, clause) for id, clause in enumerate(clauses, 1)]
    steps.append(Step(len(steps) + 1, [], [step.id for step in steps]))
    (tmp_path / "trace").write_bytes(Trace([], steps, False).text())
    formula = Formula([("e", outer), ("a", [1]), ("e", inner)], clauses)
    assert extract_strategy(formula, tmp_path / "trace").play(outer) == [-1]


@pytest.mark.slow
def test_resolution_proofs(tmp_path):
    used = resolution_proofs(Random(1), 500, tmp_path)
    assert used[True, "generalized-cube"] and used[True, "initial-cube"]
    assert used[False, "qu-resolution"]


def negation(formula, refutation):
    """The negated formula, with a selector for each clause, and the refutation as its cubes."""
    selectors = dict(enumerate(formula.clauses, formula.largest_variable + 1))
    prefix = [("ae"[kind == "a"], block) for kind, block in formula.prefix] + [("e", [*selectors])]
    clauses = [[-selector, -x] for selector, clause in selectors.items() for x in clause]
    steps = []
    for id, _, literals, antecedents, _ in map(refutation.step, range(len(refutation))):
        cube = [-literal for literal in literals]
        if not antecedents:
            cube += [x if x == formula.largest_variable + id else -x for x in selectors]
        steps.append(Step(id, cube, antecedents))
    if steps[-1].literals:
        steps.append(Step(id + 1, [], [id]))
    return Formula(prefix, [*clauses, [*selectors]]), Trace([], steps, True).text()


def test_merged_literals_and_universal_pivots_in_clauses_and_in_cubes(tmp_path):
    random, used = Random(3), Counter()
    formulas = [kbkf(2), kbkf(3), *(random_formula(random, 11) for _ in range(600))]
    for prefix, clauses in formulas:
        formula, stream = Formula(prefix, clauses), BytesIO()
        options = Options(preprocess=False, qbce="off", qu=random.random() < 0.5)
        if not Run(formula, options).solve(stream):
            refutation = parse_trace(stream.getvalue())
            if len(refutation) > 4:
                used += extract(formula, stream.getvalue(), tmp_path)
                used += extract(*negation(formula, refutation), tmp_path)
    for answer in (False, True):
        assert used[answer, "long-distance"] > 3 and used[answer, "qu-resolution"] > 3


@pytest.mark.slow
def test_rewriting_proofs(tmp_path):
    used = rewriting_proofs(Random(2), 1500, tmp_path)
    for answer in (False, True):
        assert used[answer, "at"] and used[answer, "qrat"] and used[answer, "qrat+"]
    assert used[False, "universal-elimination"]


RARE_REPAIRS = {
    "the-refutation-reads-a-defined-variable": (
        "e 1 0 | a 2 0 | 1 -2 0 | -1 2 0",
        "n 3 1 0 0 | l 3 -1 0 0 | l -3 1 0 0 | l 3 -2 0 3 1 0 | l -3 2 0 4 2 0"
        " | 1 3 -2 0 0 | 2 -3 2 0 0 | 3 0 1 2 0 | r UNSAT",
    ),
    "a-partner-is-refuted-by-reduction": (
        "e 1 2 0 | a 3 0 | -1 2 0 | 2 3 0 | -2 -3 0",
        "l 1 0 -1 2 0 | 1 1 0 0 | 2 -1 2 0 0 | 3 -2 -3 0 0 | 4 0 1 2 3 0 | r UNSAT",
    ),
    "a-later-cube-flips-what-an-earlier-removal-rests-on": (
        "e 1 0 | a 2 0 | e 3 4 0 | 1 -3 4 0 | 3 -2 0 | -1 2 0",
        "1 1 2 0 g 1 b 2 3 2 0 | 2 -2 0 g b 1 4 b 3 -1 -2 0 | 3 0 1 2 0 | r SAT",
    ),
}


@pytest.mark.parametrize("case", RARE_REPAIRS)
def test_repairs_that_random_proofs_seldom_need(tmp_path, case):
    body, steps = RARE_REPAIRS[case]
    formula = parse_qdimacs(f"p cnf 4 3 | {body}".replace("|", "\n").encode())
    trace = f"p qrp 4 3 | {steps}".replace("|", "\n").encode()
    assert extract(formula, trace, tmp_path)


def test_the_accepted_cases(shared, tmp_path):
    traces = sorted((shared / "cases" / "accept").glob("*.qrp"))
    assert traces
    for trace in traces:
        extract(read_qdimacs(trace.with_suffix(".qdimacs")), trace.read_bytes(), tmp_path)


def test_extended_reduction_blocks_herbrand_functions(tmp_path):
    prefix, clauses = [("a", [1]), ("e", [2])], [[1, 2], [1, -2]]
    steps = [Step(1, [2], []), Step(2, [1, -2], []), Step(3, [], [1, 2])]
    trace = Trace(prefix, steps, False, [("x", [1, 1], [])])
    (tmp_path / "trace").write_bytes(trace.text())
    with pytest.raises(NotExtractable, match="trace: extended universal reduction"):
        extract_strategy(Formula(prefix, clauses), tmp_path / "trace")


@pytest.mark.parametrize(
    ("data", "error", "message"),
    [
        (
            b"p qrp 1 1\ne 1 0\n1 0 0\nr UNSAT\n",
            NotExtractable,
            "line 3, step 1, rule input-clause",
        ),
        (b"p qrp 1 1\ne 1 0\nr UNKNOWN\n", NotExtractable, "rule result"),
        (b"d 1 0\n", NotExtractable, "a QRP trace is needed"),
        (b"p qrp 1 1\ne 1 0\n1 1 0 0\n", FormatError, "trace:3"),
    ],
)
def test_a_bad_trace_is_an_error(tmp_path, data, error, message):
    (tmp_path / "trace").write_bytes(data)
    with pytest.raises(error, match=message):
        extract_strategy(Formula([], [[1]]), tmp_path / "trace")


def test_the_frozen_proofs(request):
    folder = request.config.rootpath / "proofs"
    traces = sorted(folder.glob("version-*/*qrp"))
    assert traces
    for trace in traces:
        formula = read_qdimacs(trace.with_suffix(".qdimacs"))
        verdict = check(formula, trace)
        if not verdict.answer and (formula.is_dqbf or verdict.counts["extended-reduction"]):
            with pytest.raises(NotExtractable):
                extract_strategy(formula, trace)
            continue
        circuit = extract_strategy(formula, trace)
        assert check_strategy(formula, circuit).answer == check(formula, trace).answer


@pytest.mark.slow
def test_published_proofs_of_another_solver(shared):
    traces = sorted((shared / "corpus" / "proofs").glob("*.qrp.xz"))
    assert traces
    for trace in traces:
        formula = read_qdimacs(str(trace).replace(".qrp", ".qdimacs"))
        assert check_strategy(formula, extract_strategy(formula, trace)), trace
