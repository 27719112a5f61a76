# cython: infer_types=True
"""Equivalent literals: each cycle of binary implications is replaced by its outermost literal.

Tarjan's algorithm finds the cycles. A universal that is equivalent to something outer to it makes
the formula false; the binary clauses added here then reduce to a contradiction.

This removes variables at no cost in clauses, and in linear time, so it opens every round.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.dependency_sets import list_difference
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.base.vectors import copy, start_with
from cython.cimports.qsolve.preprocessing.store.counters import EQUIVALENCES
from cython.cimports.qsolve.preprocessing.store.prefix import is_outer, is_universal, rank
from cython.cimports.qsolve.preprocessing.store.store import (
    LONG,
    Store,
    add,
    forget,
    hint,
    is_gone,
    is_pinned,
    literals_of,
    occurrences,
    size_of,
)
from cython.cimports.qsolve.preprocessing.store.variables import restrict
from cython.cimports.qsolve.preprocessing.techniques.equivalences import Node
from cython.cimports.qsolve.preprocessing.techniques.gate_substitution import (
    replace_users,
    substitute,
)
from cython.cimports.qsolve.preprocessing.techniques.gates import Gate

NODE_TICKS = cython.declare(cython.int, 4)  # to put a literal on both stacks and take it off


@cython.cclass
class Components:
    pass


def replace_equivalent_literals(s: Store, c: Components, g: Gate) -> cython.int:
    """This takes linear time, so it always runs to its end."""
    c.nodes.resize(s.marks.size())
    c.members.clear()
    for index in s.variables:
        c.nodes[2 * index] = c.nodes[2 * index + 1] = Node(0, 0, 0, 0, 0)
    visited: cython.int = 0
    for index in s.variables:
        for literal in range(2 * index, 2 * index + 2):
            if not c.nodes[literal].order:
                visited = explore(s, c, literal, visited)

    for member in c.members:
        if c.nodes[member].component == member and prove_members(s, c, member):
            return 0
    if not c.members.empty():
        replace_in_long_clauses(s, c)
    for member in c.members:
        if member & 1 or c.nodes[member].component == member:
            continue
        s.counts[EQUIVALENCES] += 1
        representative = c.nodes[member].component
        if is_universal(s.prefix, member) or is_gone(s, c.nodes[member].lemma):
            continue
        g.output, g.split = member, 0
        start_with(g.clauses, c.nodes[member].lemma)
        g.clauses.push_back(c.nodes[member ^ 1].lemma)
        if not is_outer(s.prefix, representative, member):
            share_dependencies(s, g, representative)
        if is_pinned(s, member):
            replace_users(s, g)
        elif is_outer(s.prefix, representative, member):
            substitute(s, g)
    return 0


def replace_in_long_clauses(s: Store, c: Components) -> cython.int:
    """Each is written anew just once, rather than once for each of its members."""
    cited = cython.declare(vector[cython.int])  # the literals that were replaced
    for clause in range(s.clauses.size()):
        if is_gone(s, clause) or size_of(s, clause) <= LONG:
            continue
        cited.clear()
        tautology: cython.bint = False
        for index in range(size_of(s, clause)):
            literal = literals_of(s, clause)[index]
            best: cython.int = c.nodes[literal].component
            replaceable: cython.bint = best != literal and not is_universal(s.prefix, literal)
            if replaceable and is_outer(s.prefix, best, literal):
                cited.push_back(literal)
                literal = best
            tautology |= s.marks[literal ^ 1]
            if not s.marks[literal]:
                s.marks[literal] = 1
                s.draft.push_back(literal)
        for literal in s.draft:
            s.marks[literal] = 0
        spend(s, size_of(s, clause))
        if cited.empty() or tautology:
            s.draft.clear()
        if cited.empty():
            continue
        replacement: cython.int = 0
        if not tautology:
            for literal in cited:
                hint(s, c.nodes[literal ^ 1].lemma)
            hint(s, clause)
            replacement = add(s)
        for literal in cited:
            hint(s, c.nodes[literal].lemma)
        if replacement:
            hint(s, replacement)
        forget(s, clause, 0)
    return 0


def share_dependencies(s: Store, g: Gate, representative: cython.int) -> cython.int:
    """In a DQBF, an existential that equals the gate's output can depend on no more than that."""
    unshared = cython.declare(vector[cython.int])
    if not s.prefix.linear:
        list_difference(s.prefix, representative >> 1, g.output >> 1, cython.address(unshared))
    for index in unshared:
        hint(s, g.clauses[0])
        hint(s, g.clauses[1])
        restrict(s, representative, 2 * index)
    return 0


def explore(s: Store, c: Components, root: cython.int, visited: cython.int) -> cython.int:
    """Search depth first from a literal. Returns the number of literals visited so far."""
    start_with(c.path, root)
    while not c.path.empty():
        literal: cython.int = c.path.back()
        node = cython.address(c.nodes[literal])
        if not node.order:
            visited += 1
            node.order = node.low = visited
            c.stack.push_back(literal)
            occurrences(s, literal ^ 1)
            spend(s, NODE_TICKS)
        while node.next < s.frequencies[literal ^ 1]:
            clause = s.lists[literal ^ 1][node.next]
            if size_of(s, clause) == 2:
                implied = literals_of(s, clause)[0] ^ literals_of(s, clause)[1] ^ literal ^ 1
                if not c.nodes[implied].order:
                    c.path.push_back(implied)
                    break
                if not c.nodes[implied].component:
                    node.low = min(node.low, c.nodes[implied].low)
            node.next += 1
        else:
            c.path.pop_back()
            if node.low == node.order:
                close_component(s, c, literal)
    return visited


def close_component(s: Store, c: Components, root: cython.int) -> cython.int:
    """Choose by variable, so that the component of the negations gets the negated choice."""
    start = c.stack.size() - 1
    best = root
    while c.stack[start] != root:
        literal: cython.int = c.stack[start]
        ahead = rank(s.prefix, best) - rank(s.prefix, literal)
        if not ahead:
            ahead = is_pinned(s, literal) - is_pinned(s, best)
        if ahead > 0 or (ahead == 0 and literal < best):
            best = literal
        start -= 1
    for place in range(start, c.stack.size()):
        c.nodes[c.stack[place]].component = best
        if c.stack.size() - start > 1:
            c.members.push_back(c.stack[place])
    c.stack.resize(start)
    return 0


def prove_members(s: Store, c: Components, representative: cython.int) -> cython.int:
    """Add a clause by which the representative implies each member; true on a contradiction."""
    start_with(c.path, representative)
    done: cython.size_t = 0
    while done < c.path.size():
        literal: cython.int = c.path[done]
        done += 1
        copy(c.stack, occurrences(s, literal ^ 1)[0])
        for clause in c.stack:
            if size_of(s, clause) != 2:
                continue
            implied = literals_of(s, clause)[0] ^ literals_of(s, clause)[1] ^ literal ^ 1
            node = cython.address(c.nodes[implied])
            if node.component != representative or node.lemma or implied == representative:
                continue
            c.path.push_back(implied)
            if literal == representative:
                node.lemma = clause
                continue
            hint(s, c.nodes[literal].lemma)
            hint(s, clause)
            s.draft.push_back(representative ^ 1)
            if implied != representative ^ 1:
                s.draft.push_back(implied)
            node.lemma = add(s)
            if implied == representative ^ 1:  # a unit; propagating it ends in a conflict
                s.counts[EQUIVALENCES] += 1
                c.stack.clear()
                return True
    c.stack.clear()
    return False
