"""Take a disk out of a covering, and slide its neighbours until they close the gap.

They slide down the gradient of the uncovered area, which is a sum over arcs (Birgin, Laurain,
Massambone and Santana, *A shape optimization approach to the problem of covering a
two-dimensional region with minimum-radius identical balls*, 2021).
"""

import time
from contextlib import suppress
from typing import Any

import numpy as np

from gencech._base import Floats, Progress
from gencech._lazy import scipy
from gencech._planning.fill_problem import FillProblem
from gencech._planning.shortfall import shortfall
from gencech._scene import PlaneField

_MOVED = 40
# Sliding slightly smaller disks closes the real gaps in finitely many steps.
_STAGES = ((1 - 4e-3, 90), (1 - 1e-6, 200))
# With more than this left uncovered, in squared radii, a second stage is of no use.
_HOPELESS = 4e-3
_PATIENCE = 14


class _Closed(Exception):
    pass


class Squeezer:
    """Its effort is counted in pieces measured, not in time, so a rerun gives the same."""

    def __init__(
        self, problem: FillProblem, effort: float, cutoff: float, progress: Progress
    ) -> None:
        self._cutoff = cutoff
        self._problem, self._effort, self._progress = problem, effort, progress
        self._spent = 0.0
        self._random = np.random.default_rng(0)

    def squeezed(self, new: Floats, fewest: int) -> Floats:
        problem, failures = self._problem, 0
        while len(new) > fewest and self._spent < self._effort:
            if failures >= max(_PATIENCE, len(new)) or time.monotonic() > self._cutoff:
                break
            distances = np.linalg.norm(new - new[self._victim(new, failures)], axis=1)
            order = np.argsort(distances, kind="stable")[: _MOVED + 1]
            if len(problem.fixed):  # Among other disks, far ones cannot help.
                order = order[distances[order] < 7 * problem.radius]
            others = np.delete(new, order, axis=0)
            part = problem.around(new[order], others)
            shake = 0.05 + 0.25 * (failures % 3)
            start = new[order[1:]] + self._random.normal(size=(len(order) - 1, 2)) * (
                shake * problem.radius
            )
            self._spent += 1000
            moved = self._closed(part, start) if part and len(start) else None
            if moved is None:
                failures += 1
            else:
                new, failures = np.concatenate([others, moved]), 0
        return new

    def _victim(self, new: Floats, failures: int) -> int:
        """Choose a disk to take out. Crowded disks are the likelier to be spared."""
        apart = scipy.spatial.KDTree(new).query(new, [self._problem.k + 1, self._problem.k + 2])[0]
        crowding = np.minimum(apart, 4 * self._problem.radius).sum(axis=1)
        return int(np.argmin(crowding * self._random.uniform(1, 1.3 + failures, len(new))))

    def _closed(self, part: FillProblem, centers: Floats) -> Floats | None:
        # A small gap between fixed disks costs little area, so its corners pull as well.
        anchors = part.outline(centers[:0])[0]
        for scale, steps in _STAGES:
            centers, lacking = self._slide(part, centers, anchors, scale, steps)
            if lacking > _HOPELESS:
                return None
            if part.is_met(centers):
                options = (part.rounded(centers, 10.0**-digits) for digits in range(3, 10))
                return next(filter(part.is_met, options), centers)
        return None

    def _slide(
        self, part: FillProblem, start: Floats, anchors: Floats, scale: float, steps: int
    ) -> tuple[Floats, float]:
        radius, field = part.radius, part.field
        assert isinstance(field, PlaneField)
        best: list[Any] = [start, np.inf]

        def cost(shifts: Floats) -> tuple[float, Floats]:
            self._progress(min(self._spent / self._effort, 1.0))
            wanted = start + shifts.reshape(-1, 2) * radius
            centers = self._problem.allowed.nearest(wanted)
            area, slopes, pieces = shortfall(part.balls(centers, scale), field, part.k, radius)
            self._spent += 200 + pieces / 10
            slope = slopes[len(part.fixed) :]
            if area < best[1]:
                best[:] = centers, area
            if area < 1e-13:
                raise _Closed
            pull = _pull((centers - start[0]) / radius, (anchors - start[0]) / radius, scale, slope)
            outside = (wanted - centers) / radius
            normal = outside / np.maximum(np.linalg.norm(outside, axis=1, keepdims=True), 1e-300)
            slope += 2 * outside - normal * (slope * normal).sum(axis=1, keepdims=True)
            return area + pull + (outside**2).sum(), slope.ravel()

        options = {"maxfun": steps, "ftol": 0.0, "gtol": 1e-12, "maxls": 10}
        history: list[float] = []

        def stop_if_stalled(_: Floats) -> None:
            history.append(best[1])
            if len(history) > 6 and history[-1] > 0.97 * history[-7]:
                raise StopIteration

        with suppress(_Closed):
            scipy.optimize.minimize(
                cost,
                np.zeros(start.size),
                jac=True,
                method="L-BFGS-B",
                callback=stop_if_stalled,
                options=options,
            )
        return best[0], best[1]


def _pull(centers: Floats, anchors: Floats, reach: float, slope: Floats) -> float:
    """Return the squared distances from anchors to their nearest disks.

    Adds the gradient to `slope`.
    """
    apart = scipy.spatial.distance.cdist(anchors, centers)
    nearest = apart.argmin(axis=1)
    distances = apart[np.arange(len(anchors)), nearest]
    far = distances > reach
    excess, offsets = distances[far] - reach, centers[nearest[far]] - anchors[far]
    np.add.at(slope, nearest[far], 2 * offsets * (excess / distances[far])[:, None])
    return float(excess @ excess)
