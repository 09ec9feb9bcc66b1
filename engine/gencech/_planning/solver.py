"""Set cover by `scipy.optimize.milp`, in a process of its own so that it can be cancelled."""

import math
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from scipy import sparse

from gencech._types import Bools, Ints, Progress

# The solver looks at its clock only now and then, and must start up first.
_GRACE = 4.0


def smallest_cover(
    matrix: Any, needs: Ints, seconds: float, progress: Progress
) -> tuple[Bools, int]:
    """Few columns that give each row its need, and a number that no choice can go below."""
    matrix = sparse.csr_array(matrix, dtype=np.int64)
    chosen = np.zeros(matrix.shape[1], bool)
    chosen[matrix[np.flatnonzero(np.diff(matrix.indptr) <= needs)].indices] = True
    needs, forced = needs - matrix @ chosen, int(chosen.sum())
    rest = matrix[np.flatnonzero(needs > 0)]
    free = np.setdiff1d(rest.indices, np.flatnonzero(chosen))
    if not len(free):
        return chosen, forced
    rest, needs = rest[:, free], needs[needs > 0]
    best, bound = _greedy(rest, needs, progress), int(needs.max())
    if best.sum() > bound and (solved := _solve_apart(rest, needs, seconds, progress)):
        bound = max(bound, solved[1])
        if (rest @ solved[0] >= needs).all() and solved[0].sum() < best.sum():
            best = _pruned(rest, needs, solved[0])
    chosen[free[best]] = True
    return chosen, forced + bound


def _greedy(matrix: Any, needs: Ints, progress: Progress) -> Bools:
    columns, lacking = matrix.tocsc(), needs.copy()
    gains, chosen = np.diff(columns.indptr), np.zeros(matrix.shape[1], bool)
    while gains[best := gains.argmax()] > 0:
        progress(0.0)
        rows = columns.indices[columns.indptr[best] : columns.indptr[best + 1]]
        lacking[rows] -= 1
        np.subtract.at(gains, matrix[rows[lacking[rows] == 0]].indices, 1)
        chosen[best], gains[best] = True, 0
    return _pruned(matrix, needs, chosen)


def _pruned(matrix: Any, needs: Ints, chosen: Bools) -> Bools:
    columns, spare, chosen = matrix.tocsc(), matrix @ chosen - needs, chosen.copy()
    for column in np.flatnonzero(chosen):
        rows = columns.indices[columns.indptr[column] : columns.indptr[column + 1]]
        if (spare[rows] > 0).all():
            spare[rows] -= 1
            chosen[column] = False
    return chosen


def _solve_apart(
    matrix: Any, needs: Ints, seconds: float, progress: Progress
) -> tuple[Bools, int] | None:
    with TemporaryDirectory() as name:
        folder, started = Path(name), time.monotonic()
        sparse.save_npz(folder / "matrix.npz", matrix, compressed=False)
        np.save(folder / "needs.npy", needs)
        quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout"), subprocess.DEVNULL)
        solver = subprocess.Popen([sys.executable, "-m", __name__, name, str(seconds)], **quiet)
        try:
            while solver.poll() is None and time.monotonic() - started < seconds + _GRACE:
                progress(min((time.monotonic() - started) / (seconds + 1), 1.0))
                time.sleep(0.03)
        finally:
            solver.kill()
            solver.wait()
        if solver.returncode:
            return None
        with np.load(folder / "answer.npz") as answer:
            return answer["chosen"], int(answer["bound"])


def _solve(folder: Path, seconds: float) -> None:
    from scipy.optimize import milp

    matrix = sparse.load_npz(folder / "matrix.npz")
    ones = np.ones(matrix.shape[1])
    result = milp(
        ones,
        integrality=ones,
        bounds=(0, 1),
        constraints=(matrix, np.load(folder / "needs.npy"), np.inf),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    bound = math.ceil(max(result.mip_dual_bound or 0, 0) - 1e-6)
    np.savez(
        folder / "answer.npz", chosen=(ones if result.x is None else result.x) > 0.5, bound=bound
    )


if __name__ == "__main__":
    _solve(Path(sys.argv[1]), float(sys.argv[2]))
