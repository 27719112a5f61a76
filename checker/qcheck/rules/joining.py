"""Checks a joined proof: its splits, and the trace of each part against that part's formula."""

from __future__ import annotations

from qcheck.rules.cases import Cases
from qcheck.rules.proof import Proof
from qcheck.rules.replay import replay
from qcheck.rules.rewriting import rewrite
from qcheck.rules.verdict import Rejection, Verdict
from qformats.errors import FormatError
from qformats.joined import DECIDE, HALVES, REWRITES, TRACE, JoinedReader, read_section

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container
    from io import BufferedReader

    from qcheck.rules.children import Child
    from qformats.formula import Formula

    # Plain data, which a child process can send: a rejection's fields or None, and the tallies.
    Finding = tuple[dict | None, int, int, dict[str, int]]


class Joining:
    """With several `jobs`, each trace is copied to a temporary file and checked in a child."""

    def __init__(
        self, reader: JoinedReader, excluded: Container[str], both_directions: bool, jobs: int = 1
    ) -> None:
        self._reader = reader
        self._excluded = excluded
        self._both_directions = both_directions
        self._jobs = jobs
        self._children: list[Child] = []
        self._opening: dict[int, int] = {}  # by variable: the literals that the proof starts with
        self._verdict = Verdict()
        self._verdict.format = "joined"

    def judge(self, formula: Formula, expect: bool | None) -> Verdict:
        try:
            try:
                if expect not in (None, self._reader.answer):
                    cause = f"the proof claims {not expect}, but {expect} is expected"
                    raise Rejection("result", cause.lower())
                self._check_items(Cases(formula, self._reader))
            except (Rejection, FormatError) as fault:
                self._take(_refusal(fault, 0, self._reader.line))
            self._await_children(0)
        finally:
            for child in self._children:
                child.end()
        if self._verdict.rejection is None:
            self._verdict.answer = self._reader.answer
            if self._opening.keys() >= set(block := formula.outermost[1]):
                self._verdict.move = [self._opening[name] for name in sorted(block)]
        return self._verdict

    def _check_items(self, cases: Cases) -> None:
        reader = self._reader
        for count, (letter, number) in enumerate(cases):
            if letter == DECIDE and count == len(self._opening):
                self._opening[abs(number)] = number
            if letter == REWRITES:
                outcome, finding = self._check(cases.formula(), reader.section(), None)
                self._take(finding)
                cases.go_on_with(outcome)
            elif letter == TRACE and self._jobs > 1:
                self._await_children(self._jobs - 1)
                self._start_child(cases)
            elif letter == TRACE:
                self._take(self._check(cases.formula(), reader.section(), reader.answer)[1])
            elif (rule := "halves" if letter == HALVES else "split") in self._excluded:
                raise Rejection(rule, "the chosen calculus does not admit this rule")
            else:
                self._verdict.counts[rule] += 1
            if self._verdict.rejection is not None:
                return

    def _check(
        self, formula: Formula, section: BufferedReader, answer: bool | None
    ) -> tuple[Formula, Finding]:
        """Without an answer it must be rewrites, which give a formula that may stand in for it."""
        line = self._reader.line
        try:
            trace = read_section(section, self._reader.source, line)
            proof = Proof(formula, trace, self._excluded)
            if answer is not None:
                replay(proof, answer, None, self._both_directions)
            elif trace.answer is not None or len(trace):
                raise Rejection("result", "after 'w', a trace has only rewrites and 'r UNKNOWN'")
            else:
                formula = rewrite(proof, None if self._both_directions else self._reader.answer)
        except (Rejection, FormatError) as fault:
            return formula, _refusal(fault, line, line)
        needed = trace.rewrite_count + proof.needed_count()
        return formula, (None, trace.rewrite_count + len(trace), needed, proof.counts())

    def _take(self, finding: Finding) -> None:
        """Of several faults the first in the file is kept, whichever is found first."""
        fields, steps, needed, counts = finding
        known = self._verdict.rejection
        if fields is not None and (known is None or fields["line"] <= known.line):
            self._verdict.rejection = Rejection(fields["rule"], fields["cause"])
            vars(self._verdict.rejection).update(fields)
        self._verdict.steps += steps
        self._verdict.needed_steps += needed
        for rule, count in counts.items():
            self._verdict.counts[rule] += count

    def _start_child(self, cases: Cases) -> None:
        from io import BufferedReader, FileIO
        from shutil import copyfileobj
        from tempfile import TemporaryFile

        from qcheck.rules.children import Child

        with TemporaryFile() as copy:
            copyfileobj(self._reader.section(), copy)
            copy.flush()
            copy.seek(0)
            section: BufferedReader = BufferedReader(FileIO(copy.fileno(), closefd=False))
            self._children.append(child := Child())
            child.start(lambda: self._check(cases.formula(), section, self._reader.answer)[1])

    def _await_children(self, most: int) -> None:
        while len(self._children) > most:
            from qcheck.rules.children import first_to_end

            child = first_to_end(self._children)
            self._take(child.result())
            self._children.remove(child)


def _refusal(fault: Rejection | FormatError, start: int, otherwise: int) -> Finding:
    """A rejection's line counts from `start`. If it has none, it gets the other."""
    if isinstance(fault, FormatError):
        return {"rule": "format", "cause": fault.cause, "line": fault.line}, 0, 0, {}
    return vars(fault) | {"line": start + fault.line if fault.line else otherwise}, 0, 0, {}
