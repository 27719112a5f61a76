"""Checks a strategy: no function may read a later move, and no play may beat it."""

from __future__ import annotations

import signal
import time
from contextlib import contextmanager
from math import inf

from qcheck.checking import check
from qcheck.verdict import Rejection, Verdict
from qformats.aiger import Circuit, circuit_of, leading_number
from qformats.aiger_reader import AigerFile

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from io import BufferedReader
    from os import PathLike

    from qformats.formula import Formula

__all__ = ["check_strategy"]

_CLAIMS = {True: "true", False: "false"}
_TRUE = 1  # a variable of the SAT solver
_SLICE = 0.25  # seconds of solving between two looks at the signals, roughly
_MOVES_SHOWN = 20


def check_strategy(
    formula: Formula, strategy: Circuit | str | PathLike[str], *, expect: bool | None = None
) -> Verdict:
    """Check a circuit, or the AIGER file at a path, as a winning strategy for the formula.

    `expect` refuses a strategy for the other answer. A wrong or malformed strategy gives a verdict.
    A file that cannot be read raises OSError.
    """
    if isinstance(strategy, Circuit):
        return _judge(formula, strategy, expect, complete=True)
    return check(formula, strategy, expect=expect, format="aiger")


def check_aiger(
    formula: Formula, stream: BufferedReader, source: str, expect: bool | None
) -> Verdict:
    """Raises FormatError for a malformed file."""
    file = AigerFile(stream, source)
    has_symbols = any(leading_number(text) is not None for text, _ in file.symbols.values())
    return _judge(formula, circuit_of(file), expect, complete=has_symbols)


def _judge(formula: Formula, circuit: Circuit, expect: bool | None, complete: bool) -> Verdict:
    """Unless the circuit has to be `complete`, the opponent plays the variables that it omits."""
    verdict = Verdict()
    verdict.format = "aiger"
    verdict.steps = verdict.needed_steps = circuit.gate_count
    if formula.is_dqbf:
        cause = "a strategy needs a QBF, and this formula has dependency sets"
        verdict.rejection = Rejection("strategy", cause)
        return verdict
    game = _Game(formula, circuit)
    try:
        answers = game.claims()
        if expect is not None and expect not in answers:
            cause = f"the strategy claims {_CLAIMS[not expect]}, but {_CLAIMS[expect]} is expected"
            raise Rejection("result", cause)
        game.check_dependencies()
    except Rejection as rejection:
        verdict.rejection = rejection.with_traceback(None)
        return verdict
    for answer in answers if expect is None else [expect]:
        omitted = game.omitted(answer)
        verdict.rejection = (omitted if complete else None) or game.defeat(answer)
        if verdict.rejection is None:
            verdict.answer = answer
            break
        verdict.rejection = omitted or verdict.rejection
    return verdict


class _Game:
    def __init__(self, formula: Formula, circuit: Circuit) -> None:
        self.circuit = circuit
        self.clauses = formula.clauses
        self.declared = formula.declared_variables
        self.levels: dict[int, int] = {}
        self.existential: dict[int, bool] = {}
        for level, (kind, block) in enumerate(formula.prefix, 1):
            self.levels.update(dict.fromkeys(block, level))
            self.existential.update(dict.fromkeys(block, kind == "e"))

    def claims(self) -> list[bool]:
        """The answers that fit the inputs and outputs: one, or both if there are none."""
        answers = [False, True]
        for is_output, variables in ((False, self.circuit.inputs), (True, self.circuit.outputs)):
            for variable in variables:
                if variable in self.existential:
                    answer = self.existential[variable] == is_output
                    if answer not in answers:
                        role = "an output" if is_output else "an input"
                        kind = "existential" if self.existential[variable] else "universal"
                        cause = (
                            f"{role} is the {kind} variable {variable}, so the players are mixed"
                        )
                        raise Rejection("strategy", cause, variable)
                    answers = [answer]
                elif variable > self.declared:
                    raise Rejection("strategy", f"the formula has no variable {variable}", variable)
        return answers

    def check_dependencies(self) -> None:
        """No output may be wired to an input that is inner to it, or that the formula lacks."""
        latest = [(0.0, 0)]  # by node: the level and number of the innermost input that it reads
        latest += [(self.levels.get(variable, inf), variable) for variable in self.circuit.inputs]
        for left, right in self.circuit.operands():
            latest.append(max(latest[left >> 1], latest[right >> 1]))
        for variable, output in self.circuit.outputs.items():
            level, read = latest[output >> 1]
            if level > self.levels.get(variable, inf):
                cause = f"the function of {variable} reads {read}, which is not played before it"
                raise Rejection("dependency", cause, variable)

    def omitted(self, answer: bool) -> Rejection | None:
        """Names a variable of the winner that occurs in a clause and has no function."""
        mine = {variable for variable, kind in self.existential.items() if kind == answer}
        if missing := mine.difference(self.circuit.outputs):
            for clause in self.clauses:
                for variable in missing.intersection(map(abs, clause)):
                    return Rejection("strategy", f"variable {variable} has no function", variable)
        return None

    def defeat(self, answer: bool) -> Rejection | None:
        """Describes a play that the strategy loses, if the SAT solver finds one."""
        with _Plays(self.circuit, list(self.levels)) as plays:
            for number, clause in enumerate(self.clauses, 1):
                literals = plays.translate(clause)
                if literals is None:
                    continue
                if answer and plays.exists([-literal for literal in literals]):
                    return self._lost(f"clause {number} is false", plays)
                plays.solver.add_clause(literals)  # if it always holds, that helps with the rest
            if not answer and plays.exists([]):
                return self._lost("every clause is true", plays)
        return None

    def _lost(self, outcome: str, plays: _Plays) -> Rejection:
        true = set(plays.solver.get_model())
        moves = [
            str(variable if plays.literals[variable] in true else -variable)
            for variable in self.levels
            if variable not in self.circuit.outputs
        ]
        shown = " ".join(moves[:_MOVES_SHOWN]) + (" ..." if len(moves) > _MOVES_SHOWN else "")
        return Rejection("strategy", f"{outcome} after the moves {shown}" if moves else outcome)


class _Plays:
    """A SAT solver whose models are the plays that follow the circuit."""

    def __init__(self, circuit: Circuit, variables: list[int]) -> None:
        from pysat.solvers import Cadical195

        self.solver = Cadical195()
        add = self.solver.add_clause
        add([_TRUE])
        free = {*variables, *circuit.inputs}.difference(circuit.outputs)
        self.literals = {variable: number for number, variable in enumerate(sorted(free), 2)}
        signals = [-_TRUE, _TRUE]
        for variable in circuit.inputs:
            signals += (self.literals[variable], -self.literals[variable])
        last = len(free) + 1
        for left, right in circuit.operands():
            gate, other = signals[left], signals[right]
            if other != _TRUE:
                last += 1
                add([-last, gate])
                add([-last, other])
                add([last, -gate, -other])
                gate = last
            signals += (gate, -gate)
        for variable, output in circuit.outputs.items():
            self.literals[variable] = signals[output]

    def __enter__(self) -> _Plays:
        return self

    def __exit__(self, *exception: object) -> None:
        self.solver.delete()

    def translate(self, clause: list[int]) -> list[int] | None:
        """The clause in the solver's literals, or None if it holds outright."""
        literals = [self.literals[x] if x > 0 else -self.literals[-x] for x in clause]
        return None if _TRUE in literals else [-_TRUE, *literals]

    def exists(self, assumptions: list[int]) -> bool:
        """Solves in slices, between which Python attends to signals."""
        conflicts = 32
        while True:
            started = time.process_time()
            self.solver.conf_budget(conflicts)
            with _holding_back_interrupts():
                outcome: bool | None = self.solver.solve_limited(assumptions)
            if outcome is not None:
                return outcome
            if time.process_time() - started < _SLICE:
                conflicts *= 2


@contextmanager
def _holding_back_interrupts() -> Iterator[None]:
    """python-sat's own handler would jump out of the solver and leave it broken."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
