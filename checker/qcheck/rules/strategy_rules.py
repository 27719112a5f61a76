"""The conditions on a strategy: no function may read a later move, and no play may beat it."""

from __future__ import annotations

from math import inf

from qcheck.rules.plays import find_defeat
from qcheck.rules.strategy_files import Reading
from qcheck.rules.verdict import Rejection, Verdict
from qformats.aiger_reader import AigerFile

TYPE_CHECKING = False
if TYPE_CHECKING:
    from io import BufferedReader

    from qformats.aiger import Circuit
    from qformats.reading import Problem

_CLAIMS = {True: "true", False: "false"}
_MOVES_SHOWN = 20


def judge_file(
    problem: Problem, stream: BufferedReader, source: str, expect: bool | None
) -> Verdict:
    """Raises FormatError for a malformed file."""
    try:
        reading = Reading(problem, AigerFile(stream, source))
    except Rejection as rejection:
        verdict = Verdict()
        verdict.format, verdict.rejection = "aiger", rejection.with_traceback(None)
        return verdict
    verdict = judge(problem, reading.circuit, expect, reading.is_complete, reading.last_variable)
    verdict.notes += reading.notes
    return verdict


def judge(
    problem: Problem, circuit: Circuit, expect: bool | None, complete: bool, last_variable: int
) -> Verdict:
    """Unless the circuit has to be `complete`, the opponent plays the variables that it omits."""
    verdict = Verdict()
    verdict.format = "aiger"
    verdict.steps = verdict.needed_steps = circuit.gate_count
    if problem.formula.is_dqbf:
        cause = "a strategy needs a QBF, and this formula has dependency sets"
        verdict.rejection = Rejection("strategy", cause)
        return verdict
    game = _Game(problem, circuit, last_variable)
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
    def __init__(self, problem: Problem, circuit: Circuit, last_variable: int) -> None:
        formula = problem.formula
        self.problem = problem
        self.circuit = circuit
        self.clauses = formula.clauses
        self.gates = problem.gates()
        self.last_variable = last_variable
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
                        name = self._name(variable)
                        cause = f"{role} is the {kind} variable {name}, so the players are mixed"
                        raise Rejection("strategy", cause, variable)
                    answers = [answer]
                elif variable > self.last_variable:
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
                name, later = self._name(variable), self._name(read)
                cause = f"the function of {name} reads {later}, which is not played before it"
                raise Rejection("dependency", cause, variable)

    def omitted(self, answer: bool) -> Rejection | None:
        """Names a variable of the winner that occurs in a clause and has no function."""
        mine = {variable for variable, kind in self.existential.items() if kind == answer}
        if missing := mine.difference(self.circuit.outputs, self.gates):
            for clause in self.clauses:
                for variable in missing.intersection(map(abs, clause)):
                    cause = f"variable {self._name(variable)} has no function"
                    return Rejection("strategy", cause, variable)
        return None

    def defeat(self, answer: bool) -> Rejection | None:
        """Describes a play that the strategy loses, if there is one."""
        found = find_defeat(self.circuit, list(self.levels), self.gates, self.clauses, answer)
        if found is None:
            return None
        clause, play = found
        outcome = f"clause {clause} is false" if clause else "every clause is true"
        if self.problem.names is not None:
            outcome = f"the output is {_CLAIMS[not answer]}" if self._is_plain() else outcome
        moves = [str(move) for move in self.problem.named(play)]
        shown = " ".join(moves[:_MOVES_SHOWN]) + (" ..." if len(moves) > _MOVES_SHOWN else "")
        return Rejection("strategy", f"{outcome} after the moves {shown}" if moves else outcome)

    def _is_plain(self) -> bool:
        """Whether all gates follow their definitions, so that only the output can fail."""
        return not any(gate in self.circuit.outputs for gate in self.gates)

    def _name(self, variable: int) -> str:
        names = self.problem.names
        if names is None or variable in names:
            return str(variable) if names is None else names[variable]
        gates = (name for name, number in self.problem.gate_names().items() if number == variable)
        return next(gates, f"number {variable} of the clauses")
