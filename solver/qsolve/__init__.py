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
    from qsolve.api.modelling.bit_vectors import BitVector as BitVector
    from qsolve.api.modelling.bit_vectors import ite as ite
    from qsolve.api.modelling.counting import at_least as at_least
    from qsolve.api.modelling.counting import at_most as at_most
    from qsolve.api.modelling.counting import count_true as count_true
    from qsolve.api.modelling.counting import exactly as exactly
    from qsolve.api.modelling.expressions import Expression as Expression
    from qsolve.api.modelling.expressions import all_of as all_of
    from qsolve.api.modelling.expressions import any_of as any_of
    from qsolve.api.modelling.expressions import iff as iff
    from qsolve.api.modelling.expressions import implies as implies
    from qsolve.api.modelling.model import Model as Model
    from qsolve.api.modelling.results import ModelEnumeration as ModelEnumeration
    from qsolve.api.modelling.results import ModelResult as ModelResult
    from qsolve.api.modelling.strategy import Strategy as Strategy
    from qsolve.api.results import Enumeration as Enumeration
    from qsolve.api.results import Preprocessed as Preprocessed
    from qsolve.api.results import Result as Result
    from qsolve.base.errors import ClusterError as ClusterError
    from qsolve.runs.options import Options as Options

# The public names, by their homes. They load on first use, so that the commands start without them.
_NAMES = {
    "qcheck": "check",
    "qformats.errors": "FormatError",
    "qformats.formula": "Formula",
    "qsolve.api.incremental": "Solver",
    "qsolve.api.library": "load loads preprocess save solve",
    "qsolve.api.modelling.bit_vectors": "BitVector ite",
    "qsolve.api.modelling.counting": "at_least at_most count_true exactly",
    "qsolve.api.modelling.expressions": "Expression all_of any_of iff implies",
    "qsolve.api.modelling.model": "Model",
    "qsolve.api.modelling.results": "ModelEnumeration ModelResult",
    "qsolve.api.modelling.strategy": "Strategy",
    "qsolve.api.results": "Enumeration Preprocessed Result",
    "qsolve.base.errors": "ClusterError",
    "qsolve.runs.options": "Options",
}
_HOMES = {name: home for home, names in _NAMES.items() for name in names.split()}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    from importlib import import_module

    if name not in _HOMES:
        raise AttributeError(f"module 'qsolve' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
