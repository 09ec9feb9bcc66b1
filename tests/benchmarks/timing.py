"""Time rivals side by side, so that a noisy machine slows them alike."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager

import numba
import numpy as np


def sized(full, tiny):
    """The tests ask for tiny sizes, to check in seconds that every benchmark still runs."""
    return tiny if os.environ.get("GENCECH_TINY_BENCHMARKS") else full


def timed(work):
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def race(*rivals, rounds=7):
    """The rivals take turns. Returns each one's median seconds, and each one's last result."""
    seconds, results = [], [None] * len(rivals)
    rounds = sized(rounds, 1)
    for _ in range(rounds):
        for number, rival in enumerate(rivals):
            results[number] = None
            spent, results[number] = timed(rival)
            seconds.append(spent)
    return np.median(np.reshape(seconds, (rounds, -1)), axis=0).tolist(), results


@contextmanager
def threads(count):
    usual, numba.config.NUMBA_NUM_THREADS = numba.config.NUMBA_NUM_THREADS, count
    try:
        yield
    finally:
        numba.config.NUMBA_NUM_THREADS = usual


def duration(seconds):
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size or unit == "µs":
            return f"{float(f'{seconds / size:.3g}'):g} {unit}"


def report(work, ours, theirs, *, faster=None, at_most=None, unit=duration):
    """One row. The goal is to be so many times `faster`, or to take `at_most` so many times."""
    ratio = ours / theirs if at_most is not None else theirs / ours
    goal = f"at least {faster:,}" if faster else f"at most {at_most}" if at_most else ""
    met = ratio <= at_most if at_most else ratio >= (faster or 0)
    verdict = f"{goal}: {'met' if met else 'MISSED'}" if goal else ""
    print(f"{work:<58}{unit(ours):>10}{unit(theirs):>10}{ratio:>10,.2f}  {verdict}", flush=True)


_IN_A_PROCESS = """
import re, time
def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
{setup}
before, started = peak(), time.perf_counter()
{work}
print(time.perf_counter() - started, peak() - before, peak())
"""


def in_a_process(setup, work):
    """The seconds that some code takes on Linux, the MiB that it adds, and the MiB in all."""
    code = _IN_A_PROCESS.format(setup=setup, work=work)
    *printed, last = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    print(*printed, sep="\n", end="\n" * bool(printed))
    return [float(word) for word in last.split()]


def mebibytes(size):
    return f"{size:,.0f} MiB"
