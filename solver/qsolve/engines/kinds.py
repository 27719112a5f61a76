"""The list of engines. Each stage of preprocessing is offered to them in this order."""

from qsolve.engines import abstraction, bdd, cegar, game, instantiation, preprocessing, qcdcl, sat

KINDS = [
    preprocessing.KIND,
    sat.KIND,
    qcdcl.KIND,
    game.KIND,
    abstraction.KIND,
    cegar.KIND,
    bdd.KIND,
    instantiation.KIND,
]
