"""Draws a small verified proof in Graphviz's language."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO

    from qcheck.rules.proof import Proof

MAX_STEPS = 10_000
_LITERALS_SHOWN = 24


def write_dot(proof: Proof, stream: IO[bytes]) -> None:
    """Leaves are boxes and `g` steps double boxes; the edges into a chain carry their order."""
    count = proof.needed_count()
    if count > MAX_STEPS:
        raise ValueError(f"the proof has {count} steps, and at most {MAX_STEPS} are drawn")
    lines = ["digraph proof {"]
    for index in proof.needed_indices():
        step, kind, literals, antecedents, _ = proof.trace.step(index)
        shape = "ellipse" if antecedents else "box, peripheries=2" if kind == "g" else "box"
        lines.append(f'  {step} [label="{step}: {_label(literals)}", shape={shape}];')
        for order, antecedent in enumerate(antecedents, 1):
            label = f' [label="{order}"]' if len(antecedents) > 2 else ""
            lines.append(f"  {antecedent} -> {step}{label};")
    lines.append("}\n")
    stream.write("\n".join(lines).encode())


def _label(literals: list[int]) -> str:
    shown = " ".join(map(str, literals[:_LITERALS_SHOWN])) or "empty"
    hidden = len(literals) - _LITERALS_SHOWN
    return f"{shown} and {hidden} more" if hidden > 0 else shown
