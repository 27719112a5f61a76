"""Models are held to direct evaluation: their terms, answers, proofs, strategies and listings."""

from itertools import product

import pytest
from hypothesis import given, settings

import qsolve
from qformats.reading import read_formula
from qsolve.api.modelling import counting
from tests.modelling.programs import COUNTS, SEEDS, Program


def single(world):
    """Its values by single variable."""
    found = {}
    for name, value in world.items():
        if isinstance(value, bool):
            found[name] = value
        else:
            bits = value if isinstance(value, list) else [value & 1 == 1, value > 1]
            found |= {f"{name}[{place}]": bit for place, bit in enumerate(bits)}
    return found


def evaluate(term, given):
    return next(term.netlist.evaluate([term.code], given))


@pytest.mark.slow
@settings(max_examples=300)
@given(SEEDS)
def test_every_term_means_what_python_computes(random):
    program = Program(random)
    for at in random.sample(range(len(program.worlds)), min(len(program.worlds), 8)):
        given = single(program.worlds[at])
        for term, values in program.truths:
            assert evaluate(term, given) == values[at]
        for term, values in program.numbers:
            assert sum(evaluate(bit, given) << i for i, bit in enumerate(term)) == values[at]


def test_every_choice_among_constants_and_two_variables_is_right():
    model = qsolve.Model()
    a, b, c = model.exists("a", "b", "c")
    terms = [qsolve.all_of(), qsolve.any_of(), a, ~a, b, ~b, c, ~c]
    for operands, bits in product(product(terms, repeat=3), product((False, True), repeat=3)):
        given = dict(zip("abc", bits, strict=True))
        condition, then, otherwise = (evaluate(term, given) for term in operands)
        assert evaluate(qsolve.ite(*operands), given) == (then if condition else otherwise)


@pytest.mark.parametrize("most_unary", [0, 2, counting.MOST_UNARY])
def test_counting_is_right_in_unary_and_in_binary(monkeypatch, most_unary):
    monkeypatch.setattr(counting, "MOST_UNARY", most_unary)
    members = qsolve.Model().exists_array("x", 6)
    for (build, compare), bound in product(COUNTS, range(-1, 8)):
        term = build(iter(members), bound)
        for bits in product((False, True), repeat=6):
            given = {f"x[{place}]": bit for place, bit in enumerate(bits)}
            assert evaluate(term, given) == compare(sum(bits), bound)


@given(SEEDS)
def test_the_answer_and_values_are_right_and_the_proof_fits_each_file(tmp_path_factory, random):
    folder, program = tmp_path_factory.mktemp("model"), Program(random)
    model = program.model
    result = model.solve(trace=folder / "m.qrp")
    assert result.answer == program.wins({})
    assert model.check(folder / "m.qrp", expect=result.answer).verified
    for name in ("m.qcir", "m.qdimacs.gz"):
        model.save(folder / name)
        saved = read_formula(folder / name, strict=True).formula
        assert (saved.prefix, saved.clauses) == (model.formula().prefix, model.formula().clauses)
        assert qsolve.check(saved, folder / "m.qrp", expect=result.answer).verified

    block = program.outermost()
    has_won = result.answer != block[0][1]
    assert list(result.values) == [name for name, *_ in block if has_won]
    assert program.wins(result.values) == result.answer
    if has_won and len(block) == len(program.declared):
        at = program.worlds.index(result.values)
        for term, values in program.truths + program.numbers:
            assert result.evaluate(term) == values[at]


@pytest.mark.slow
@given(SEEDS)
def test_the_strategy_wins_every_game_move_by_move(tmp_path_factory, random):
    folder, program = tmp_path_factory.mktemp("model"), Program(random)
    result = program.model.solve(strategy=True)
    games = [{}]
    for name, is_universal, values, _ in program.declared:
        if is_universal == result.answer:
            assert all(name not in result.strategy.play(game) for game in games[:2])
            games = [game | {name: value} for game in games for value in values]
        else:
            games = [game | {name: result.strategy.play(game)[name]} for game in games]
    assert {program.holds[program.worlds.index(game)] for game in games} == {result.answer}
    program.model.save(folder / "m.qcir")
    result.strategy.save(folder / "m.aig")
    problem = read_formula(folder / "m.qcir")
    assert qsolve.check(problem, folder / "m.aig", expect=result.answer).verified


@given(SEEDS)
def test_enumeration_lists_each_winning_opening_once(random):
    program = Program(random)
    block = program.outermost()
    names = [name for name, *_ in block]
    openings = [dict(zip(names, x, strict=True)) for x in product(*(each[2] for each in block))]
    winning = [opening for opening in openings if program.wins(opening) != block[0][1]]
    listing = program.model.enumerate()
    assert listing.complete
    assert sorted(listing.assignments, key=repr) == sorted(winning, key=repr)
    firsts = program.model.enumerate(over=names[:1]).assignments
    assert sorted(map(repr, firsts)) == sorted({repr({names[0]: x[names[0]]}) for x in winning})
    assert len(program.model.enumerate(2).assignments) == min(len(winning), 2)


@given(SEEDS)
def test_explicit_dependencies_bound_what_a_function_may_read(tmp_path_factory, random):
    folder, program = tmp_path_factory.mktemp("model"), Program(random, dependencies=True)
    functions, universals = [], []
    for name, is_universal, _, seen in program.declared:
        if is_universal:
            universals.append(name)
            continue
        read = list(universals if seen is None else seen)
        rows = list(product((False, True), repeat=len(read)))
        tables = product((False, True), repeat=len(rows))
        functions.append([(name, read, dict(zip(rows, table, strict=True))) for table in tables])
    losses = [
        world for world, holds in zip(program.worlds, program.holds, strict=True) if not holds
    ]
    truth = any(
        not any(
            all(world[name] == table[tuple(map(world.get, read))] for name, read, table in chosen)
            for world in losses
        )
        for chosen in product(*functions)
    )
    assert program.model.solve(trace=folder / "m.qrp").answer == truth
    for name in ("m.dqcir", "m.dqdimacs"):
        program.model.save(folder / name)
        assert qsolve.check(qsolve.load(folder / name), folder / "m.qrp", expect=truth).verified
