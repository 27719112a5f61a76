import io
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qformats.errors import FormatError
from qformats.formula import Formula
from qformats.qdimacs import parse_qdimacs, read_qdimacs
from qformats.qdimacs_writer import write_qdimacs
from qformats.reading import read_formula
from qformats.trace_reader import parse_trace
from qformats.trace_writer import TraceWriter
from tests.formats.test_qdimacs_properties import write_formula
from tests.mixed_prefixes import mixed_prefix, sets_of


@pytest.fixture(params=[False, True], ids=["fast", "grammar"])
def read(request, tmp_path):
    def read(text):
        (tmp_path / "in").write_text(text.replace("|", "\n"))
        return read_formula(tmp_path / "in", by_grammar=request.param).formula

    return read


def test_each_kind_of_variable_gets_its_dependencies(read):
    formula = read("p cnf 9 1|e 1 0|a 3 2 0|e 4 0|d 5 3 3 0|d 6 0|e 7 0|a 8 0|e 9 0|10 0")
    assert formula.is_dqbf and formula.outermost == ("e", [])
    expected = {1: [], 4: [2, 3], 5: [3], 6: [], 7: [2, 3], 9: [2, 3, 8], 10: []}
    assert formula.dependencies == expected
    assert formula.prefix == [("a", [3, 2, 8]), *(("d", [y, *expected[y]]) for y in expected)]


def test_a_qbf_has_dependencies_too(read):
    formula = read("p cnf 5 1|a 3 0|e 1 0|a 2 0|e 4 0|5 0")
    assert not formula.is_dqbf and formula.dependencies == {5: [], 1: [3], 4: [2, 3]}


@pytest.mark.parametrize(
    "line, cause",
    [
        ("d 3 2 0", "2 is not a universal variable bound earlier"),
        ("d 3 4 0|a 4 0", "4 is not a universal variable bound earlier"),
        ("d 3 3 0", "3 is not a universal variable bound earlier"),
        ("d 2 1 0", "variable 2 is bound twice"),
        ("d 0", "found '0'"),
        ("d 3 -1 0", "found '-1'"),
        ("1 0 d 3 1 0", "block must come before|found 'd'"),
    ],
)
def test_errors(read, line, cause):
    with pytest.raises(FormatError, match=cause) as caught:
        read(f"p cnf 4 0|a 1 0|e 2 0|{line}")
    assert caught.value.line == 4


@pytest.mark.parametrize("entry", [[], [1], [2, 2], [2, 7], [0]])
def test_the_constructor_refuses_a_bad_entry(entry):
    with pytest.raises(ValueError, match="variable"):
        Formula([("a", [1]), ("d", entry)])


def test_a_dqbf_cannot_be_restricted():
    with pytest.raises(ValueError, match="dependency sets"):
        Formula([("d", [1])]).under([1])


def written(formula, dqdimacs=False):
    stream = io.BytesIO()
    write_qdimacs(formula, stream, dqdimacs)
    return parse_qdimacs(stream.getvalue(), strict=True)


@given(st.randoms(use_true_random=True))
def test_what_is_written_reads_back(random):
    formula, _ = write_formula(random)
    same, converted = written(formula), written(formula, dqdimacs=True)
    assert (same.prefix, same.clauses) == (formula.prefix, formula.clauses)
    assert (converted.dependencies, converted.clauses) == (formula.dependencies, formula.clauses)
    assert converted.is_dqbf == bool(formula.dependencies)
    assert same.declared_variables == formula.largest_variable


def test_blocks_mixed_with_dependency_lines_read_back():
    for seed in range(300):
        prefix = mixed_prefix(Random(seed), list(range(1, 13)), list(range(21, 23 + seed % 7)))
        formula = Formula(prefix)
        expected = {name: sorted(members) for name, members in sets_of(prefix).items()}
        assert formula.dependencies == expected
        assert formula.dependency_count == sum(map(len, expected.values()))
        assert written(formula).prefix == formula.prefix


@pytest.mark.parametrize(
    "text, expected",
    [
        ("a 1 2|d 3 1|d 4 2", "a 1 2|d 3 1|d 4 2"),
        ("a 1 4|e 2|d 3", "a 1 4|e 2|d 3"),
        ("a 1|e 2|a 4|d 3", "a 1 4|d 2 1|d 3"),
        ("a 2 1|d 3 2|d 4 1 2|e 5 6|a 7|d 8 7", "a 2|e 3|a 1|e 4 5 6|a 7|d 8 7"),
        ("a 1 2|d 3 1 2|e 4 5 6", "a 1 2|e 3 4 5|d 6 1 2"),
    ],
)
def test_blocks_are_written_where_they_save_room(read, text, expected):
    stream = io.BytesIO()
    write_qdimacs(read(f"p cnf 8 0|{text.replace('|', ' 0|')} 0"), stream)
    lines = stream.getvalue().decode().splitlines()[1:]
    assert lines == [f"{line} 0" for line in expected.split("|")]


def test_a_formula_larger_than_the_buffer_is_written():
    formula = Formula([], [[-variable, variable + 1] for variable in range(1, 30_000)])
    assert written(formula).clauses == formula.clauses


@pytest.mark.parametrize("binary", [False, True])
def test_a_trace_of_rewrites_reads_back(binary):
    stream = io.BytesIO()
    writer = TraceWriter(stream, Formula([("a", [1]), ("d", [2, 1])]), binary)
    rewrites = [("v", [7, 1], []), ("l", [7, -(2**31 - 1)], [1, -200, 3]), ("q", [], [])]
    for rewrite in rewrites:
        writer.write_rewrite(*rewrite)
    writer.continue_with(Formula([("e", [7])]))
    writer.write_step(1, [-7])
    writer.finish(None)
    trace = parse_trace(stream.getvalue())
    assert (trace.prefix(), trace.rewrites(), trace.answer) == ([], rewrites, None)
    assert trace.step(0) == (1, "", [-7], [], [])


@pytest.mark.slow
def test_the_public_instances(shared):
    paths = sorted(shared.glob("corpus/dqbf/*"))
    assert paths
    for path in paths:
        formula = read_qdimacs(path)
        assert formula.is_dqbf and written(formula).dependencies == formula.dependencies
