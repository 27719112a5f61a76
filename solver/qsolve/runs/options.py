"""The options of a run. One table feeds the command line, the library and the random tests."""

from collections import namedtuple

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NamedTuple
else:  # the same in effect; importing `typing` would take a sixth of a tiny solve

    class _Named(type):
        def __new__(cls, name: str, bases: tuple, body: dict) -> type:
            if not bases:
                return super().__new__(cls, name, bases, body)
            fields = [key for key in body if key[0] != "_" and not callable(body[key])]
            record = namedtuple(name, fields, defaults=[body.pop(key) for key in fields])
            return type(name, (record,), {**body, "__slots__": ()})

    class NamedTuple(metaclass=_Named):
        pass


QBCE_MODES = ("off", "inprocess", "dynamic")
LEARNING_MODES = ("qpup", "traditional")
CHOICES = {"qbce": QBCE_MODES, "learning": LEARNING_MODES}
LARGEST_NUMBER = 2**31 - 1
MOST_JOBS = 256


class Options(NamedTuple):
    """How to solve. SEARCH_HELP, PREPROCESS_HELP and CEGAR_HELP explain each field."""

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
    jobs: int = 1

    early_search: bool = True
    effort: int = 100
    preserve_gates: bool = False
    units: bool = True
    pure_elimination: bool = True
    reduction: bool = True
    equivalences: bool = True
    chain_constants: bool = True
    sat_constants: bool = True
    gate_substitution: bool = True
    gate_rewriting: bool = True
    gate_merging: bool = True
    subsumption: bool = True
    self_subsumption: bool = True
    blocked_elimination: bool = True
    hidden_literals: bool = True
    covered_literals: bool = True
    variable_elimination: bool = True
    binary_elimination: bool = True
    depth_monotonic: bool = True
    expansion: bool = True
    resolution_paths: bool = True
    trivially_true: bool = True
    trivially_false: bool = True
    sat_finish: bool = True
    blocked_literals: bool = True
    qrat_clauses: bool = True
    qrat_literals: bool = True
    qrat_plus: bool = True
    pseudo_dependencies: bool = True
    gate_lifting: bool = True

    fixed_responses: bool = True
    yielding_responses: bool = True

    keep_outermost: bool = False

    def effective(self) -> "Options":
        """These options, validated, and less the techniques that `plain_qrp` rules out."""
        for name, value in self._asdict().items():
            if name in CHOICES and value not in CHOICES[name]:
                raise ValueError(f"{name} must be one of {', '.join(CHOICES[name])}, not {value!r}")
            if isinstance(value, int) and not 0 <= value <= LARGEST_NUMBER:
                raise ValueError(f"{name} must be between 0 and {LARGEST_NUMBER}, not {value}")
        if not 1 <= self.jobs <= MOST_JOBS:
            raise ValueError(f"jobs must be between 1 and {MOST_JOBS}, not {self.jobs}")
        return self._replace(**PLAIN_QRP) if self.plain_qrp else self


PLAIN_QRP: dict = {"preprocess": False, "qbce": "off", "qu": False, "long_distance": False}

SEARCH_HELP = {
    "preprocess": "simplify the formula; without it there is only the search",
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
    "jobs": "run so many configurations at once, each on a core, and keep the winner's proof",
}
# Each is a switch and a counter. preprocessing/techniques.pxd lists them in the same order.
TECHNIQUES = {
    "units": "propagate unit clauses",
    "pure_elimination": "remove pure literals",
    "reduction": "universal reduction",
    "equivalences": "replace equivalent literals",
    "chain_constants": "find constants by implication chains",
    "sat_constants": "find constants by SAT calls",
    "gate_substitution": "replace a gate's output by its definition",
    "gate_rewriting": "give each direction of a gate its own output",
    "gate_merging": "merge gates that have the same definition",
    "subsumption": "remove subsumed clauses",
    "self_subsumption": "shorten clauses by self-subsuming resolution",
    "blocked_elimination": "remove blocked clauses",
    "hidden_literals": "remove clauses that hidden literals make redundant",
    "covered_literals": "remove clauses that covered literals make redundant",
    "variable_elimination": "eliminate innermost variables by resolution",
    "binary_elimination": "eliminate a literal whose only clause is binary",
    "depth_monotonic": "eliminate effectively depth-monotonic variables of outer blocks",
    "expansion": "expand universal variables",
    "resolution_paths": "let expansion copy only what resolution paths reach",
    "trivially_true": "look for a model of the existential literals",
    "trivially_false": "look for one universal assignment that refutes the matrix",
    "sat_finish": "run a SAT solver once no universal is left",
    "blocked_literals": "remove blocked universal literals",
    "qrat_clauses": "remove clauses that have QRAT",
    "qrat_literals": "remove universal literals that have QRAT",
    "qrat_plus": "let the QRAT checks use universal reduction (QRAT+)",
    "pseudo_dependencies": "DQBF: remove the dependencies that no resolution path confirms",
    "gate_lifting": "DQBF: let gate outputs depend on everything before solving",
}
PREPROCESS_HELP = {
    "early_search": "search briefly before preprocessing",
    "effort": "scale every technique's budget, in percent",
    "preserve_gates": "keep gate definitions whole, for solvers that work on circuits",
    "keep_outermost": "let qprep keep the winning values of the outermost block, for V lines",
    **TECHNIQUES,
}
CEGAR_HELP = {
    "fixed_responses": "after preprocessing, answer each universal move with fixed values",
    "yielding_responses": "on the input, answer each universal move with values that follow gates",
}
