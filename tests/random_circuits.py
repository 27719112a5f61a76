"""Random circuits of some size as QCIR, and their value by truth tables, without product code."""

from functools import reduce
from operator import and_, or_


class Sketch:
    """Literals are signed numbers. Nothing is simplified, so constants and repeats stay in."""

    def __init__(self):
        self.blocks, self.gates, self.count, self.output = [], {}, 0, 0

    def block(self, kind, size):
        self.blocks.append((kind, list(range(self.count + 1, self.count + size + 1))))
        self.count += size
        return self.blocks[-1][1]

    def gate(self, kind, *inputs):
        self.count += 1
        self.gates[self.count] = kind, inputs
        return self.count

    def all(self, *inputs):
        return self.gate("and", *inputs)

    def any(self, *inputs):
        return self.gate("or", *inputs)

    def equal(self, these, those):
        pairs = zip(these, those, strict=True)
        return self.all(*(self.all(self.any(-x, y), self.any(x, -y)) for x, y in pairs))

    def text(self):
        def line(start, literals):
            return f"{start}({', '.join(map(str, literals))})\n"

        prefix = [line(kind, block) for kind, block in self.blocks if block]
        gates = [line(f"{name} = {kind}", inputs) for name, (kind, inputs) in self.gates.items()]
        return "".join([*prefix, line("output", [self.output]), *gates]).encode()

    def truth(self, fixed=()):
        """With these literals of variables made true. The first variable is the lowest in a row."""
        order = [(kind, name) for kind, block in self.blocks for name in block]
        rows = 1 << len(order)
        full = (1 << rows) - 1
        tables = {}
        for place, (_, name) in enumerate(order):
            column = ((1 << (1 << place)) - 1) << (1 << place)
            for doubling in range(place + 1, len(order)):
                column |= column << (1 << doubling)
            tables[name] = full if name in fixed else 0 if -name in fixed else column
            tables[-name] = full ^ tables[name]
        for name, (kind, inputs) in self.gates.items():
            values = [tables[literal] for literal in inputs]
            if kind == "xor":
                tables[name] = values[0] ^ values[1]
            elif kind == "ite":
                tables[name] = values[0] & values[1] | ~values[0] & values[2]
            else:
                tables[name] = (
                    reduce(and_, values, full) if kind == "and" else reduce(or_, values, 0)
                )
            tables[-name] = full ^ tables[name]
        table = tables[self.output]
        for kind, _ in reversed(order):
            rows //= 2
            low, high = table & ((1 << rows) - 1), table >> rows
            table = low & high if kind == "forall" else low | high
        return bool(table)


def signed(draw, nodes, count):
    return [draw.choice(nodes) * draw.choice((1, -1)) for _ in range(count)]


def loose_circuit(draw):
    """Gates of all kinds, and an output that asks for several things, some of them inputs."""
    s, nodes = Sketch(), []
    first = draw.randrange(2)
    for level in range(draw.randint(2, 7)):
        nodes += s.block(("exists", "forall")[(first + level) % 2], draw.randint(1, 2))
    for _ in range(draw.randint(0, 25)):
        kind = draw.choice(("and", "or", "or", "xor", "xor", "ite"))
        count = {"xor": 2, "ite": 3}.get(kind, draw.choice((0, 1, 2, 2, 2, 2, 3, 3)))
        nodes.append(s.gate(kind, *signed(draw, nodes, count)))
    wishes = [
        s.any(*signed(draw, nodes, draw.choice((1, 3, 3, 4)))) for _ in range(draw.randint(1, 6))
    ]
    s.output = draw.choice((s.all(*wishes), s.all(*wishes), *signed(draw, nodes[-3:], 1)))
    return s


def replayed_game(draw):
    """Players mark cells. Then one cell is named, and the last block gives its history.

    Some games have a random condition too, which can leave the history without a function.
    """
    s = Sketch()
    turns, bits, width = draw.choice(((3, 2, 1), (3, 1, 2), (4, 1, 1), (4, 2, 1), (5, 1, 1)))
    moves, flags = [], []
    for turn in range(turns):
        moves.append(s.block("forall" if turn % 2 else "exists", bits))
        flags += s.block("exists", 1)  # "the game is over", or "the opponent's move was illegal"
    cell = s.block("forall", bits)
    states = [s.block("exists", width) for _ in range(turns + 1)]
    known = [x for move in moves for x in move] + cell

    def some_value(state):
        return s.all(*(x * draw.choice((1, -1)) for x in state))

    def noise(state):
        extra = s.any(*signed(draw, state + draw.choice(states), 2), *signed(draw, known, 1))
        return [extra] if draw.random() < 0.15 else []

    rest = s.any(some_value(states[-1]), *signed(draw, known, draw.randint(0, 2)))
    for turn in reversed(range(turns)):
        before, after = states[turn : turn + 2]
        here = s.equal(moves[turn], cell)
        is_allowed = s.any(-here, -before[0] * draw.choice((1, 1, 1, -1)), *noise(before))
        change = s.all(s.any(-here, some_value(after)), s.any(here, s.equal(before, after)))
        if turn % 2:
            claim = s.any(-flags[turn], -here, before[0])
            rest = s.all(claim, s.any(flags[turn], s.all(change, rest, *noise(after))))
        else:
            ending = s.any(-flags[turn], s.all(some_value(after), *signed(draw, known[:2], 1)))
            rest = s.all(is_allowed, change, ending, s.any(flags[turn], rest), *noise(after))
    s.output = s.all(-states[0][0], rest) if draw.random() < 0.8 else rest
    return s
