# cython: infer_types=True
"""Proves one lemma from those below it, by going through the moves of its ply.

A win takes one clause, and reductions. A loss takes a tiny search with learning over the ply's
inputs. Most moves break a rule of the game, and the clause that says so is proved only once.
"""

import cython
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.qsolve.engines.game.board import all_moves, bit_count, lowest_bit
from cython.cimports.qsolve.engines.game.cases import Case
from cython.cimports.qsolve.engines.game.reasons import Reasons

RULE_BITS = cython.declare(cython.int, 3)  # a case that rests on so few is likely to recur
MOST_RULES = cython.declare(cython.size_t, 256)  # for a ply; each lemma reads them all


@cython.cclass
class Cases:
    def __init__(self, reasons: Reasons) -> None:
        self.reasons = reasons
        self.scribe = reasons.scribe
        self.rules.resize(reasons.board.plies.size())
        self.premises.resize(reasons.board.plies.size())

    def prove_win(self, ply: cython.int, cube: cython.pointer[uint64_t]) -> cython.int:
        r, s = self.reasons, self.scribe
        lane = lowest_bit(self.below[0].lanes & all_moves(r.board, ply))
        r.explain(ply, lane, self.below[0].cube)
        s.hints.assign(r.hints.begin(), r.hints.end())
        s.hints.push_back(self.below[0].number)
        r.deny(ply, cube, r.inputs, lane)
        self.trail.assign(s.literals.end() - bit_count(r.inputs), s.literals.end())
        number = s.add()
        for term in self.trail:
            s.rewrite(ord("u"), number, term)
        return number

    def prove_loss(self, ply: cython.int, cube: cython.pointer[uint64_t]) -> cython.int:
        r, s = self.reasons, self.scribe
        self.recall_rules(ply, cube)
        while True:
            conflict = self.descend(ply)
            if conflict >= 0:
                decisions = self.trace_back(self.known[conflict].inputs)
                s.hints.push_back(self.known[conflict].number)
            else:
                below = self.below.data()
                while not below.lanes >> self.lane & 1:
                    below += 1
                r.explain(ply, self.lane, below.cube)
                is_rule = self.is_rule(ply)
                decisions = r.inputs if is_rule else self.trace_back(r.inputs)
                s.hints.insert(s.hints.end(), r.hints.begin(), r.hints.end())
                s.hints.push_back(below.number)
                if is_rule:
                    r.deny(ply, r.premises.data(), decisions, self.lane)
                    self.known.push_back(Case(s.add(), decisions, self.lane))
                    self.rules[ply].push_back(self.known.back())
                    bits = cython.address(self.premises[ply])
                    bits.insert(bits.end(), r.premises.begin(), r.premises.end())
                    continue
            r.deny(ply, cube, decisions, self.lane)
            number = s.add()
            if not decisions:
                return number
            self.known.push_back(Case(number, decisions, self.lane))

    def recall_rules(self, ply: cython.int, cube: cython.pointer[uint64_t]) -> cython.int:
        width = self.reasons.board.width
        self.known.clear()
        for index in range(self.rules[ply].size()):
            missing: uint64_t = 0
            for word in range(width):
                missing |= self.premises[ply][index * width + word] & ~cube[word]
            if not missing:
                self.known.push_back(self.rules[ply][index])
        return 0

    def is_rule(self, ply: cython.int) -> cython.bint:
        size: cython.int = 0
        for word in self.reasons.premises:
            size += bit_count(word)
        return size <= RULE_BITS and self.rules[ply].size() < MOST_RULES

    def descend(self, ply: cython.int) -> cython.int:
        """Decide and propagate. Returns a case that is violated, or -1 for a whole move."""
        p = cython.address(self.reasons.board.plies[ply])
        inputs: cython.int = (1 << (p.gates - p.inputs) // 2) - 1
        self.assigned = self.lane = 0
        self.trail.clear()
        while True:
            before = self.assigned
            for index in range(self.known.size()):
                case = cython.address(self.known[index])
                free: cython.int = case.inputs & ~self.assigned
                if free & (free - 1) or (case.lane ^ self.lane) & case.inputs & self.assigned:
                    continue
                if not free:
                    return index
                self.assign(lowest_bit(free), not case.lane & free, index)
            if self.assigned == before:
                if before == inputs:
                    return -1
                self.assign(lowest_bit(inputs & ~before), True, -1)

    def assign(self, index: cython.int, value: cython.int, cause: cython.int) -> cython.int:
        self.assigned |= 1 << index
        self.lane |= value << index
        self.causes[index] = cause
        self.trail.push_back(index)
        return 0

    def trace_back(self, inputs: cython.int) -> cython.int:
        """Returns the decisions behind these inputs, and gives the scribe the hints from there."""
        for place in range(cython.cast(cython.int, self.trail.size()) - 1, -1, -1):
            index = self.trail[place]
            if inputs >> index & 1 and self.causes[index] >= 0:
                inputs |= self.known[self.causes[index]].inputs
        for index in self.trail:
            if inputs >> index & 1 and self.causes[index] >= 0:
                self.scribe.hints.push_back(self.known[self.causes[index]].number)
                inputs ^= 1 << index
        return inputs
