"""The compiled construction against the same algorithm in plain Python.

Run with `python -m tests.benchmarks.construction`.
"""

import time

import numpy as np

import gencech
from tests import layouts, oracle
from tests.benchmarks import plain


def timed(work):
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def main():
    centers, radii = layouts.scattered(np.random.default_rng(0), 10_000, density=1.55)
    disks = [tuple(disk) for disk in np.column_stack([centers, radii]).tolist()]
    gencech.cech_complex(centers, radii)
    slow, fast = [], []
    for _ in range(5):
        seconds, levels = timed(lambda: plain.cech(disks))
        slow.append(seconds)
        seconds, complex_ = timed(lambda: gencech.cech_complex(centers, radii))
        fast.append(seconds)
    assert oracle.listed(complex_) == {simplex for level in levels for simplex in level}
    python, compiled = np.median(slow), np.median(fast)
    print(f"10,000 disks, {sum(complex_.counts()):,} simplices with witnesses, answers equal")
    print(
        f"plain Python {python:.2f} s, compiled {compiled * 1e3:.1f} ms: {python / compiled:.0f}x"
    )

    live = gencech.LiveComplex(centers, radii)
    live.update(0, centers[0])
    edits = [timed(lambda i=i: live.update(i, centers[i] + 0.1))[0] for i in range(300)]
    edit = np.median(edits)
    print(
        f"one LiveComplex.update {edit * 1e3:.2f} ms: {compiled / edit:.0f}x faster than a rebuild"
    )


if __name__ == "__main__":
    main()
