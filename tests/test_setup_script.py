import os
import subprocess
import sys
from pathlib import Path

import pytest

SETUP = Path(__file__).resolve().parents[1] / "scripts" / "setup"


@pytest.mark.parametrize(
    ("variable", "message"),
    [("PYTHON", "Python 3.11 or newer is missing"), ("CXX", "compiler no-such-tool is missing")],
)
def test_a_missing_tool_is_named(variable, message):
    environment = {**os.environ, "PYTHON": sys.executable, variable: "no-such-tool"}
    done = subprocess.run([SETUP], env=environment, capture_output=True, text=True)
    assert done.returncode == 1
    assert message in done.stderr
    assert "apt-get install" in done.stderr
