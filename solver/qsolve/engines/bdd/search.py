# cython: infer_types=True
"""Evaluates the steps that the elimination plans, and keeps the diagrams small meanwhile.

A proof cannot follow a changing order at a bearable cost. So once the formula is decided, the
needed steps are *replayed* in the final order, and those diagrams are kept. Only then is there an
answer, with or without a trace.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.qsolve.engines.bdd.agenda import Agenda
from cython.cimports.qsolve.engines.bdd.circuit import clause_size, clause_start
from cython.cimports.qsolve.engines.bdd.derivation import (
    CLAUSE,
    COFACTOR,
    LITERAL,
    NO_FUNCTION,
    Derivation,
    Step,
    evaluate,
    mark_needed,
)
from cython.cimports.qsolve.engines.bdd.elimination import (
    Elimination,
    keep_choices,
    list_roots,
    plan_more,
)
from cython.cimports.qsolve.engines.bdd.nodes import (
    GAVE_UP,
    NODE_TICKS,
    TRUE,
    Diagrams,
    collect,
)
from cython.cimports.qsolve.engines.bdd.ordering import (
    Ordering,
    begin_round,
    ensure_placed,
    sift_next,
)
from cython.cimports.qsolve.engines.bdd.search import DECIDED, HOPELESS, IDLE, REPLAYING, SEARCHING

FEW_NODES = cython.declare(
    int64_t, 500
)  # sifting is cheapest, and helps most, when it starts early
SIFT_GROWTH = cython.declare(int64_t, 2)  # of the nodes, between two rounds of sifting
PATIENCE = cython.declare(int64_t, 100)  # ticks of one step, for each node that sets off sifting
MOST_PLACED = cython.declare(cython.size_t, 4000)  # variables; it bounds the depth of recursion

# Past any of these, the proof would take gigabytes, should the elimination ever end.
MOST_LIVE_NODES = cython.declare(int64_t, 200_000)  # after sifting
LONGEST_STEP = cython.declare(int64_t, 50_000_000)
MOST_EVALUATION_TICKS = cython.declare(int64_t, 600_000_000)
DQBF_LEEWAY = cython.declare(int64_t, 5)  # most of a DQBF's steps are trials that no proof has
MOST_KEPT_NODES = cython.declare(int64_t, 4_000_000)


@cython.cclass
class Search:
    def __init__(self, agenda: Agenda) -> None:
        circuit = agenda.circuit
        self.diagrams = Diagrams(circuit.chosen.size(), circuit.heartbeat)
        self.diagrams.ticks = circuit.ticks
        self.derivation = Derivation(circuit, self.diagrams)
        self.elimination = Elimination(agenda, self.derivation)
        self.ordering = Ordering(agenda, self.diagrams)
        self.collect_at = self.sift_at = FEW_NODES
        leeway = DQBF_LEEWAY if circuit.formula.is_dqbf else 1
        self.ticks_to_evaluate = leeway * MOST_EVALUATION_TICKS


def advance(s: Search, until: int64_t) -> cython.int:
    while s.diagrams.ticks < until and s.state in (SEARCHING, REPLAYING):
        if s.state == REPLAYING:
            replay_step(s, s.diagrams, s.derivation)
        elif not s.ordering.waiting.empty():
            go_on_sifting(s, s.diagrams)
        elif s.diagrams.count > s.collect_at:
            tidy(s, s.diagrams, TRUE)
        elif s.derivation.edges.size() < s.derivation.steps.size():
            evaluate_step(s, s.diagrams, s.derivation)
        elif plan_more(s.elimination):
            pass
        elif s.derivation.formula.is_dqbf and not s.derivation.false_step:
            s.state = IDLE
        else:
            begin_replay(s, s.diagrams)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def evaluate_step(s: Search, d: Diagrams, v: Derivation) -> cython.int:
    """A step that takes too long is tried again after sifting, with twice the ticks."""
    step = v.steps[v.edges.size()]
    place_variables(s.ordering, v, step)
    most = min(ticks_left(s), s.ticks_to_evaluate)
    if is_crowded(d) or s.patience >= most:
        s.state = HOPELESS
        return 0
    allowed = min(most, max(2 * s.patience, PATIENCE * s.sift_at))
    before = d.ticks
    d.tick_limit = before + allowed
    edge = evaluate(v, v.edges.size())
    s.ticks_to_evaluate -= d.ticks - before
    if edge != GAVE_UP:
        v.edges.push_back(edge)
        return 0
    s.patience = allowed
    s.sift_at = 0
    return tidy(s, d, v.partial.back() if step.kind == CLAUSE else TRUE)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def place_variables(o: Ordering, v: Derivation, step: Step) -> cython.int:
    if step.kind in (COFACTOR, LITERAL):
        ensure_placed(o, step.literal >> 1)
    elif step.kind == CLAUSE:
        for literal in clause_start(v.formula, step.first)[: clause_size(v.formula, step.first)]:
            counts: cython.bint = literal != step.literal ^ 1 and not v.circuit.is_true[literal ^ 1]
            if counts and v.functions[literal] == NO_FUNCTION and not is_crowded(v.diagrams):
                ensure_placed(o, literal >> 1)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def ticks_left(s: Search) -> int64_t:
    """What one step may take without outgrowing the memory."""
    return min(LONGEST_STEP, NODE_TICKS * (min(s.most_nodes, MOST_KEPT_NODES) - s.diagrams.count))


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def tidy(s: Search, d: Diagrams, unfinished: cython.int) -> cython.int:
    """Collect garbage, and begin to sift if that is due. Sifting is to see `unfinished` too."""
    d.roots.clear()
    d.roots.push_back(unfinished)
    list_roots(s.elimination)
    collect(d)
    # A collection also reads all slots for nodes, and all gates, so it must not come too often.
    s.collect_at = 2 * d.count + FEW_NODES + d.nodes.size() // 8 + s.ordering.variables.size()
    if d.count >= s.sift_at:
        begin_round(s.ordering)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def go_on_sifting(s: Search, d: Diagrams) -> cython.int:
    sift_next(s.ordering)
    if s.ordering.waiting.empty():
        s.burden = max(d.count, s.patience // (SIFT_GROWTH * PATIENCE))
        s.sift_at = max(FEW_NODES, SIFT_GROWTH * d.count)
        s.collect_at = min(s.collect_at, s.sift_at)
        if d.count > MOST_LIVE_NODES:
            s.state = HOPELESS
    return 0


def begin_replay(s: Search, d: Diagrams) -> cython.int:
    s.state = REPLAYING
    s.burden = 0
    mark_needed(s.derivation)
    s.derivation.edges.resize(1)
    d.roots.clear()
    keep_choices(s.elimination)
    collect(d)
    for variable in s.ordering.variables:
        ensure_placed(s.ordering, variable)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def replay_step(s: Search, d: Diagrams, v: Derivation) -> cython.int:
    index = v.edges.size()
    if index == v.steps.size():
        s.state = DECIDED
        return 0
    d.tick_limit = d.ticks + ticks_left(s)
    edge = evaluate(v, index) if v.is_needed[index] else TRUE
    if edge == GAVE_UP:
        s.state = HOPELESS
    v.edges.push_back(edge)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def is_crowded(d: Diagrams) -> cython.bint:
    return d.order.size() > MOST_PLACED
