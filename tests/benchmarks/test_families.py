import pytest

from benchmarks.families import FAMILIES, kbkf, main, phi, qdpllexp
from qformats.qdimacs import read_qdimacs
from tests.brute_force import truth


@pytest.mark.parametrize("size", [1, 2, 3, 4])
def test_phi_is_true_and_kbkf_false(size):
    assert truth(*phi(size))
    assert not truth(*kbkf(size))


@pytest.mark.parametrize(("family", "size"), [(kbkf, 1), (kbkf, 3), (qdpllexp, 1), (qdpllexp, 2)])
def test_the_false_families_need_every_clause(family, size):
    prefix, clauses = family(size)
    assert not truth(prefix, clauses)
    for omitted in clauses:
        assert truth(prefix, [clause for clause in clauses if clause is not omitted])


@pytest.mark.parametrize("name", FAMILIES)
def test_no_literal_is_pure(name):
    prefix, clauses = FAMILIES[name](5)
    literals = {literal for clause in clauses for literal in clause}
    assert literals == {sign * each for _, block in prefix for each in block for sign in (1, -1)}


@pytest.mark.parametrize("name", FAMILIES)
def test_the_command_writes_the_formula(name, tmp_path):
    main([name, "4", "-o", str(tmp_path / "out.qdimacs.gz")])
    formula = read_qdimacs(tmp_path / "out.qdimacs.gz", strict=True)
    assert (formula.prefix, formula.clauses) == FAMILIES[name](4)
    assert formula.declared_variables == formula.variable_count
