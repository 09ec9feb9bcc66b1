"""Solve a cover: a local search here, and HiGHS in a process of its own, which can be stopped."""

import math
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

# HiGHS looks at its clock only now and then, and must start up first.
_GRACE = 2.0
_SCRIPT = Path(__file__).with_name("milp_script.py")
# In steps of the search's inner loop, of which it takes about a billion a second.
QUICK_WORK = 1e8
# By then the search of a tiny cover has long seen all that it will, and only holds HiGHS up.
_MOST_WORK_AN_ENTRY = 1e6


class Solution(NamedTuple):
    chosen: Bools
    bound: float  # The most weight within the budget, or else the least cost, of any choice.


_NO_SOLUTION = Solution(np.zeros(0, bool), np.nan)


def searched(
    cover: Cover, work: float, progress: Progress, start: Bools | None = None, enough: float = 0.0
) -> Bools:
    """Return a good choice for a reduced cover. It is the same every time."""
    search = CoverSearch(cover, start, enough)
    search.run(min(work, 3000 * cover.matrix.nnz), progress)
    return _finished(cover, search.best, progress)


def solve(cover: Cover, seconds: float, progress: Progress, start: Bools | None = None) -> Solution:
    """Search a reduced cover until its best choice is proven, or the time is up."""
    started = time.monotonic()

    def waiting(_: float) -> None:
        progress(min((time.monotonic() - started) / seconds, 1.0) if seconds else 0.0)

    deadline = started + seconds if seconds else math.inf
    search = CoverSearch(cover, start)
    program = as_program(cover) if seconds > 0 and len(cover.costs) else None
    with _highs(program, seconds) as poll:
        search.run(min(QUICK_WORK, 300 * cover.matrix.nnz), waiting)
        known = search.best
        best = _Best(cover, _finished(cover, known, waiting), start)
        is_solving = is_searching = True

        def take_any_answer() -> None:
            nonlocal is_solving
            if is_solving and (solution := poll()) is not None:
                is_solving = False
                best.tighten(solution.bound)
                if len(solved := solution.chosen[: len(cover.costs)]):
                    # Unlike the later choices of the search, this one never varies with time.
                    best.offer(_finished(cover, solved, waiting), wins_ties=True)

        def is_over() -> bool:
            take_any_answer()
            return best.is_proven or time.monotonic() > deadline

        if len(cover.needs):
            work = 3e8 + 1e8 * min(seconds, 30)
            best.tighten(relaxed_bound(cover, known, work, waiting, is_over))
        work_left = _MOST_WORK_AN_ENTRY * cover.matrix.nnz
        while seconds > 0:
            take_any_answer()
            if best.is_proven or not (is_solving or is_searching):
                break
            if time.monotonic() > deadline + (_GRACE if is_solving else 0):
                break
            if is_searching:
                work_left -= QUICK_WORK / 5
                is_searching = not search.run(QUICK_WORK / 5, waiting) and work_left > 0
                if not np.array_equal(known, search.best):
                    known = search.best
                    best.offer(_finished(cover, known, waiting))
            else:
                waiting(0.0)
                time.sleep(0.02)
    return best.solution


def smallest_cover(cover: Cover, seconds: float, progress: Progress) -> Solution:
    """As `solve`, for a plain cover. The columns that some row cannot do without are set aside."""
    if cover.network is not None:
        return solve(cover.reduced(), seconds, progress, np.ones(len(cover.costs), bool))
    tight_rows = np.flatnonzero(np.diff(cover.matrix.indptr) <= cover.needs)
    forced = np.zeros(len(cover.costs), bool)
    forced[cover.matrix[tight_rows].indices] = True
    needs = cover.needs - cover.matrix @ forced.astype(np.int32)
    rest = replace(cover, needs=needs).reduced(allowed=~forced)
    found, bound = solve(rest, seconds if len(rest.needs) else 0, progress)
    return Solution(forced | found, forced.sum() + bound)


class _Best:
    """The best choice so far, and the tightest bound."""

    def __init__(self, cover: Cover, chosen: Bools, start: Bools | None) -> None:
        self._cover = cover
        self._chosen = self._first = chosen if start is None else min(chosen, start, key=self._rank)
        self._bound = 0.0 if cover.budget is None else float(cover.weights.sum())

    def offer(self, chosen: Bools, *, wins_ties: bool = False) -> None:
        rivals = (chosen, self._chosen) if wins_ties else (self._chosen, chosen)
        # The first wins every tie, so the plan is the same whichever bound proves it sooner.
        self._chosen = min(self._first, *rivals, key=self._rank)

    def tighten(self, bound: float) -> None:
        """Take a new bound, rounded to the values that a choice can have."""
        cover = self._cover
        if not np.isfinite(bound):
            return
        if cover.budget is None:
            rounded_up = -rounded_down(-bound, cover.step) if cover.has_common_step else bound
            self._bound = max(self._bound, rounded_up)
        else:
            are_whole = not (cover.weights % 1).any()
            self._bound = min(self._bound, rounded_down(bound + 1e-4, 1) if are_whole else bound)

    @property
    def is_proven(self) -> bool:
        cover, chosen = self._cover, self._chosen
        if cover.budget is None:
            meets_bound = cover.cost(chosen) <= self._bound * (1 + 1e-9)
        else:
            meets_bound = cover.weight(chosen) >= self._bound * (1 - 1e-9)
        return meets_bound and is_connected(cover.network, chosen) and cover.allows(chosen)

    @property
    def solution(self) -> Solution:
        if self._cover.budget is None and self.is_proven:
            return Solution(self._chosen, self._cover.cost(self._chosen))
        return Solution(self._chosen, self._bound)

    def _rank(self, chosen: Bools) -> tuple[float, ...]:
        return not is_connected(self._cover.network, chosen), *self._cover.rank(chosen)


def _finished(cover: Cover, chosen: Bools, progress: Progress) -> Bools:
    if cover.network is None:
        return pruned(cover, chosen, progress)
    return connected(cover, chosen, progress)


@contextmanager
def _highs(
    program: dict[str, Any] | None, seconds: float
) -> Iterator[Callable[[], Solution | None]]:
    """Start the exact solver. Yield a function that returns its answer, or None while it works."""
    if program is None:
        yield lambda: _NO_SOLUTION
        return
    with TemporaryDirectory() as name:
        np.savez(Path(name, "program.npz"), **program)
        command = [sys.executable, "-P", str(_SCRIPT), name, str(time.time() + seconds)]
        # The script ends as soon as its standard input closes, even if this process is killed.
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as solver:

            def poll() -> Solution | None:
                if solver.poll() is None:
                    return None
                if solver.returncode:
                    return _NO_SOLUTION
                with np.load(Path(name, "answer.npz")) as answer:
                    return Solution(answer["chosen"], float(answer["bound"]))

            try:
                yield poll
            finally:
                solver.kill()
