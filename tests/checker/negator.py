"""A naive maker of proofs by negation, written from the manual, that can drop any one condition."""

from qformats.formula import Formula
from tests.checker.prover import Prover, is_tautology, random_formula
from tests.checker.rewriter import Rewriter
from tests.checker.traces import Trace

NEGATION_CONDITIONS = (
    "gates-existential",
    "every-clause-holds-a-gate",
    "inputs-not-inner",
    "every-pair-clashes",
    "clash-on-another-variable",
    "gates-follow-their-inputs",
    "gates-stay-existential",
    "output-is-forgotten",
)


def random_circuit(rng):
    """A formula whose first clause is an output, and its gates. Some are flawed."""
    prefix, _ = random_formula(rng, rng.randint(3, 6))
    names = [name for _, block in prefix for name in block]
    if rng.random() < 0.1:
        rng.shuffle(names)
    existentials = {name for kind, block in prefix if kind == "e" for name in block}
    gates = [name for name in names if rng.random() < (0.6 if name in existentials else 0.03)]

    def some_literals(pool, most):
        chosen = rng.sample(pool, min(len(pool), rng.randint(1, most)))
        return [rng.choice([name, -name]) for name in chosen]

    clauses = [some_literals(names[-3:], 2)]
    for gate in gates:
        inputs = some_literals(names[: names.index(gate)], 3)
        literal = rng.choice([gate, -gate])
        if len(inputs) == 3 and rng.random() < 0.5:
            test, then, otherwise = inputs
            own = [[-test, -then, literal], [-test, then, -literal]]
            own += [[test, -otherwise, literal], [test, otherwise, -literal]]
        else:
            own = [[literal, *(-x for x in inputs)], *([-literal, x] for x in inputs)]
        clauses += [clause for clause in own if rng.random() < 0.9]
    if rng.random() < 0.2:
        clauses.append(some_literals(names, 2))
    if rng.random() < 0.1:
        rng.shuffle(gates)
    return (prefix, clauses), gates


class Negator(Rewriter):
    """`prefix` keeps its empty blocks, so that the levels are those of the trace."""

    def __init__(self, prefix, clauses, dropped=None):
        super().__init__(prefix, clauses, dropped)
        self.written = clauses

    def set_prefix(self, prefix):
        model = Prover(prefix, [])
        self.prefix, self.level, self.universal = prefix, model.level, model.universal

    def add(self, clause):
        self.count += 1
        self.present[self.count] = frozenset(clause)

    def define(self, inputs):
        """Declares a conjunction of these literals, as far out as it can be, and returns it."""
        gate = max(self.level) + 1
        prefix = [(kind, [*block]) for kind, block in self.prefix]
        level = _place(prefix, gate, max((self.level[x] for x in inputs), default=0))
        self.set_prefix(prefix)
        self.rewrites.append(("n", [gate, level], []))
        for clause in [*([-gate, x] for x in inputs), [gate, *(-x for x in inputs)]]:
            if not is_tautology(clause):
                self.try_adding(clause)
        return gate

    def make_circuit(self):
        """Replaces the clauses by gates and a unit, and returns its number and the gates."""
        old = dict(self.present)
        gates = [self.define([-x for x in clause]) for clause in old.values()]
        gates.append(self.define([-gate for gate in gates]))
        self.add(gates[-1:])
        self.rewrites.append(("l", gates[-1:], []))
        for number, clause in old.items():
            self.try_forgetting(number, min(clause))
        return self.count, gates

    def try_negating(self, output, gates):
        """Returns whether the step is admissible, and if so takes it."""
        owned = {literal: [] for gate in gates for literal in (gate, -gate)}
        for number, clause in self.present.items():
            held = [x for gate in gates for x in (gate, -gate) if x in clause]
            if number != output and held:
                owned[held[-1]].append(clause)
            elif not self.requires("every-clause-holds-a-gate", number == output):
                return False
        inputs = {
            gate: {abs(x) for clause in owned[gate] + owned[-gate] for x in clause} - {gate}
            for gate in gates
        }
        if not all(self.is_gate(gate, inputs[gate], owned) for gate in gates):
            return False

        moving = [] if self.dropped == "gates-stay-existential" else gates
        prefix = [
            ("ae"[kind == "a"], [x for x in block if x not in moving])
            for kind, block in self.prefix
        ]
        for gate in moving:
            levels = [n for n, (_, block) in enumerate(prefix, 1) if inputs[gate] & {*block}]
            early = self.dropped == "gates-follow-their-inputs"
            _place(prefix, gate, 0 if early else max(levels, default=0))
        self.set_prefix(prefix)
        literals = self.in_order(output)
        if self.dropped != "output-is-forgotten":
            del self.present[output]
        for literal in literals:
            self.add([-literal])
        self.rewrites.append(("z", [output, *gates], []))
        return True

    def in_order(self, number):
        """The literals of a clause that no step has shortened, as they were written."""
        added = [numbers for letter, numbers, _ in self.rewrites if letter == "l"]
        return [*self.written, *added][number - 1]

    def is_gate(self, gate, inputs, owned):
        clashes = (
            any(-x in other and self.requires("clash-on-another-variable", x != gate) for x in one)
            for one in owned[gate]
            for other in owned[-gate]
        )
        outer = all(self.level[x] <= self.level[gate] for x in inputs)
        return (
            self.requires("gates-existential", not self.universal[gate])
            and self.requires("inputs-not-inner", outer)
            and self.requires("every-pair-clashes", all(clashes))
        )

    def outcome(self):
        """The present formula after an `m`."""
        clauses = self.formula()[1]
        used = {abs(literal) for clause in clauses for literal in clause}
        blocks = [(kind, [x for x in block if x in used]) for kind, block in self.prefix]
        return Formula(blocks).prefix, clauses

    def refutation(self, rng):
        """The whole trace, which claims that the first formula is true, or None."""
        proof = Prover(*self.outcome(), rules=("qu", "ld")).prove(False, rng)
        return proof and Trace([], proof.steps, True, self.rewrites)


def _place(prefix, variable, least):
    """Puts the variable into the first existential block from level `least` on."""
    levels = [n for n, (kind, _) in enumerate(prefix, 1) if kind == "e" and n >= least]
    if not levels:
        prefix.append(("e", []))
    level = min(levels, default=len(prefix))
    prefix[level - 1][1].append(variable)
    return level


def proof_by_negation(rng, kind=Negator):
    """A formula, and a trace with rewrites on both sides of its `z`, or None if there is none."""
    if rng.random() < 0.5:
        formula, gates = random_circuit(rng)
        negator, output = kind(*formula), 1
    else:
        formula = random_formula(rng, rng.randint(2, 4))
        negator = kind(*formula)
        for _ in range(rng.choice((0, 5))):
            negator.try_a_step(rng)
        if not all(negator.present.values()):
            return formula, None
        output, gates = negator.make_circuit()
    if not negator.try_negating(output, gates):
        return formula, None
    for _ in range(rng.randint(0, 2)):
        negator.define(rng.sample(sorted(negator.level), 2))
    for _ in range(rng.choice((0, 5, 20))):
        negator.try_a_step(rng)
    return formula, negator.refutation(rng)
