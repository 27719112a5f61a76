"""Filling a black box in a circuit: python examples/black_box.py.

A draft of a four-bit adder lacks the part that computes the carry into its top bit. Can a part with
given wires make the draft right for all inputs? If so, what must it compute?
"""

from itertools import product

import qsolve
from qsolve import BitVector, Expression


def signals(x: BitVector, y: BitVector) -> dict[str, Expression]:
    """What the part could be connected to."""
    return {"x2": x[2], "y2": y[2], "carry": (x[:2].widened(3) + y[:2])[2]}


def encode(wires: list[str]) -> qsolve.Model:
    """There is a truth table for the part, such that for all inputs the draft adds."""
    m = qsolve.Model()
    table = m.exists_array("table", 2 ** len(wires))
    x, y = m.forall_bits("x", 4), m.forall_bits("y", 4)
    row = BitVector(signals(x, y)[wire] for wire in reversed(wires))
    part = qsolve.any_of((row == number) & entry for number, entry in enumerate(table))
    draft = BitVector([*(x[:3] + y[:3]), x[3] ^ y[3] ^ part])
    m.require(draft == x + y)
    return m


def main() -> None:
    for wires in (["x2", "y2"], ["x2", "y2", "carry"]):
        result = encode(wires).solve()
        print(f"With the wires {', '.join(wires)}: {'this' if result.answer else 'no'} part fits.")
        rows = product("01", repeat=len(wires))
        for row, entry in zip(rows, result.values.get("table", []), strict=False):
            print(" ", *row, "->", int(entry))


if __name__ == "__main__":
    main()
