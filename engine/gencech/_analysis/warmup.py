"""Compile the kernels ahead of their first use.

Compiling holds the GIL, so it is done in two other processes, which fill Numba's cache.
`python -m gencech._analysis.warmup` does it for both dimensions.
"""

import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from gencech._jit import cache_marker
from gencech._scene.scene import Scene
from gencech._types import Floats, Progress, no_progress

_PARTS, _STEPS = 2, 6


def is_warm(dimension: int) -> bool:
    marker = cache_marker(f"{dimension}d")
    return marker is None or marker.exists()


def warm_up(dimension: int, progress: Progress = no_progress) -> None:
    """Whatever fails to compile here is compiled on first use instead."""
    if is_warm(dimension):
        return
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", __spec__.name, folder, str(dimension)]
        quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        workers = [subprocess.Popen([*command, str(part)], **quiet) for part in range(_PARTS)]
        try:
            while any(worker.poll() is None for worker in workers):
                progress(len(list(Path(folder).iterdir())) / (_PARTS * _STEPS))
                time.sleep(0.05)
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    marker = cache_marker(f"{dimension}d")
    if marker and not any(worker.returncode for worker in workers):
        with suppress(OSError):
            marker.touch()


def _exercise(dimension: int, part: int) -> Iterator[object]:
    """Run every kernel on balls around a hole, in `_STEPS` steps."""
    from gencech._analysis import holes, report, totals, tracker
    from gencech._complex import census, cliques
    from gencech._topology import rips

    yield None
    corners = np.indices((2,) * dimension).reshape(dimension, -1).T * 2.0
    ring = np.array([[20, 0, 0], [23, 0, 0], [20, 4, 0]])[:, :dimension]
    radii = [0.4 * dimension + 0.3] * len(corners) + [1, 2, 3]
    scene = Scene.of(np.vstack([corners, ring]), radii)
    index, ids = totals.index_scene(scene)
    yield totals.affordable(index, np.inf)
    if part == 0:
        follower = tracker.Tracker()
        yield follower.simplices(scene, no_progress)
        yield follower.simplices(scene.setting("radii", [0], 3.0), no_progress)
        yield rips.rips_betti(index)
    else:
        yield holes.find_holes(scene, index, ids, None, no_progress)
        yield census.take_census(index), cliques.rips_counts(index, np.inf)
        yield report.analyse(scene) if dimension == 3 else None
    yield _exercise_planning(index.balls * (1, 1, 0, 1)) if part else None


def _exercise_planning(balls: Floats) -> object:
    from gencech._planning import samples, survey

    field = survey.field_around(balls, 2)
    gaps = survey.find_gaps(balls, field, 1)
    survey.find_weak_spots(balls, gaps)
    survey.worst_point(balls, field, gaps)
    return samples.Grid(field, 10).summed(balls)


if __name__ == "__main__":
    if len(sys.argv) == 1:
        warm_up(2)
        warm_up(3)
    else:
        for step, _ in enumerate(_exercise(int(sys.argv[2]), int(sys.argv[3]))):
            Path(sys.argv[1], f"{sys.argv[3]}-{step}").touch()
