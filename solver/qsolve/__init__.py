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
    from qsolve.incremental import Solver as Solver
    from qsolve.library import load as load
    from qsolve.library import loads as loads
    from qsolve.library import preprocess as preprocess
    from qsolve.library import save as save
    from qsolve.library import solve as solve
    from qsolve.options import Options as Options
    from qsolve.results import Enumeration as Enumeration
    from qsolve.results import Preprocessed as Preprocessed
    from qsolve.results import Result as Result

# Where each public name lives. They load on first use, so that the commands start without them.
_HOMES = {
    "Enumeration": "qsolve.results",
    "FormatError": "qformats.errors",
    "Formula": "qformats.formula",
    "Options": "qsolve.options",
    "Preprocessed": "qsolve.results",
    "Result": "qsolve.results",
    "Solver": "qsolve.incremental",
    "check": "qcheck",
    "load": "qsolve.library",
    "loads": "qsolve.library",
    "preprocess": "qsolve.library",
    "save": "qsolve.library",
    "solve": "qsolve.library",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    from importlib import import_module

    if name not in _HOMES:
        raise AttributeError(f"module 'qsolve' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
