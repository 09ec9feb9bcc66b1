"""A motion in the plane, as the stretches of time in which each disk goes straight."""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints
from gencech._scene.scene import Scene
from gencech._scene.timeline import Timeline

_MOST_BOUNCES = 3_000_000


class Legs(NamedTuple):
    """Each array has a row for every leg. Only disks that are on have legs.

    After the share s of a leg, its radius is `bulge * s * (1 - s)` more than the straight line
    between its `radii`. That is 0 unless a growing disk's battery runs down.
    """

    balls: Ints  # Rows of the scene.
    times: Floats  # (m, 2): the first and the last.
    centers: Floats  # (m, 2, 2).
    radii: Floats  # (m, 2).
    bulge: Floats

    @property
    def is_still(self) -> bool:
        """Whether every disk stays as it is, for as long as it is on."""
        changes = np.ptp(self.centers, axis=1).any() or np.ptp(self.radii, axis=1).any()
        return not (changes or self.bulge.any())


def legs_of(scene: Scene, timeline: Timeline | None = None) -> Legs:
    """With no timeline, every disk stands still from time 0 to 1."""
    on = np.flatnonzero(scene.enabled)
    if timeline is None:
        both = np.column_stack([on, on])
        times = np.tile([0.0, 1.0], (len(on), 1))
        return Legs(on, times, scene.centers[both], scene.radii[both], np.zeros(len(on)))
    # A disk is off already at the time of its failure.
    lasts = np.minimum(np.nextafter(timeline.stops_at, 0), timeline.motion.duration)
    balls, times = timeline.turns(_MOST_BOUNCES)
    matters = scene.enabled[balls] & (times < lasts[balls])
    balls = np.concatenate([balls[matters], on, on])
    times = np.concatenate([times[matters], np.zeros(len(on)), lasts[on]])
    order = np.lexsort((times, balls))
    balls, times = balls[order], times[order]
    firsts = np.flatnonzero((np.diff(balls) == 0) & (np.diff(times) > 0))
    ends = np.column_stack([firsts, firsts + 1])
    full_radii = timeline.full_radii_of(balls, times)[ends]
    charges = (1 - times / timeline.lives[balls])[ends]
    return Legs(
        balls=balls[firsts],
        times=times[ends],
        centers=timeline.centers_of(balls, times)[ends],
        radii=full_radii * charges,
        bulge=-(np.diff(full_radii) * np.diff(charges))[:, 0],
    )
