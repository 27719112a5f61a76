"""The bounds-checked build asserts the invariants, and the normal one does not even load them."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.bounds

CHECKED = os.environ.get("QSOLVE_CHECKED") == "1"
CHECKS = [
    ("qsolve.engines.qcdcl.invariants", "check_search"),
    ("qsolve.preprocessing.store.invariants", "check_store"),
]
# The search has to make a decision here, since no literal is unit, pure or blocked.
SOLVE = """
import qsolve
text = "p cnf 2 4\\ne 1 2 0\\n1 2 0\\n1 -2 0\\n-1 2 0\\n-1 -2 0\\n"
qsolve.solve(qsolve.loads(text), qsolve.Options(engines="qcdcl", qu=False))
qsolve.preprocess(qsolve.loads(text))
"""


def run(program: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)


@pytest.mark.parametrize(("module", "function"), CHECKS)
def test_a_failing_check_stops_only_the_checked_build(module: str, function: str) -> None:
    sabotage = f"""
import {module}
def fail(*arguments):
    raise AssertionError("broken")
{module}.{function} = fail
"""
    outcome = run(sabotage + SOLVE)
    expected = (1, ["AssertionError: broken"]) if CHECKED else (0, [])
    assert (outcome.returncode, outcome.stderr.splitlines()[-1:]) == expected


def test_only_the_checked_build_loads_the_checks() -> None:
    loaded = set(run(SOLVE + "import sys; print(*sys.modules)").stdout.split())
    assert "qsolve.engines.qcdcl.engine" in loaded
    assert [module in loaded for module, _ in CHECKS] == [CHECKED] * len(CHECKS)
