"""Random programs over named variables. Each step has a model's term and a plain Python meaning."""

import operator
from itertools import product

from hypothesis import strategies as st

import qsolve

SEEDS = st.randoms(use_true_random=False)
COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]
CONNECTIVES = [
    (operator.and_, operator.and_),
    (operator.or_, operator.or_),
    (operator.xor, operator.xor),
    (operator.eq, operator.eq),
    (operator.ne, operator.ne),
    (qsolve.implies, operator.le),
    (qsolve.iff, operator.eq),
]
COUNTS = [
    (qsolve.at_most, operator.le),
    (qsolve.at_least, operator.ge),
    (qsolve.exactly, operator.eq),
]
ARITHMETIC = [operator.add, operator.sub, operator.and_, operator.or_, operator.xor]


class Program:
    """`truths` and `numbers` pair each term with its values in all `worlds`, in their order."""

    def __init__(self, random, dependencies=False):
        self.random, self.model = random, qsolve.Model()
        self.declared = []  # name, whether universal, values, names that it sees or None
        terms = []
        for name in "abcd"[: random.randint(1, 4)]:
            terms.append(self._declare(name, dependencies, terms))
        names = [name for name, *_ in self.declared]
        self.worlds = [
            dict(zip(names, values, strict=True))
            for values in product(*(values for _, _, values, _ in self.declared))
        ]
        self.truths = [(truth, [truth] * len(self.worlds)) for truth in (False, True)]
        self.numbers = []
        for name, term in zip(names, terms, strict=True):
            values = [world[name] for world in self.worlds]
            if isinstance(term, qsolve.BitVector):
                self.numbers.append((term, values))
                self.truths += [
                    (bit, [v >> i & 1 == 1 for v in values]) for i, bit in enumerate(term)
                ]
            elif isinstance(term, list):
                self.truths += [(bit, [v[i] for v in values]) for i, bit in enumerate(term)]
            else:
                self.truths.append((term, values))
        self.truths = [(qsolve.all_of(term), values) for term, values in self.truths]
        self._number_of_bits()
        for _ in range(random.randint(0, 14)):
            random.choice(STEPS)(self)
        required = self.truths[-random.randint(1, 2) :]
        self.model.require(term for term, _ in required)
        self.holds = [all(values) for values in zip(*(v for _, v in required), strict=True)]

    def wins(self, fixed):
        """Whether the existential player does, once these values are set. For a QBF."""

        def value(depth, places):
            if depth == len(self.declared):
                return self.holds[places[0]]
            name, is_universal, values, _ = self.declared[depth]
            return (all if is_universal else any)(
                value(depth + 1, [at for at in places if self.worlds[at][name] == choice])
                for choice in ([fixed[name]] if name in fixed else values)
            )

        return value(0, range(len(self.worlds)))

    def outermost(self):
        """The first block's declarations."""
        kinds = [is_universal for _, is_universal, *_ in self.declared]
        return self.declared[: [*kinds, not kinds[0]].index(not kinds[0])]

    def _declare(self, name, dependencies, earlier):
        random, model = self.random, self.model
        is_universal = random.random() < 0.5
        kind = "" if dependencies else random.choice(["", "_array", "_bits"])
        keywords, seen = {}, None
        if dependencies and not is_universal and random.random() < 0.8:
            places = [
                at for at, each in enumerate(self.declared) if each[1] and random.random() < 0.5
            ]
            keywords = {"depends_on": [earlier[at] for at in places]}
            seen = [self.declared[at][0] for at in places]
        declare = getattr(model, ("forall" if is_universal else "exists") + kind)
        values = {"": [False, True], "_bits": [0, 1, 2, 3]}.get(kind)
        values = values or [list(pair) for pair in product((False, True), repeat=2)]
        self.declared.append((name, is_universal, values, seen))
        return declare(name, 2) if kind else declare(name, **keywords)[0]

    def _apply(self, results, build, meaning, *operands):
        term = build(*(term for term, _ in operands))
        columns = [values for _, values in operands]
        results.append(
            (term, [meaning(*(c[at] for c in columns)) for at in range(len(self.worlds))])
        )

    def _truths(self, count):
        pool = self.truths[-5:] if self.random.random() < 0.5 else self.truths
        return [self.random.choice(pool) for _ in range(count)]

    def _two_numbers(self, fits):
        """One of them may be an int, on either side."""
        pair = [self.random.choice(self.numbers) for _ in range(2)]
        if self.random.random() < 0.3:
            constant = self.random.randrange(2 ** len(pair[0][0]) + (0 if fits else 3))
            pair[1] = constant, [constant] * len(self.worlds)
        self.random.shuffle(pair)
        return pair

    def _negation(self):
        self._apply(self.truths, operator.invert, operator.not_, *self._truths(1))

    def _connective(self):
        pair = self._truths(2)
        if self.random.random() < 0.1:
            truth = self.random.random() < 0.5
            pair[self.random.randrange(2)] = truth, [truth] * len(self.worlds)
        self._apply(self.truths, *self.random.choice(CONNECTIVES), *pair)

    def _choice(self):
        self._apply(self.truths, qsolve.ite, lambda c, a, b: a if c else b, *self._truths(3))

    def _many(self):
        build, meaning = self.random.choice([(qsolve.all_of, all), (qsolve.any_of, any)])
        members = self._truths(self.random.randint(0, 4))
        self._apply(self.truths, lambda *x: build(*x[:1], x[1:]), lambda *x: meaning(x), *members)

    def _count(self):
        build, compare = self.random.choice(COUNTS)
        members = self._truths(self.random.randint(0, 6))
        k = self.random.randint(-1, len(members) + 1)
        self._apply(self.truths, lambda *x: build(x, k), lambda *x: compare(sum(x), k), *members)

    def _number_of_bits(self):
        bits = self._truths(self.random.randint(0, 4))
        if self.random.random() < 0.5:
            self._apply(self.numbers, lambda *x: qsolve.count_true(x), lambda *x: sum(x), *bits)
            return
        self._apply(
            self.numbers,
            lambda *x: qsolve.BitVector(x),
            lambda *x: sum(bit << place for place, bit in enumerate(x)),
            *bits,
        )

    def _comparison(self):
        compare = self.random.choice(COMPARISONS)
        self._apply(self.truths, compare, compare, *self._two_numbers(fits=False))

    def _arithmetic(self):
        pair, combine = self._two_numbers(fits=True), self.random.choice(ARITHMETIC)
        modulus = 2 ** max(len(term) for term, _ in pair if not isinstance(term, int))
        self._apply(self.numbers, combine, lambda a, b: combine(a, b) % modulus, *pair)

    def _reshaping(self):
        number = self.random.choice(self.numbers)
        width = len(number[0])
        build, meaning = self.random.choice(
            [
                (operator.invert, lambda x: 2**width - 1 - x),
                (lambda x: x.widened(width + 1), lambda x: x),
                (lambda x: x[1:], lambda x: x >> 1),
            ]
        )
        self._apply(self.numbers, build, meaning, number)

    def _choice_of_numbers(self):
        operands = *self._truths(1), *self._two_numbers(fits=False)
        self._apply(self.numbers, qsolve.ite, lambda c, a, b: a if c else b, *operands)


STEPS = [
    *[Program._connective] * 4,
    *[Program._comparison] * 2,
    *[Program._choice] * 2,
    Program._negation,
    Program._many,
    Program._count,
    Program._number_of_bits,
    Program._arithmetic,
    Program._reshaping,
    Program._choice_of_numbers,
]
