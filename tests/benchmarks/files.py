"""Time and memory of `gencech convert` on 100,000 and 1,000,000 rows."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from tests.benchmarks.timing import sized

# Each conversion has a process of its own, so that its peak memory is its own.
MEASURED = """
import re, sys, time
from gencech._cli import commands
from gencech._cli.main import main
def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
before, started = peak(), time.perf_counter()
assert main(["convert", *sys.argv[1:]]) == 0
print(time.perf_counter() - started, peak() - before)
"""


def convert(source, target):
    output = subprocess.check_output([sys.executable, "-c", MEASURED, source, target], text=True)
    return np.array(output.splitlines()[-1].split(), float)


def main():
    with TemporaryDirectory() as name:
        folder, results = Path(name), {}
        for rows in sized((100_000, 1_000_000), (10, 100)):
            table = np.column_stack(
                [range(rows), np.random.default_rng(0).uniform(0, 1, (rows, 3))]
            )
            np.savetxt(folder / "a.csv", table, "%d,%.6f,%.6f,%.3f", header="id,x,y,r", comments="")
            np.save(folder / "a.npy", table)
            for pair in (("a.csv", "a.json"), ("a.json", "b.csv"), ("a.npy", "b.json")):
                results.setdefault(pair, []).append(convert(*(folder / each for each in pair)))
    for (source, target), (small, large) in results.items():
        seconds, memory = large / small
        print(
            f"{source} to {target}: {large[0]:.1f} s and {large[1]:.0f} MiB for a million, "
            f"{seconds:.1f} and {memory:.1f} times those for 100,000"
        )
