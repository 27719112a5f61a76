"""The shortcuts for long clauses accept what the rules accept, and no more."""

import pytest

from qcheck import check
from qformats.formula import Formula

FILLER = list(range(10, 310))


def verifies(prefix, clauses, steps, outcome, tmp_path):
    path = tmp_path / "proof"
    path.write_text("\n".join(["p qrp 0 0", *steps, "r UNKNOWN", ""]))
    return check(Formula(prefix, clauses), path, rewritten=Formula(prefix, outcome)).verified


@pytest.mark.parametrize(("other", "expected"), [(1, True), (-1, False), (4, False)])
def test_a_long_partner_must_clash_on_an_outer_literal(other, expected, tmp_path):
    prefix = [("e", [1, 2, *FILLER]), ("a", [3]), ("e", [4])]
    partner = [-2, *FILLER, -1, 3, -4]
    assert verifies(prefix, [[2, other], partner], ["f 1 2 0 0"], [partner], tmp_path) == expected


@pytest.mark.parametrize(("sign", "expected"), [(1, True), (-1, False)])
def test_a_universal_under_an_existential_goes_only_if_pure(sign, expected, tmp_path):
    prefix = [("a", FILLER), ("e", [1])]
    clauses = [[*FILLER, 1], [sign * 200, -1]]
    steps = [f"u 1 {x} 0 0" for x in FILLER]
    assert verifies(prefix, clauses, steps, [[1], clauses[1]], tmp_path) == expected


@pytest.mark.parametrize(("first", "expected"), [(["s 1 2 0 3 1 0"], True), ([], False)])
def test_reduction_follows_the_innermost_existential_that_is_left(first, expected, tmp_path):
    prefix = [("e", [1]), ("a", [9, *FILLER]), ("e", [2])]
    rest = [[-200, 2], [-2]]
    steps = ["u 1 9 0 0", *first, *(f"u 1 {x} 0 0" for x in FILLER)]
    outcome = [[1] if first else [1, 2], *rest]
    assert verifies(prefix, [[1, 9, *FILLER, 2], *rest], steps, outcome, tmp_path) == expected
