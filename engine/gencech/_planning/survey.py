"""Everything that is measured of a field, in whichever dimension."""

from typing import NamedTuple

import numpy as np

from gencech._planning.arrangement import Arrangement
from gencech._planning.gaps import PlaneGaps
from gencech._planning.samples import SpaceGaps
from gencech._planning.weak import Losses, find_losses, opens_hole, splits_network
from gencech._planning.worst import Worst, find_worst
from gencech._scene.field import Field, Region
from gencech._scene.field_parsing import box_field
from gencech._scene.scene import box_around
from gencech._types import Bools, Floats, Progress, no_progress

Gaps = PlaneGaps | SpaceGaps


class WeakSpots(NamedTuple):
    losses: Losses
    opens_hole: Bools
    splits: Bools

    @property
    def critical(self) -> Bools:
        return self.opens_hole | self.splits


def find_gaps(balls: Floats, field: Field, k: int, progress: Progress = no_progress) -> Gaps:
    if isinstance(field, Region):
        return PlaneGaps(Arrangement(balls, field, progress), k)
    return SpaceGaps(balls, field, k, progress)


def find_weak_spots(balls: Floats, gaps: Gaps) -> WeakSpots | None:
    """None in space."""
    if not isinstance(gaps, PlaneGaps):
        return None
    whole = gaps.whole
    return WeakSpots(find_losses(whole, gaps.k), opens_hole(whole), splits_network(balls, whole))


def worst_point(
    balls: Floats, field: Field, gaps: Gaps, progress: Progress = no_progress
) -> Worst | None:
    """The gaps settle which side of 1 the scale is on, where the search cannot tell."""
    worst = find_worst(balls, field, gaps.k, progress)
    if worst is None or gaps.resolution is not None:
        return worst
    scale = max(worst.scale, 1 + 1e-15) if len(gaps.sizes) else min(worst.scale, 1.0)
    return worst._replace(scale=scale)


def field_around(balls: Floats, dimension: int) -> Field:
    """A box that stands for all of space."""
    centres, radii = balls[:, :dimension], balls[:, 3:]
    if not len(balls):
        centres, radii = np.zeros((1, dimension)), np.ones((1, 1))
    low, high = box_around(centres, radii)
    margin = 0.01 * (high - low).max() + 1e-9 * np.abs([low, high]).max() + 1e-80
    return box_field(np.array([low - margin, high + margin]))
