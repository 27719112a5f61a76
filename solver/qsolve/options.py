"""The options of a run. One table feeds the command line, the library and the random tests."""

from typing import NamedTuple

QBCE_MODES = ("off", "inprocess", "dynamic")
LEARNING_MODES = ("qpup", "traditional")
LARGEST_NUMBER = 2**31 - 1


class Options(NamedTuple):
    """How to solve. `HELP` explains each field."""

    preprocess: bool = True
    qbce: str = "dynamic"
    qbce_max_literals: int = 50
    qbce_max_occurrences: int = 50
    learning: str = "qpup"
    qu: bool = True
    long_distance: bool = True
    pure_literals: bool = True
    plain_qrp: bool = False
    seed: int = 0

    def effective(self) -> "Options":
        """These options, validated, and less the techniques that `plain_qrp` rules out."""
        for name, value in self._asdict().items():
            if name in CHOICES and value not in CHOICES[name]:
                raise ValueError(f"{name} must be one of {', '.join(CHOICES[name])}, not {value!r}")
            if isinstance(value, int) and not 0 <= value <= LARGEST_NUMBER:
                raise ValueError(f"{name} must be between 0 and {LARGEST_NUMBER}, not {value}")
        return self._replace(**PLAIN_QRP._asdict()) if self.plain_qrp else self


class _Plain(NamedTuple):
    preprocess: bool = False
    qbce: str = "off"
    qu: bool = False
    long_distance: bool = False


PLAIN_QRP = _Plain()
CHOICES = {"qbce": QBCE_MODES, "learning": LEARNING_MODES}
HELP = {
    "preprocess": "simplify the formula before the search",
    "qbce": "remove blocked clauses never, before any decision, or under every assignment",
    "qbce_max_literals": "QBCE leaves alone longer clauses, and clauses that resolve with one",
    "qbce_max_occurrences": "QBCE does not block on a literal whose negation occurs more often",
    "learning": "how learning avoids a merge that it may not make; qpup takes polynomial time",
    "qu": "resolve clauses on universal variables too",
    "long_distance": "let resolution merge a variable that is inner to the pivot",
    "pure_literals": "assign variables that have one sign in the remaining clauses",
    "plain_qrp": "keep to the QRP that other tools read; turns off preprocessing, QBCE, "
    "QU- and long-distance resolution",
    "seed": "vary the first decisions; the same seed gives the same run",
}
