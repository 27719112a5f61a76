"""Holds one run of the solver to an oracle and to the checker."""

from itertools import product

from qcheck import check
from qformats.formula import Formula
from qformats.reading import parse_formula
from qsolve.runs.options import GROUPS, TABLE, Options
from qsolve.runs.run import Run
from tests.brute_force import dqbf_truth, truth

SWITCH = (False, True)
_SEARCH_VALUES = {
    option.name: option.choices or SWITCH
    for option in GROUPS["qcdcl"]
    if option.choices or isinstance(option.default, bool)
}
_ALL_SEARCHES = [
    Options(preprocess=False, **dict(zip(_SEARCH_VALUES, values, strict=True)))
    for values in product(*_SEARCH_VALUES.values())
]
SEARCH_MIXES = [
    *_ALL_SEARCHES,
    *dict.fromkeys(options._replace(plain_qrp=True).effective() for options in _ALL_SEARCHES),
]

# Every switch of the table that is on by default, but for those that the search's mixes vary.
_VARIED_ELSEWHERE = ["preprocess", "early_search", *(option.name for option in GROUPS["qcdcl"])]
SWITCHES = [
    name for name, row in TABLE.items() if row.default is True and name not in _VARIED_ELSEWHERE
]
DQBF_TECHNIQUES = ("pseudo_dependencies", "gate_lifting")
# These do their work inside another technique.
HOSTS = {"resolution_paths": ["expansion"], "qrat_plus": ["qrat_clauses", "qrat_literals"]}


def only(*techniques):
    """Options with just these techniques, and no search before preprocessing is through."""
    wanted = {*techniques, *(host for name in techniques for host in HOSTS.get(name, ()))}
    return Options(early_search=False, **{name: name in wanted for name in SWITCHES})


def any_mix(random):
    """Some share of the techniques, on top of any search options."""
    share = random.choice((0.1, 0.3, 0.6, 0.9))
    switches = {name: random.random() < share for name in SWITCHES}
    return random.choice(SEARCH_MIXES)._replace(
        preprocess=True,
        plain_qrp=False,
        early_search=random.random() < 0.05,
        preserve_gates=random.random() < 0.2,
        effort=random.choice((100, 100, 100, 0)),
        **switches,
    )


def vary(options, random):
    """The options with a random seed, and now and then with QBCE limits that bite."""
    options = options._replace(seed=random.choice((0, random.randrange(1000))))
    if random.random() < 0.2:
        return options._replace(
            qbce_max_literals=random.randint(0, 4), qbce_max_occurrences=random.randint(0, 4)
        )
    return options


def calculus(options):
    """The rules that a proof made with these options may use."""
    if options.preprocess or options.engines not in ("", "qcdcl"):
        return None
    rules = {"q": True, "qu": options.qu, "ld": options.long_distance, "gmg": options.qbce != "off"}
    return ",".join(rule for rule, admitted in rules.items() if admitted)


def certify(formula, options, path, binary=False):
    """Solve and check. Returns the answer, the run and the checker's verdict."""
    run = Run(formula, options)
    with open(path, "wb") as trace:
        answer = run.solve(trace, binary)
    # Only these techniques have steps that hold in one direction alone.
    one_way = (run.engine, answer) in (("cegar", False), ("abstraction", True))
    one_way |= run.engine == "abstraction" and run.statistics["shared_instances"] > 0
    one_way |= run.engine in ("bdd", "game", "instantiation") and answer
    one_way |= formula.is_dqbf and run.engine in ("bdd", "instantiation")
    one_way |= (is_joined := run.engine in ("parts", "scopes"))
    both = not run.statistics.get("trivially_true") and not one_way
    rules = None if formula.is_dqbf or is_joined else calculus(run.options)
    verdict = check(formula, path, expect=answer, calculus=rules, both_directions=both)
    assert verdict.verified, str(verdict)
    return answer, run, verdict


def judge(prefix, clauses, options, path, oracle=truth, binary=False):
    """Certify, then compare the answer and the opening move with the oracle."""
    formula = Formula(prefix=prefix, clauses=clauses)
    answer, run, verdict = certify(formula, options, path, binary)
    assert answer == oracle(prefix, clauses)

    blocks = formula.prefix
    if blocks and not formula.is_dqbf and (blocks[0][0] == "e") == answer:
        assert sorted(map(abs, run.witness)) == sorted(blocks[0][1])
        move = set(run.witness)
        rest = [
            [x for x in clause if -x not in move] for clause in clauses if move.isdisjoint(clause)
        ]
        assert oracle(blocks[1:], rest) == answer, f"{run.witness} does not win"
    elif formula.is_dqbf and answer:
        first = [name for name, seen in formula.dependencies.items() if not seen]
        assert list(map(abs, run.witness)) == sorted(first)
        assert not first or oracle(prefix, [*clauses, *([x] for x in run.witness)]), run.witness
    else:
        assert run.witness == []
    return answer, run, verdict


def judge_dqbf(prefix, clauses, options, path, binary=False):
    return judge(prefix, clauses, options, path, dqbf_truth, binary)


def judge_sketch(sketch, options, proof, as_clauses=False):
    """As `judge`, for a circuit of random_circuits.py."""
    problem = parse_formula(sketch.text(), strict=True)
    formula = problem.formula
    formula = Formula(formula.prefix, formula.clauses) if as_clauses else formula
    answer, run, _ = certify(formula, options, proof)
    assert answer == sketch.truth()
    kind, block = sketch.blocks[0]
    if answer == (kind == "exists"):
        move = [int(name) for name in problem.named(run.witness)]
        assert set(block) <= set(map(abs, move)) and sketch.truth(move) == answer
    return answer, run
