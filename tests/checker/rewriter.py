"""A naive maker of rewrite steps, written from the manual, that can drop any one condition."""

from tests.checker.prover import Prover, is_tautology

REWRITE_CONDITIONS = (
    "pivot-existential",
    "every-partner",
    "only-outer-literals",
    "not-its-own-hint",
    "dropped-literal-not-assumed",
    "drop-only-universals",
    "reduce-inner-to-the-clause",
    "reduce-inner-to-the-unit",
    "long-paths",
)


class Rewriter(Prover):
    def __init__(self, prefix, clauses, dropped=None, plus=True):
        super().__init__(prefix, clauses, dropped=dropped)
        self.plus = plus
        self.present = {number + 1: self.clauses[number] for number in self.real}
        self.count = len(clauses)
        self.rewrites = []  # as in a trace
        self.records = []  # as in a QRAT file

    def formula(self):
        return self.prefix, [list(clause) for clause in self.present.values()]

    def propagate(self, true, depth, clauses):
        """Extends `true`, and returns the hints and whether they end in a conflict."""
        hints = []
        while True:
            for number, clause in clauses.items():
                left = {literal for literal in clause if -literal not in true}
                if not clause & true and len(left := self.reduce(left, depth)) <= 1:
                    hints.append(number)
                    true |= left
                    if not left:
                        return hints, True
                    break
            else:
                return hints, False

    def reduce(self, literals, depth):
        loose = {
            literal
            for literal in literals
            if self.plus
            and self.universal[literal]
            and self.requires("reduce-inner-to-the-clause", self.level[literal] > depth)
        }
        innermost = max((self.level[literal] for literal in literals - loose), default=0)
        return literals - {
            literal
            for literal in loose
            if self.requires("reduce-inner-to-the-unit", self.level[literal] > innermost)
        }

    def hints_for(self, clause, pivot, clauses):
        true = {-literal for literal in clause}
        depth = max((self.level[literal] for literal in clause), default=0)
        hints, conflict = self.propagate(true, depth, clauses)
        if conflict or not pivot:
            return hints if conflict else None
        partners = [number for number in clauses if -pivot in clauses[number]]
        for number in partners[self.dropped == "every-partner" :]:
            outer = {
                literal
                for literal in clauses[number] - {-pivot}
                if self.requires("only-outer-literals", self.is_outer(literal, pivot))
            }
            if not outer & true:
                group, conflict = self.propagate(true | {-x for x in outer}, depth, clauses)
                if not conflict:
                    return None
                hints += [-number, *group]
        return hints

    def is_outer(self, literal, pivot):
        return self.level[literal] <= self.level[pivot]

    def depends(self, literal, universal):
        return not self.universal[literal] and self.level[literal] > self.level[universal]

    def exits(self, clauses, universal):
        """The literals by which the resolution paths from these clauses leave a clause."""
        taken = [x for clause in clauses for x in clause if self.depends(x, universal)]
        for literal in taken if self.dropped != "long-paths" else ():
            for other in self.present.values():
                if -literal in other:
                    onward = other - {-literal, *taken}
                    taken += [x for x in onward if self.depends(x, universal)]
        return set(taken)

    def clauses_with(self, literal):
        return [clause for clause in self.present.values() if literal in clause]

    def has_path(self, clause, universal):
        entries = {-literal for literal in self.exits([clause], universal)}
        return any(entries & other for other in self.clauses_with(-universal))

    def try_a_step(self, rng):
        letter = rng.choice("llffsuuxx")
        numbers = [number for number in self.present if self.present[number]]
        if letter == "l" or not numbers:
            literals = rng.sample(list(self.level), rng.randint(1, min(3, len(self.level))))
            if not is_tautology(literals):
                self.try_adding(literals)
        else:
            number = rng.choice(numbers)
            literal = rng.choice(sorted(self.present[number]))
            if letter == "f":
                self.try_forgetting(number, literal)
            elif letter == "s" or self.requires("drop-only-universals", self.universal[literal]):
                self.try_dropping(letter, number, literal)

    def as_pivot(self, literal):
        return literal if self.requires("pivot-existential", not self.universal[literal]) else None

    def try_adding(self, literals):
        hints = self.hints_for(literals, self.as_pivot(literals[0]), self.present)
        if hints is not None:
            self.count += 1
            self.present[self.count] = frozenset(literals)
            self.rewrites.append(("l", literals, hints))
            self.records.append(("l", literals))

    def try_forgetting(self, number, literal):
        clause, pivot = self.present[number], self.as_pivot(literal)
        others = {
            n: c for n, c in self.present.items() if self.requires("not-its-own-hint", n != number)
        }
        hints = self.hints_for(clause, pivot, others)
        if hints is not None:
            del self.present[number]
            self.rewrites.append(("f", [number, pivot] if pivot else [number], hints))
            self.records.append(("d", [literal, *clause - {literal}]))

    def try_dropping(self, letter, number, literal):
        clause = self.present[number]
        rest = clause - {literal}
        if letter == "x":
            hints = None if self.has_path(clause, literal) else []
        elif letter == "u" and not any(self.depends(other, literal) for other in clause):
            hints = []
        else:
            tested = clause if self.dropped == "dropped-literal-not-assumed" else rest
            hints = self.hints_for(tested, literal if letter == "u" else None, self.present)
        if hints is not None:
            self.present[number] = rest
            self.rewrites.append((letter, [number, literal], hints))
            if letter == "s":
                self.records += [("l", [*rest]), ("d", [literal, *rest])]
            else:
                self.records.append(("u", [literal, *rest]))


def decide_like_bloqqer(rng, prefix, clauses):
    """The records of a QRAT proof by reduction, universal expansion and variable elimination."""
    model = Prover(prefix, clauses)
    level, universal = model.level, model.universal
    present = [model.clauses[number] for number in model.real]
    records = []

    def record(letter, first, clause):
        records.append((letter, sorted(clause, key=lambda literal: literal != first)))
        if letter != "l":
            present.remove(clause)
        if letter != "d":
            present.append(clause - {first} if letter == "u" else clause)

    def eliminate(variable):
        positive, negative = ([c for c in present if x in c] for x in (variable, -variable))
        for resolvent in {(a | b) - {variable, -variable} for a in positive for b in negative}:
            if not is_tautology(resolvent) and resolvent not in present:
                record("l", None, resolvent)
        for literal, side in ((variable, positive), (-variable, negative)):
            for clause in side:
                record("d", literal, clause)

    def expand(variable, inner):
        copies, definitions = {}, []
        for old in inner:
            new = max(level) + 1
            for sign in (1, -1):
                copies[sign * old], level[sign * new] = sign * new, level[old]
                universal[sign * new] = False
                definitions.append((sign * old, frozenset([-sign * new, variable, sign * old])))
        affected = [clause for clause in present if clause & copies.keys()]
        for old, clause in definitions:
            record("l", -copies[old], clause)
        for clause in affected:
            if -variable not in clause:
                record("l", None, frozenset(copies.get(x, x) for x in clause) | {variable})
                if variable not in clause:
                    record("l", None, clause | {-variable})
                record("d", None, clause)
        for old, clause in definitions:
            record("d", old, clause)
        for literal in (variable, -variable):
            for clause in [clause for clause in present if literal in clause]:
                record("u", literal, clause)

    while True:
        for clause in list(present):
            for literal in clause - model.reduced(clause, cubes=False):
                record("u", literal, clause)
                clause -= {literal}
        if not present or not all(present):
            return records
        used = sorted({abs(x) for clause in present for x in clause}, key=lambda x: (level[x], x))
        universals = [variable for variable in used if universal[variable]]
        if universals and len(used) < 8 and rng.random() < 0.6:
            expand(universals[-1], [x for x in used if level[x] > level[universals[-1]]])
        else:
            eliminate(used[-1])
