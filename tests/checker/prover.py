"""A naive prover for tiny formulas, written from the manual, that can drop any one condition.

With no condition dropped it makes honest proofs in many styles. With one dropped it forges.
"""

import heapq
from itertools import count

from tests.checker.traces import Step, Trace

CUBE_CONDITIONS = (
    "assumed-once",
    "blocker-in-clause",
    "blocker-existential",
    "blocker-unassumed",
    "blocker-inner",
    "blocker-strictly-inner",
    "k-looks-ahead",
    "partners",
    "clash-on-another-variable",
    "clash-not-inner",
    "cover",
    "cube-keeps-universals",
    "cube-keeps-outer-existentials",
)
DERIVATION_CONDITIONS = (
    "input-in-formula",
    "input-no-tautology",
    "reduce-only-universals",
    "reduce-only-inner",
    "one-pivot",
    "merge-inner-to-pivot",
    "merge-of-merged-inner-to-pivot",
    "no-merge-at-universal-pivot",
    "pivot-not-merged",
)


def random_formula(rng, variables=None):
    names = list(range(1, (variables or rng.randint(2, 5)) + 1))
    rng.shuffle(names)
    prefix = [(rng.choice("ae"), [names[0]])]
    for name in names[1:]:
        quantifier, block = prefix[-1]
        if rng.random() < (0.6 if quantifier == "e" else 0.8):
            prefix.append(("e" if quantifier == "a" else "a", [name]))
        else:
            block.append(name)
    clauses = []
    for _ in range(rng.randint(2, 2 * len(names))):
        chosen = rng.sample(names, min(len(names), rng.choice([1, 2, 2, 2, 3, 3, 3, 3])))
        clause = [rng.choice([name, -name]) for name in chosen]
        clauses.append([*clause, -clause[0]] if rng.random() < 0.04 else clause)
    return prefix, clauses


def is_tautology(literals):
    return any(-literal in literals for literal in literals)


class Prover:
    """`rules` has any of "qu", "ld" and "gmg". Neighbouring blocks must differ in kind."""

    def __init__(self, prefix, clauses, rules=("qu", "ld", "gmg"), dropped=None):
        self.prefix, self.clauses = prefix, [frozenset(clause) for clause in clauses]
        self.rules, self.dropped = rules, dropped
        self.level, self.universal = {}, {}
        for level, (quantifier, block) in enumerate(prefix, 1):
            for literal in (*block, *(-variable for variable in block)):
                self.level[literal], self.universal[literal] = level, quantifier == "a"
        self.real = [n for n, clause in enumerate(self.clauses) if not is_tautology(clause)]

    def requires(self, condition, holds):
        return holds or self.dropped == condition

    # Leaves

    def input_clauses(self):
        for clause in self.clauses:
            if self.requires("input-no-tautology", not is_tautology(clause)):
                yield clause, None
            if self.dropped == "input-in-formula":
                yield clause - {max(clause)}, None

    def initial_cubes(self):
        """Every admissible cube that no other one's certificate extends, with its certificate."""
        levels = {self.level[literal] for literal in self.level if self.universal[literal]}
        for k in sorted({0, *levels}):
            seen = set()
            waiting = [(frozenset(), frozenset(), [])]
            for assumed, removed, items in waiting:
                if "gmg" in self.rules:
                    removed, items = self.remove_blocked(assumed, removed, items, k)
                if (assumed, removed) in seen:
                    continue
                seen.add((assumed, removed))
                left = [n for n in self.real if n not in removed and not self.clauses[n] & assumed]
                if len(left) <= (self.dropped == "cover") and self.k_of(assumed) == k:
                    yield (
                        (self.cube_of(assumed, k), items)
                        if "gmg" in self.rules
                        else (assumed, None)
                    )
                    continue
                for literal in self.level:
                    fresh = self.requires("assumed-once", -literal not in assumed)
                    if fresh and literal not in assumed and self.k_of([literal]) <= k:
                        waiting.append((assumed | {literal}, removed, [*items, (0, literal)]))

    def k_of(self, assumed):
        return max(
            (self.level[literal] for literal in assumed if self.universal[literal]), default=0
        )

    def cube_of(self, assumed, k):
        cube = {literal for literal in assumed if self.level[literal] <= k}
        if self.dropped == "cube-keeps-universals":
            return frozenset(literal for literal in cube if not self.universal[literal])
        if self.dropped == "cube-keeps-outer-existentials":
            return frozenset(literal for literal in cube if self.universal[literal])
        return frozenset(cube)

    def remove_blocked(self, assumed, removed, items, k):
        """Removing a clause never stands in the way of a later item, so remove all that can go."""
        depth = max((self.level[literal] for literal in assumed), default=0)
        bound = min(depth, self.k_of(assumed) if self.dropped == "k-looks-ahead" else k)
        bound -= self.dropped == "blocker-strictly-inner"
        blockers = [
            literal
            for literal in self.level
            if self.requires("blocker-existential", not self.universal[literal])
            and self.requires("blocker-unassumed", not {literal, -literal} & assumed)
            and self.requires("blocker-inner", self.level[literal] > bound)
        ]
        left = [n for n in self.real if n not in removed and not self.clauses[n] & assumed]
        while item := next(self.blocked(left, blockers), None):
            left.remove(item[0] - 1)
            removed, items = removed | {item[0] - 1}, [*items, item]
        return removed, items

    def blocked(self, left, blockers):
        for number in left:
            clause = self.clauses[number]
            for literal in blockers:
                if self.requires("blocker-in-clause", literal in clause):
                    partners = (self.clauses[n] for n in left if -literal in self.clauses[n])
                    clashing = all(self.clash(clause, other, literal) for other in partners)
                    if self.requires("partners", clashing):
                        yield number + 1, literal

    def clash(self, clause, partner, blocker):
        return any(
            -literal in partner
            and self.requires("clash-on-another-variable", literal != blocker)
            and self.requires("clash-not-inner", self.level[literal] <= self.level[blocker])
            for literal in clause
        )

    # Derived steps. The words are for clauses; `cubes` swaps the quantifiers.

    def reduced(self, literals, cubes):
        universals = {literal for literal in literals if self.universal[literal] != cubes}
        depth = max((self.level[literal] for literal in literals - universals), default=0)
        if self.dropped == "reduce-only-universals" and len(literals) == 1:
            return frozenset()
        return frozenset(
            literal
            for literal in literals
            if literal not in universals
            or not self.requires("reduce-only-inner", self.level[literal] > depth)
        )

    def resolvents(self, left, right, cubes):
        clashes = {literal for literal in right if -literal in left}
        for pivot in sorted(clashes):
            others = clashes - {pivot, -pivot}
            merges = {literal for literal in others if self.universal[literal] != cubes}
            outer = {literal for literal in merges if self.level[literal] < self.level[pivot]}
            if self.universal[pivot] != cubes:
                allowed = "qu" in self.rules and self.requires(
                    "no-merge-at-universal-pivot", not merges
                )
            else:
                allowed = (
                    not outer
                    or self.dropped == "merge-inner-to-pivot"
                    or (
                        self.dropped == "merge-of-merged-inner-to-pivot"
                        and all(-literal in outer for literal in outer)
                    )
                )
            if (
                allowed
                and ("ld" in self.rules or not merges)
                and self.requires("one-pivot", others == merges)
                and self.requires("pivot-not-merged", pivot not in left and -pivot not in right)
            ):
                gone = {pivot} | others - merges
                yield (left | right) - gone - {-literal for literal in gone}

    def prove(self, answer, rng=None):
        """A trace that claims `answer`, or None. With `rng`, order and style are left to chance."""
        leaves = dict(self.initial_cubes() if answer else self.input_clauses())
        ticket = count()
        waiting = []

        def offer(literals, premises):
            size = len(self.reduced(literals, answer)) + (3 * rng.random() if rng else 0)
            heapq.heappush(waiting, (size, next(ticket), literals, premises))

        for literals in leaves:
            offer(literals, ())
        steps, known = [], {}
        while waiting:
            *_, literals, premises = heapq.heappop(waiting)
            reduced = self.reduced(literals, answer)
            if any(other <= reduced for other in known):
                continue
            if premises and rng:
                literals = reduced | {extra for extra in literals if rng.random() < 0.5}
            items = None if premises else leaves[literals]
            steps.append(Step(len(steps) + 1, sorted(literals), list(premises), items))
            unreduced = len(steps)
            if literals != reduced:
                steps.append(Step(unreduced + 1, sorted(reduced), [unreduced]))
            if not reduced:
                return Trace(self.prefix, steps, answer)
            for other, cited in known.items():
                for resolvent in self.resolvents(other, reduced, answer):
                    offer(
                        resolvent,
                        (cited, rng.choice([unreduced, len(steps)]) if rng else len(steps)),
                    )
            known[reduced] = len(steps)
        return None


def chained(trace):
    """The same proof with each step's first antecedent written out as a chain."""
    steps = {}
    for step in trace.steps:
        cited = step.antecedents
        if cited and steps[cited[0]].antecedents:
            cited = steps[cited[0]].antecedents + cited[1:]
        steps[step.id] = Step(step.id, step.literals, cited, step.items)
    return Trace(trace.prefix, list(steps.values()), trace.answer)
