import pytest
from hypothesis import given
from hypothesis import strategies as st

from qformats.certificate import Packer, Unpacker

ITEMS = st.tuples(st.integers(0, 30), st.integers(2, 40))
LONG = [(clause, 2) for clause in range(1, 101)]


@given(st.lists(st.tuples(st.integers(0, 120), st.integers(0, 60), st.lists(ITEMS, max_size=5))))
def test_unpacking_undoes_packing(edits):
    packer, unpacker = Packer(), Unpacker()
    items = list(LONG)
    for start, length, replacement in edits:
        items[start : start + length] = replacement
        assert unpacker(packer(items)) == items


def test_shared_runs_become_one_item_each_wherever_they_move():
    packer = Packer()
    assert packer(LONG) == LONG
    moved = [*LONG[60:], (0, 5), *LONG[:50]]
    assert packer(moved) == [(-61, 40), (0, 5), (-1, 50)]
    assert packer(moved) == [(-1, 91)]
    assert packer(LONG[:50]) == [(-42, 50)]


def test_an_item_with_another_literal_ends_a_run():
    packer = Packer()
    packer([(1, 2), (2, 2), (0, 4), (3, 2)])
    assert packer([(1, 2), (2, 2), (0, 5), (3, 2)]) == [(-1, 2), (0, 5), (3, 2)]


@pytest.mark.parametrize(
    "repeat", [(-1, 101), (-100, 2), (-101, 1), (-1, 0), (-5, -1), (-(2**31), 2**31 - 1)]
)
def test_a_repeat_must_lie_in_the_previous_certificate(repeat):
    unpacker = Unpacker()
    unpacker(LONG)
    with pytest.raises(ValueError, match="no run of the previous certificate"):
        unpacker([(0, 2), repeat])
    assert unpacker([(-1, 100)]) == LONG


def test_the_length_is_limited():
    unpacker = Unpacker(max_length=200)
    unpacker(LONG)
    assert len(unpacker([(-1, 100), (-1, 100)])) == 200
    with pytest.raises(ValueError, match="more than 200 items"):
        unpacker([(-1, 200), (0, 2)])
