"""A model as QCIR statements, which go to a file or straight into the reader's circuit.

Both ways lead to the same clauses, so a proof of the model is a proof of the saved file.
"""

from collections.abc import Iterator
from itertools import count, islice
from typing import IO

from qformats.doubts import Doubts
from qformats.qcir.circuit import Circuit
from qformats.qdimacs_writer import write_qdimacs
from qformats.reading import Problem, translate
from qsolve.api.modelling.netlist import KEYWORDS, Netlist
from qsolve.api.modelling.prefix import Prefix

Statement = tuple[str, str | None, list[str]]  # the keyword, the gate if it is one, the literals
SOURCE = "<model>"
LINES_AT_ONCE = 1 << 14


def statements(prefix: Prefix, netlist: Netlist, output: int) -> Iterator[Statement]:
    """The whole prefix, and the gates that the output rests on."""
    for each in prefix.declarations.values():
        if each.dependencies is not None:
            yield from (("depend", None, [name, *each.dependencies]) for name in each.members())
        elif members := each.members():
            yield "forall" if each.is_universal else "exists", None, members
    unused = (name for number in count(1) if (name := f"g{number}") not in prefix.is_universal)
    names = {index: netlist.names.get(index) or next(unused) for index in netlist.cone([output])}

    def literal(code: int) -> str:
        return "-" + names[code >> 1] if code & 1 else names[code >> 1]

    yield "output", None, [literal(output)]
    for index, name in names.items():
        if index not in netlist.names:
            node = netlist.nodes[index]
            yield KEYWORDS[node[0]] or "and", name, [literal(code) for code in node[1:]]


def as_problem(lines: Iterator[Statement]) -> Problem:
    circuit = Circuit(SOURCE)
    for line, (keyword, gate, literals) in enumerate(lines, 2):
        circuit.add_statement(keyword, gate, [], literals, line)
    return translate(circuit, Doubts(SOURCE, True, None))


def write_circuit(lines: Iterator[Statement], stream: IO[bytes]) -> None:
    texts = (
        f"{gate + ' = ' if gate else ''}{keyword}({', '.join(literals)})\n"
        for keyword, gate, literals in lines
    )
    stream.write(b"#QCIR-G14\n")
    while text := "".join(islice(texts, LINES_AT_ONCE)):
        stream.write(text.encode())


def write_clauses(problem: Problem, stream: IO[bytes], dqdimacs: bool) -> None:
    """Comments in front say which number each name has."""
    for number, name in (problem.names or {}).items():
        stream.write(f"c variable {number} {name}\n".encode())
    write_qdimacs(problem.formula, stream, dqdimacs)
