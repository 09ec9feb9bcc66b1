"""Solve a cover: a local search here, and HiGHS in a process of its own, which can be stopped."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Bools, Progress
from gencech._planning.bounds import relaxed_bound, rounded_down
from gencech._planning.cover import Cover
from gencech._planning.cover_search import CoverSearch
from gencech._planning.program import as_program
from gencech._planning.relays import connected, is_connected, pruned

# The solver looks at its clock only now and then, and must start up first.
_GRACE = 3.0
_SCRIPT = Path(__file__).with_name("milp_script.py")
# In steps of the search's inner loop, of which it takes about a billion a second.
QUICK_WORK = 1e8


class Solution(NamedTuple):
    chosen: Bools
    bound: float  # The most weight within the budget, or else the least cost, of any choice.


def searched(
    cover: Cover, work: float, progress: Progress, start: Bools | None = None, enough: float = 0.0
) -> Bools:
    """Return a good choice for a reduced cover. It is the same every time."""
    search = CoverSearch(cover, start, enough)
    search.run(min(work, 3000 * cover.matrix.nnz), progress)
    return _finished(cover, search.best, progress)


def solve(cover: Cover, seconds: float, progress: Progress, start: Bools | None = None) -> Solution:
    """Search a reduced cover until its best choice is proven, or the time is up."""
    started, is_budget = time.monotonic(), cover.budget is not None

    def waiting(_: float) -> None:
        progress(min((time.monotonic() - started) / seconds, 1.0) if seconds else 0.0)

    def rank(chosen: Bools) -> tuple[float, ...]:
        return not is_connected(cover.network, chosen), *cover.rank(chosen)

    def is_proven(chosen: Bools) -> bool:
        is_best = (
            cover.weight(chosen) >= bound * (1 - 1e-9) if is_budget else cover.cost(chosen) <= bound
        )
        return is_best and not any(rank(chosen)[:2])

    def tightened(value: float) -> float:
        if not is_budget:
            return max(bound, -rounded_down(-value, cover.step))
        is_whole = not (cover.weights % 1).any()
        return min(bound, rounded_down(value + 1e-4, 1) if is_whole else value)

    bound = float(cover.weights.sum()) if is_budget else 0.0
    search = CoverSearch(cover, start)
    with _solver(as_program(cover) if seconds > 0 and len(cover.costs) else None, seconds) as poll:
        search.run(min(QUICK_WORK, 300 * cover.matrix.nnz), waiting)
        options = [_finished(cover, search.best, waiting), *([] if start is None else [start])]
        if len(cover.needs):
            bound = tightened(
                relaxed_bound(cover, search.best, 3e8 + 1e8 * min(seconds, 30), waiting)
            )
        answer: Any = None
        is_over, known = False, search.best
        while seconds > 0 and not is_proven(min(options, key=rank)):
            if (solution := poll() if answer is None else None) is not None:
                answer = solution
                bound = tightened(answer["bound"]) if np.isfinite(answer["bound"]) else bound
                # The solver's answer comes first: unlike the search's, it never varies with time.
                if len(solved := answer["chosen"][: len(cover.costs)]):
                    options.insert(0, _finished(cover, solved, waiting))
            elif time.monotonic() - started > seconds + _GRACE * (answer is None):
                break
            elif is_over := is_over or search.run(QUICK_WORK / 5, waiting):
                waiting(0.0)
                time.sleep(0.02)
                if answer is not None:
                    break
            if not np.array_equal(known, known := search.best):
                options = [min([*options, _finished(cover, known, waiting)], key=rank)]
    return Solution(min(options, key=rank), bound)


def smallest_cover(cover: Cover, seconds: float, progress: Progress) -> Solution:
    """As `solve`, for a plain cover. The columns that some row cannot do without are set aside."""
    if cover.network is not None:
        return solve(cover.reduced(), seconds, progress, np.ones(len(cover.costs), bool))
    chosen = np.zeros(len(cover.costs), bool)
    chosen[cover.matrix[np.flatnonzero(np.diff(cover.matrix.indptr) <= cover.needs)].indices] = True
    rest = replace(cover, needs=cover.needs - cover.matrix @ chosen.astype(np.int32)).reduced(
        ~chosen
    )
    found, bound = solve(rest, seconds if len(rest.needs) else 0, progress)
    return Solution(chosen | found, chosen.sum() + bound)


def _finished(cover: Cover, chosen: Bools, progress: Progress) -> Bools:
    return (pruned if cover.network is None else connected)(cover, chosen, progress)


@contextmanager
def _solver(program: dict[str, Any] | None, seconds: float) -> Iterator[Callable[[], Any]]:
    """Start the exact solver. Yield a function that returns its answer, or None while it works."""
    nothing = {"chosen": np.zeros(0, bool), "bound": np.nan}
    if program is None:
        yield lambda: nothing
        return
    with TemporaryDirectory() as name:
        folder, deadline = Path(name), str(time.time() + seconds)
        np.savez(folder / "program.npz", **program)
        quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout"), subprocess.DEVNULL)
        solver = subprocess.Popen([sys.executable, "-P", _SCRIPT, name, deadline], **quiet)

        def poll() -> Any:
            if solver.poll() is None or solver.returncode:
                return None if solver.returncode is None else nothing
            with np.load(folder / "answer.npz") as answer:
                return {"chosen": answer["chosen"], "bound": float(answer["bound"])}

        try:
            yield poll
        finally:
            solver.kill()
            solver.wait()
