"""Preprocessing as an engine: it wins when a stage has no clause, or the empty one.

The stages themselves are the scheduler's, since all engines work on them. What is left here is
the proof's last step, which a search writes without searching.
"""

from qsolve.engines import qcdcl
from qsolve.engines.protocol import UNLIMITED, Entry, Kind, Place
from qsolve.preprocessing import NAME, OPTIONS

KIND = Kind(
    NAME,
    "simplifies the formula for the other engines, and may decide it on the way",
    needs="a formula that it can simplify to true or false",
    suits=lambda form, options: form.is_decided,
    options=OPTIONS,
    switches=["preprocess"],
    without_strategy=["expansion"],
    entries=[Entry(qcdcl.start, Place(UNLIMITED, UNLIMITED), settles=True)],
)
