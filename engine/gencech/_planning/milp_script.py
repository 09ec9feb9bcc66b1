"""Solve one program with HiGHS. `solver` runs this file as a script, in a process of its own."""

import os
import shutil
import signal
import sys
import threading
import time
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import milp


def _end_with_the_parent(folder: Path) -> None:
    """Standard input is a pipe from the parent, which closes however the parent ends."""
    os.read(sys.stdin.fileno(), 1)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


def _solve(folder: Path, deadline: float) -> None:
    given = dict(np.load(folder / "program.npz"))
    entries = given["data"], given["indices"], given["indptr"]
    matrix = sparse.csr_array(entries, (len(given["low"]), len(given["objective"])))
    result = milp(
        given["objective"],
        integrality=given["whole"],
        bounds=(0, given["upper"]),
        constraints=(matrix, given["low"], given["high"]),
        options={"time_limit": max(deadline - time.time(), 0.5), "mip_rel_gap": 0},
    )
    chosen, bound = np.zeros(len(given["whole"]), bool), np.nan
    if result.x is not None:
        chosen = result.x > 0.5
        if getattr(result, "mip_dual_bound", None) is not None:
            bound = result.mip_dual_bound * given["scale"]
    np.savez(folder / "answer.npz", chosen=chosen, bound=bound)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent gets Ctrl+C too, and ends this.
    threading.Thread(target=_end_with_the_parent, args=[Path(sys.argv[1])], daemon=True).start()
    _solve(Path(sys.argv[1]), float(sys.argv[2]))
