"""A quantified circuit that is built from named variables, and then solved, checked or saved."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from os import fspath
from threading import Event
from typing import Any, overload

from qcheck import Verdict, check
from qformats.formula import Formula
from qformats.output import atomic_output
from qformats.overwriting import ending_of
from qformats.qcir.complaints import quoted
from qformats.reading import Problem
from qsolve.api.incremental import Solver
from qsolve.api.library import Path, solve
from qsolve.api.modelling import export
from qsolve.api.modelling.bit_vectors import BitVector
from qsolve.api.modelling.expressions import (
    MIXED,
    NO_MODEL,
    Expression,
    Operand,
    expressions,
    home_of,
)
from qsolve.api.modelling.netlist import Netlist
from qsolve.api.modelling.prefix import Declaration, Prefix, values_of
from qsolve.api.modelling.results import ModelEnumeration, ModelResult
from qsolve.api.modelling.strategy import Strategy
from qsolve.api.supervision import Progress
from qsolve.runs.options import Options

Universals = Iterable[Expression | Iterable[Expression]] | None
CIRCUIT_ENDINGS = (".qcir", ".dqcir")
CLAUSE_ENDINGS = (".qdimacs", ".dqdimacs")


class Model:
    """Variables are played in the order of their declaration. All that is required must hold.

    >>> m = Model()
    >>> a, b = m.exists("a", "b"); (u,) = m.forall("u"); (y,) = m.exists("y")
    >>> m.require((a ^ b) & (y ^ u) & (a | (u & ~y)))
    >>> m.solve().values
    {'a': True, 'b': False}

    An existential sees all universals that were declared before it, or with `depends_on` just
    those. That makes the model a DQBF.
    """

    def __init__(self) -> None:
        self._netlist = Netlist()
        self._prefix = Prefix()
        self._required: list[int] = []
        self._translated: Problem | None = None  # until the model changes

    def exists(self, *names: str, depends_on: Universals = None) -> tuple[Expression, ...]:
        """A variable of the existential player for each name."""
        needs = self._dependencies(depends_on)
        return tuple(self._declare(Declaration(name, False, dependencies=needs) for name in names))

    def forall(self, *names: str) -> tuple[Expression, ...]:
        """A variable of the universal player for each name."""
        return tuple(self._declare(Declaration(name, True) for name in names))

    @overload
    def exists_array(
        self, name: str, size: int, /, *, depends_on: Universals = None
    ) -> list[Expression]: ...
    @overload
    def exists_array(
        self, name: str, rows: int, columns: int, /, *, depends_on: Universals = None
    ) -> list[list[Expression]]: ...
    @overload
    def exists_array(self, name: str, /, *shape: int, depends_on: Universals = None) -> Any: ...
    def exists_array(self, name: str, /, *shape: int, depends_on: Universals = None) -> Any:
        """Nested lists of existential variables, called name[0][0] and so on."""
        needs = self._dependencies(depends_on)
        return self._declare([Declaration(name, False, shape, dependencies=needs)])[0]

    @overload
    def forall_array(self, name: str, size: int, /) -> list[Expression]: ...
    @overload
    def forall_array(self, name: str, rows: int, columns: int, /) -> list[list[Expression]]: ...
    @overload
    def forall_array(self, name: str, /, *shape: int) -> Any: ...
    def forall_array(self, name: str, /, *shape: int) -> Any:
        """Nested lists of universal variables."""
        return self._declare([Declaration(name, True, shape)])[0]

    def exists_bits(self, name: str, width: int, *, depends_on: Universals = None) -> BitVector:
        """An unsigned number that the existential player chooses. name[0] is its lowest bit."""
        needs = self._dependencies(depends_on)
        return BitVector(self._declare([Declaration(name, False, (width,), True, needs)])[0])

    def forall_bits(self, name: str, width: int) -> BitVector:
        """An unsigned number that the universal player chooses."""
        return BitVector(self._declare([Declaration(name, True, (width,), True)])[0])

    def require(self, *conditions: Operand | Iterable[Operand]) -> None:
        """Add these expressions, or those in these lists, to what the existential player wants."""
        self._required += [condition.code for condition in self._own(conditions)]
        self._translated = None

    def solve(
        self,
        options: Options | None = None,
        *,
        trace: Path | None = None,
        binary: bool = False,
        strategy: bool = False,
        strategy_proof: Path | None = None,
        prove_move: bool = False,
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        progress: Progress | None = None,
        interrupt: Event | None = None,
        log: Callable[[str], object] | None = None,
    ) -> ModelResult:
        """Decide the model as it stands. The arguments are those of `qsolve.solve`."""
        problem, blocks = self._problem(), self._prefix.blocks()
        found = solve(
            problem.formula,
            options,
            trace=trace,
            binary=binary,
            strategy=strategy,
            strategy_proof=strategy_proof,
            prove_move=prove_move,
            time_limit=time_limit,
            conflict_limit=conflict_limit,
            progress=progress,
            interrupt=interrupt,
            log=log,
        )
        single = self._by_name(found.witness)
        declared = [each for block in blocks for each in block] if problem.formula.is_dqbf else []
        first = [each for each in declared if single.keys() >= set(each.members())]
        values = values_of(first or blocks[0], single) if single else {}
        circuit = found.strategy
        plan = Strategy(circuit, problem, blocks, bool(found.answer)) if circuit else None
        details = found.engine, found.statistics, self._netlist, single
        return ModelResult(found.answer, values, found.reason, plan, *details)

    def enumerate(
        self,
        limit: int | None = None,
        options: Options | None = None,
        *,
        over: Iterable[str] | None = None,
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        progress: Progress | None = None,
    ) -> ModelEnumeration:
        """Up to `limit` winning values of the outermost block, or of the names `over` in it."""
        problem, blocks = self._problem(), self._prefix.blocks()
        if problem.formula.is_dqbf:
            raise ValueError("enumeration needs a QBF, and this model has explicit dependencies")
        outermost = {each.name: each for each in blocks[0]} if blocks else {}
        names = list(outermost if over is None else [over] if isinstance(over, str) else over)
        if strangers := [name for name in names if name not in outermost]:
            raise ValueError(f"{quoted(str(strangers[0]))} is not declared in the outermost block")
        shown = [outermost[name] for name in names]
        members = {member for each in shown for member in each.members()}
        numbers = [number for number, name in (problem.names or {}).items() if name in members]
        with Solver(problem.formula, options, proofs=False) as solver:
            found = solver.enumerate(
                limit,
                over=numbers,
                time_limit=time_limit,
                conflict_limit=conflict_limit,
                progress=progress,
            )
        assignments = [values_of(shown, self._by_name(move)) for move in found.assignments]
        return ModelEnumeration(assignments, found.complete, found.reason)

    def check(self, proof: Path, *, expect: bool | None = None) -> Verdict:
        """Check a trace or a saved strategy, as qcheck would against the saved model."""
        return check(self._problem(), proof, expect=expect)

    def formula(self) -> Formula:
        """Its clauses. The variables are numbered from 1 as declared, and the gates follow."""
        return self._problem().formula

    def save(self, path: Path) -> None:
        """Write it as .qcir or .dqcir, or its clauses as .qdimacs or .dqdimacs.

        A further ending such as .gz selects compression. A trace fits each of these files.
        """
        ending = ending_of(fspath(path))
        if ending not in CIRCUIT_ENDINGS + CLAUSE_ENDINGS:
            endings = ", ".join(CIRCUIT_ENDINGS + CLAUSE_ENDINGS)
            raise ValueError(f"{fspath(path)!r} must end in one of {endings}, to choose the format")
        with atomic_output(path) as stream:
            if ending in CIRCUIT_ENDINGS:
                export.write_circuit(self._statements(), stream)
            else:
                export.write_clauses(self._problem(), stream, dqdimacs=False)

    def __repr__(self) -> str:
        variables = len(self._netlist.names)
        return f"<Model: {variables} variables, {len(self._netlist.nodes) - variables - 1} gates>"

    def _declare(self, declarations: Iterable[Declaration]) -> list[Any]:
        declarations = list(declarations)
        self._prefix.add(declarations)
        self._translated = None
        netlist = self._netlist
        return [
            each.gather(Expression(netlist, netlist.variable(name)) for name in each.members())
            for each in declarations
        ]

    def _own(self, operands: Iterable[Operand | Iterable[Operand]]) -> list[Expression]:
        members = expressions(operands)
        if home_of(members) not in (self._netlist, NO_MODEL):
            raise ValueError(MIXED)
        return members

    def _dependencies(self, universals: Universals) -> tuple[str, ...] | None:
        if universals is None:
            return None
        names = []
        for each in self._own([universals] if isinstance(universals, Expression) else universals):
            name = self._netlist.names.get(each.code >> 1, "")
            if each.code & 1 or not self._prefix.is_universal.get(name):
                raise ValueError(f"depends_on takes universal variables, and not {each!r}")
            names.append(name)
        return tuple(dict.fromkeys(names))

    def _statements(self) -> Iterator[export.Statement]:
        output = self._netlist.conjunction(self._required)
        return export.statements(self._prefix, self._netlist, output)

    def _problem(self) -> Problem:
        self._translated = self._translated or export.as_problem(self._statements())
        return self._translated

    def _by_name(self, literals: list[int]) -> dict[str, bool]:
        names = self._problem().names or {}
        return {names[abs(literal)]: literal > 0 for literal in literals if abs(literal) in names}
