"""The conditions on a strategy: no function may read a later move, and no play may beat it.

For the second, the formula of its defeats must be refuted, by a trace that is checked like any.
"""

from __future__ import annotations

from math import inf

from qcheck.rules.defeats import Defeats
from qcheck.rules.proof import Proof
from qcheck.rules.replay import replay
from qcheck.rules.strategy_files import Reading
from qcheck.rules.verdict import Rejection, Verdict
from qformats.aiger_reader import AigerFile
from qformats.players import players_of, views_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from io import BufferedReader
    from typing import Protocol

    from qformats.aiger import Circuit
    from qformats.reading import Problem
    from qformats.trace import Trace

    class Refuter(Protocol):
        """It need not be right. One that `searches` gets the definitions of a file's gates too."""

        source: str
        searches: bool

        def refute(self, defeats: Defeats) -> Trace | list[int]:
            """A refutation of their formula, or else a model."""


_CLAIMS = {True: "true", False: "false"}
_MOVES_SHOWN = 20


def judge_file(
    problem: Problem, stream: BufferedReader, source: str, expect: bool | None, refuter: Refuter
) -> Verdict:
    """Raises FormatError for a malformed file."""
    try:
        reading = Reading(problem, AigerFile(stream, source))
    except Rejection as rejection:
        verdict = Verdict()
        verdict.format, verdict.rejection = "aiger", rejection.with_traceback(None)
        return verdict
    circuit, is_complete = reading.circuit, reading.is_complete
    verdict = judge(problem, circuit, expect, is_complete, reading.last_variable, refuter)
    verdict.notes += reading.notes
    return verdict


def judge(
    problem: Problem,
    circuit: Circuit,
    expect: bool | None,
    complete: bool,
    last_variable: int,
    refuter: Refuter,
) -> Verdict:
    """Unless the circuit has to be `complete`, the opponent plays the variables that it omits."""
    verdict = Verdict()
    verdict.format = "aiger"
    verdict.steps = verdict.needed_steps = circuit.gate_count
    game = _Game(problem, circuit, last_variable)
    try:
        answers = game.claims()
        if expect is not None and expect not in answers:
            cause = f"the strategy claims {_CLAIMS[not expect]}, but {_CLAIMS[expect]} is expected"
            raise Rejection("result", cause)
        if not problem.formula.is_dqbf:
            game.check_levels()
        elif True not in answers or expect is False:
            raise Rejection("strategy", "only a true DQBF has a strategy")
        else:
            answers = [True]
            game.check_dependency_sets()
    except Rejection as rejection:
        verdict.rejection = rejection.with_traceback(None)
        return verdict
    for answer in answers if expect is None else [expect]:
        omitted = game.omitted(answer)
        verdict.rejection = (omitted if complete else None) or game.defeat(answer, refuter)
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
        self.gates = problem.gates()
        self.last_variable = last_variable
        existentials, universals = players_of(formula)
        self.existential = dict.fromkeys(existentials, True) | dict.fromkeys(universals, False)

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

    def check_levels(self) -> None:
        """No output may be wired to an input that is inner to it, or that the formula lacks."""
        blocks = enumerate(self.problem.formula.prefix, 1)
        levels = {variable: level for level, (_, block) in blocks for variable in block}
        latest = [(0.0, 0)]  # by node: the level and number of the innermost input that it reads
        latest += [(levels.get(variable, inf), variable) for variable in self.circuit.inputs]
        for left, right in self.circuit.operands():
            latest.append(max(latest[left >> 1], latest[right >> 1]))
        for variable, output in self.circuit.outputs.items():
            level, read = latest[output >> 1]
            if level > levels.get(variable, inf):
                raise self._peeking(variable, read, "is not played before it")

    def check_dependency_sets(self) -> None:
        """Likewise, but to an input outside its set. A set has a bit for each universal."""
        universals, views = views_of(self.problem.formula)
        known = list(dict.fromkeys([*universals, *self.circuit.inputs]))
        places = {variable: place for place, variable in enumerate(known)}
        reads = [0, *(1 << places[variable] for variable in self.circuit.inputs)]  # by node
        for left, right in self.circuit.operands():
            one, other = reads[left >> 1], reads[right >> 1]
            both = one | other
            reads.append(one if both == one else other if both == other else both)  # shares memory
        for variable, output in self.circuit.outputs.items():
            bounds = views.get(variable, [0, len(known)])
            runs = zip(bounds[::2], bounds[1::2], strict=True)
            seen = sum((1 << end) - (1 << start) for start, end in runs)
            if hidden := reads[output >> 1] & ~seen:
                read = known[hidden.bit_length() - 1]
                raise self._peeking(variable, read, "it does not depend on")

    def omitted(self, answer: bool) -> Rejection | None:
        """Names a variable of the winner that occurs in a clause and has no function."""
        mine = {variable for variable, kind in self.existential.items() if kind == answer}
        if missing := mine.difference(self.circuit.outputs, self.gates):
            for clause in self.problem.formula.clauses:
                for variable in missing.intersection(map(abs, clause)):
                    cause = f"variable {self._name(variable)} has no function"
                    return Rejection("strategy", cause, variable)
        return None

    def defeat(self, answer: bool, refuter: Refuter) -> Rejection | None:
        """Why the strategy is not shown to win, if it is not."""
        gates = self.gates if refuter.searches else {}
        defeats = Defeats(self.problem.formula, self.circuit, answer, gates)
        try:
            found = refuter.refute(defeats)
            if isinstance(found, list):
                return self._lost_play(defeats, set(found))
            replay(Proof(defeats.formula, found, ()), expect=False)
        except Rejection as rejection:
            rejection.source = refuter.source
            return rejection.with_traceback(None)
        return None

    def _lost_play(self, defeats: Defeats, model: set[int]) -> Rejection:
        answer, fixed = defeats.answer, {*self.circuit.outputs, *self.gates}
        free = (x for x in self.problem.formula.variables if x not in fixed)
        play = [x if defeats.codes[x] >> 1 in model else -x for x in free]
        last = defeats.first_selector - 1
        clause = min((x - last for x in model if x > last), default=0)
        outcome = f"clause {clause} is false" if clause else "every clause is true"
        if self.problem.names is not None:
            outcome = f"the output is {_CLAIMS[not answer]}" if self._is_plain() else outcome
        moves = [str(move) for move in self.problem.named(play)]
        shown = " ".join(moves[:_MOVES_SHOWN]) + (" ..." if len(moves) > _MOVES_SHOWN else "")
        return Rejection("strategy", f"{outcome} after the moves {shown}" if moves else outcome)

    def _peeking(self, variable: int, read: int, why: str) -> Rejection:
        cause = f"the function of {self._name(variable)} reads {self._name(read)}, which {why}"
        return Rejection("dependency", cause, variable)

    def _is_plain(self) -> bool:
        """Whether all gates follow their definitions, so that only the output can fail."""
        return not any(gate in self.circuit.outputs for gate in self.gates)

    def _name(self, variable: int) -> str:
        names = self.problem.names
        if names is None or variable in names:
            return str(variable) if names is None else names[variable]
        gates = (name for name, number in self.problem.gate_names().items() if number == variable)
        return next(gates, f"number {variable} of the clauses")
