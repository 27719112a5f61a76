import pytest

from qsolve.parallel import tree
from tests.solver.conftest import proof, write

__all__ = ["proof", "write"]


@pytest.fixture
def impatient(monkeypatch):
    """Parts get no ticks, so each is split again until simplifying decides it."""
    monkeypatch.setattr(tree, "FIRST_TICKS", 0)
