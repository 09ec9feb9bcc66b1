"""Solve one program with HiGHS. `solver` runs this file as a script, in a process of its own."""

import os
import shutil
import signal
import sys
import threading
import time
from pathlib import Path

import highspy  # SciPy has HiGHS too, but takes four times as long to import.
import numpy as np


def _end_with_the_parent(folder: Path) -> None:
    """Standard input is a pipe from the parent, which closes however the parent ends."""
    os.read(sys.stdin.fileno(), 1)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


def _solve(folder: Path, deadline: float) -> None:
    given, program = dict(np.load(folder / "program.npz")), highspy.HighsLp()
    program.num_row_, program.num_col_ = len(given["low"]), len(given["objective"])
    program.col_cost_ = given["objective"]
    program.col_lower_, program.col_upper_ = np.zeros(program.num_col_), given["upper"]
    program.row_lower_, program.row_upper_ = given["low"], given["high"]
    program.integrality_ = [highspy.HighsVarType(int(whole)) for whole in given["whole"]]
    matrix = program.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_, matrix.index_, matrix.value_ = given["indptr"], given["indices"], given["data"]

    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("time_limit", max(deadline - time.time(), 0.5))
    solver.passModel(program)
    solver.run()
    chosen, bound = np.zeros(program.num_col_, bool), np.nan
    if (solution := solver.getSolution()).value_valid:
        chosen = np.array(solution.col_value) > 0.5
        bound = solver.getInfo().mip_dual_bound * given["scale"]
    np.savez(folder / "answer.npz", chosen=chosen, bound=bound)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent gets Ctrl+C too, and ends this.
    threading.Thread(target=_end_with_the_parent, args=[Path(sys.argv[1])], daemon=True).start()
    _solve(Path(sys.argv[1]), float(sys.argv[2]))
