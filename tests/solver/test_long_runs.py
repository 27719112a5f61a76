"""What only a long run meets, with thresholds so small that tiny formulas meet it all."""

import random
from collections import Counter
from io import BytesIO

import pytest

import qsolve
from qcheck import check
from qformats.formula import Formula
from qformats.trace_writer import TraceWriter
from qsolve.engines.kinds import KINDS
from qsolve.engines.protocol import UNLIMITED, Form, Task
from qsolve.preprocessing import TECHNIQUES, returning
from qsolve.preprocessing.schedule import Preprocessor
from qsolve.preprocessing.store.snapshot import Snapshot
from qsolve.proof.spool import Spool, Spools
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from qsolve.scheduling import allowances, race, shares
from qsolve.scheduling.lineup import Lineup
from tests.brute_force import truth
from tests.random_formulas import random_dqbf, random_formula, with_one_universal_block
from tests.solver.conftest import pigeons
from tests.solver.judge import SEARCH_MIXES, any_mix, certify, judge, judge_dqbf, only
from tests.strategy import stress

SHORT_TURN = 150  # ticks: a conflict or two


def hard_formula(draw, blocks):
    """Random, near the threshold, and of the most variables that brute force still takes."""
    names = iter(range(1, 100))
    sizes = {"e": [19], "eae": [5, 4, 9], "aeae": [3, 5, 2, 8], "eaeae": [4, 2, 4, 2, 6]}[blocks]
    prefix = [
        (kind, [next(names) for _ in range(n)]) for kind, n in zip(blocks, sizes, strict=True)
    ]
    of = {side: [x for kind, block in prefix if kind == side for x in block] for side in "ae"}
    density = draw.uniform(4.5, 7) if of["a"] else 4.4
    return prefix, [
        [x * draw.choice((1, -1)) for x in draw.sample(of["e"], 3) + draw.sample(of["a"], count)]
        for _ in range(int(density * len(of["e"])))
        for count in [min(len(of["a"]), draw.choice((0, 1, 1, 2)))]
    ]


def plain_pigeons(holes):
    return Formula(clauses=[[x for x in clause if x != 1] for clause in pigeons(holes)[1][:-1]])


def any_formula(draw):
    if draw.random() < 0.7:
        return hard_formula(draw, draw.choice(("e", "eae", "aeae", "eaeae")))
    return draw.choice((random_formula, with_one_universal_block))(draw, 18)


def set_turns(monkeypatch, ticks):
    for place in (place for kind in KINDS for entry in kind.entries for place in entry.places):
        if place.first != UNLIMITED:
            for name, value in [("first", ticks), ("each", ticks), ("per_literal", 0)]:
                monkeypatch.setattr(place, name, value)


@pytest.fixture
def short_turns(monkeypatch):
    monkeypatch.setattr(Spool, "chunk_bytes", 64)
    set_turns(monkeypatch, SHORT_TURN)


@pytest.fixture
def pruned(monkeypatch):
    """Prune after every turn. Counts the prunings that have freed something."""

    def replace(spool, chunks):
        before = size_of(spool)
        original(spool, chunks)
        counts["prunings"] += size_of(spool) < before

    counts, original = Counter(), Spool.replace
    monkeypatch.setattr(Spool, "replace", replace)
    monkeypatch.setattr(Spool, "spare_chunks", 0)
    monkeypatch.setattr(Spool, "growth", 1)
    return counts


@pytest.fixture
def little_memory(monkeypatch, short_turns):
    """It grows fast with the ticks, so that every run ends."""
    monkeypatch.setattr(allowances, "_memory_pool", lambda _, ticks, options: ticks // 4)
    monkeypatch.setattr(allowances, "_fixed_bytes", lambda attempt: 0)
    monkeypatch.setattr(allowances, "LEAST_ALLOWANCE", 0)


@pytest.fixture
def little_disk(monkeypatch, short_turns):
    grown = allowances._grown
    monkeypatch.setattr(
        allowances,
        "_grown",
        lambda first, step, ticks: (
            ticks // 30 if first == allowances.FIRST_HISTORY else grown(first, step, ticks)
        ),
    )


@pytest.fixture
def early_returns(monkeypatch, short_turns):
    for name, value in [("FIRST_RETURN", 3000), ("PASS_SPACING", 0), ("RETURN_GROWTH", 2)]:
        monkeypatch.setattr(race, name, value)
    monkeypatch.setattr(race, "OPENING_TICKS", 0)
    monkeypatch.setattr(shares, "YOUTH", SHORT_TURN)
    monkeypatch.setattr(returning, "WORTHWHILE", 2)  # every stage is offered
    enter = Lineup._enter

    def favour_the_late(lineup, task, attempt, taken, is_late):
        """One in three runs to its end, so that their stages come into the proofs."""
        turns = enter(lineup, task, attempt, taken, is_late)
        if is_late and attempt in taken and attempt.form.formula.literal_count % 3 == 0:
            return {attempt: UNLIMITED}
        return turns

    monkeypatch.setattr(Lineup, "_enter", favour_the_late)


def size_of(spool):
    return sum(len(spool[index]) for index in range(len(spool)))


def written(formula, options):
    trace = BytesIO()
    Run(formula, options).solve(trace)
    return trace.getvalue()


def late_mix(draw):
    """A few techniques, so that the engines have work left, and only the search on the stages."""
    options = any_mix(draw)._replace(inprocessing=True, qrat_plus=True, effort=100)
    idle = draw.sample(sorted(set(TECHNIQUES) - {"qrat_plus"}), draw.choice((15, 22, 27)))
    return options._replace(early_search=False, **dict.fromkeys(idle, False))


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("name", ["qcdcl", "cegar", "sat", "abstraction", "game"])
def test_pruning_leaves_the_very_same_proof(name, pruned, proof, monkeypatch):
    """Lemmas are deleted only after thousands, so this takes more than brute force can judge."""
    monkeypatch.setattr(Spool, "chunk_bytes", 4096)
    monkeypatch.setattr(Spool, "growth", 1.2)
    set_turns(monkeypatch, 200_000)
    formula = plain_pigeons(8) if name in ("qcdcl", "sat") else Formula(*pigeons(8))
    assert certify(formula, Options(engines=name), proof)[0] is False
    assert pruned["prunings"] > 0
    monkeypatch.setattr(Spool, "spare_chunks", UNLIMITED)
    assert proof.read_bytes() == written(formula, Options(engines=name))


def test_a_spool_can_be_replaced_by_chunks_of_any_size(tmp_path):
    for seed in range(50):
        draw, spool = random.Random(seed), Spool(str(tmp_path))
        old = [draw.randbytes(draw.randrange(30)) for _ in range(draw.randint(1, 8))]
        for chunk in old:
            spool.append(chunk)
        factors = [draw.randrange(4) for _ in old]
        spool.replace((spool[index] * n, index + 1) for index, n in enumerate(factors))
        assert list(map(spool.__getitem__, range(len(spool)))) == list(
            map(bytes.__mul__, old, factors)
        )
        spool.close()


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("kind", ["fixed_responses", "yielding_responses"])
def test_cegar_forgets_and_goes_on(kind, little_memory, pruned, proof, monkeypatch):
    monkeypatch.setattr(allowances, "OVERDRAFT", UNLIMITED)
    monkeypatch.setattr("qsolve.engines.cegar.CIRCUIT_SHARE", 0)
    forgetful = Counter()
    for seed in range(150):
        draw = random.Random(seed)
        formula = hard_formula(draw, "eae") if seed % 2 else with_one_universal_block(draw, 18)
        answer, solved, _ = judge(*formula, only(kind)._replace(engines="cegar"), proof)
        forgetful[answer] += solved.statistics["forgettings"] > 0
    assert min(forgetful[True], forgetful[False]) >= 10, forgetful


@pytest.mark.bounds
def test_a_search_deletes_to_stay_within_its_allowance(little_memory, pruned, proof, monkeypatch):
    monkeypatch.setattr(allowances, "_memory_pool", lambda _, ticks, options: ticks // 50)
    monkeypatch.setattr(allowances, "OVERDRAFT", UNLIMITED)
    deleting = Counter()
    for seed in range(150):
        draw = random.Random(seed)
        formula, options = any_formula(draw), draw.choice(SEARCH_MIXES)
        answer, solved, _ = judge(*formula, options, proof)
        with monkeypatch.context() as unpruned:
            unpruned.setattr(Spool, "spare_chunks", UNLIMITED)
            assert proof.read_bytes() == written(Formula(*formula), options)
        deleting[answer] += solved.statistics["deleted_constraints"] > 0
    assert min(deleting[True], deleting[False]) >= 10 < pruned["prunings"], deleting


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("name", ["qcdcl", "cegar", "sat"])
def test_an_engine_starts_afresh_when_its_steps_outgrow_the_disk(name, little_disk, proof):
    restarted = Counter()
    for seed in range(80):
        formula = hard_formula(random.Random(seed), "e" if name == "sat" else "eae")
        answer, solved, _ = judge(*formula, Options(engines=name), proof)
        restarted[answer] += "fresh_starts" in solved.statistics
    assert min(restarted[True], restarted[False]) >= 3, restarted


@pytest.mark.slow
@pytest.mark.parametrize("name", ["qcdcl", "sat"])
def test_the_history_that_an_engine_counts_is_near_what_pruning_leaves(name, tmp_path, monkeypatch):
    monkeypatch.setattr(Spool, "chunk_bytes", 4096)
    monkeypatch.setattr(Spool, "growth", 1.1)
    spools = Spools(str(tmp_path), recording=True)
    spool = spools.new()
    (kind,) = (kind for kind in KINDS if kind.name == name)
    task = Task(Form(plain_pigeons(12)), Options(), lambda: spool, lambda: None)
    engine = kind.entries[0].start(task)
    for _ in range(200):
        assert engine.run(200_000, UNLIMITED) is None
    assert 0.5 < engine.gauges().history / size_of(spool) < 3
    spools.close()


@pytest.mark.slow
@pytest.mark.bounds
def test_preprocessing_returns_with_what_was_learned(early_returns, pruned, proof, monkeypatch):
    for entry in (entry for kind in KINDS for entry in kind.entries if entry.on_input):
        monkeypatch.setattr(entry, "wanted", lambda form, options: False)
    seen = Counter()
    for seed in range(300):
        draw, lines = random.Random(seed), []
        options, formula = late_mix(draw), any_formula(draw)
        monkeypatch.setattr(race, "FIRST_RETURN", draw.choice((300, 1000, 3000)))
        answer, solved, verdict = judge(*formula, options, proof, binary=seed % 5 == 0)
        Run(Formula(*formula), options, log=lines.append).decide()
        returns = [line for line in lines if "returns to" in line]
        if returns and _stage(lines[-1]) > _stage(returns[0]):
            taught = solved.statistics["lemmas_taken"] > 0
            seen["taught", answer] += taught
            seen["with reductions"] += taught and verdict.counts["qrat+"] > 0
            seen["twice"] += _stage(lines[-1]) > _stage(returns[-1]) > _stage(returns[0])
            seen["an opening move", answer] += bool(solved.witness)
    assert len(seen) == 6 and min(seen.values()) >= 5, seen


@pytest.mark.bounds
@pytest.mark.parametrize(("name", "blocks"), [("sat", "e"), ("qcdcl", "eae"), ("qcdcl", "aeae")])
def test_each_lemma_comes_with_its_proof(name, blocks, proof):
    """Nothing else rewrites, so that each step of the trace belongs to a lemma."""
    (kind,) = (kind for kind in KINDS if kind.name == name)
    seen = Counter()
    for seed in range(120):
        draw, spools = random.Random(seed), Spools(None, recording=True)
        prefix, clauses = hard_formula(draw, blocks)
        formula = Formula(prefix, clauses)
        options = only("qrat_plus")._replace(qrat_clauses=False, qrat_literals=False)
        options = options._replace(long_distance=seed % 2 == 0, qu=seed % 3 > 0)
        base = next(Preprocessor(formula, options, spools.new, lambda: None).stages(0))
        task = Task(Form(base.formula, base), options, spools.new, lambda: None)
        engine = kind.entries[0].start(task)
        if engine.run(10**9, draw.randint(2, 9)) is None:
            again = returning.Return(base, options, spools.new, lambda: None, 1, 0, 0)
            again.learn_from(engine.lemmas)
            stage = Snapshot(again.store, base)
            with open(proof, "wb") as trace:
                writer = TraceWriter(trace, formula, False)
                stage.journal.write(writer, stage.steps)
                writer.finish(None)
            verdict = check(formula, proof, rewritten=stage.formula)
            assert verdict.verified, str(verdict)
            assert truth(stage.formula.prefix, list(stage.formula.clauses)) == truth(
                prefix, clauses
            )
            seen["lemmas"] += stage.formula.clause_count > formula.clause_count
            seen["reductions"] += verdict.counts["qrat+"] > 0
        spools.close()
    assert seen["lemmas"] >= 10 and (name == "sat" or seen["reductions"] >= 10), seen


def _stage(line):
    return int(line.partition("stage ")[2].split()[0]) if "stage " in line else 0


@pytest.fixture
def late_expansion(monkeypatch, early_returns):
    """Each pass may expand only a little, so that it takes returns to finish."""

    def expand(preprocessor):
        if preprocessor.base or draw.random() < 0.5:
            for _, step in zip(range(2), original(preprocessor), strict=False):
                yield step or True

    draw, original = random.Random(0), Preprocessor._expand
    monkeypatch.setattr(Preprocessor, "_expand", expand)
    monkeypatch.setattr(race, "FIRST_RETURN", 300)


@pytest.mark.slow
@pytest.mark.bounds
def test_expansion_goes_on_in_a_return(late_expansion, proof):
    winners = Counter()
    for seed in range(200):
        formula = hard_formula(random.Random(seed), ("aeae", "eae")[seed % 2])
        if seed % 4 == 1:  # universals first, whose expansion leaves the opening move open
            formula[0][0] = "a", formula[0][0][1]
            formula = formula[0], [x for x in formula[1] if sum(abs(y) > 10 for y in x) > 1]
        options = only("expansion", "reduction", "inprocessing", "qrat_plus")
        answer, solved, verdict = judge(*formula, options, proof)
        winners[answer] += "returns" in solved.statistics and verdict.counts["fresh-variable"] > 0
    assert min(winners[True], winners[False]) >= 5, winners


def test_a_dqbf_is_returned_to_as_the_qbf_that_it_became(early_returns, proof, monkeypatch):
    monkeypatch.setattr(race, "FIRST_RETURN", 1)
    returns = 0
    for seed in range(150):
        draw = random.Random(seed)
        solved = judge_dqbf(*random_dqbf(draw), late_mix(draw), proof)[1]
        returns += "returns" in solved.statistics
    assert returns >= 10


@pytest.mark.slow
def test_strategies_come_through_a_return(early_returns, proof):
    used = Counter()
    for seed in range(150):
        draw = random.Random(seed)
        options = only("inprocessing", "qrat_plus", "units", "subsumption", "reduction")
        used += stress.judge(*hard_formula(draw, "eaeae"), options, proof, is_proved=False)
    assert used[True, "qrat+"] and used[False, "universal-elimination"], used


@pytest.mark.slow
@pytest.mark.bounds
def test_all_of_it_together_and_tracing_changes_nothing(
    early_returns, little_disk, little_memory, pruned, proof
):
    seen = Counter()
    for seed in range(200):
        draw = random.Random(seed)
        options, formula = late_mix(draw)._replace(early_search=seed % 2 == 0), any_formula(draw)
        answer, traced, _ = judge(*formula, options, proof)
        silent = Run(Formula(*formula), options)
        assert (silent.solve(), silent.witness) == (answer, traced.witness)
        assert silent.statistics == {**traced.statistics, "proof_steps": 0}
        seen.update(name for name, count in traced.statistics.items() if count)
    assert min(seen[name] for name in ("lemmas_taken", "fresh_starts", "forgettings")) >= 3, seen


def test_without_inprocessing_there_is_no_return(early_returns):
    for inprocessing in (False, True):
        solved = Run(Formula(*pigeons(4)), only("units")._replace(inprocessing=inprocessing))
        assert solved.solve() is False
        assert ("returns" in solved.statistics) == inprocessing


@pytest.mark.slow
@pytest.mark.parametrize(("megabytes", "restarts"), [(1, True), (1000, False)])
def test_the_disk_allowance_is_the_users_to_set(megabytes, restarts):
    options = Options(engines="sat", disk_allowance=megabytes)
    result = qsolve.solve(plain_pigeons(14), options, conflict_limit=30_000)
    assert ("fresh_starts" in result.statistics) == restarts


def test_the_pool_of_memory_follows_the_limit_or_else_the_logarithm_of_the_ticks(monkeypatch):
    def allowance(limit, ticks=0, jobs=1):
        monkeypatch.setattr(allowances, "memory_limit", lambda: limit)
        return allowances.memory_allowance(None, [], ticks, Options(jobs=jobs))

    assert 400 << 20 < allowance(1 << 30) == allowance(1 << 30, UNLIMITED) < 1 << 29
    assert allowance(1 << 30, jobs=4) == allowance(1 << 30) // 4
    unlimited = [allowance(None, 2**n) for n in (0, 40, 41, 42)]
    assert unlimited[0] == allowances.FIRST_MEMORY
    assert unlimited[3] - unlimited[1] == pytest.approx(2 * allowances.MEMORY_STEP)
