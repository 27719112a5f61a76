# cython: infer_types=True
"""The part of a proof that leads from a circuit's output to that of its grounding."""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.circuit.graph import FALSE, TRUE
from cython.cimports.qsolve.circuit.grounding import Grounding
from cython.cimports.qsolve.circuit.questions import Questions
from cython.cimports.qsolve.circuit.scribe import Scribe
from cython.cimports.qsolve.circuit.substitution import Substitution
from cython.cimports.qsolve.circuit.transcript import Transcript


@cython.final
@cython.cclass
class GroundingProof:
    grounding: Grounding
    scribe: Scribe
    substitution: Substitution

    def __init__(self, grounding: Grounding, scribe: Scribe) -> None:
        self.grounding = grounding
        self.scribe = scribe
        self.substitution = Substitution(grounding.play, scribe)

    def write(self, answer: bool, number: int) -> int:
        """From the loser's unit clause about the old output to that about the new, by number.

        For a proof of truth, each input of the last block must have a block of its own.
        """
        self.scribe.declare(self.grounding.output)
        return self.deny_output(number) if answer else self.derive_output(number)

    def derive_output(self, number: cython.int) -> int:
        """The SAT solver has shown the rest, and the universal player may choose each case."""
        s, g, u = self.scribe, self.grounding, self.substitution
        self.offer_answer(g.if_won, number)
        s.literals.push_back(g.rest)
        number = s.prove()
        if g.rest == FALSE:
            return number
        units = cython.declare(vector[cython.int])
        for case in range(g.instances.size()):
            g.list_moves(case)
            self.start_from(g.rest)
            units.push_back(u.derive(number, g.last_move, g.moves.data(), g.moves.size()))
        s.begin()
        for case in range(g.instances.size()):
            s.offer(g.instances.data() + case, 1, units[case])
        s.literals.push_back(s.offer_conjunction(cython.address(g.instances)))
        return s.prove()

    def deny_output(self, number: cython.int) -> int:
        """After the negation. The winner plays the functions, and some case is the chosen one."""
        s, g, u = self.scribe, self.grounding, self.substitution
        self.start_from(g.circuit.output ^ 1)
        number = u.derive(number, g.last_move + 1, g.functions.data(), g.functions.size())
        self.offer_answer(g.always, 0)
        s.offer_pair(g.played ^ 1, g.played ^ 1, number)
        s.literals.push_back(g.rest ^ 1)
        number = s.prove()
        if g.rest == TRUE:
            return number
        lemmas = [self.deny_case(case, number) for case in range(g.instances.size())]
        s.begin()
        for case, lemma in enumerate(lemmas):
            self.list_case(case)
            s.offer(s.literals.data(), s.literals.size(), lemma)
            s.literals.clear()
        s.literals.push_back(g.output ^ 1)
        return s.prove()

    @cython.cfunc
    def deny_case(self, case: cython.int, number: cython.int) -> cython.int:
        s, g, u = self.scribe, self.grounding, self.substitution
        g.list_moves(case)
        self.start_from(g.rest ^ 1)
        number = u.derive_under_move(number, g.last_move, g.moves.data(), g.moves.size())
        s.begin()
        s.offer_pair(u.goal, u.stages.back() ^ 1, number)
        for stage in range(1, u.stages.size()):
            u.offer_stage(stage)
        s.offer_conjunction(cython.address(g.instances))
        self.list_case(case)
        return s.prove()

    @cython.cfunc
    def list_case(self, case: cython.int) -> cython.int:
        """The clause by which the new output fails in this case."""
        g, literals = self.grounding, cython.address(self.scribe.literals)
        literals.push_back(g.output ^ 1)
        for index in range(g.cases.size()):
            literals.push_back(2 * g.cases[index] + (case >> index & 1))
        return 0

    @cython.cfunc
    def start_from(self, term: cython.int) -> cython.int:
        self.substitution.before.clear()
        self.substitution.before.push_back(term)
        return 0

    @cython.cfunc
    def offer_answer(self, questions: Questions, premise_number: cython.int) -> cython.int:
        """Derive the clause of its last answer, and begin a step with that."""
        s, tracer = self.scribe, self.grounding.tracer
        number: cython.int = 0
        if questions.step:
            transcript: Transcript = Transcript(s, [None, questions.level], premise_number)
            tracer.select(cython.address(questions.step), 1)
            transcript.write_steps(tracer)
            number = transcript.numbers[transcript.place_of(questions.step)]
        s.begin()
        return s.offer(questions.clause.data(), questions.clause.size(), number)
