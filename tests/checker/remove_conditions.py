"""Removes each condition from the checker in turn, and confirms that a test fails.

    python -m tests.checker.remove_conditions [FILE OR NUMBER...]

A copy of the checker is built once, with a switch on every `if` that raises, and on the parts of
conditions that are listed below. It takes some minutes, and is no part of the test suite.
"""

import ast
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TESTS = [
    "tests/checker/test_rules.py",
    "tests/checker/test_rewrites.py",
    "tests/checker/test_negation.py",
    "tests/checker/test_dependency_sets.py",
    "tests/formats/test_trace_reader.py",
]

# By module: an expression, and the value that takes it out of force.
PARTS = {
    "checker/qcheck/rules/replay.py": {},
    "checker/qcheck/rules/proof.py": {},
    "formats/qformats/trace_scanner.py": {},
    "checker/qcheck/rules/input_clauses.py": {
        "not formula.tautology[clause]": "True",
        "not self.sought[self.formula.literals[position]]": "False",
        "self.formula.starts[clause + 1] - self.formula.starts[clause] == size": "True",
    },
    "checker/qcheck/rules/initial_cubes.py": {
        "literal >> 1 != blocking >> 1": "True",
        "self.level(literal) <= self.level(blocking)": "True",
        "self.in_clause[literal ^ 1]": "True",
        "self.assumed[item.literal ^ 1]": "False",
        "self.level(literal) <= bound": "self.level(literal) < bound",
        "max(depth, self.level(item.literal))": "self.level(item.literal)",
        "max(universal_level, self.level(item.literal))": "self.level(item.literal)",
        "self.level(item.literal) <= universal_level": "self.level(item.literal) < universal_level",
        "self.assumed[self.hint[clause]]": "self.hint[clause] != 0",
    },
    "checker/qcheck/rules/resolution.py": {
        "self.level(literal) > self.level(pivot)": "True",
        "self.level(literal) <= self.premise_depth": "not self.is_universal(literal)",
        "not self.existentials[self.levels[0]]": "True",
        "self.cubes": "False",
    },
    "checker/qcheck/rules/phases.py": {
        "left == right": "running_is_merged",
        "pivot & 1": "True",
    },
    "checker/qcheck/rules/rewriting.py": {
        "not is_universal(self.matrix, clause[0])": "True",
        "aim is not True": "False",
        "aim is not False": "False",
        "self.matrix.is_reducible(clause, literal)": "True",
        "first.levels[index] != second.levels[twin]": "False",
        "first.universal[index] != second.universal[twin]": "False",
        "not twin": "False",
        "reach[known] > leading_count(theirs, twin)": "False",
        "_has_empty_clause(given)": "True",
        "_has_empty_clause(outcome)": "True",
    },
    "checker/qcheck/rules/redundancy.py": {
        "literal != left_out": "True",
        "literal != pivot ^ 1": "True",
        "is_outer(self.matrix, literal, pivot)": "True",
        "not self.matrix.variables.is_dqbf": "True",
        "not is_present(matrix, hint)": "hint >= matrix.clauses.size()",
        "is_universal(matrix, literal)": "True",
        "level_of(matrix, literal) > depth": "level_of(matrix, literal) >= depth",
        "open_literals > 1": "False",
        "level_of(matrix, unit) > outermost_reduced": "False",
        "outcome == BAD_HINT": "False",
        "not pivot": "False",
        "self.follow_hints(at + 1, depth) == CONFLICT": "True",
        "self.rewrite.hints[at] != -partner": "False",
    },
    "checker/qcheck/rules/extended_reduction.py": {
        "self.universal != universal": "self.universal == 0",
        "self.entry[clause] == _ALL_EXITS_TAKEN": "self.entry[clause] != 0",
    },
    "checker/qcheck/rules/responses.py": {
        "not self.is_innermost(literal)": "False",
        "max(self.last_universal_level, formula.levels[index])": "1",
        "self.formula.universal[literal >> 1]": "False",
        "self.formula.index_of(name)": "False",
        "self.duties.index_of(name)": "False",
        "step.kind == GENERALIZED": "False",
        "not same_order": "False",
        "not self.guarded[clause]": "False",
        "formula.literals[at] != owner": "True",
        "not clashes": "False",
        "failure != _FALSE": "False",
    },
    "checker/qcheck/rules/negation.py": {
        "name < 0": "False",
        "not level_of(self.matrix, gate)": "False",
        "is_universal(self.matrix, gate)": "False",
        "self.ranks[literal >> 1] > self.ranks[owner >> 1]": "self.ranks[literal >> 1] != 0",
        "literal != owner": "True",
        "self.marked[literal ^ 1]": "True",
        "max(1, self.input_level(gate))": "1",
    },
    "checker/qcheck/rules/matrix.py": {
        "self.has_dependency(pivot, literal)": "True",
        "includes(self.sets, pivot >> 1, literal >> 1)": "True",
        "not self.sees_all_of(2 * index, 2 * previous)": "False",
        "not has_dependency(self.sets, index, universal)": "True",
    },
    "checker/qcheck/rules/independence.py": {
        "twin != 0": "True",
        "twin >> 1 != universal >> 1": "True",
        "depends_on(self.matrix, twin, universal)": "False",
        "literal ^ sign": "literal",
        "self.from_literal.is_exit[literal]": "False",
        "self.from_literal.is_exit[literal ^ 1]": "False",
        "is_present(matrix, second)": "True",
        "size_of(matrix, first) != 2": "False",
        "size_of(matrix, second) != 2": "False",
        "matrix.holds(second, left ^ 1)": "True",
        "matrix.holds(second, right ^ 1)": "True",
        "left >> 1 == literal >> 1": "True",
        "right >> 1 == literal >> 1": "True",
    },
    "formats/qformats/trace_reader.py": {},
}


class Switches(ast.NodeTransformer):
    def __init__(self, path, conditions):
        self.path, self.conditions = path, conditions
        self.unseen = set(PARTS[path])

    def visit(self, node):
        is_read = isinstance(node, ast.expr) and not isinstance(getattr(node, "ctx", 0), ast.Store)
        text = ast.unparse(node.test if isinstance(node, ast.If) else node)
        node = self.generic_visit(node)
        raises = isinstance(node, ast.If) and isinstance(node.body[-1], ast.Raise)
        if raises and "MAX_CLAUSES" not in text:  # no test can hold two billion clauses
            node.test = self.switched(node.test, f"if {text}", "False")
        elif is_read and text in PARTS[self.path]:
            self.unseen.discard(text)
            return self.switched(node, text, PARTS[self.path][text])
        return node

    def switched(self, node, text, value):
        self.conditions.append(f"{Path(self.path).name}:{node.lineno}: {text}")
        source = f"({value}) if _REMOVED == {len(self.conditions)} else ({ast.unparse(node)})"
        return ast.copy_location(ast.parse(source, mode="eval").body, node)


def build(folder):
    """Returns the conditions, which the variable REMOVED numbers from 1."""
    ignored = shutil.ignore_patterns("*.so", "__pycache__")
    for name in ("formats", "checker", "tests", "benchmarks"):
        shutil.copytree(ROOT / name, folder / name, ignore=ignored)
    for name in ("setup.py", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    (folder / "solver").mkdir()
    conditions = []
    for path in PARTS:
        switches = Switches(path, conditions)
        tree = switches.visit(ast.parse((folder / path).read_text()))
        assert not switches.unseen, f"{path} no longer has {switches.unseen}"
        setting = '\n_REMOVED = int(__import__("os").environ["REMOVED"])\n'
        (folder / path).write_text(ast.unparse(tree) + setting)
    command = [sys.executable, "setup.py", "-q", "build_ext", "--inplace"]
    subprocess.run(command, cwd=folder, env={**os.environ, "QSOLVE_CHECKED": "1"}, check=True)
    return conditions


def tests_pass(folder, number):
    environment = {**os.environ, "PYTHONPATH": "formats:checker", "REMOVED": str(number)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, "-m", "pytest", "-qx", "--tb=no", "-m", "not hypothesis", *TESTS]
    try:
        run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, timeout=120)
    except subprocess.TimeoutExpired:
        return False
    return run.returncode == 0


def main(chosen):
    with tempfile.TemporaryDirectory() as scratch:
        conditions = build(Path(scratch))
        assert tests_pass(scratch, 0), "the tests fail with nothing removed"
        missed = 0
        for number, condition in enumerate(conditions, 1):
            if chosen and not {str(number), condition.split(":")[0]} & chosen:
                continue
            unnoticed = tests_pass(scratch, number)
            missed += unnoticed
            print(number, "UNNOTICED" if unnoticed else "noticed", condition, flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(set(sys.argv[1:])))
