"""Few new balls that bring a field to k-fold coverage."""

import math

import numpy as np

from gencech._errors import SceneError
from gencech._planning.demand import MOST_NEW, Demand
from gencech._planning.lattices import covering_lattices
from gencech._planning.squeeze import Squeezer
from gencech._planning.survey import find_gaps
from gencech._scene.field import Field
from gencech._types import Floats, Progress, no_progress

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
) -> Floats:
    """The centres of the new balls. The last step checks that they leave no gap."""
    if not radius > 0:
        raise SceneError("the radius of new sensors must be more than 0")
    done = 0.0
    demand = Demand(balls, field, radius, k, lambda _: progress(done))
    nothing = np.empty((0, field.dimension))
    if demand.is_met(nothing):
        return nothing
    lacking = (1 - find_gaps(balls, field, k, demand.progress).fractions[:k]).sum()
    # In radii, so that neither tiny nor huge numbers overflow.
    side = (lacking * field.size) ** (1 / field.dimension) / radius
    room = min(side, 1e6) ** field.dimension / (math.pi * (field.dimension + 1) / 3)
    if room > MOST_NEW / 1.25:
        raise demand.too_small()
    if radius < 1e-12 * np.abs(field.box).max():
        raise SceneError(
            f"the radius {radius} is too small for coordinates as large as the field's"
        )

    starts = _lattice_starts(demand, room)
    if room <= _MOST_GROWN or not starts:
        starts.append(nothing)
    coverings = []
    for start in starts:
        coverings.append(demand.pruned(demand.completed(start)))
        done += 0.3 / len(starts)
    best = min(coverings, key=len)
    if field.dimension == 2:
        squeezer = Squeezer(demand, effort, lambda part: progress(0.3 + 0.7 * part))
        best, done = squeezer.squeezed(best, max(math.ceil(room), 1)), 1.0
    best = demand.completed(best)
    return best[np.lexsort(best.T)]


def _lattice_starts(demand: Demand, room: float) -> list[Floats]:
    """A lattice suits a field that is mostly open. Each of k layers gets one of its own."""
    lattices = covering_lattices(demand.field, 0.998 * demand.radius, 20 * MOST_NEW)
    if not lattices or len(lattices[0]) * demand.k > 6 * room + 30:
        return []
    layers = [lattices[layer % min(len(lattices), 4)] for layer in range(demand.k)]
    return [demand.rounded(demand.allowed.nearest(np.concatenate(layers)))]
