import re
import subprocess
import sys
from importlib import import_module

import pytest

from tests.benchmarks import NAMES
from tests.test_docs import ROOT


@pytest.mark.parametrize("name", NAMES)
def test_each_benchmark_runs_at_a_tiny_size(name, monkeypatch, capfd):
    """A benchmark asserts that its rivals agree. Its times are not judged here."""
    monkeypatch.setenv("GENCECH_TINY_BENCHMARKS", "1")
    monkeypatch.chdir(ROOT)
    if name == "paper":  # The command starts three processes, so it is tried with the quickest.
        subprocess.check_call([sys.executable, "-m", "tests.benchmarks", name])
    else:
        import_module(f"tests.benchmarks.{name}").main()
    assert re.search(r"\d (µs|ms|s)\b", capfd.readouterr().out)
    assert f"`{name}`" in (ROOT / "docs" / "performance.md").read_text("utf-8")
