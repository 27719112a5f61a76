# cython: infer_types=True
"""Plans the steps that eliminate all variables: first the gates, then the others, innermost first.

It only appends steps to the derivation, a few at a time, and looks at their diagrams when it is
called again. So the search can pause, collect garbage or change the order between any two steps.

Gates and buckets go the same way. The facts under one literal are joined, and resolved with those
under the other. A universal is reduced as soon as it is innermost in a conjunct, in that one alone.
For a DQBF it only gathers the facts, and dqbf/ plans the rest.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.engines.bdd.agenda import Agenda
from cython.cimports.qsolve.engines.bdd.circuit import clause_size, clause_start
from cython.cimports.qsolve.engines.bdd.conjuncts import (
    Conjuncts,
    add_conjunct,
    cheapest_variable,
    take_bucket,
)
from cython.cimports.qsolve.engines.bdd.derivation import (
    CLAUSE,
    COFACTOR,
    JOIN,
    NO_FUNCTION,
    REDUCE,
    RESOLVE,
    Derivation,
    plan,
)
from cython.cimports.qsolve.engines.bdd.nodes import FALSE, TRUE, depth_of, measure

SMALL_PIECE = cython.declare(int64_t, 300)  # nodes; up to here, one conjunct beats several


@cython.cclass
class Elimination:
    def __init__(self, agenda: Agenda, derivation: Derivation) -> None:
        self.agenda = agenda
        self.circuit = agenda.circuit
        self.formula = agenda.circuit.formula
        self.derivation = derivation
        self.diagrams = derivation.diagrams
        self.held = ()
        self.conjuncts = Conjuncts(self.formula, self.diagrams)
        self.universal_ranks.resize(self.formula.names.size())
        for at in range(agenda.variables.size()):
            self.universal_ranks[agenda.variables[at]] = at


def plan_more(e: Elimination) -> cython.int:
    items: cython.int = e.agenda.items.size()
    if not e.arrivals.empty():
        receive(e, e.derivation)
    elif e.variable:
        finish_bucket(e, e.derivation)
    elif e.begun < items:
        item = e.agenda.items[e.begun]
        e.begun += 1
        if item > 0:
            add_gate(e, e.derivation, e.circuit.chosen[item])
        else:
            add_constraint(e, ~item)
    else:
        e.begun = items + 1  # so that no gate counts as in use
        return 0 if e.formula.is_dqbf else begin_bucket(e)
    return not e.derivation.false_step


def list_roots(e: Elimination) -> cython.int:
    for index in range(e.conjuncts.all.size()):
        if e.conjuncts.all[index].size:
            keep(e, e.conjuncts.all[index].source)
    for step in e.arrivals:
        keep(e, step)
    for step in e.guarded:
        keep(e, step)
    for step in e.gathered:
        keep(e, step)
    if e.formula.is_dqbf:
        keep_choices(e)
        with cython.gil:
            for function in e.held:
                keep(e, function.step)
    for gate in e.circuit.gates:
        if e.agenda.last_uses[gate] >= e.begun - 1:
            keep(e, e.derivation.functions[2 * gate])
            keep(e, e.derivation.functions[2 * gate + 1])
    for index in range(e.derivation.edges.size(), e.derivation.steps.size()):
        if e.derivation.steps[index].kind != CLAUSE:
            keep(e, e.derivation.steps[index].first)
            keep(e, e.derivation.steps[index].second)
    e.diagrams.ticks += (e.conjuncts.all.size() + e.circuit.gates.size()) // 2
    return 0


def keep_choices(e: Elimination) -> cython.int:
    for edge in e.derivation.choices:
        if edge > FALSE:
            e.diagrams.roots.push_back(edge)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def keep(e: Elimination, step: cython.int) -> cython.int:
    if 0 < step < cython.cast(cython.int, e.derivation.edges.size()):
        e.diagrams.roots.push_back(e.derivation.edges[step])
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def add_constraint(e: Elimination, clause: cython.int) -> cython.int:
    """A plain clause gets no diagram before it is needed, which keeps the order short."""
    e.support.clear()
    level: cython.int = 0
    for literal in clause_start(e.formula, clause)[: clause_size(e.formula, clause)]:
        if e.derivation.functions[literal] != NO_FUNCTION:
            level = 0
            break
        if not e.circuit.is_true[literal ^ 1]:
            e.support.push_back(literal >> 1)
            level = max(level, e.formula.levels[literal >> 1])
    if level and not e.formula.is_dqbf and not e.formula.universal_level[level]:
        return add_conjunct(e.conjuncts, ~clause, e.support.size(), cython.address(e.support))
    e.arrivals.push_back(plan(e.derivation, CLAUSE, 0, clause, 0))
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def receive(e: Elimination, v: Derivation) -> cython.int:
    """The newest arrival becomes a conjunct, or loses its innermost universal."""
    step = e.arrivals.back()
    e.arrivals.pop_back()
    if v.edges[step] == FALSE:
        v.false_step = step
    if v.edges[step] in (TRUE, FALSE):
        return 0
    if e.formula.is_dqbf:
        e.gathered.push_back(step)
        return 0
    size = measure(e.diagrams, v.edges[step], cython.address(e.support))
    last = e.support[0]
    for variable in e.support:
        lead = e.formula.levels[variable] - e.formula.levels[last]
        if lead > 0 or (lead == 0 and e.universal_ranks[variable] < e.universal_ranks[last]):
            last = variable
    if not e.formula.universal[last]:
        return add_conjunct(e.conjuncts, step, size, cython.address(e.support))
    high = plan(v, COFACTOR, 2 * last, step, 0)
    low = plan(v, COFACTOR, 2 * last + 1, step, 0)
    high = plan(v, REDUCE, 0, high, 0)
    low = plan(v, REDUCE, 0, low, 0)
    e.arrivals.push_back(plan(v, JOIN, 0, high, low))
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def add_gate(e: Elimination, v: Derivation, chosen: cython.int) -> cython.int:
    """The resolvent says that the gate's clauses allow some value. Mostly that is plain."""
    for guard in range(chosen & ~1, (chosen | 1) + 1):
        e.side.clear()
        for clause in e.circuit.owned[guard ^ 1]:
            e.side.push_back(plan(v, CLAUSE, guard, clause, 0))
        v.functions[guard] = join_side(e, guard)
    e.arrivals.push_back(plan(v, RESOLVE, chosen, v.functions[chosen], v.functions[chosen ^ 1]))
    e.eliminated += 1
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def begin_bucket(e: Elimination) -> cython.int:
    e.variable = cheapest_variable(e.conjuncts)
    take_bucket(e.conjuncts, e.variable, cython.address(e.side))
    for source in e.side:
        step = source if source > 0 else plan(e.derivation, CLAUSE, 0, ~source, 0)
        for sign in range(2):
            e.guarded.push_back(plan(e.derivation, COFACTOR, 2 * e.variable + sign, step, 0))
    return e.variable


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def finish_bucket(e: Elimination, v: Derivation) -> cython.int:
    """The smaller side is joined. The other is resolved with it in pieces of about that size.

    Its conjunction may be far larger than the pieces, which may never have to meet.
    """
    sizes = cython.declare(int64_t[2])
    sizes[0] = sizes[1] = 0
    for at in range(e.guarded.size()):
        sizes[at & 1] += measure(e.diagrams, v.edges[e.guarded[at]], cython.address(e.support))
    chosen: cython.int = 2 * e.variable + (sizes[1] < sizes[0])
    gather_side(e, chosen)
    joined = join_side(e, chosen)
    gather_side(e, chosen ^ 1)
    others = cython.declare(vector[cython.int])
    others.swap(e.side)
    size: int64_t = 0
    for step in others:
        nodes = measure(e.diagrams, v.edges[step], cython.address(e.support))
        if size and size + nodes > max(SMALL_PIECE, sizes[chosen & 1]):
            e.arrivals.push_back(plan(v, RESOLVE, chosen, joined, join_side(e, chosen ^ 1)))
            e.side.clear()
            size = 0
        e.side.push_back(step)
        size += nodes
    e.arrivals.push_back(plan(v, RESOLVE, chosen, joined, join_side(e, chosen ^ 1)))
    e.eliminated += 1
    e.variable = 0
    e.guarded.clear()
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def gather_side(e: Elimination, guard: cython.int) -> cython.int:
    """List the bucket's cofactors with this guard, so that neighbours in the order meet first."""
    e.by_depth.clear()
    for step in e.guarded:
        edge = e.derivation.edges[step]
        if e.derivation.steps[step].literal == guard and edge != TRUE:
            e.by_depth.push_back(step - (cython.cast(int64_t, depth_of(e.diagrams, edge)) << 32))
    sort(e.by_depth.begin(), e.by_depth.end())
    e.side.clear()
    for entry in e.by_depth:
        e.side.push_back(cython.cast(cython.int, entry))
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def join_side(e: Elimination, guard: cython.int) -> cython.int:
    """The step for the conjunction of the side, as a balanced tree."""
    while e.side.size() > 1:
        count = e.side.size()
        for at in range(count // 2):
            e.side[at] = plan(e.derivation, JOIN, guard, e.side[2 * at], e.side[2 * at + 1])
        if count & 1:
            e.side[count // 2] = e.side.back()
        e.side.resize((count + 1) // 2)
    return 0 if e.side.empty() else e.side[0]
