# cython: infer_types=True
"""The quantifier prefix while it is being rewritten; prefix.pxd has the questions it answers."""

import cython
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.preprocessing.prefix import depends_on
from cython.cimports.qsolve.vectors import copy


@cython.cclass
class Prefix:
    def __init__(self, formula: Formula) -> None:
        copy(self.levels, formula.levels)
        self.universal.assign(formula.universal.begin(), formula.universal.end())
        self.levels[0] = 0
        self.linear = not formula.is_dqbf
        if not self.linear:
            load_sets(self, formula)
        for level in self.levels:
            self.depth = max(self.depth, level)


def load_sets(p: Prefix, formula: Formula) -> cython.int:
    p.places.resize(p.levels.size())
    p.owns_set.resize(p.levels.size())
    for index in range(1, p.levels.size()):
        if p.universal[index]:
            p.places[index] = p.universals.size()
            p.universals.push_back(index)
    p.depth = 1 + p.universals.size()
    p.width = p.universals.size() // 64 + 1
    p.words.resize(p.width * (1 + formula.dependency_sets.size()))  # the empty set comes first
    for number in range(formula.dependency_sets.size()):
        for member in formula.dependency_sets[number]:
            bit = p.places[member]
            p.words[p.width * (1 + number) + (bit >> 6)] |= cython.cast(uint64_t, 1) << (bit & 63)
    for index in range(1, p.levels.size()):
        p.levels[index] = 0
        if not p.universal[index]:
            p.places[index] = p.width * (1 + formula.dependency_set[index])
            p.levels[index] = 1 + formula.dependency_sets[formula.dependency_set[index]].size()
    return 0


def is_subset(p: Prefix, first: cython.int, second: cython.int) -> cython.bint:
    if p.levels[second] == p.depth or p.levels[first] > p.levels[second]:
        return p.levels[second] == p.depth
    word: cython.size_t = 0
    while (
        word < p.width and not p.words[p.places[first] + word] & ~p.words[p.places[second] + word]
    ):
        word += 1
    return word == p.width


def append_twin(p: Prefix, twin: cython.int) -> cython.int:
    """Add an existential variable with the dependencies of the literal `twin`."""
    level: cython.int = p.levels[twin >> 1]
    p.levels.push_back(level)
    p.universal.push_back(False)
    if not p.linear:
        place: cython.size_t = p.places[twin >> 1]
        p.places.push_back(place)
        p.owns_set.push_back(False)
        p.owns_set[twin >> 1] = False
    return 0


def set_dependency(
    p: Prefix, literal: cython.int, universal: cython.int, present: cython.bint
) -> cython.int:
    index = literal >> 1
    if depends_on(p, literal, universal) == present:
        return 0
    if not p.owns_set[index]:
        p.words.resize(p.words.size() + p.width)
        for word in range(p.width):
            p.words[p.words.size() - p.width + word] = p.words[p.places[index] + word]
        p.places[index] = p.words.size() - p.width
        p.owns_set[index] = True
    bit = p.places[universal >> 1]
    p.words[p.places[index] + (bit >> 6)] ^= cython.cast(uint64_t, 1) << (bit & 63)
    p.levels[index] += 1 if present else -1
    return 0


def regroup(p: Prefix, variables: cython.pointer[cython.const[vector[cython.int]]]) -> cython.int:
    """Keep only these variables, merging the blocks that then meet. True if a block vanished."""
    if not p.linear:
        return retire_universals(p, variables)
    kinds = cython.declare(vector[cython.int])
    kinds.resize(p.depth + 1, -1)
    for place in range(variables.size()):
        kinds[p.levels[variables[0][place]]] = p.universal[variables[0][place]]
    renumbered = cython.declare(vector[cython.int])
    renumbered.resize(p.depth + 1)
    depth: cython.int = 0
    last: cython.int = -1
    for level in range(1, p.depth + 1):
        if kinds[level] >= 0 and kinds[level] != last:
            last = kinds[level]
            depth += 1
        renumbered[level] = depth
    if depth == p.depth:
        return False
    p.depth = depth
    for place in range(variables.size()):
        p.levels[variables[0][place]] = renumbered[p.levels[variables[0][place]]]
    return True


def retire_universals(
    p: Prefix, variables: cython.pointer[cython.const[vector[cython.int]]]
) -> cython.int:
    """Take the universals missing from these variables out of all sets. True if there are any."""
    remains = cython.declare(vector[cython.char])
    remains.resize(p.universals.size())
    for place in range(variables.size()):
        if p.universal[variables[0][place]]:
            remains[p.places[variables[0][place]]] = True
    depth = p.depth
    for bit in range(p.universals.size()):
        if remains[bit] or not p.universals[bit]:
            continue
        for place in range(variables.size()):
            p.levels[variables[0][place]] -= depends_on(
                p, 2 * variables[0][place], 2 * p.universals[bit]
            )
        for number in range(p.words.size() // p.width):
            p.words[number * p.width + (bit >> 6)] &= ~(cython.cast(uint64_t, 1) << (bit & 63))
        p.universals[bit] = 0
        p.depth -= 1
    return p.depth != depth


def make_linear(
    p: Prefix, variables: cython.pointer[cython.const[vector[cython.int]]]
) -> cython.int:
    """Turn a chain of dependency sets into blocks. In a chain, sets of one size are equal."""
    examples = cython.declare(vector[cython.int])  # by level: a variable
    examples.resize(p.depth + 1)
    for place in range(variables.size()):
        examples[p.levels[variables[0][place]]] = variables[0][place]
    for place in range(variables.size()):
        index = variables[0][place]
        level: cython.int = p.levels[index]
        if p.universal[index]:  # just outside the first set that holds it
            level = 1
            while level <= p.depth and not depends_on(p, 2 * examples[level], 2 * index):
                level += 1
        p.levels[index] = 2 * level - p.universal[index]
    p.linear = True
    p.depth = 2 * p.depth + 2
    return regroup(p, variables)
