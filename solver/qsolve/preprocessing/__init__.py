"""Rewrites a formula into simpler ones, with a proof step for each change.

This module has only the options, so that a run which needs no preprocessing loads no more.
"""

from qsolve.base.options import Option

NAME = "preprocessing"
_BOTH = ("qsolve", "qprep")

# Each is a switch and a counter. store/counters.pxd lists them in the same order.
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
# Techniques that do their work in one pass, and so share its time. Any other is a pass of its own.
SHARED_PASSES = {
    "simplification": ("units", "pure_elimination", "reduction", "subsumption", "self_subsumption"),
    "extended_clauses": ("hidden_literals", "covered_literals"),
    "variable_elimination": ("variable_elimination", "depth_monotonic"),
    "expansion": ("expansion", "resolution_paths"),
    "qrat": ("qrat_clauses", "qrat_literals", "qrat_plus"),
}
OPTIONS = [
    Option(
        "preprocess",
        True,
        "simplify the formula; without it, qsolve only searches and qprep only converts",
        plain=False,
        common=True,
        commands=_BOTH,
    ),
    Option(
        "inprocessing",
        True,
        "in a long run, preprocess again with larger budgets and the short clauses learned",
    ),
    Option("effort", 100, "scale every technique's budget, in percent", commands=_BOTH),
    Option(
        "preserve_gates",
        False,
        "keep gate definitions whole, for solvers that work on circuits",
        commands=_BOTH,
    ),
    Option(
        "keep_outermost",
        False,
        "keep the winning values of the outermost block, for the next solver's V lines",
        common=True,
        commands=("qprep",),
    ),
    *(Option(name, True, text, commands=_BOTH) for name, text in TECHNIQUES.items()),
]
