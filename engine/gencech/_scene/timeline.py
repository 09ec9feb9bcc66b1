"""Where each ball is at any time.

Chance comes from a hash of the seed and the ball's id, not from a library's generator. So a
saved motion replays the same in every release, and adding a ball changes no other's way.
"""

from dataclasses import replace

import numpy as np

from gencech._base import Floats, Ints, SceneError
from gencech._scene import decimals
from gencech._scene.motion import MOTION, Motion, parse_own_motion
from gencech._scene.scene import Scene

_MOST_LEGS, _MOST_WAYPOINTS = 5000, 3_000_000
_BATTERY, _FIRST_LEG = 0, 4


class _Tracks:
    """Piecewise linear changes of some balls, which start at 0 and stay at their last value."""

    def __init__(self, tracks: dict[int, Floats], width: int) -> None:
        self.rows = np.array(list(tracks), np.int64)
        sizes = np.array([len(track) + 1 for track in tracks.values()], np.int64)
        self._firsts, self._lasts = sizes.cumsum() - sizes, sizes.cumsum() - 1
        self._table = np.zeros((sizes.sum(), 1 + width))
        for first, track in zip(self._firsts.tolist(), tracks.values(), strict=True):
            self._table[first + 1 : first + 1 + len(track), : track.shape[1]] = track[
                :, : 1 + width
            ]

    def at(self, time: float) -> Floats:
        low, high = self._firsts, self._lasts
        while (high - low > 1).any():
            middle = (low + high) // 2
            early = self._table[middle, 0] <= time
            low, high = np.where(early, middle, low), np.where(early, high, middle)
        before, after = self._table[low], self._table[high]
        share = ((time - before[:, :1]) / np.maximum(after[:, :1] - before[:, :1], 1e-300)).clip(
            0, 1
        )
        return np.where(share == 1, after, before + share * (after - before))[:, 1:]


class Timeline:
    """Raises a SceneError if the motion cannot be used."""

    def __init__(self, scene: Scene) -> None:
        if (motion := scene.parts.motion) is None:
            raise SceneError(scene.parts.faults.get("motion", "the scene has no motion"))
        self.scene, self.motion = scene, motion
        own = {
            row: parse_own_motion(attributes[MOTION], scene.ids[row])
            for row, attributes in enumerate(scene.attributes.tolist())
            if attributes and attributes.get(MOTION) is not None
        }
        paths = {row: each.path for row, each in own.items() if each.path is not None}
        self._free = np.setdiff1d(np.arange(len(scene)), list(paths)).astype(np.int64)
        if motion.model == "waypoint":
            paths |= self._waypoints(motion)
        self._paths = _Tracks(paths, scene.dimension)
        self._growth = _Tracks({row: o.growth for row, o in own.items() if o.growth is not None}, 1)
        self._ends = np.full(len(scene), np.inf)
        self._ends[list(own)] = [each.fails_at for each in own.values()]
        self._lives = np.full(len(scene), np.inf)
        if motion.battery:
            self._lives = np.interp(
                self._chance(np.arange(len(scene)), _BATTERY), (0, 1), motion.battery
            )

    def at(self, time: float) -> Scene:
        scene = self.scene
        if not time:
            return scene
        if time > self.motion.duration:
            raise SceneError("the motion has ended by then")
        centers = scene.centers.copy()
        radii = scene.radii.copy()
        moved = self._paths.rows
        grown = self._growth.rows
        centers[moved] = decimals.add(centers[moved], self._paths.at(time))
        if self.motion.model == "bounce":
            centers[self._free] = self._bounced(time)
        radii[grown] = np.maximum(decimals.add(radii[grown], self._growth.at(time)[:, 0]), 0)
        # A ball that has stopped working keeps its full radius, to show what is missing.
        alive = time < np.minimum(self._ends, self._lives)
        radii *= np.where(alive, 1 - time / self._lives, 1)
        return replace(scene, centers=centers, radii=radii, enabled=scene.enabled & alive)

    def box(self) -> Floats:
        """Return a box that holds the balls at any time, near enough."""
        boxes = np.array([self.at(time).box() for time in np.linspace(0, self.motion.duration, 21)])
        return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])

    def _area(self) -> Floats:
        """A flat area keeps balls in space at their own heights."""
        starts = self.scene.centers[self._free]
        area = np.array([starts, starts])
        given = np.array(self.motion.area)[:, None, : self.scene.dimension]
        area[..., : given.shape[2]] = given
        return area

    def _bounced(self, time: float) -> Floats:
        rows, dimension = self._free, self.scene.dimension
        starts, (low, high) = self.scene.centers[rows], self._area()
        low, high = np.minimum(low, starts), np.maximum(high, starts)
        rise = (
            2 * self._chance(rows, 1) - 1
            if len(self.motion.area[0]) == dimension == 3
            else 0 * rows
        )
        turn, level = 2 * np.pi * self._chance(rows, 2), np.sqrt(1 - rise**2)
        heading = np.column_stack([level * np.cos(turn), level * np.sin(turn), rise])[:, :dimension]
        speed = np.interp(self._chance(rows, 3), (0, 1), self.motion.speed)
        sides = high - low
        unfolded = (starts - low + heading * speed[:, None] * time) % np.maximum(2 * sides, 1e-300)
        return high - np.abs(sides - unfolded)

    def _waypoints(self, motion: Motion) -> dict[int, Floats]:
        rows, dimension = self._free, self.scene.dimension
        starts, (low, high) = self.scene.centers[rows], self._area()
        here, clock, stops = starts, np.zeros(len(rows)), []
        if not (high > low).any():
            return {}
        for draw in range(
            _FIRST_LEG, _FIRST_LEG + 4 * min(_MOST_LEGS, _MOST_WAYPOINTS // len(rows)), 4
        ):
            shares = np.column_stack([self._chance(rows, draw + axis) for axis in range(dimension)])
            there = low + shares * (high - low)
            speed = np.interp(self._chance(rows, draw + 3), (0, 1), motion.speed)
            clock, here = clock + np.linalg.norm(there - here, axis=1) / speed, there
            stops += [
                np.column_stack([time, here - starts]) for time in (clock, clock + motion.pause)
            ]
            clock = clock + motion.pause
            if clock.min() >= motion.duration:
                return dict(zip(rows.tolist(), np.stack(stops, axis=1), strict=True))
        raise SceneError("the motion has too many waypoints; make it slower or shorter")

    def _chance(self, rows: Ints, draw: int) -> Floats:
        """Return a repeatable random number from 0 to 1 for each ball."""
        seed = _mixed(np.full(len(rows), self.motion.seed, np.uint64))
        state = _mixed(_mixed(seed ^ self.scene.ids[rows].astype(np.uint64)) ^ np.uint64(draw))
        return (state >> np.uint64(11)) / 2.0**53


def _mixed(state: np.ndarray) -> np.ndarray:
    """Return one step of Steele, Lea and Flood's SplitMix64."""
    state = state + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        state = (state ^ state >> np.uint64(shift)) * np.uint64(factor)
    return state
