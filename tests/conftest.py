from pathlib import Path

import pytest

from gencech._runtime.warmup import warm_up


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart():
    """Compile once, before the processes that share out the tests start."""
    warm_up(2)
    warm_up(3)


@pytest.fixture
def mote_locs():
    path = Path(__file__).parents[2] / "shared" / "data" / "mote_locs.txt"
    if not path.exists():
        pytest.skip("the Intel Lab Data sensor positions are not beside the checkout")
    return path
