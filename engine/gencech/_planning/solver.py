"""Set cover by `scipy.optimize.milp`, in a process of its own so that it can be cancelled."""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from gencech._base import Bools, Ints, Progress
from gencech._lazy import scipy
from gencech._planning.cover_search import CoverSearch

# The solver looks at its clock only now and then, and must start up first.
_GRACE = 3.0
_SCRIPT = Path(__file__).with_name("milp_script.py")
_MOST_ENTRIES = 400_000


def smallest_cover(
    matrix: Any, needs: Ints, seconds: float, progress: Progress
) -> tuple[Bools, int]:
    """Return few columns that give each row its need, and a number that no choice can go below."""
    matrix = scipy.sparse.csr_array(matrix, dtype=np.int64)
    chosen = np.zeros(matrix.shape[1], bool)
    chosen[matrix[np.flatnonzero(np.diff(matrix.indptr) <= needs)].indices] = True
    needs, forced = needs - matrix @ chosen, int(chosen.sum())
    rest = matrix[np.flatnonzero(needs > 0)]
    free = np.flatnonzero((np.bincount(rest.indices, minlength=len(chosen)) > 0) & ~chosen)
    if not len(free):
        return chosen, forced
    rest, needs = rest[:, free], needs[needs > 0]
    search, bound = CoverSearch(rest, needs), int(needs.max())
    search.start(progress)
    best = search.best
    if best.sum() > bound and seconds > 0:
        solved, solver_bound = _solve_apart(rest, needs, seconds, search, progress)
        bound = max(bound, solver_bound)
        # The solver's own answer comes first: unlike the search's, it does not depend on time.
        options = ([solved] if (rest @ solved >= needs).all() else []) + [search.best]
        best = min(options, key=np.count_nonzero)
    chosen[free[best]] = True
    return chosen, forced + bound


def _solve_apart(
    matrix: Any, needs: Ints, seconds: float, search: CoverSearch, progress: Progress
) -> tuple[Bools, int]:
    """Run the exact solver in another process, while the local search goes on here."""
    # Fewer rows still give a true bound, and the short ones ask most.
    sizes = np.diff(matrix.indptr)
    rows = np.argsort(sizes, kind="stable")
    rows = rows[sizes[rows].cumsum() <= _MOST_ENTRIES]
    with TemporaryDirectory() as name:
        folder, started = Path(name), time.monotonic()
        scipy.sparse.save_npz(folder / "matrix.npz", matrix[rows], compressed=False)
        np.save(folder / "needs.npy", needs[rows])
        deadline = str(time.time() + seconds)
        quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout"), subprocess.DEVNULL)
        solver = subprocess.Popen([sys.executable, "-P", _SCRIPT, name, deadline], **quiet)
        try:
            while (spent := time.monotonic() - started) < seconds + _GRACE:
                if solver.poll() is not None and (len(rows) == len(sizes) or spent > seconds):
                    break
                progress(min(spent / seconds, 1.0))
                search.step()
        finally:
            solver.kill()
            solver.wait()
        if solver.returncode:
            return search.best, 0
        with np.load(folder / "answer.npz") as answer:
            return answer["chosen"], int(answer["bound"])
