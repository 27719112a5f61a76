import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qformats.formula import Formula
from qformats.trace_writer import TraceWriter

FORMULA = Formula([("a", [200]), ("e", [2])], [[200, 2], [-2, 5]])


def sample(binary):
    stream = io.BytesIO()
    writer = TraceWriter(stream, FORMULA, binary)
    writer.write_step(1, [-200])
    writer.write_generalized_cube(2, [5], [(0, 5), (1, 2)])
    writer.write_generalized_cube(3, [5], [(0, 5), (1, 2), (0, -200)])
    writer.write_step(300, [], [1, 129])
    writer.finish(True)
    return stream.getvalue()


def test_text():
    assert sample(False).decode().split("\n") == [
        "p qrp 200 2",
        "e 5 0",
        "a 200 0",
        "e 2 0",
        "1 -200 0 0",
        "2 5 0 g 5 b 1 2 0",
        "3 5 0 g k 1 2 -200 0",
        "300 0 1 129 0",
        "r SAT",
        "",
    ]


def test_binary():
    body = bytes.fromhex(
        "00 65 05 00   00 61 c801 00   00 65 02 00"
        "01 9103 00 00"
        "02 0a 00 8000 14 03 04 00"
        "03 0a 00 8000 01 01 02 a206 00"
        "ac02 00 01 8101 00"
    )
    assert sample(True) == b"p bqrp 200 2\0" + body + b"\0r SAT\n"


def test_numbers_of_every_width():
    numbers = [10**power + offset for power in range(1, 19) for offset in (-1, 0, 1)] + [2**63 - 1]
    literals = [-number for number in numbers if number < 2**31] + [2**31 - 1]
    stream = io.BytesIO()
    writer = TraceWriter(stream, Formula(clauses=[literals]))
    writer.write_step(2**63 - 1, literals, numbers)
    writer.finish(False)
    *_, step, result = stream.getvalue().splitlines()
    assert step.decode() == " ".join(map(str, [2**63 - 1, *literals, 0, *numbers, 0]))
    assert result == b"r UNSAT"


@given(st.lists(st.sampled_from([0, 1, 300, 2700, 9000]), max_size=6))
def test_steps_of_any_length_pass_through_the_buffer(lengths):
    stream = io.BytesIO()
    writer = TraceWriter(stream, Formula())
    for length in lengths:
        writer.write_step(1, [], [2**62] * length)
    writer.finish(True)
    steps = b"".join(b"1 0 " + b"%d " % 2**62 * length + b"0\n" for length in lengths)
    assert stream.getvalue() == b"p qrp 0 0\n" + steps + b"r SAT\n"


def test_what_the_formula_lacks_is_refused():
    writer = TraceWriter(io.BytesIO(), FORMULA)
    with pytest.raises(ValueError, match="no literal -7"):
        writer.write_step(1, [-7])
    with pytest.raises(ValueError, match="no clause 3"):
        writer.write_generalized_cube(1, [], [(3, 2)])
