"""Where each ball is at any time.

Chance comes from a hash of the seed and the ball's id, not from a library's generator. So a
saved motion replays the same in every release, and adding a ball changes no other's way.
"""

from dataclasses import replace

import numpy as np

from gencech._base import ComplexTooLarge, Floats, Ints, SceneError, positions_in, runs
from gencech._scene import decimals
from gencech._scene.motion import MOTION, Motion, parse_own_motion
from gencech._scene.scene import Scene
from gencech._scene.settings import DIRECTION, PAN, PAN_PERIOD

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

    @property
    def stops(self) -> tuple[Ints, Floats]:
        """The ball of each row of the tracks, and the row."""
        return self.rows.repeat(self._lasts - self._firsts + 1), self._table

    def at(self, times: Floats | float, tracks: Ints | slice = slice(None)) -> Floats:
        low, high = self._firsts[tracks], self._lasts[tracks]
        time = np.broadcast_to(times, len(low))
        while (high - low > 1).any():
            middle = (low + high) // 2
            early = self._table[middle, 0] <= time
            low, high = np.where(early, middle, low), np.where(early, high, middle)
        before, after = self._table[low], self._table[high]
        span = np.maximum(after[:, :1] - before[:, :1], 1e-300)
        share = ((time[:, None] - before[:, :1]) / span).clip(0, 1)
        return np.where(share == 1, after, before + share * (after - before))[:, 1:]

    def of(self, balls: Ints, times: Floats) -> Floats:
        """Return the change of each of some balls at a time of its own. It is 0 with no track."""
        changes = np.zeros((len(balls), self._table.shape[1] - 1))
        if (has_one := np.isin(balls, self.rows)).any():
            changes[has_one] = self.at(times[has_one], positions_in(self.rows, balls[has_one]))
        return changes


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
        self.lives = np.full(len(scene), np.inf)  # Of the batteries.
        if motion.battery:
            chances = self._chance(np.arange(len(scene)), _BATTERY)
            self.lives = np.interp(chances, (0, 1), motion.battery)
        self.stops_at = np.minimum(self._ends, self.lives)  # When each ball goes off.
        self.panning = np.flatnonzero(
            (np.abs(scene.settings[PAN]) > 0) & (scene.cones.aperture < 360)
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
            centers[self._free] = self._bounced(self._free, time)
        radii[grown] = np.maximum(decimals.add(radii[grown], self._growth.at(time)[:, 0]), 0)
        # A ball that has stopped working keeps its full radius, to show what is missing.
        alive = time < self.stops_at
        radii *= np.where(alive, 1 - time / self.lives, 1)
        scene = scene.with_column(DIRECTION, self.panning, self._directions(time))
        return replace(scene, centers=centers, radii=radii, enabled=scene.enabled & alive)

    def centers_of(self, balls: Ints, times: Floats) -> Floats:
        """Return where each of some balls is at a time of its own."""
        centers = self.scene.centers[balls] + self._paths.of(balls, times)
        if self.motion.model == "bounce":
            is_free = np.isin(balls, self._free)
            centers[is_free] = self._bounced(balls[is_free], times[is_free, None])
        return centers

    def full_radii_of(self, balls: Ints, times: Floats) -> Floats:
        """As `centers_of`, for the radii that they would have with a full battery."""
        return np.maximum(self.scene.radii[balls] + self._growth.of(balls, times)[:, 0], 0)

    def turns(self, most: int) -> tuple[Ints, Floats]:
        """Return a ball and a time for each change of a velocity, or of a rate of growth."""
        on_paths, path = self._paths.stops
        growing, growth = self._growth.stops
        radii = self.scene.radii[growing] + growth[:, 1]
        vanishing = np.flatnonzero((np.diff(growing) == 0) & (radii[:-1] * radii[1:] < 0))
        share = radii[vanishing] / (radii[vanishing] - radii[vanishing + 1])
        vanishes_at = growth[vanishing, 0] + share * np.diff(growth[:, 0])[vanishing]
        bouncing, bounces_at = self._bounces(most)
        balls = np.concatenate([on_paths, growing, growing[vanishing], bouncing])
        return balls, np.concatenate([path[:, 0], growth[:, 0], vanishes_at, bounces_at])

    @property
    def pan_periods(self) -> Floats:
        """A pan with no period goes to and fro once in the whole motion."""
        return np.nan_to_num(
            self.scene.settings[PAN_PERIOD][self.panning], nan=self.motion.duration
        )

    def _directions(self, time: float) -> Floats:
        """A cone turns from its own direction by half of its pan, to the other side, and back."""
        swing = np.abs((time / self.pan_periods - 0.25) % 1 - 0.5) * 2 - 0.5
        pans = self.scene.settings[PAN][self.panning]
        return (self.scene.cones.direction[self.panning] + pans * swing).round(9)

    def box(self) -> Floats:
        """Return a box that holds the balls at any time, near enough."""
        boxes = np.array([self.at(time).box() for time in np.linspace(0, self.motion.duration, 21)])
        return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])

    def _area(self, rows: Ints) -> Floats:
        """A flat area keeps balls in space at their own heights."""
        starts = self.scene.centers[rows]
        area = np.array([starts, starts])
        given = np.array(self.motion.area)[:, None, : self.scene.dimension]
        area[..., : given.shape[2]] = given
        return area

    def _bounced(self, rows: Ints, time: Floats | float) -> Floats:
        low, high, velocity = self._billiards(rows)
        sides = high - low
        unfolded = (self.scene.centers[rows] - low + velocity * time) % np.maximum(
            2 * sides, 1e-300
        )
        return high - np.abs(sides - unfolded)

    def _bounces(self, most: int) -> tuple[Ints, Floats]:
        if self.motion.model != "bounce":
            return self._free[:0], np.empty(0)
        low, high, velocity = self._billiards(self._free)
        starts = self.scene.centers[self._free]
        ahead = np.where(velocity > 0, high - starts, starts - low)
        rows, axes = np.nonzero((velocity != 0) & (high > low))
        speeds = np.abs(velocity[rows, axes])
        first, period = ahead[rows, axes] / speeds, (high - low)[rows, axes] / speeds
        counts = np.ceil((self.motion.duration - first) / period).clip(0)
        if counts.sum() > most:
            raise ComplexTooLarge("The sensors turn too often; make the motion slower or shorter.")
        counts = counts.astype(np.int64)
        times = first.repeat(counts) + period.repeat(counts) * runs(0 * counts, counts)
        return self._free[rows].repeat(counts), times

    def _billiards(self, rows: Ints) -> tuple[Floats, Floats, Floats]:
        """Return the corners of the box in which each ball bounces, and its first velocity."""
        dimension = self.scene.dimension
        starts, (low, high) = self.scene.centers[rows], self._area(rows)
        low, high = np.minimum(low, starts), np.maximum(high, starts)
        rise = (
            2 * self._chance(rows, 1) - 1
            if len(self.motion.area[0]) == dimension == 3
            else 0 * rows
        )
        turn, level = 2 * np.pi * self._chance(rows, 2), np.sqrt(1 - rise**2)
        heading = np.column_stack([level * np.cos(turn), level * np.sin(turn), rise])[:, :dimension]
        speed = np.interp(self._chance(rows, 3), (0, 1), self.motion.speed)
        return low, high, heading * speed[:, None]

    def _waypoints(self, motion: Motion) -> dict[int, Floats]:
        rows, dimension = self._free, self.scene.dimension
        starts, (low, high) = self.scene.centers[rows], self._area(rows)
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
