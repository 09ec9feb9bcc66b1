"""Walls, and the materials that they are made of."""

import math
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gencech._base import (
    LARGEST_NUMBER,
    Bools,
    Floats,
    Ints,
    SceneError,
    bounding_box,
    is_json_number,
    rows_that_differ,
    runs,
)
from gencech._lazy import shapely

MOST_SEGMENTS = 200_000
_MOST_MOVED = 200
# A loss of L decibels leaves 10^(-L / 20) of the range. docs/walls.md credits the losses.
MATERIALS = {"opaque": 0.0, "masonry": 0.45, "plasterboard": 0.68, "wood": 0.72, "glass": 0.92}


class Wall(NamedTuple):
    """A chain of segments. A signal that crosses one keeps `transmission` of its range."""

    points: tuple[tuple[float, float], ...]
    transmission: float = 0.0
    material: str = ""
    other_keys: Mapping[str, Any] = {}  # Those in its file that the app does not know.

    def through(self, points: Floats) -> "Wall":
        return self._replace(points=tuple(map(tuple, points.tolist())))

    def as_json(self) -> dict[str, Any]:
        entry = {"points": list(map(list, self.points)), "transmission": self.transmission}
        return entry | ({"material": self.material} if self.material else {}) | {**self.other_keys}


class Walls:
    """All the walls of a scene. Segments are numbered through one chain after another."""

    is_checked = False  # Whether it is known to pass `parse_walls`.

    def __init__(self, chains: Iterable[Wall]) -> None:
        self._first_chains = chains = tuple(chains)
        self._moved_chains: dict[int, Wall] = {}  # By number, those that differ from the first.
        sizes = np.array([len(wall.points) for wall in chains], np.int64)
        if (sizes - 1).sum() > MOST_SEGMENTS:
            raise SceneError(f"there are more than the limit of {MOST_SEGMENTS:,} wall segments")
        points = [point for wall in chains for point in wall.points]
        self.corners: Floats = np.array(points, float).reshape(-1, 2)
        self.chain_of = np.arange(len(sizes)).repeat(sizes - 1)
        self._firsts = sizes.cumsum() - sizes  # Each chain's first row of `corners`.
        self.starts: Ints = runs(self._firsts, sizes - 1)  # Each segment's.
        self.segments: Floats = self.corners[self.starts[:, None] + (0, 1)]
        self.transmission = np.array([wall.transmission for wall in chains])[self.chain_of]
        self._source: Walls | None = None  # Those that these are, but for a few moved segments.
        self._moved: Ints = np.arange(0)

    def __len__(self) -> int:
        return len(self.segments)

    def __reduce__(self) -> tuple[Any, ...]:
        return Walls, (self.chains,)

    @cached_property
    def chains(self) -> tuple[Wall, ...]:
        """They are listed only when asked for, which a drag does not do."""
        chains = list(self._first_chains)
        for number, wall in self._moved_chains.items():
            chains[number] = wall
        return tuple(chains)

    @cached_property
    def box(self) -> Floats:
        return bounding_box(self.corners)

    @cached_property
    def tree(self) -> Any:
        return shapely.STRtree(shapely.linestrings(self.segments))

    @cached_property
    def _moved_tree(self) -> tuple[Any, Bools]:
        """A tree of the moved segments alone, and which they are."""
        has_moved = np.zeros(len(self), bool)
        has_moved[self._moved] = True
        return shapely.STRtree(shapely.linestrings(self.segments[self._moved])), has_moved

    def near(self, boxes: np.ndarray) -> tuple[Ints, Ints]:
        """Return the ascending pairs of a Shapely box and a segment whose own box meets it.

        Moved walls use the tree of those that they came from, as a new one is slow to build.
        """
        owners, segments = (self._source or self).tree.query(boxes)
        pairs = owners * len(self) + segments
        if len(self._moved):
            tree, has_moved = self._moved_tree
            owners, numbers = tree.query(boxes)
            unmoved = pairs[~has_moved[segments]]
            pairs = np.concatenate([unmoved, owners * len(self) + self._moved[numbers]])
        return divmod(np.sort(pairs), max(len(self), 1))

    def differences(self, other: "Walls") -> Floats:
        """Return the segments that have come, gone or changed, from both."""
        if self.transmission is other.transmission:  # Then only corners have moved, as in a drag.
            moved: Ints = np.arange(len(self))
            if (self._source or self) is (other._source or other):
                moved = np.union1d(self._moved, other._moved)
            moved = moved[rows_that_differ(self.segments[moved], other.segments[moved])]
            return np.vstack([self.segments[moved], other.segments[moved]])
        own, others = (
            np.column_stack([each.segments.reshape(-1, 4), each.transmission])
            for each in (self, other)
        )
        if len(own) == len(others):  # As when a material changes. Sorting them all is slow.
            unequal = rows_that_differ(own, others)
            own, others = own[unequal], others[unequal]
        rows, row_of = np.unique(np.vstack([own, others]), axis=0, return_inverse=True)
        signs = np.repeat([1, -1], [len(own), len(others)])
        return rows[np.bincount(row_of.ravel(), signs, len(rows)) != 0, :4].reshape(-1, 2, 2)

    def inner_corners(self) -> tuple[Floats, Floats, Floats]:
        """Return the corners of under 170°, with the middle and the half of each, in degrees."""
        pieces = shapely.get_parts(shapely.node(shapely.multilinestrings(self.segments)))
        ends = np.stack([shapely.get_coordinates(shapely.get_point(pieces, i)) for i in (0, -1)], 1)
        tails, heads = np.vstack([ends, ends[:, ::-1]]).swapaxes(0, 1)
        angles = np.angle((heads - tails) @ (1, 1j), deg=True)
        order = np.lexsort((angles, *tails.T))
        tails, angles = tails[order], angles[order]
        firsts = np.flatnonzero(np.append(True, np.diff(tails, axis=0).any(axis=1)))
        following = np.arange(len(angles)) + 1
        following[np.append(firsts[1:], len(angles)) - 1] = firsts
        widths = (angles[following] - angles) % 360
        is_inner = (widths > 0) & (widths < 170)
        return tails[is_inner], (angles + widths / 2)[is_inner], widths[is_inner] / 2

    def with_corners(self, corners: Floats) -> "Walls":
        """Return the same walls through other points. The chains that stay are reused."""
        walls = Walls(())
        walls._firsts, walls.chain_of, walls.starts = self._firsts, self.chain_of, self.starts
        walls._first_chains, walls._moved_chains = self._first_chains, dict(self._moved_chains)
        walls.transmission, walls._entries = self.transmission, list(self._entries)
        walls.corners = np.array(corners, float)
        moved = rows_that_differ(corners, self.corners)
        for number in np.unique(np.searchsorted(self._firsts, moved, "right") - 1).tolist():
            wall, first = self._first_chains[number], self._firsts[number]
            wall = wall.through(corners[first : first + len(wall.points)])
            walls._moved_chains[number], walls._entries[number] = wall, wall.as_json()
        at_moved = np.searchsorted(self.starts, np.append(moved - 1, moved))
        changed = np.unique(at_moved[at_moved < len(self)])
        walls.segments = self.segments.copy()
        walls.segments[changed] = walls.corners[self.starts[changed, None] + (0, 1)]
        if len(every := np.union1d(self._moved, changed)) <= _MOST_MOVED:
            walls._source, walls._moved = self._source or self, every
        places = np.vstack([self.corners[moved], corners[moved]])
        if len(self) and ((self.box[0] < places) & (places < self.box[1])).all():
            walls.box = self.box
        is_finite = bool((np.abs(corners[moved]) <= LARGEST_NUMBER).all())
        walls.is_checked = self.is_checked and is_finite
        return walls

    def as_json(self) -> list[dict[str, Any]] | None:
        """The list is shared, like all the JSON that a scene holds, so it must not be changed."""
        return self._entries or None

    @cached_property
    def _entries(self) -> list[dict[str, Any]]:
        return [wall.as_json() for wall in self.chains]


def parse_walls(entries: Any) -> Walls:
    if not isinstance(entries, list | tuple):
        raise SceneError('"walls" must be a list')
    walls = Walls(_parse_wall(entry, f"wall {number}") for number, entry in enumerate(entries, 1))
    walls.is_checked = True
    return walls


def _parse_wall(entry: Any, name: str) -> Wall:
    points = entry.get("points") if isinstance(entry, Mapping) else None
    if not isinstance(points, list | tuple) or len(points) < 2:
        raise SceneError(f'{name} needs "points", a list of at least two [x, y]')
    for number, point in enumerate(points, 1):
        if not is_point(point, 2):
            raise SceneError(f"point {number} of {name} is {point!r:.40}, not finite [x, y]")
    material, given = entry.get("material") or "", entry.get("transmission")
    if not isinstance(material, str):
        raise SceneError(f'the "material" of {name} must be text, not {material!r:.40}')
    transmission = checked_transmission(0 if given is None else given, name)
    others = {key: value for key, value in entry.items() if key not in Wall._fields[:3]}
    return Wall(tuple((x, y) for x, y in points), transmission, material, others)


def is_point(point: Any, dimension: int) -> bool:
    is_list = isinstance(point, list | tuple) and len(point) == dimension
    return is_list and all(map(is_json_number, point))


def checked_transmission(value: Any, owner: str = "a wall") -> float:
    if not is_json_number(value, 0, 1):
        raise SceneError(f"the transmission of {owner} must be from 0 to 1, not {value!r:.40}")
    return float(value)


def loss_of(transmission: float) -> float:
    """Return what a wall takes off a signal, in decibels."""
    return -20 * math.log10(transmission) + 0.0 if transmission else math.inf


def transmission_of(loss: float) -> float:
    return float(10 ** (-loss / 20))


def parse_materials(entries: Any) -> dict[str, float]:
    if not isinstance(entries, Mapping) or "" in entries:
        raise SceneError('"materials" must give a transmission for each name')
    return {name: checked_transmission(x, f"{name!r:.40}") for name, x in entries.items()}
