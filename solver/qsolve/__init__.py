"""Decides quantified Boolean formulas and writes a proof of each answer.

>>> import qsolve
>>> formula = qsolve.Formula([("e", [1]), ("a", [2]), ("e", [3])], [[1], [2, -3], [-2, 3]])
>>> result = qsolve.solve(formula)
>>> result.answer, result.witness
(True, [1])
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qcheck import check as check
    from qformats.errors import FormatError as FormatError
    from qformats.formula import Formula as Formula
    from qsolve.api.incremental import Solver as Solver
    from qsolve.api.library import load as load
    from qsolve.api.library import loads as loads
    from qsolve.api.library import preprocess as preprocess
    from qsolve.api.library import save as save
    from qsolve.api.library import solve as solve
    from qsolve.api.results import Enumeration as Enumeration
    from qsolve.api.results import Preprocessed as Preprocessed
    from qsolve.api.results import Result as Result
    from qsolve.runs.options import Options as Options

# Where each public name lives. They load on first use, so that the commands start without them.
_HOMES = {
    "Enumeration": "qsolve.api.results",
    "FormatError": "qformats.errors",
    "Formula": "qformats.formula",
    "Options": "qsolve.runs.options",
    "Preprocessed": "qsolve.api.results",
    "Result": "qsolve.api.results",
    "Solver": "qsolve.api.incremental",
    "check": "qcheck",
    "load": "qsolve.api.library",
    "loads": "qsolve.api.library",
    "preprocess": "qsolve.api.library",
    "save": "qsolve.api.library",
    "solve": "qsolve.api.library",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    from importlib import import_module

    if name not in _HOMES:
        raise AttributeError(f"module 'qsolve' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
