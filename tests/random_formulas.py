"""Random formulas in several styles, most of them near the border between true and false."""

from itertools import chain, groupby


def random_formula(random, most_variables=14):
    """A prefix and clauses, drawn with a random.Random."""
    style = random.choice((_untidy, _layered, _layered, _circuit, _circuit, _chained))
    count = random.randint(most_variables // 2, most_variables)
    kinds, clauses = style(random, count)
    names = [0, *random.sample(range(1, len(kinds) + 1), len(kinds))]
    prefix = [
        (kind, [names[variable] for variable, _ in block])
        for kind, block in groupby(enumerate(kinds, 1), key=lambda pair: pair[1])
        if kind != "free"
    ]
    random.shuffle(clauses)
    return prefix, [[names[x] if x > 0 else -names[-x] for x in clause] for clause in clauses]


def with_one_universal_block(random, most_variables=14):
    """As random_formula, but the later universal blocks join the first, or turn existential."""
    prefix, clauses = random_formula(random, most_variables)
    while "a" not in dict(prefix):
        prefix, clauses = random_formula(random, most_variables)
    first = [kind for kind, _ in prefix].index("a")
    joined = random.random() < 0.7
    blocks = {"a": list(prefix[first][1]), "e": []}
    for kind, block in prefix[first + 1 :]:
        blocks[kind if joined else "e"] += block
    outer = [x for _, block in prefix[:first] for x in block]
    if random.random() < 0.4:
        outer, blocks["e"] = [], outer + blocks["e"]
    return [block for block in [("e", outer), *blocks.items()] if block[1]], clauses


def with_conditional_copies(random, most_variables=15):
    """A circuit that asks some variables to equal others, but only where a condition holds.

    Its gates are numbered at random, and its output says that one of a few cases holds.
    """
    count = random.randint(4, min(8, most_variables - 5))
    kinds = _kinds(random, count)
    nodes, clauses = list(range(1, count + 1)), []

    def gate(inputs, parity=False):
        kinds.append("e")
        clauses.extend(_and_gate(len(kinds), inputs) if not parity else _xor(len(kinds), *inputs))
        return len(kinds)

    for _ in range(random.randint(0, 2)):
        nodes.append(gate(_signed(random, nodes, random.randint(2, 3))))
    copies = [
        random.choice((1, -1)) * gate(_signed(random, nodes, 2), parity=True)
        for _ in range(random.randint(1, 3))
    ]
    case = gate([*copies, *_signed(random, nodes, random.randint(0, 1))])
    clauses.append([random.choice((case, case, -case)), *_signed(random, nodes, 1)])
    clauses += [_signed(random, nodes, 3) for _ in range(random.randint(0, 4))]
    names = list(range(1, len(kinds) + 1))
    if random.random() < 0.5:
        random.shuffle(names)
    prefix = [(kind, [name]) for kind, name in zip(kinds, names, strict=True)]
    return prefix, [[names[abs(x) - 1] * (x // abs(x)) for x in clause] for clause in clauses]


def _and_gate(output, inputs):
    return [[output, *(-x for x in inputs)], *([-output, x] for x in inputs)]


def _xor(output, a, b):
    return [[-output, a, b], [-output, -a, -b], [output, -a, b], [output, a, -b]]


def _signed(random, variables, count):
    chosen = random.sample(variables, min(count, len(variables)))
    return [variable * random.choice((1, -1)) for variable in chosen]


def _kinds(random, count):
    """A quantifier for each variable, in few blocks or in many, ending existentially."""
    switch = random.choice((0.2, 0.5, 0.9))
    kinds = ["e", "e"]
    while len(kinds) < count:
        stay = random.random() > switch
        kinds.append(kinds[-1] if stay else "ea"[kinds[-1] == "e"])
    return kinds[::-1]


def _of_kind(kinds, wanted):
    return [variable for variable, kind in enumerate(kinds, 1) if kind == wanted]


def _untidy(random, count):
    """Free and unused variables, repeats, tautologies, units, and now and then an empty clause."""
    count = random.randint(1, count)
    kinds = random.choices(("e", "a", "free"), (6, 3, 1), k=count)
    sizes = random.choices(range(6), (1, 10, 40, 80, 60, 30), k=random.randint(0, 3 * count))
    return kinds, [
        [random.randint(1, count) * random.choice((1, -1)) for _ in range(size)] for size in sizes
    ]


def _layered(random, count):
    """Each clause has a few universals and at least two existentials."""
    kinds = _kinds(random, count)
    universals, existentials = _of_kind(kinds, "a"), _of_kind(kinds, "e")
    width = random.choice((2, 3, 3))
    density = random.uniform(1, 3) if width == 2 else random.uniform(2.5, 6.5)
    return kinds, [
        _signed(random, universals, random.randint(0, 2)) + _signed(random, existentials, width)
        for _ in range(int(density * len(existentials)))
    ]


def _circuit(random, count):
    """Gate definitions, at any depth and sometimes one-sided, under a few constraints."""
    kinds = _kinds(random, count // 2 + 1) + ["e"] * (count - count // 2 - 1)
    clauses = []
    for gate in _of_kind(kinds, "e"):
        if gate < 3 or (gate <= count // 2 and random.random() < 0.7):
            continue
        output = gate * random.choice((1, -1))
        halves = _gate(
            random, output, _signed(random, range(1, gate), random.choice((1, 2, 2, 2, 2, 3)))
        )
        clauses += halves[0] + halves[1] if random.random() < 0.85 else random.choice(halves)
    for _ in range(random.randint(1, count // 2 + 1)):
        constraint = _signed(random, range(count // 2 + 1, count + 1), random.randint(1, 2))
        clauses.append(constraint + _signed(random, range(1, count // 2 + 1), random.randint(0, 2)))
    return kinds, clauses


def _chained(random, count):
    """Outer literals implied across a universal by inner ones, so that reasons clash."""
    kinds = list(("eea" * count)[: count - 2] + "ee")
    existentials = _of_kind(kinds, "e")
    clauses = []
    for universal in _of_kind(kinds, "a"):
        outer = [variable for variable in existentials if variable < universal][-3:]
        inner = [variable for variable in existentials if variable > universal][:3]
        for _ in range(random.randint(1, 3)):
            premises = _signed(random, inner, random.randint(1, 2))
            for sign, implied in zip((1, -1), _signed(random, outer, 2), strict=True):
                clauses.append([implied, sign * universal, *premises])
    for _ in range(random.randint(2, count)):
        clauses.append(_signed(random, existentials, random.choice((2, 3, 3))))
    return kinds, clauses


def random_dqbf(random):
    """Four universals at most, and existentials whose dependency sets seldom form a chain."""
    universals = list(range(1, random.randint(2, 4) + 1))
    existentials = list(range(len(universals) + 1, len(universals) + random.randint(3, 7) + 1))
    sets = {universal: {universal} for universal in universals}
    clauses = []
    gate_share = random.choice((0, 0.3, 0.7))
    for variable in existentials:
        inputs = _signed(random, list(sets), random.choice((1, 2, 2, 2)))
        sets[variable] = set(random.sample(universals, random.randint(0, len(universals))))
        if variable > existentials[1] and random.random() < gate_share:
            if random.random() < 0.9:  # mostly, a gate may know its inputs
                sets[variable] = set().union(*(sets[abs(x)] for x in inputs))
            clauses += chain(*_gate(random, variable, inputs))
            if variable < existentials[-1] and random.random() < 0.3:
                clauses += chain(*_gate(random, existentials[-1], inputs))
    for _ in range(random.randint(2, int((3.5 - 4 * gate_share) * len(existentials)) + 2)):
        chosen = _signed(random, existentials, random.choices((1, 2, 3), (1, 12, 6))[0])
        clauses.append(chosen + _signed(random, universals, random.randint(0, 2)))
    random.shuffle(clauses)
    return [("a", universals), *(("d", [y, *sorted(sets[y])]) for y in existentials)], clauses


def _gate(random, output, inputs):
    """The two directions of an AND gate or, for two inputs, sometimes an XOR gate."""
    if len(inputs) == 2 and random.random() < 0.5:
        a, b = inputs
        return [[-output, a, b], [-output, -a, -b]], [[output, -a, b], [output, a, -b]]
    return [[-output, x] for x in inputs], [[output, *(-x for x in inputs)]]


def two_views(random):
    """A DQBF whose existentials see overlapping parts of the move, and constrain each other.

    Clauses come in contrary pairs, so that no value is forced, and odd cycles make it false.
    """
    universals = list(range(1, random.randint(3, 5) + 1))
    existentials = [len(universals) + 1 + index for index in range(random.randint(2, 4))]
    prefix = [("a", universals)]
    prefix += [("d", [y, *random.sample(universals, random.randint(1, 2))]) for y in existentials]
    clauses = []
    for _ in range(random.randint(2, 9)):
        guard = _signed(random, universals, random.randint(1, 3))
        pair = _signed(random, existentials, random.randint(2, min(3, len(existentials))))
        clauses += [guard + pair, guard + [-y for y in pair]][: random.choice((1, 2, 2, 2))]
    return prefix, clauses
