"""From a formula and a trace file to a verdict."""

from __future__ import annotations

from qcheck.rules.proof import Proof
from qcheck.rules.replay import replay
from qcheck.rules.verdict import CALCULI, Rejection, Verdict
from qformats.errors import FormatError
from qformats.formula import Formula
from qformats.messages import note_on_missing_clauses
from qformats.reading import Problem
from qformats.source import (
    AIGER_STARTS,
    JOINED_START,
    PROOF_ALLOWANCE,
    open_source,
    source_name,
    starts_with,
)
from qformats.trace_reader import read_trace_from

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container, Iterable
    from io import BufferedReader
    from os import PathLike

    from qformats.trace import Trace


def check(
    formula: Formula | Problem,
    trace_path: str | PathLike[str],
    *,
    expect: bool | None = None,
    calculus: str | Iterable[str] | None = None,
    format: str | None = None,
    rewritten: Formula | None = None,
    both_directions: bool = False,
    jobs: int = 1,
    proof: str | PathLike[str] | None = None,
) -> Verdict:
    """Check the trace at `trace_path` against the formula.

    `expect` refuses a proof of the other answer. `calculus` admits only Q-resolution and the named
    ones of "qu", "ld", "gmg", "qrat", "qrat+", "resp", "neg" and "split", as a list or joined by
    commas. `format` is "qrp", "bqrp", "joined", "qute", "qrat" or "aiger" (a strategy), and
    otherwise told from the content. A strategy goes by the formula's numbers, or given a Problem
    by its file's names. `proof` is the file that shows it to win; without one, a SAT solver
    looks for such a proof. The parts of a joined proof are checked in up to `jobs` processes.

    `rewritten` must be what the trace's rewrites make of the formula; the trace then need not have
    an answer. `both_directions` checks also the rewrites that the answer does not rest on.

    A wrong or malformed proof gives a verdict. A file that cannot be read raises OSError.
    """
    if rewritten is not None:
        rewritten = as_problem(rewritten).formula
    if not isinstance(expect, bool | None):
        raise TypeError(f"expect must be True, False or None, not {expect!r}")
    request = Request(formula, expect, excluded_rules(calculus), rewritten, both_directions)
    request.jobs, request.strategy_proof = jobs, proof
    return request.run(trace_path, format)[0]


def as_problem(formula: Formula | Problem) -> Problem:
    problem = formula if isinstance(formula, Problem) else Problem(formula)
    if not isinstance(problem.formula, Formula):
        raise TypeError("a formula must be a Formula; qformats.qdimacs reads one from a file")
    return problem


def with_notes(verdict: Verdict, formula: Formula) -> Verdict:
    if verdict.verified and verdict.answer is not False:
        verdict.notes[:0] = note_on_missing_clauses(formula)
    return verdict


def excluded_rules(calculus: str | Iterable[str] | None) -> set[str]:
    if calculus is None:
        return set()
    excluded = set().union(*CALCULI.values())
    for name in calculus.split(",") if isinstance(calculus, str) else calculus:
        if name.strip() not in CALCULI:
            raise ValueError(f"{name!r} is not one of {', '.join(CALCULI)}")
        excluded -= CALCULI[name.strip()]
    return excluded


class Request:
    """What a trace is to show."""

    jobs = 1
    strategy_proof: str | PathLike[str] | None = None

    def __init__(
        self,
        formula: Formula | Problem,
        expect: bool | None = None,
        excluded: Container[str] = (),
        rewritten: Formula | None = None,
        both_directions: bool = False,
    ) -> None:
        self.problem = as_problem(formula)
        self.formula = self.problem.formula
        self.expect = expect
        self.excluded = excluded
        self.rewritten = rewritten
        self.both_directions = both_directions

    def run(self, path: str | PathLike[str], format: str | None) -> tuple[Verdict, Proof | None]:
        """Returns the proof as well if it is a trace and verified."""
        try:
            with open_source(path, PROOF_ALLOWANCE) as stream:
                verdict, proof = self._read_and_judge(stream, source_name(path), format)
        except FormatError as error:
            verdict, proof = Verdict(), None
            verdict.rejection = Rejection("format", error.cause)
            verdict.rejection.line = error.line or None
        if verdict.rejection is not None:
            verdict.rejection.source = verdict.rejection.source or source_name(path)
        return with_notes(verdict, self.formula), proof

    def _read_and_judge(
        self, stream: BufferedReader, source: str, format: str | None
    ) -> tuple[Verdict, Proof | None]:
        is_joined, stream = starts_with(stream, JOINED_START)
        is_strategy = format == "aiger" or (not format and stream.peek(4)[:4] in AIGER_STARTS)
        if self.strategy_proof is not None and not is_strategy:
            raise FormatError(source, 0, "only a strategy goes with a separate proof")
        if format == "joined" or (is_joined and not format):
            if self.rewritten is not None:
                raise FormatError(source, 0, "a joined proof shows no rewriting")
            from qcheck.rules.joining import Joining
            from qformats.joined import JoinedReader

            reader = JoinedReader(stream, source)
            joining = Joining(reader, self.excluded, self.both_directions, self.jobs)
            verdict = joining.judge(self.formula, self.expect)
            verdict.move = self.problem.named(map(int, verdict.move)) if verdict.move else []
            return verdict, None
        if not is_strategy:
            return self.judge(read_trace_from(stream, source, format))
        if self.excluded or self.rewritten is not None:
            raise FormatError(source, 0, "a strategy shows neither a calculus nor a rewriting")
        from qcheck.rules.strategy_rules import judge_file
        from qcheck.tools.refuters import Refuter

        refuter = Refuter(self.strategy_proof)
        return judge_file(self.problem, stream, source, self.expect, refuter), None

    def judge(self, trace: Trace) -> tuple[Verdict, Proof | None]:
        if trace.format != "qrat":
            return self._judge(trace, None)
        from qcheck.tools.qrat_files import possible_answers

        # A QRAT file does not say what it proves. If nothing, the likelier failure is reported.
        failures = []
        for answer in possible_answers(trace, self.expect, self.rewritten is not None):
            verdict, proof = self._judge(trace, answer)
            if verdict.verified:
                return verdict, proof
            failures.append(verdict)
        return failures[0], None

    def _judge(self, trace: Trace, qrat_answer: bool | None) -> tuple[Verdict, Proof | None]:
        verdict = Verdict()
        verdict.format = trace.format
        verdict.steps = trace.rewrite_count + len(trace)
        proof = None
        try:
            if trace.format == "qrat":
                from qcheck.tools.qrat_files import with_hints

                both = self.both_directions or self.rewritten is not None
                trace = with_hints(self.formula, trace, qrat_answer, both)
            proof = Proof(self.formula, trace, self.excluded)
            replay(proof, self.expect, self.rewritten, self.both_directions)
        except Rejection as rejection:
            verdict.rejection = rejection.with_traceback(None)
        else:
            verdict.answer = trace.answer
            verdict.same_truth_value = self.rewritten is not None
            if trace.value_count:
                verdict.notes.append("the V lines were not checked, and may be no winning move")
        if proof is not None:
            verdict.needed_steps = min(verdict.steps, trace.rewrite_count + proof.needed_count())
            verdict.counts = proof.counts()
        return verdict, proof if verdict.verified else None
