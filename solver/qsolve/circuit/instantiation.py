# cython: infer_types=True
"""Proves instances: the output under a universal move, on copies of the last block's inputs.

Each copy is first made equal to its original, so that the instance follows where that move is
played. Then all that links the two is forgotten. No resolution path now leaves the instance, since
the gates that instances share are outer to the move. So extended reduction drops its literals.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.circuit.graph import FALSE, TRUE
from cython.cimports.qsolve.circuit.play import Play, image_of, substitute_again
from cython.cimports.qsolve.circuit.scribe import Scribe
from cython.cimports.qsolve.circuit.substitution import Substitution


@cython.cclass
class Instantiation:
    def __init__(self, play: Play, scribe: Scribe, output: int, level: int) -> None:
        self.play = play
        self.scribe = scribe
        self.output = output
        self.level = level

    def derive_all(self, output_number: cython.int) -> cython.int:
        """All at once, since the checker looks for paths anew after each clause that is added."""
        s = self.scribe
        self.links.resize(2 * self.play.graph.nodes.size())
        for index in range(self.moves.size()):
            self.declare(cython.address(self.moves[index]))
        first_number, gate_count = s.last_number + 1, s.gates.size()
        substitution: Substitution = Substitution(self.play, s)
        for index in range(self.moves.size()):
            number = self.derive(substitution, cython.address(self.moves[index]), output_number)
            self.numbers.push_back(number)

        kept = set(self.numbers)
        for number in range(first_number, s.last_number + 1):
            if number not in kept:
                s.rewrite(ord("f"), number, -1)
        for number in self.links:
            if number:
                s.rewrite(ord("f"), number, -1)
        while s.gates.size() > gate_count:
            s.names[s.gates.back()] = 0
            s.gates.pop_back()
        for literal in range(self.holders.size()):
            for number in self.holders[literal]:
                s.rewrite(ord("x"), number, literal)
        return 0

    def declare(self, moves: cython.pointer[vector[cython.int]]) -> cython.int:
        s = self.scribe
        for at in range(0, moves.size(), 2):
            original, copy = 2 * moves[0][at], moves[0][at + 1]
            if copy not in (TRUE, FALSE):
                s.declare_input(copy >> 1, s.levels[original >> 1])
                for sign in range(2):
                    s.literals.push_back(copy ^ sign)
                    s.literals.push_back(original ^ sign ^ 1)
                    self.links[copy ^ sign] = s.add()
        clause = cython.declare(vector[cython.int])
        clause.push_back(self.output)
        substitute_again(self.play, cython.address(clause), self.level, moves.data(), moves.size())
        return s.declare(FALSE if clause.empty() else clause[0])

    def derive(
        self, u: Substitution, moves: cython.pointer[vector[cython.int]], output_number: cython.int
    ) -> cython.int:
        s = self.scribe
        u.before.clear()
        u.before.push_back(self.output)
        number = u.derive_under_move(output_number, self.level, moves.data(), moves.size())
        played = cython.declare(vector[cython.int])
        units = cython.declare(vector[cython.int])  # pairs of a copy's implication and its number
        for key in u.moves:
            original: cython.int = 2 * (key & 0x7FFFFFFF)
            if image_of(self.play, original) in (TRUE, FALSE):
                played.push_back(original ^ (image_of(self.play, original) == TRUE))
                continue
            for literal in range(original, original + 2):
                copy = image_of(self.play, literal)
                if u.implication(literal) != TRUE:
                    s.begin()
                    s.offer_pair(copy, literal ^ 1, self.links[copy])
                    u.offer_implication(literal)
                    s.literals.push_back(u.implication(literal))
                    units.push_back(u.implication(literal))
                    units.push_back(s.prove())
        s.begin()
        s.offer_pair(u.goal, u.stages.back() ^ 1, number)
        for at in range(0, units.size(), 2):
            s.offer(units.data() + at, 1, units[at + 1])
        for stage in range(1, u.stages.size()):
            u.offer_stage(stage)
        s.literals.assign(played.begin(), played.end())
        s.literals.push_back(u.goal)
        number = s.prove()
        for literal in played:
            self.holders.resize(max(self.holders.size(), cython.cast(cython.size_t, literal + 1)))
            self.holders[literal].push_back(number)
        return number
