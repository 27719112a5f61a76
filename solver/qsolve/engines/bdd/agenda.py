# cython: infer_types=True
"""Orders the gates and constraints for evaluation, by a depth-first walk, tallest first.

The walk also gives the first order of the variables. Inputs that meet in a gate come to stand close
together, which for a circuit such as an adder is all that a good order needs.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.engines.bdd.circuit import Circuit, clause_size, clause_start

LITERAL_TICKS = cython.declare(cython.int, 3)
LOW_HALF = cython.declare(int64_t, 2**32 - 1)


@cython.cclass
class Agenda:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.formula = circuit.formula
        self.last_uses.resize(circuit.chosen.size())
        self.heights.resize(circuit.chosen.size())
        self.is_met.resize(circuit.chosen.size())


def draw_up(a: Agenda) -> cython.int:
    inputs = cython.declare(vector[int64_t])
    roots = cython.declare(vector[int64_t])  # minus the height above the clause
    for gate in a.circuit.gates:
        a.heights[gate] = 1 + list_inputs(a, gate, cython.address(inputs))
    for clause in range(cython.cast(cython.int, a.circuit.is_owned.size())):
        if not a.circuit.is_owned[clause] and not a.circuit.is_satisfied[clause]:
            height: int64_t = list_inputs(a, ~clause, cython.address(inputs))
            if inputs.empty():
                a.items.push_back(~clause)
                return 0
            roots.push_back(clause - (height << 32))
    sort(roots.begin(), roots.end())
    for root in roots:
        walk(a, ~cython.cast(cython.int, root & LOW_HALF))
    for at in range(a.circuit.gates.size(), 0, -1):  # their clauses may constrain their inputs
        walk(a, a.circuit.gates[at - 1])
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def walk(a: Agenda, root: cython.int) -> cython.int:
    inputs = cython.declare(vector[int64_t])
    stack = cython.declare(vector[cython.int])  # twice an item, plus 1 once its inputs are stacked
    stack.push_back(2 * root)
    while not stack.empty():
        item, is_due = stack.back() >> 1, stack.back() & 1
        stack.pop_back()
        if item > 0 and not is_due:
            if a.is_met[item]:
                continue
            a.is_met[item] = True
        list_inputs(a, item, cython.address(inputs))
        if not is_due:
            stack.push_back(2 * item + 1)
            sort(inputs.begin(), inputs.end())
            for entry in inputs:
                stack.push_back(2 * ~cython.cast(cython.int, entry))
            continue
        for entry in inputs:
            a.last_uses[~cython.cast(cython.int, entry)] = a.items.size()
        if item > 0:
            a.variables.push_back(item)
        if item < 0 or a.circuit.chosen[item]:
            a.items.push_back(item)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def list_inputs(a: Agenda, item: cython.int, inputs: cython.pointer[vector[int64_t]]) -> cython.int:
    """Lists each as its height above its inverted index, and returns the greatest height."""
    inputs.clear()
    if item < 0:
        return add_inputs(a, ~item, 0, inputs)
    height: cython.int = 0
    for literal in range(2 * item, 2 * item + 2):
        for clause in a.circuit.owned[literal]:
            height = max(height, add_inputs(a, clause, literal, inputs))
    return height


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def add_inputs(
    a: Agenda, clause: cython.int, owner: cython.int, inputs: cython.pointer[vector[int64_t]]
) -> cython.int:
    height: cython.int = 0
    spend(a.circuit, LITERAL_TICKS * clause_size(a.formula, clause))
    for literal in clause_start(a.formula, clause)[: clause_size(a.formula, clause)]:
        if literal != owner and not a.circuit.is_true[literal ^ 1]:
            variable = literal >> 1
            height = max(height, a.heights[variable])
            inputs.push_back(cython.cast(int64_t, a.heights[variable]) << 32 | ~variable & LOW_HALF)
    return height
