"""Few new balls that bring a field to k-fold coverage."""

import math

import numpy as np

from gencech._base import Floats, Progress, SceneError, no_progress
from gencech._coverage import PlaneGaps, find_gaps
from gencech._lazy import scipy
from gencech._planning.fill_problem import MOST_NEW, FillProblem
from gencech._planning.lattices import covering_lattices
from gencech._planning.squeeze import Squeezer
from gencech._scene import Field

EFFORT = 5.5e5
# Past this many, growing a covering from the rim of an open area takes too many rounds.
_MOST_GROWN = 600


def find_fill(
    balls: Floats,
    field: Field,
    radius: float,
    k: int,
    progress: Progress = no_progress,
    effort: float = EFFORT,
    cutoff: float = math.inf,
) -> Floats:
    """Return the centers of the new balls. The last step checks that they leave no gap.

    Looking for fewer of them ends once the `effort` is spent, or at the time `cutoff`.
    """
    if not radius > 0:
        raise SceneError("the radius of new sensors must be more than 0")
    done = 0.0
    problem = FillProblem(balls, field, radius, k, lambda _: progress(done))
    nothing = np.empty((0, field.dimension))
    if problem.is_met(nothing):
        return nothing
    lacking = (1 - find_gaps(balls, field, k, problem.progress).fractions[:k]).sum()
    # In radii, so that neither tiny nor huge numbers overflow.
    side = (lacking * field.size) ** (1 / field.dimension) / radius
    room = min(side, 1e6) ** field.dimension / (math.pi * (field.dimension + 1) / 3)
    if room > MOST_NEW / 1.25:
        raise problem.too_small()
    if radius < 1e-12 * np.abs(field.box).max():
        raise SceneError(
            f"the radius {radius} is too small for coordinates as large as the field's"
        )

    starts = _lattice_starts(problem, room)
    if room <= _MOST_GROWN or not starts:
        starts.append(nothing)
    coverings = []
    for start in starts:
        coverings.append(problem.pruned(problem.completed(start)))
        done += 0.3 / len(starts)
    best = min(coverings, key=len)
    if field.dimension == 2:
        squeezer = Squeezer(problem, effort, cutoff, lambda part: progress(0.3 + 0.7 * part))
        best, done = squeezer.squeezed(best, max(math.ceil(room), 1)), 1.0
    best = problem.completed(best)
    return best[np.lexsort(best.T)]


def fewest_possible(balls: Floats, field: Field, radius: float, k: int) -> int:
    """Return a number of new balls that no covering can go below, wherever they stand."""
    gaps, dimension = find_gaps(balls, field, k), field.dimension
    by_size = (1 - gaps.fractions[:k]).sum() * field.size / radius**dimension
    by_size /= math.pi * (dimension + 1) / 3
    # No ball reaches two uncovered points that are more than a diameter apart.
    points = gaps.points
    if isinstance(gaps, PlaneGaps):
        points = np.vstack([gaps.whole.origin + gaps.loops.corners, points])
    tree, is_near, apart = scipy.spatial.KDTree(points), np.zeros(len(points), bool), 0
    for i in np.lexsort(points.T).tolist():
        if not is_near[i]:
            apart += 1
            is_near[tree.query_ball_point(points[i], 2 * radius * (1 + 1e-9))] = True
    return max(
        apart, math.ceil(by_size * (1 - 1e-9)) if dimension == 2 else math.floor(0.99 * by_size)
    )


def _lattice_starts(problem: FillProblem, room: float) -> list[Floats]:
    """A lattice suits a field that is mostly open. Each of k layers gets one of its own."""
    lattices = covering_lattices(problem.field, 0.998 * problem.radius, 20 * MOST_NEW)
    if not lattices or len(lattices[0]) * problem.k > 6 * room + 30:
        return []
    layers = [lattices[layer % min(len(lattices), 4)] for layer in range(problem.k)]
    return [problem.rounded(problem.allowed.nearest(np.concatenate(layers)))]
