# cython: infer_types=True
"""Proves facts about diagrams, with a new variable for each node, as Sinz and Biere (2006) do.

One kind of lemma serves every operation: that three functions are never all true. It is proved by
walking the three diagrams together, after the search, which thus knows nothing of proofs.
"""

import cython
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.circuit.views import list_universals
from cython.cimports.qsolve.engines.bdd.derivation import RESOLVE, Derivation
from cython.cimports.qsolve.engines.bdd.lemmas import Lemma
from cython.cimports.qsolve.engines.bdd.nodes import (
    FALSE,
    TRUE,
    depth_of,
    high_of,
    low_of,
    mix,
    node,
    top_of,
)
from cython.cimports.qsolve.engines.ledger import Ledger

FEWEST_SLOTS = cython.declare(cython.size_t, 256)
# The table starts afresh at this size, 64 MB. Old lemmas are seldom needed again.
MOST_SLOTS = cython.declare(cython.size_t, 1 << 22)
LEMMA_TICKS = cython.declare(cython.int, 50)  # only to pace the heartbeat


@cython.cclass
class Lemmas:
    def __init__(self, derivation: Derivation, ledger: Ledger) -> None:
        self.derivation = derivation
        self.diagrams = derivation.diagrams
        self.diagrams.tick_limit = 2**62
        self.formula = derivation.formula
        self.ledger = ledger
        for variable in range(self.formula.names.size()):
            self.levels.push_back(self.formula.levels[variable] + self.formula.universal[variable])
        self.table.resize(FEWEST_SLOTS)
        self.unit_numbers.resize(self.levels.size())
        self.facts.resize(derivation.steps.size())
        if self.formula.is_dqbf:
            fill_rows(self)


def literal_edge(m: Lemmas, literal: cython.int) -> cython.int:
    return node(m.diagrams, literal >> 1, FALSE, TRUE) ^ (literal & 1)


def guard_edge(m: Lemmas, step: cython.int) -> cython.int:
    guard = 0 if m.derivation.steps[step].kind >= RESOLVE else m.derivation.steps[step].literal
    return literal_edge(m, guard) if guard else TRUE


def derive(
    m: Lemmas,
    first: cython.int,
    second: cython.int,
    third: cython.int,
    fourth: cython.int,
    base: cython.size_t,
) -> cython.int:
    edges = cython.declare(cython.int[4])
    literals = cython.declare(cython.int[4])
    edges[0], edges[1], edges[2], edges[3] = first, second, third, fourth
    size: cython.int = 0
    for at in range(4):
        edge = edges[at]
        if edge ^ 1 in (FALSE, first, second, third) and edge != FALSE:
            m.ledger.hints.resize(base)
            return 0
        if edge != FALSE:
            name = define(m, edge >> 1)
            literals[size] = -name if edge & 1 else name
            size += 1
    return m.ledger.add(literals, size, base)


def exclude(m: Lemmas, first: cython.int, second: cython.int, third: cython.int) -> cython.int:
    if first in (second, third):
        first = TRUE
    if second == third:
        second = TRUE
    first, second = min(first, second), max(first, second)
    second, third = min(second, third), max(second, third)
    first, second = min(first, second), max(first, second)
    if first == FALSE or second == FALSE or third == FALSE:
        return 0
    if first ^ 1 == second or second ^ 1 == third:
        return 0
    lemma = Lemma(first, second, third, 0)
    lemma.number = slot_of(m, lemma).number
    if not lemma.number:
        lemma.number = prove(m, lemma)
        remember(m, lemma)
    return lemma.number


@cython.cfunc
@cython.exceptval(-1, check=False)
def prove(m: Lemmas, lemma: Lemma) -> cython.int:
    """By cases on the top variable. A case with a false cofactor needs no step of its own."""
    edge: cython.int
    d = m.diagrams
    a, b, c = lemma.first, lemma.second, lemma.third
    spend(d, LEMMA_TICKS)
    top = d.order[min(depth_of(d, a), depth_of(d, b), depth_of(d, c))]
    low = exclude(m, low_of(d, a, top), low_of(d, b, top), low_of(d, c, top))
    high = exclude(m, high_of(d, a, top), high_of(d, b, top), high_of(d, c, top))
    base = m.ledger.hints.size()
    for edge in (a, b, c):
        if low_of(d, edge, top) == FALSE or high_of(d, edge, top) == FALSE:
            value: cython.int = low_of(d, edge, top) == FALSE
            cite_definition(m, edge, top, 1 - value)
            cite_case(m, lemma, top, value, high if value else low)
            return derive(m, a ^ 1, b ^ 1, c ^ 1, FALSE, base)
    cite_case(m, lemma, top, 0, low)
    m.ledger.cite(derive(m, a ^ 1, b ^ 1, c ^ 1, literal_edge(m, 2 * top), base))
    cite_case(m, lemma, top, 1, high)
    return derive(m, a ^ 1, b ^ 1, c ^ 1, FALSE, base)


@cython.cfunc
@cython.exceptval(-1, check=False)
def cite_case(
    m: Lemmas, lemma: Lemma, top: cython.int, value: cython.int, below: cython.int
) -> cython.int:
    cite_definition(m, lemma.first, top, value)
    cite_definition(m, lemma.second, top, value)
    cite_definition(m, lemma.third, top, value)
    return m.ledger.cite(below)


@cython.cfunc
@cython.inline
@cython.exceptval(-1, check=False)
def cite_definition(m: Lemmas, edge: cython.int, top: cython.int, value: cython.int) -> cython.int:
    if top_of(m.diagrams, edge) == top:
        define(m, edge >> 1)
        m.ledger.cite(m.definitions[edge >> 1].clauses[2 * (edge & 1) + value])
    return 0


@cython.cfunc
@cython.exceptval(-1, check=False)
def define(m: Lemmas, index: cython.int) -> cython.int:
    """The name of a node. One that just tests its variable is that variable."""
    child: cython.int
    if cython.cast(cython.size_t, index) >= m.definitions.size():
        m.definitions.resize(m.diagrams.nodes.size())
    if m.definitions[index].name or not index:
        return m.definitions[index].name
    defined = m.diagrams.nodes[index]
    level = m.levels[defined.variable]
    for child in (defined.low >> 1, defined.high >> 1):
        define(m, child)
        level = max(level, m.definitions[child].level)
    m.definitions[index].level = level
    if m.row_words:
        unite_rows(m, index)
    if defined.low == FALSE and defined.high == TRUE:
        m.definitions[index].name = m.formula.names[defined.variable]
        return m.definitions[index].name
    spend(m.diagrams, LEMMA_TICKS)
    m.definitions[index].name = (
        declare_dependent(m, index) if m.row_words else m.ledger.declare(level)
    )
    tested = literal_edge(m, 2 * defined.variable)
    for case in range(4):
        sign, value = case >> 1, case & 1
        child = (defined.high if value else defined.low) ^ sign
        number = derive(
            m, 2 * index + 1 - sign, tested ^ value, child, FALSE, m.ledger.hints.size()
        )
        m.definitions[index].clauses[case] = number
    return m.definitions[index].name


@cython.cfunc
def fill_rows(m: Lemmas) -> cython.int:
    views = m.derivation.circuit.views
    m.row_words = views.sets.universals.size() // 64 + 1
    m.variable_rows.resize(m.row_words * m.formula.names.size())
    for variable in range(1, m.formula.names.size()):
        list_universals(views, variable, cython.address(m.universals))
        if m.formula.universal[variable]:
            m.universals.push_back(variable)
        for universal in m.universals:
            place = views.sets.places[universal]
            bit = cython.cast(uint64_t, 1) << (place & 63)
            m.variable_rows[variable * m.row_words + (place >> 6)] |= bit
    return 0


@cython.cfunc
@cython.exceptval(-1, check=False)
def unite_rows(m: Lemmas, index: cython.int) -> cython.int:
    """A node depends on just what its variables do, so that all else can be reduced beside it."""
    words, defined = m.row_words, m.diagrams.nodes[index]
    m.node_rows.resize(words * m.definitions.size())
    for word in range(words):
        m.node_rows[index * words + word] = (
            m.variable_rows[defined.variable * words + word]
            | m.node_rows[(defined.low >> 1) * words + word]
            | m.node_rows[(defined.high >> 1) * words + word]
        )
    return 0


@cython.cfunc
@cython.exceptval(-1, check=False)
def declare_dependent(m: Lemmas, index: cython.int) -> cython.int:
    sets = m.derivation.circuit.views.sets
    m.universals.clear()
    for place in range(sets.universals.size()):
        if m.node_rows[index * m.row_words + (place >> 6)] >> (place & 63) & 1:
            m.universals.push_back(m.formula.names[sets.universals[place]])
    return m.ledger.declare_dependent(cython.address(m.universals))


@cython.cfunc
@cython.exceptval(check=False)
def slot_of(m: Lemmas, lemma: Lemma) -> cython.pointer[Lemma]:
    """The slot that holds the lemma, or else the empty one where it belongs."""
    at = mix(mix(lemma.first, lemma.second), lemma.third)
    while True:
        slot = cython.address(m.table[at & (m.table.size() - 1)])
        if not slot.number or (
            slot.third == lemma.third and slot.second == lemma.second and slot.first == lemma.first
        ):
            return slot
        at += 1


@cython.cfunc
@cython.exceptval(-1, check=False)
def remember(m: Lemmas, lemma: Lemma) -> cython.int:
    slot_of(m, lemma)[0] = lemma
    m.count += 1
    if 2 * m.count < m.table.size():
        return 0
    old = cython.declare(vector[Lemma])
    old.resize(min(2 * m.table.size(), MOST_SLOTS))
    old.swap(m.table)
    if old.size() == MOST_SLOTS:
        m.count = 0
        return 0
    for each in old:
        if each.number:
            slot_of(m, each)[0] = each
    return 0
