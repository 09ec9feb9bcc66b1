"""Where an intruder can be among moving regions, from samples in time.

A gap passes its intruder on to each gap of the next sample that it overlaps. A step in which a gap
is lost or flooded is halved a few times, since those are where a long step can mislead.
"""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from gencech._base import Bools, ComplexTooLarge, Floats, Progress
from gencech._intruders.ground import Ground
from gencech._intruders.outlines import gaps_between, region_polygons
from gencech._intruders.routes import point_in, route_through
from gencech._intruders.slabs import R0, R1, T0, T1, travel
from gencech._lazy import shapely
from gencech._scene import PAN, Timeline
from gencech._visibility import Sensors, find_regions

_SIDES = 64
_FEWEST_STEPS, _MOST_STEPS = 48, 10_000
_HALVINGS = 5
_CHECKS_IN_A_STEP = 3


@dataclass
class _Sample:
    """Only the gaps that an intruder may have reached are kept."""

    time: float
    gaps: np.ndarray
    is_entry: Bools
    sources: list[list[int]]  # For each gap, those of the sample before that it overlaps.


def sample_times(timeline: Timeline, legs: Floats, balls: np.ndarray) -> Floats:
    """In one step, no region moves or turns by more than a third of its own width."""
    scene, duration = timeline.scene, timeline.motion.duration
    apertures = np.clip(scene.cones.aperture, 1, 360)
    radii = np.maximum(legs[:, [R0, R1]].max(axis=1), scene.typical_radius / 10)
    widths = radii * np.minimum(np.radians(apertures[balls]), 1)
    rate = (travel(legs) / widths / (legs[:, T1] - legs[:, T0])).max(initial=0)
    turning = 2 * np.abs(scene.settings[PAN][timeline.panning]) / timeline.pan_periods
    rate = max(rate, (turning / np.minimum(apertures[timeline.panning], 45)).max(initial=0))
    # A quick leap by one sensor should not make every step short.
    moves = np.ceil(3 * travel(legs) / widths)
    own = moves.sum() + len(legs)
    if not len(timeline.panning) and own < min(3 * rate * duration, _MOST_STEPS):
        marks = [
            np.linspace(leg[T0], leg[T1], int(n) + 1) for leg, n in zip(legs, moves, strict=True)
        ]
        return np.unique(np.concatenate([np.linspace(0, duration, _FEWEST_STEPS + 1), *marks]))
    if 3 * rate * duration > _MOST_STEPS:
        raise ComplexTooLarge(
            f"Sensors with cones or among walls are followed in steps, and this motion would need "
            f"{3 * rate * duration:,.0f}, over the limit of {_MOST_STEPS:,}. Shorten it."
        )
    times = np.linspace(0, duration, max(int(3 * rate * duration), _FEWEST_STEPS) + 1)
    turns = np.unique(legs[:, T0])
    return np.union1d(times, turns) if len(turns) < len(times) else times


class Sampling:
    def __init__(
        self, ground: Ground, timeline: Timeline, times: Floats, places: tuple[Any, Any]
    ) -> None:
        self._ground, self._timeline, self._times = ground, timeline, times
        self._start, self._end = places
        self._samples: list[_Sample] = []
        self._reached: list[Bools] = []

    def _gaps_at(self, time: float, sides: int = _SIDES) -> np.ndarray:
        polygons = region_polygons(self._timeline.at(time), self._ground, 1, sides)
        return gaps_between(self._ground, polygons)

    def _entries(self, gaps: np.ndarray, time: float) -> Bools:
        if self._start:
            return shapely.intersects(gaps, self._start)
        return np.full(len(gaps), not time)

    def run(self, progress: Progress) -> None:
        gaps = self._gaps_at(0.0)
        held = self._entries(gaps, 0.0)
        self._samples.append(_Sample(0.0, gaps[held], held[held], [[] for _ in gaps[held]]))
        for number, last in enumerate(self._times[1:].tolist()):
            least = (last - self._samples[-1].time) / 2**_HALVINGS * 1.5
            ahead = [(last, self._gaps_at(last))]
            while ahead and (self._start or held.any()):
                progress(0.8 * number / len(self._times))
                (time, later), before = ahead[-1], self._samples[-1].time
                old, new = shapely.STRtree(later).query(gaps, "intersects")
                is_entry = self._entries(later, time)
                is_held = is_entry | np.isin(np.arange(len(later)), new[held[old]])
                is_lost = held.sum() > len(np.unique(old[held[old]]))
                if (is_lost or (is_held[new] & ~held[old]).any()) and time - before > least:
                    ahead.append(((time + before) / 2, self._gaps_at((time + before) / 2)))
                    continue
                numbers = np.cumsum(held) - 1
                sources = [
                    numbers[old[held[old] & (new == gap)]].tolist()
                    for gap in np.flatnonzero(is_held)
                ]
                self._samples.append(_Sample(time, later[is_held], is_entry[is_held], sources))
                gaps, held = later, is_held
                ahead.pop()
            if ahead:
                break
        self._spread()

    def _spread(self) -> None:
        self._reached = [self._samples[0].is_entry]
        for sample in self._samples[1:]:
            passed = [self._reached[-1][sources].any() for sources in sample.sources]
            self._reached.append(sample.is_entry | np.array(passed, bool))

    @property
    def last_moment(self) -> float:
        pairs = zip(self._samples, self._reached, strict=True)
        return next((each.time for each, held in pairs if not held.any()), self._samples[-1].time)

    def hiding(self, time: float, sides: int) -> Any:
        number = bisect_right(self._samples, time, key=lambda sample: sample.time) - 1
        before = self._samples[number].gaps[self._reached[number]]
        if self._samples[number].time == time:
            return shapely.multipolygons(before)
        gaps = self._gaps_at(time, max(sides, _SIDES))
        held = self._entries(gaps, time)
        overlapped = shapely.STRtree(gaps).query(before, "intersects")[1]
        # The step was checked as a whole, so no moment in it floods more than its end does.
        if number + 1 < len(self._samples):
            after = self._samples[number + 1].gaps[self._reached[number + 1]]
            kept = shapely.STRtree(gaps).query(after, "intersects")[1]
            overlapped = np.intersect1d(overlapped, kept) if len(after) else overlapped
        held[overlapped] = True
        return shapely.multipolygons(gaps[held])

    def path(self, progress: Progress) -> Floats | None:
        """A step on which the intruder turns out to be seen is struck, and another way is tried."""
        while chain := self._chain():
            if (path := self._walk(chain, progress)) is not None:
                return path
            self._spread()
        return None

    def _chain(self) -> list[tuple[int, int]]:
        """Return the samples and gaps through which an intruder gets to its goal."""
        for number in range(len(self._samples)) if self._end else [len(self._samples) - 1]:
            gaps, held = self._samples[number].gaps, self._reached[number]
            if (held := held & shapely.intersects(gaps, self._end) if self._end else held).any():
                break
        else:
            return []
        gap = int(np.argmax(shapely.area(gaps) * held))
        chain = [(number, gap)]
        while not self._samples[number].is_entry[gap]:
            sources, number = self._samples[number].sources[gap], number - 1
            areas = shapely.area(self._samples[number].gaps) * self._reached[number]
            gap = max(sources, key=areas.__getitem__)
            chain.append((number, gap))
        return chain[::-1]

    def _walk(self, chain: list[tuple[int, int]], progress: Progress) -> Floats | None:
        """The intruder dashes at the sampled times, and stands still between them."""
        rows: list[Floats] = []
        number, gap = chain[0]
        shape = self._samples[number].gaps[gap]
        here = point_in(shape, self._start or shape)
        for (number, gap), (_, following) in pairwise(chain):
            progress(0.8 + 0.2 * number / len(self._samples))
            sample, later = self._samples[number : number + 2]
            shared = shapely.intersection(sample.gaps[gap], later.gaps[following])
            if (spot := self._spot_in(shared, here, sample.time, later.time)) is None:
                later.sources[following].remove(gap)
                return None
            if spot is not here or not rows:
                rows.append(self._dash(sample, gap, here, spot))
            here = spot
        number, gap = chain[-1]
        sample = self._samples[number]
        goal = point_in(sample.gaps[gap], self._end) if self._end else here
        path = np.vstack([*rows, self._dash(sample, gap, here, goal)])
        path = path[np.append(True, np.diff(path, axis=0).any(axis=1))]
        return path[[0, 0]] if len(path) == 1 else path

    def _dash(self, sample: _Sample, gap: int, start: Floats, end: Floats) -> Floats:
        route = start[None]
        if end is not start:
            route = route_through(sample.gaps[gap], start, end, self._ground.size / 50)
        return np.column_stack([np.full(len(route), sample.time), route])

    def _spot_in(self, shared: Any, here: Floats, first: float, last: float) -> Floats | None:
        """Return a point that no region covers during a step, by the regions themselves."""
        parts = shapely.get_parts(shared)
        parts = parts[shapely.area(parts) > 0]
        if not len(parts):
            return None
        parts = parts[np.argsort(-shapely.area(parts))[:4]]
        radii = shapely.maximum_inscribed_circle(parts, np.sqrt(shapely.area(parts)) / 30)
        spots = list(shapely.get_coordinates(radii)[::2])
        point, room = shapely.Point(here), shapely.length(radii[0]) / 3
        if parts[0].contains(point) and not shapely.dwithin(parts[0].boundary, point, room):
            spots.insert(0, here)
        is_seen = np.zeros(len(spots), bool)
        for time in np.linspace(first, last, _CHECKS_IN_A_STEP + 2)[1:-1].tolist():
            scene = self._timeline.at(time)
            regions = find_regions(Sensors.of(scene), scene.parts.walls, scene.parts.plane_field)
            is_seen |= regions.covering(np.array(spots) + self._ground.origin).sum(axis=1) > 0
        return None if is_seen.all() else spots[int(np.argmin(is_seen))]
