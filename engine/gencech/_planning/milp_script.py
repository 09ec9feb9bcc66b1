"""Solve one program with HiGHS. `solver` runs this file as a script, in a process of its own."""

import sys
import time
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import milp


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
    bound = getattr(result, "mip_dual_bound", None)
    np.savez(
        folder / "answer.npz",
        chosen=(0 * given["whole"] if result.x is None else result.x) > 0.5,
        bound=np.nan if bound is None or result.x is None else bound * given["scale"],
    )


if __name__ == "__main__":
    _solve(Path(sys.argv[1]), float(sys.argv[2]))
