"""Circuit files, from text to circuit to prenex circuit to clauses; see qformats.reading."""

__all__: list[str] = []
