# cython: infer_types=True
"""The quantifier prefix while it is being rewritten, and the questions that it answers."""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.dependency_sets import (
    DependencySets,
    append_set,
    has_dependency,
    includes,
    list_difference,
    load_sets,
    retire_variables,
    set_size,
    toggle_dependency,
)
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.vectors import copy
from cython.cimports.qsolve.preprocessing.store.prefix import is_outer


@cython.cclass
class Prefix(DependencySets):
    def __init__(self, formula: Formula) -> None:
        copy(self.levels, formula.levels)
        self.universal.assign(formula.universal.begin(), formula.universal.end())
        self.levels[0] = 0
        self.linear = not formula.is_dqbf
        if not self.linear:
            load_sets(self, formula)
            self.depth = 1 + self.universals.size()
            for index in range(1, self.levels.size()):
                self.levels[index] = 0 if self.universal[index] else 1 + set_size(self, index)
        for level in self.levels:
            self.depth = max(self.depth, level)


def depends_on(p: Prefix, literal: cython.int, universal: cython.int) -> cython.bint:
    """Whether `literal` is existential and may be chosen in view of `universal`, which is one."""
    if p.universal[literal >> 1]:
        return False
    if p.linear:
        return p.levels[literal >> 1] > p.levels[universal >> 1]
    return has_dependency(p, literal >> 1, universal >> 1)


def is_outer_in_dqbf(p: Prefix, literal: cython.int, other: cython.int) -> cython.bint:
    if p.universal[other >> 1]:
        return literal >> 1 == other >> 1
    if p.universal[literal >> 1]:
        return depends_on(p, other, literal)
    return is_subset(p, literal >> 1, other >> 1)


def is_innermost(p: Prefix, literal: cython.int) -> cython.bint:
    """An existential to which everything is outer, or a QBF's universal of the last such block."""
    if p.universal[literal >> 1]:
        return p.linear and p.levels[literal >> 1] + 1 >= p.depth
    return p.levels[literal >> 1] == p.depth


def deepest(p: Prefix, literals: cython.p_const_int, size: cython.int) -> cython.int:
    """A literal to which all the others are outer. Gives 0 for a DQBF, which may have none."""
    best: cython.int = 0
    for index in range(size if p.linear else 0):
        if not is_outer(p, literals[index], best):
            best = literals[index]
    return best


def is_subset(p: Prefix, first: cython.int, second: cython.int) -> cython.bint:
    if p.levels[second] == p.depth or p.levels[first] > p.levels[second]:
        return p.levels[second] == p.depth
    return includes(p, second, first)


def append_twin(p: Prefix, twin: cython.int) -> cython.int:
    """Add an existential variable with the dependencies of the literal `twin`."""
    level: cython.int = p.levels[twin >> 1]
    p.levels.push_back(level)
    p.universal.push_back(False)
    if not p.linear:
        index = append_set(p)
        copy(p.bounds[index], p.bounds[twin >> 1])
    return 0


def append_innermost(p: Prefix) -> cython.int:
    """Add an existential variable to a DQBF that depends on every universal."""
    p.levels.push_back(p.depth)
    p.universal.push_back(False)
    index = append_set(p)
    if not p.universals.empty():
        p.bounds[index].push_back(0)
        p.bounds[index].push_back(p.universals.size())
    return 0


def remove_dependency(p: Prefix, literal: cython.int, universal: cython.int) -> cython.int:
    """The literal must depend on the universal."""
    toggle_dependency(p, literal >> 1, universal >> 1)
    p.levels[literal >> 1] -= 1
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
    live = cython.declare(vector[cython.char])
    live.resize(p.levels.size())
    for place in range(variables.size()):
        live[variables[0][place]] = True
    retire_variables(p, cython.address(live))
    depth: cython.int = 1 + p.universals.size()
    if depth == p.depth:
        return False
    p.depth = depth
    for place in range(variables.size()):
        if not p.universal[variables[0][place]]:
            p.levels[variables[0][place]] = 1 + set_size(p, variables[0][place])
    return True


def list_examples(
    p: Prefix,
    variables: cython.pointer[cython.const[vector[cython.int]]],
    examples: cython.pointer[vector[cython.int]],
) -> cython.int:
    """By level of a DQBF, from 1: one of these existentials, or 0."""
    examples.resize(p.depth + 1)
    for place in range(variables.size()):
        examples[0][p.levels[variables[0][place]]] = variables[0][place]
    examples[0][0] = 0
    return 0


def forms_chain(
    p: Prefix, variables: cython.pointer[cython.const[vector[cython.int]]]
) -> cython.int:
    """Whether of any two of these variables' sets, one includes the other."""
    examples = cython.declare(vector[cython.int])
    list_examples(p, variables, cython.address(examples))
    for place in range(variables.size()):
        if not includes(p, examples[p.levels[variables[0][place]]], variables[0][place]):
            return False
    previous: cython.int = 0
    for example in examples:
        if example:
            if not includes(p, example, previous):
                return False
            previous = example
    return True


def make_linear(
    p: Prefix, variables: cython.pointer[cython.const[vector[cython.int]]]
) -> cython.int:
    """Turn a chain of dependency sets into blocks. In a chain, sets of one size are equal."""
    examples = cython.declare(vector[cython.int])
    list_examples(p, variables, cython.address(examples))
    for place in range(variables.size()):
        index = variables[0][place]
        p.levels[index] = 2 * p.depth + 1 if p.universal[index] else 2 * p.levels[index]
    gained = cython.declare(vector[cython.int])
    previous: cython.int = 0
    for example in examples:
        if example:
            list_difference(p, example, previous, cython.address(gained))
            for universal in gained:  # just outside the first set that holds it
                p.levels[universal] = p.levels[example] - 1
            previous = example
    p.linear = True
    p.depth = 2 * p.depth + 2
    p.bounds.clear()
    return regroup(p, variables)
