"""Everything that is measured of a field, in whichever dimension."""

from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Progress, box_around, no_progress
from gencech._coverage.arrangement import Arrangement
from gencech._coverage.gaps import PlaneGaps
from gencech._coverage.samples import SpaceGaps
from gencech._coverage.weak_spots import Losses, find_losses, opens_hole, splits_network
from gencech._geometry import Worst, find_worst
from gencech._scene import Field, PlaneField, box_field

FieldGaps = PlaneGaps | SpaceGaps


class FailureCosts(NamedTuple):
    losses: Losses
    opens_hole: Bools
    splits: Bools

    @property
    def critical(self) -> Bools:
        return self.opens_hole | self.splits


def find_gaps(balls: Floats, field: Field, k: int, progress: Progress = no_progress) -> FieldGaps:
    if isinstance(field, PlaneField):
        return PlaneGaps(Arrangement(balls, field, progress), k)
    return SpaceGaps(balls, field, k, progress)


def find_failure_costs(balls: Floats, gaps: PlaneGaps) -> FailureCosts:
    whole = gaps.whole
    return FailureCosts(find_losses(whole, gaps.k), opens_hole(whole), splits_network(balls, whole))


def worst_point(
    balls: Floats, field: Field, gaps: FieldGaps, progress: Progress = no_progress
) -> Worst | None:
    """Find the worst-covered point. The exact gaps settle which side of 1 its scale is on."""
    worst = find_worst(balls, field.simplices(), gaps.k, progress)
    if worst is None or gaps.resolution is not None:
        return worst
    scale = max(worst.scale, 1 + 1e-15) if len(gaps.sizes) else min(worst.scale, 1.0)
    return worst._replace(scale=scale)


def field_around(balls: Floats, dimension: int) -> Field:
    """Return a box that stands for all of space."""
    centers, radii = balls[:, :dimension], balls[:, 3:]
    if not len(balls):
        centers, radii = np.zeros((1, dimension)), np.ones((1, 1))
    low, high = box_around(centers, radii)
    margin = 0.01 * (high - low).max() + 1e-9 * np.abs([low, high]).max() + 1e-80
    return box_field(np.array([low - margin, high + margin]))
