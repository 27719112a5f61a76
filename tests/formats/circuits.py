"""Random QCIR circuits, and their value by direct evaluation, which shares no product code."""

from dataclasses import dataclass

from hypothesis import strategies as st

VARIABLES = ["x", "y_1", "7", "output"]
INPUT_COUNTS = {"xor": 2, "ite": 3, "exists": 1, "forall": 1}


@dataclass
class Circuit:
    prefix: list  # of (kind, variable)
    gates: dict  # name -> (kind, bound variables, input literals), inputs first
    output: str

    def lines(self):
        return [f"{kind}({name})" for kind, name in self.prefix] + [f"output({self.output})"]

    def gate_lines(self):
        return [
            f"{name} = {kind}({', '.join(bound) + '; ' if bound else ''}{', '.join(inputs)})"
            for name, (kind, bound, inputs) in self.gates.items()
        ]

    def text(self):
        return "\n".join(["#QCIR-G14", *self.lines(), *self.gate_lines(), ""]).encode()

    def truth(self, fixed=()):
        """The value, with the variables of the prefix that `fixed` has literals of set so."""
        values = {literal.lstrip("-"): not literal.startswith("-") for literal in fixed}
        rest = [(kind, name) for kind, name in self.prefix if name not in values]
        return self.quantify(rest, self.output, values)

    def quantify(self, prefix, literal, values):
        if not prefix:
            return self.value(literal, values)
        (kind, name), *rest = prefix
        cases = (self.quantify(rest, literal, values | {name: bit}) for bit in (False, True))
        return all(cases) if kind == "forall" else any(cases)

    def value(self, literal, values):
        if literal.startswith("-"):
            return not self.value(literal[1:], values)
        if literal not in self.gates:
            return values[literal]
        kind, bound, inputs = self.gates[literal]
        if bound:
            return self.quantify([(kind, name) for name in bound], inputs[0], values)
        bits = [self.value(each, values) for each in inputs]
        if kind == "xor":
            return bits[0] != bits[1]
        if kind == "ite":
            return bits[1] if bits[0] else bits[2]
        return all(bits) if kind == "and" else any(bits)


def random_circuit(chance):
    """Gates are shared freely, and quantifier gates rebind the variables of the prefix."""
    kinds = ["and", "or", "xor", "ite", *["exists", "forall"] * chance.randint(0, 2)]
    gates, unbound = {}, {name: {name} for name in VARIABLES}
    for number in range(chance.randint(1, 7)):
        kind = chance.choice(kinds)
        count = INPUT_COUNTS.get(kind, chance.choice([0, 1, 2, 2, 2, 3]))
        pool = VARIABLES + 2 * list(gates) + 4 * list(gates)[-1:]
        inputs = [chance.choice(pool) for _ in range(count)]
        bound = chance.sample(VARIABLES, chance.randint(1, 2)) if kind in kinds[4:] else []
        gates[f"g{number}"] = kind, bound, [chance.choice(["", "-"]) + name for name in inputs]
        unbound[f"g{number}"] = set().union(*(unbound[name] for name in inputs)) - set(bound)
    output = list(gates)[-1]
    order = chance.sample(VARIABLES, len(VARIABLES))
    inside = {name for _, bound, _ in gates.values() for name in bound} - unbound[output]
    order = [name for name in order if name not in inside or chance.random() < 0.3]
    free = chance.choice([0, 0, 1])
    prefix = [
        ("free" if place < free else chance.choice(["exists", "forall"]), name)
        for place, name in enumerate(order)
    ]
    return Circuit(prefix, gates, chance.choice(["", "-"]) + output)


circuits = st.randoms(use_true_random=True).map(random_circuit)


def tangled_text(chance):
    """A circuit too large to evaluate, whose scopes nest, hide each other and share gates."""

    def pick(choices):  # only `random` gives the same numbers in every version of Python
        return choices[int(chance.random() * len(choices))]

    variables = [f"v{number}" for number in range(pick(range(1, 10)))]
    unbound = {name: {name} for name in variables}
    kinds = ["and", "or", "and", "or", "xor", "ite", *["exists", "forall"] * pick(range(4))]
    gates, lines, in_gates = [], [], set()
    for number in range(pick(range(1, 17))):
        kind = pick(kinds)
        pools = [variables, *(gates[-count:] or variables for count in (1, 2, 99))]
        inputs = [pick(pick(pools)) for _ in range(INPUT_COUNTS.get(kind, pick(range(4))))]
        text = ", ".join(pick(["", "", "-"]) + name for name in inputs)
        bound = set()
        if kind in ("exists", "forall"):
            bound = {pick(variables) for _ in range(pick([0, 1, 1, 1, 2, 3]))}
            text = f"{', '.join(sorted(bound))}; {text}"
        gates.append(pick(gates) if gates and chance.random() < 0.03 else f"g{number}")
        unbound[gates[-1]] = set().union(*(unbound[name] for name in inputs)) - bound
        in_gates |= bound
        lines.append(f"{gates[-1]} = {kind}({text})")
    prefix = [
        f"{pick(['exists', 'forall'])}({name})"
        for name in variables
        if name in unbound[gates[-1]] or name not in in_gates or chance.random() < 0.1
    ]
    return "\n".join([*prefix, f"output({pick(['', '-'])}{gates[-1]})", *lines]).encode()
