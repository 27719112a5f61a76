import pytest

from tests.verified.second_verdict import VERIFIED


@pytest.fixture(autouse=True)
def _is_built(request):
    if not VERIFIED.exists():
        assert not request.config.pluginmanager.has_plugin("tests.verified.second_verdict")
        pytest.skip("scripts/prove has not been run")
