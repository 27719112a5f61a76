import doctest
import gzip
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import qformats.aiger
from qformats.aiger import Circuit, read_aiger, write_aiger
from qformats.errors import FormatError

XOR = Circuit(inputs=[7, 2], outputs={4: 10, 1: 1}, gates=[4, 2, 5, 3, 9, 7])


@st.composite
def circuits(draw):
    variables = draw(st.lists(st.integers(1, 2**31 - 1), max_size=7, unique=True))
    inputs = variables[: draw(st.integers(0, 4))]
    gates = []
    for node in range(len(inputs) + 1, draw(st.integers(0, 20))):
        gates += draw(st.lists(st.integers(0, 2 * node - 1), min_size=2, max_size=2))
    signals = st.integers(0, 2 * len(inputs) + len(gates) + 1)
    return Circuit(inputs, {x: draw(signals) for x in variables[len(inputs) :]}, gates)


def table(circuit):
    return [circuit.play(moves) for moves in product(*((x, -x) for x in circuit.inputs))]


def read(folder, data):
    (folder / "file").write_bytes(data)
    return read_aiger(folder / "file")


def test_the_example_in_the_docstring():
    results = doctest.testmod(qformats.aiger)
    assert results.attempted and not results.failed


def test_playing():
    assert table(XOR) == [[-4, 1], [4, 1], [4, 1], [-4, 1]]
    assert XOR.play([7, 99]) == [1]
    with pytest.raises(ValueError, match="variable 7 is given both values"):
        XOR.play([7, -7])


@pytest.mark.parametrize(
    "arguments",
    [([1, 1], {}), ([1], {1: 0}), ([0], {}), ([1], {2: 4}), ([1], {}, [2]), ([1], {}, [2, 4])],
)
def test_a_circuit_is_well_formed(arguments):
    with pytest.raises(ValueError):
        Circuit(*arguments)


def test_the_ascii_form_has_qbfcerts_numbering(tmp_path):
    write_aiger(XOR, tmp_path / "xor.aag", {7: "alarm", 4: "two\nwords"})
    assert (tmp_path / "xor.aag").read_text().splitlines() == [
        *("aag 10 2 0 2 5", "14", "4", "8", "2"),
        *("16 4 14", "18 5 15", "20 19 17", "8 20 1", "2 1 1"),
        *("i0 7 alarm", "i1 2", "o0 4 two words", "o1 1"),
    ]


def test_the_ending_selects_the_form(tmp_path):
    write_aiger(XOR, tmp_path / "xor.AIG.gz")
    assert gzip.decompress((tmp_path / "xor.AIG.gz").read_bytes()) == (
        b"aig 5 2 0 2 3\n10\n1\n\2\2\3\2\1\2i0 7\ni1 2\no0 4\no1 1\n"
    )


@given(circuits(), st.booleans())
def test_what_is_written_is_read(tmp_path_factory, circuit, binary):
    path = tmp_path_factory.mktemp("aiger") / "file"
    write_aiger(circuit, path, dict.fromkeys(circuit.outputs, "12"), binary=binary)
    copy = read_aiger(path)
    assert (copy.inputs, table(copy)) == (circuit.inputs, table(circuit))


@pytest.mark.parametrize("name", ["chain.aag", "chain.aig"])
def test_a_deep_circuit(tmp_path, name):
    gates = [signal for node in range(2, 40_000) for signal in (2 * node + 1, 2)]
    write_aiger(Circuit([1, 2], {3: len(gates) + 4}, gates), tmp_path / name)
    assert table(read_aiger(tmp_path / name)) == [[3], [-3], [-3], [-3]]


def test_gates_may_come_in_any_order(tmp_path):
    gates = [b"%d %d 1\n" % (2 * node, 2 * node + 3) for node in range(2, 5000)]
    circuit = read(tmp_path, b"aag 5000 1 0 1 4999\n2\n4\n" + b"".join(gates) + b"10000 2 2\n")
    assert table(circuit) == [[2], [-2]]


@pytest.mark.parametrize(
    "data",
    [
        b"aag 3 1 0 1 2\n2\n4\n6 2 2\n4 1 7\n",  # QBFcert
        b"aag 1 1 0 2 0\n2\n3\n1\ni0 1\no0 2\no1 result\n",  # CADET
        b"aag 2 1 0 1 1\n2\n4\n4 3 3\ni0 1st\no0 reply\nc\nanything \xff\n",
        b"\xef\xbb\xbfaag 2 1 0 1 1 0 0\r\n2\r\n4\r\n4 3  3 \r\n\r\n",
        b"aag 2 1 0 1 1\r2\r4\r4 3 3\r",
        b"aig 2 1 0 1 1\n4\n\1\0",
    ],
)
def test_other_writers_files(tmp_path, data):
    circuit = read(tmp_path, data)
    assert (circuit.inputs, table(circuit)) == ([1], [[-2], [2]])


@pytest.mark.parametrize(
    ("data", "line", "cause"),
    [
        (b"", 1, "expected the header"),
        (b"aag 1 1 0 0\n", 1, "expected the header"),
        (b"aag 1 -1 0 0 0\n", 1, "expected counts, not '-1'"),
        (b"aag " + b"9" * 5000 + b" 0 0 0 0\n", 1, "expected counts"),
        (b"aag 0 0 0 0 0" + b" " * 70_000, 1, "the line has 65536 bytes or more"),
        (b"aag 1 0 1 0 0\n2 3\n", 1, "no latches"),
        (b"aag 1 1 0 0 0 1\n2\n2\n", 1, "no properties"),
        (b"aag 1 1 0 0 1\n", 1, "1 inputs and 1 gates, but M is 1"),
        (b"aig 2 1 0 0 0\n", 1, "but M is 2"),
        (b"aag 9999999999 9999999999 0 0 0\n", 1, "too many"),
        (b"aag 2000000000 2000000000 0 0 0\n2\n", 3, "expected an input, but the file ends"),
        (b"aag 0 0 0 9999999999999 0\n", 2, "expected an output, but the file ends"),
        (b"aag 2000000000 0 0 0 2000000000\n", 2, "expected a gate, but the file ends"),
        (b"aig 2000000000 2000000000 0 0 0\n", 1, "inputs need a symbol table"),
        (b"aig 2000000000 0 0 0 2000000000\n\1\1", 0, "ends after 1 of 2000000000 gates"),
        (b"aig 1 0 0 0 1\n\0\0", 0, "the gate 2 reads a literal that is not before it"),
        (b"aig 1 0 0 0 1\n\1\2", 0, "not before it"),
        (b"aig 1 0 0 0 1\n" + b"\x80" * 99, 0, "not before it"),
        (b"aag 1 1 0 0 0\n3\n", 2, "the literal 3 is negated or taken"),
        (b"aag 2 2 0 0 0\n2\n2\n", 3, "the literal 2 is negated or taken"),
        (b"aag 2 1 0 0 1\n2\n2 1 1\n", 3, "the literal 2 is negated or taken"),
        (b"aag 2 0 0 0 2\n2 4 4\n2 1 1\n", 3, "the literal 2 is negated or taken"),
        (b"aag 1 1 0 1 0\n2\n4\n", 3, "the literal 4 is beyond the header's M"),
        (b"aag 2 1 0 1 0\n2\n4\n", 3, "the literal 4 is not defined"),
        (b"aag 2 0 0 0 1\n2 5 1\n", 2, "the literal 5 is not defined"),
        (b"aag 1 0 0 0 1\n2 3 1\n", 2, "the gate 2 lies on a cycle"),
        (b"aag 2 0 0 0 2\n2 1 4\n4 2 1\n", 3, "the gate 4 lies on a cycle"),
        (b"aag 1 1 0 1 0\n2\n3\n", 3, "no variable goes with the literal 3"),
        (b"aag 1 1 0 1 0\n2\n2\n", 3, "variable 1 is listed twice"),
        (b"aag 0 0 0 2 0\n0\n1\no0 5\no1 5\n", 5, "variable 5 is listed twice"),
        (b"aag 0 0 0 1 0\n0\no1 5\n", 3, "'o1' does not exist or is named twice"),
        (b"aag 0 0 0 1 0\n0\no0 5\no0 6\n", 4, "'o0' does not exist or is named twice"),
        (b"aag 2 0 0 0 1\n2 1 1\n4 1 1\n", 3, "expected a symbol"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused(tmp_path, data, line, cause):
    with pytest.raises(FormatError) as caught:
        read(tmp_path, data)
    assert cause in caught.value.cause
    assert (caught.value.source, caught.value.line) == (str(tmp_path / "file"), line)


@given(st.booleans(), st.lists(st.tuples(st.integers(0, 99), st.binary(max_size=2)), max_size=3))
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, binary, edits):
    folder = tmp_path_factory.mktemp("aiger")
    write_aiger(XOR, folder / "whole", binary=binary)
    data = bytearray((folder / "whole").read_bytes())
    for place, replacement in edits:
        data[place % len(data) : place % len(data) + 1] = replacement
    try:
        circuit = read(folder, data)
    except FormatError as error:
        assert edits and error.cause
    else:
        assert len(circuit.play(circuit.inputs)) == len(circuit.outputs)
