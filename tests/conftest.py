import gc
import os
from pathlib import Path

import pytest

from gencech._cli import collect_seldom
from gencech._runtime.warmup import warm_up


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart():
    """Compile once, before the processes that share out the tests start."""
    # Those keep every core busy, so idle threads of BLAS would only spin at their cost.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    warm_up(2)
    warm_up(3)


def pytest_collection_finish():
    """Spare the garbage collector from scanning every library again and again."""
    collect_seldom()
    gc.freeze()


@pytest.fixture
def mote_locs():
    path = Path(__file__).parents[2] / "shared" / "data" / "mote_locs.txt"
    if not path.exists():
        pytest.skip("the Intel Lab Data sensor positions are not beside the checkout")
    return path
