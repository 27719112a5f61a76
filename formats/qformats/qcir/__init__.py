"""QCIR, from text to circuit to prenex circuit to clauses. qformats.reading is the way in."""

__all__: list[str] = []
