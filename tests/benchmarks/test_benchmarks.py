import os
import re
import subprocess
import sys

import pytest

from tests.benchmarks import NAMES
from tests.test_docs import ROOT


@pytest.mark.parametrize("name", NAMES)
def test_each_benchmark_runs_at_a_tiny_size(name):
    """A benchmark asserts that its rivals agree. Its times are not judged here."""
    # The command that runs them adds two processes, so it is tried with the quickest alone.
    direct = "-c", f"from tests.benchmarks.{name} import main; main()"
    output = subprocess.check_output(
        [sys.executable, *(("-m", "tests.benchmarks", name) if name == "paper" else direct)],
        cwd=ROOT,
        env=os.environ | {"GENCECH_TINY_BENCHMARKS": "1"},
        text=True,
    )
    assert re.search(r"\d (µs|ms|s)\b", output)
    assert f"`{name}`" in (ROOT / "docs" / "performance.md").read_text("utf-8")
