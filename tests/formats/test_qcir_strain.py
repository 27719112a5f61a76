"""Large circuits, endless files, signals and lack of memory."""

import _thread
import io
import operator
import signal
import subprocess
import sys
from functools import partial

import pytest

from qformats.doubts import Doubts
from qformats.errors import FormatError
from qformats.qcir.clauses import to_formula
from qformats.qcir.parser import parse_circuit
from qformats.qcir.prenexing import prenex
from qformats.reading import parse_formula

COUNT = 70_000  # its square is past the limits of prenexing


def lines(pattern, count=COUNT):
    return "\n".join(pattern.format(n=n, m=n + 1) for n in range(count))


def variables():
    return lines("x{n}").replace("\n", ",")


def matrix():
    return lines("g{n} = and(x{n}, -g{m})") + f" g{COUNT} = or()"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("parts", "variable_count"),
    [
        (lambda: [lines("q{n} = exists(x{n}; h{n}) h{n} = or(x{n}, -q{m})"), f"q{COUNT}=or()"], 2),
        (lambda: [f"q0 = forall({variables()}; g0)", matrix()], 2),
        (lambda: [lines("q{n} = exists(x{n}; -q{m})"), f"q{COUNT} = or(g0)", matrix()], 2),
        (
            lambda: [
                f"q0 = forall({variables()}; h) h = or(g0, q) q = exists({variables()}; g0)",
                matrix(),
            ],
            4,
        ),
    ],
    ids=["deep", "wide", "deep and wide", "bound again"],
)
def test_many_variables_of_quantifier_gates(parts, variable_count):
    problem = parse_formula("\n".join(["output(q0)", *parts()]).encode())
    assert problem.formula.variable_count // COUNT == variable_count


class Endless(io.RawIOBase):
    def __init__(self, start, byte):
        self.start, self.byte, self.reads = start, byte, 0

    def readinto(self, buffer):
        self.reads += 1
        assert self.reads < 4
        buffer[:] = self.start.ljust(len(buffer), self.byte)
        self.start = b""
        return len(buffer)


@pytest.mark.parametrize("start", [b"#QCIR-G14", b"#QCIR-G14\n", b"exists(x", b"output(g) g = "])
def test_endless_nul_bytes_are_refused_at_once(start):
    with pytest.raises(FormatError, match="NUL"):
        parse_circuit(Endless(start, b"\0"), "in", 0)


@pytest.mark.parametrize("byte", [b"\xff", b"\x80", b"\x01", b"(", b",", b"-"])
def test_other_endless_junk_is_refused_at_once(byte):
    with pytest.raises(FormatError):
        parse_circuit(Endless(b"exists(", byte), "in", 0)


@pytest.mark.parametrize("phase", range(4))
def test_every_phase_attends_to_signals(phase):
    text = b"exists(x) output(g) g = or(x)"
    doubts = Doubts("in", False, None)
    circuit, finished = (parse_circuit(io.BytesIO(text), "in", 0) for _ in range(2))
    finished.finish(doubts)
    call = [
        partial(parse_circuit, io.BytesIO(text), "in", 0),
        partial(circuit.finish, doubts),
        partial(prenex, finished),
        partial(to_formula, finished, prenex(finished)),
    ][phase]
    # No bytecode runs between these calls, so only the phase itself can notice the signal.
    done = []
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            done.extend(map(operator.call, [_thread.interrupt_main, call]))
    finally:
        signal.signal(signal.SIGINT, handler)
    assert len(done) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="needs an address space limit that is enforced")
def test_running_out_of_memory_is_an_exception():
    program = r"""
import resource
from qformats.reading import parse_formula
link = b"q%d = exists(x%d; h%d) h%d = or(x%d, -q%d)\n"
text = bytearray(b"output(q0) q50000 = or()")
for n in range(50000):
    text += link % (n, n, n, n, n, n + 1)
text = bytes(text)
parse_formula(b"output(g) g = or()")
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
for megabytes in range(1, 200, 2):
    resource.setrlimit(resource.RLIMIT_AS, (size + (megabytes << 20), resource.RLIM_INFINITY))
    try:
        parse_formula(text)
        print("read")
        break
    except MemoryError:
        print("out of memory")
"""
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output.endswith("out of memory\nread\n")
