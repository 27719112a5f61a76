# cython: infer_types=True
"""Proves that a clause still holds once the universal player's move is put into its gates.

For a term t with the image t', the gate "t implies t'" is its *implication*. A lemma derives it
from those of the operands. It does not mention the move, so all moves with these images share it.
One step then leads from the implications of the inputs to the new clause, and reductions remove
those.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memcmp
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.qsolve.circuit.graph import (
    FALSE,
    INPUT,
    TRUE,
    conjoin,
    level_of,
    operands_of,
    size_of,
)
from cython.cimports.qsolve.circuit.play import Play, image_of, substitute_again
from cython.cimports.qsolve.circuit.scribe import Scribe

MOST_KEPT = cython.declare(cython.size_t, 2**31 - 3)  # words, so that a place is an int


@cython.cclass
class Substitution:
    def __init__(self, play: Play, scribe: Scribe) -> None:
        self.graph = play.graph
        self.play = play
        self.scribe = scribe
        self.kept.resize(2)  # the place 0 stands for a tautology

    def derive(
        self, number: cython.int, level: cython.int, moves: cython.p_const_int, count: cython.size_t
    ) -> cython.int:
        s = self.scribe
        number = self.derive_under_move(number, level, moves, count)
        for stage in range(self.stages.size() - 1, 0, -1):
            number = self.undo_stage(stage, self.goal, number)
        if self.after.size() < 2:
            return number
        s.begin()
        s.offer(cython.address(self.goal), 1, number)
        self.offer_goal()
        s.literals.assign(self.after.begin(), self.after.end())
        return s.prove()

    def derive_under_move(
        self, number: cython.int, level: cython.int, moves: cython.p_const_int, count: cython.size_t
    ) -> cython.int:
        s = self.scribe
        self.after.assign(self.before.begin(), self.before.end())
        substitute_again(self.play, cython.address(self.after), level, moves, count)
        self.find_needed(level)
        self.cone.clear()
        self.moves.clear()
        for place in range(cython.cast(cython.int, self.needed.size()) - 1, -1, -1):
            term = self.needed[place]
            if size_of(self.graph, term) != INPUT:
                self.add_lemma(term)
            elif self.moves.empty() or self.moves.back() & 0x7FFFFFFF != term >> 1:
                self.moves.push_back(cython.cast(int64_t, s.levels[term >> 1]) << 32 | term >> 1)
        sort(self.moves.begin(), self.moves.end())
        self.starts.clear()
        for index in range(self.moves.size()):
            if not index or self.moves[index] >> 32 != self.moves[index - 1] >> 32:
                self.starts.push_back(index)
        self.starts.push_back(self.moves.size())

        s.begin()
        self.stages.resize(self.starts.size())
        for stage in range(1, self.stages.size()):
            self.stages[stage] = self.offer_stage(stage)
        for place in self.cone:
            s.offer(self.kept.data() + place + 2, self.kept[place + 1], self.kept[place])
        for term in self.before:
            self.offer_implication(term)
        self.offer_goal()
        s.offer(self.before.data(), self.before.size(), number)
        s.literals.push_back(self.goal)
        s.literals.push_back(self.stages.back() ^ 1)
        return s.prove()

    def offer_goal(self) -> cython.int:
        self.others.clear()
        for term in self.after:
            self.others.push_back(term ^ 1)
        self.goal = self.scribe.offer_conjunction(cython.address(self.others)) ^ 1
        return 0

    def find_needed(self, level: cython.int) -> cython.int:
        for term in self.needed:
            self.implications[term] = -1
        self.needed.clear()
        self.implications.resize(2 * self.graph.nodes.size(), -1)
        self.latest.resize(2 * self.graph.nodes.size())
        for term in self.before:
            self.need(term, level)
        for place in range(cython.cast(cython.int, self.play.touched.size()) - 1, -1, -1):
            for sign in range(2):
                term = 2 * self.play.touched[place] + sign
                if self.implications[term] >= 0:
                    self.needed.push_back(term)
                    self.list_operands(term)
                    for operand in self.others:
                        self.need(operand, level)
        return 0

    def need(self, term: cython.int, level: cython.int) -> cython.int:
        if self.implications[term] < 0 and level_of(self.graph, term) >= level:
            image, latest = image_of(self.play, term), cython.address(self.latest[term])
            if image != TRUE and latest.image != image:
                pair = cython.declare(cython.int[2], [term, image ^ 1])
                latest.image, latest.implication = image, conjoin(self.graph, pair, 2) ^ 1
            self.implications[term] = -1 if image == TRUE else latest.implication
        return 0

    def implication(self, term: cython.int) -> cython.int:
        return max(self.implications[term], TRUE)

    def list_operands(self, term: cython.int) -> cython.int:
        """Into `others`, with the term's sign. One with a false image is enough."""
        self.others.clear()
        for index in range(size_of(self.graph, term)):
            operand = operands_of(self.graph, term)[index]
            if image_of(self.play, operand) == FALSE:
                self.others.clear()
                self.others.push_back(operand)
                break
            self.others.push_back(operand ^ (term & 1))
        return 0

    def add_lemma(self, term: cython.int) -> cython.int:
        self.list_operands(term)
        self.clause.clear()
        for operand in self.others:
            if self.implication(operand) != TRUE:
                self.clause.push_back(self.implication(operand) ^ 1)
        self.clause.push_back(self.implication(term))
        latest = cython.address(self.latest[term])
        known = self.kept.data() + latest.place
        if not (
            latest.place
            and known[1] == cython.cast(cython.int, self.clause.size())
            and not memcmp(known + 2, self.clause.data(), 4 * self.clause.size())
        ):
            latest.place = self.find_lemma(term)
        self.cone.push_back(latest.place)
        return 0

    def find_lemma(self, term: cython.int) -> cython.int:
        """The place of `clause` among those kept. The gate that denies it serves as its key."""
        s = self.scribe
        for index in range(self.clause.size()):
            self.clause[index] ^= 1
        denial = conjoin(self.graph, self.clause.data(), self.clause.size())
        for index in range(self.clause.size()):
            self.clause[index] ^= 1
        self.places.resize(2 * self.graph.nodes.size())
        if denial == FALSE or self.places[denial]:
            return self.places[denial]
        s.begin()
        self.offer_implication(term)
        s.offer_gate(term)
        for operand in self.others:
            self.offer_implication(operand)
        if image_of(self.play, self.others[0] ^ (term & 1)) != FALSE:
            for index in range(self.others.size()):
                self.others[index] = image_of(self.play, self.others[index] ^ (term & 1))
            s.offer_conjunction(cython.address(self.others))
        s.literals.assign(self.clause.begin(), self.clause.end())
        if self.kept.size() + self.clause.size() > MOST_KEPT:
            raise MemoryError
        self.places[denial] = self.kept.size()
        self.kept.push_back(s.prove())
        self.kept.push_back(self.clause.size())
        self.kept.insert(self.kept.end(), self.clause.begin(), self.clause.end())
        return self.places[denial]

    def offer_implication(self, term: cython.int) -> cython.int:
        """With a false image it is just the term's negation, and no gate of its own."""
        if self.implication(term) != TRUE and self.implication(term) != term ^ 1:
            self.scribe.offer_gate(self.implication(term))
        return 0

    def offer_stage(self, stage: cython.size_t) -> cython.int:
        self.others.clear()
        self.others.push_back(self.stages[stage - 1])
        for index in range(self.starts[stage - 1], self.starts[stage]):
            positive: cython.int = 2 * (self.moves[index] & 0x7FFFFFFF)
            self.others.push_back(self.implication(positive))
            self.others.push_back(self.implication(positive + 1))
        return self.scribe.offer_conjunction(cython.address(self.others))

    def undo_stage(self, stage: cython.size_t, goal: cython.int, number: cython.int) -> cython.int:
        """From "this stage implies the goal" to the same for the one before.

        The group's inputs have constants for images, or it is one input, whose image is a term from
        further out. The case that this is true is then shown first.
        """
        s = self.scribe
        first, end = self.starts[stage - 1], self.starts[stage]
        positive: cython.int = 2 * (self.moves[first] & 0x7FFFFFFF)
        image = image_of(self.play, positive)
        earlier = self.stages[stage - 1]
        half: cython.int = 0
        for sign in range(1 if image in (TRUE, FALSE) else 0, 2):
            s.begin()
            s.offer_pair(goal, self.stages[stage] ^ 1, number)
            self.offer_stage(stage)
            self.clause.clear()
            if image in (TRUE, FALSE):
                for index in range(first, end):
                    term: cython.int = 2 * (self.moves[index] & 0x7FFFFFFF)
                    self.clause.push_back(term ^ (image_of(self.play, term) == TRUE))
            else:
                self.offer_implication(positive)
                self.offer_implication(positive + 1)
                self.clause.push_back(positive ^ 1 ^ sign)
                triple = cython.declare(cython.int[3], [image ^ 1, goal, earlier ^ 1])
                s.offer(triple, 3, half)
                if not sign:
                    s.literals.push_back(image ^ 1)
            s.literals.push_back(goal)
            s.literals.push_back(earlier ^ 1)
            s.literals.insert(s.literals.end(), self.clause.begin(), self.clause.end())
            half = s.prove()
            for literal in self.clause:
                if half:
                    s.rewrite(ord("u"), half, literal)
        return half
