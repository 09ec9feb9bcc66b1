"""Solve one set cover with HiGHS. `solver` runs this file as a script, in a process of its own."""

import math
import sys
import time
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import milp


def _solve(folder: Path, deadline: float) -> None:
    matrix = sparse.load_npz(folder / "matrix.npz")
    ones = np.ones(matrix.shape[1])
    result = milp(
        ones,
        integrality=ones,
        bounds=(0, 1),
        constraints=(matrix, np.load(folder / "needs.npy"), np.inf),
        options={"time_limit": max(deadline - time.time(), 0.5), "mip_rel_gap": 0},
    )
    bound = math.ceil(max(result.mip_dual_bound or 0, 0) - 1e-6)
    np.savez(
        folder / "answer.npz", chosen=(ones if result.x is None else result.x) > 0.5, bound=bound
    )


if __name__ == "__main__":
    _solve(Path(sys.argv[1]), float(sys.argv[2]))
