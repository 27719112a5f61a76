"""DQBF prefixes in which `a` and `e` blocks alternate with `d` entries."""


def mixed_prefix(random, universals, existentials):
    """Binds the universals in a random order. The last existential always gets a `d` entry."""
    waiting = random.sample(universals, len(universals))
    prefix, bound = [], []
    for name in existentials:
        count = random.randint(0, 1 + 2 * len(universals) // len(existentials))
        prefix.append(("a", waiting[:count]))
        bound += waiting[:count]
        del waiting[:count]
        if name == existentials[-1] or random.random() < 0.5:
            share = random.choice((0.1, 0.5, 0.9))
            prefix.append(("d", [name, *(u for u in bound if random.random() < share)]))
        else:
            prefix.append(("e", [name]))
    return [entry for entry in [*prefix, ("a", waiting)] if entry[1]]


def sets_of(prefix):
    """What each existential depends on."""
    outer, sets = set(), {}
    for kind, names in prefix:
        if kind == "a":
            outer.update(names)
        elif kind == "e":
            sets |= {name: set(outer) for name in names}
        else:
            sets[names[0]] = set(names[1:])
    return sets
