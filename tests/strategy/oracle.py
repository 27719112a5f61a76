"""Judges a strategy by playing every game. It shares no code with the checker."""

from itertools import product


def reads(circuit):
    """By output: the inputs that it is wired to."""
    wired = [set(), *({variable} for variable in circuit.inputs)]
    for left, right in circuit.operands():
        wired.append(wired[left // 2] | wired[right // 2])
    return {variable: wired[signal // 2] for variable, signal in circuit.outputs.items()}


def wins(formula, circuit, answer):
    """Whether the circuit is a winning strategy, with a function for each of its variables."""
    levels = {x: level for level, (_, block) in enumerate(formula.prefix) for x in block}
    mine = {x for kind, block in formula.prefix if (kind == "e") == answer for x in block}
    if set(circuit.outputs) != mine or set(circuit.inputs) != set(levels) - mine:
        return False
    if any(levels[x] > levels[output] for output, read in reads(circuit).items() for x in read):
        return False
    clauses = formula.clauses
    for moves in product(*((x, -x) for x in circuit.inputs)):
        play = {*moves, *circuit.play(moves)}
        if all(not play.isdisjoint(clause) for clause in clauses) != answer:
            return False
    return True
