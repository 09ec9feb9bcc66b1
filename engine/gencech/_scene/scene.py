"""A scene, and the edits that make one scene from another."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gencech._arguments import LARGEST_NUMBER, first_fault
from gencech._errors import SceneError
from gencech._scene import decimals
from gencech._scene.site import PLANNING, Site
from gencech._types import Bools, Floats, Ints

LARGEST_ID = 2**53
MOST_BALLS = 2_000_000
_COLUMNS = ("ids", "centers", "radii", "enabled", "labels", "extras")


@dataclass(frozen=True, eq=False)
class Scene:
    """Never changed in place, so threads and undo steps can share it and its arrays."""

    ids: Ints
    centers: Floats
    radii: Floats
    enabled: Bools
    labels: np.ndarray  # Of str.
    extras: np.ndarray  # For each ball, the keys in its file that the app does not know, or None.
    units: str = ""
    extra: Mapping[str, Any] = field(default_factory=dict)  # Likewise for the whole file.
    site: Site = field(default=Site({}, 0), repr=False)  # Follows `extra`.

    def __post_init__(self) -> None:
        if self.site.extra is not self.extra:
            object.__setattr__(self, "site", Site(self.extra, self.dimension))
        if fault := first_fault(self.centers, self.radii):
            raise SceneError(f"ball {self.ids[fault[0]]}: {fault[1]}")

    @classmethod
    def of(cls, centers: ArrayLike, radii: ArrayLike, **rest: Any) -> "Scene":
        points = np.array(centers, float)
        n = len(points)
        scene = {
            "ids": np.arange(n, dtype=np.int64),
            "centers": points,
            "radii": np.broadcast_to(radii, n).astype(float),
            "enabled": np.ones(n, bool),
            "labels": np.full(n, "", object),
            "extras": np.full(n, None, object),
        }
        for name in scene.keys() & rest.keys():
            scene[name][:] = rest.pop(name)
        return cls(**scene, **rest)  # type: ignore[arg-type]

    @classmethod
    def empty(cls, dimension: int) -> "Scene":
        return cls.of(np.empty((0, dimension)), 0)

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def dimension(self) -> int:
        return int(self.centers.shape[1])

    @property
    def noun(self) -> str:
        return "disk" if self.dimension == 2 else "ball"

    @cached_property
    def typical_radius(self) -> float:
        """A length on the scale of the balls, even when they are all points."""
        if len(positive := self.radii[self.radii > 0]):
            positive.partition(len(positive) // 2)
            return float(positive[len(positive) // 2])
        return (float(np.ptp(self.centers, axis=0).max()) / 20 if len(self) else 0.0) or 1.0

    def rows(self, ids: Collection[int] | Ints) -> Ints:
        """The rows of those of `ids` that exist, in the scene's order."""
        return np.flatnonzero(np.isin(self.ids, ids if isinstance(ids, np.ndarray) else list(ids)))

    def box(self, rows: Ints | slice = slice(None)) -> Floats:
        return box_around(self.centers[rows], self.radii[rows, None])

    def name(self, row: int) -> str:
        return str(self.labels[row] or self.ids[row])

    def by_colour(self, rows: Ints | slice = slice(None)) -> dict[str, Bools]:
        """For the colour of each sensor type, which of some balls have it."""
        if not self.site.types:
            return {}
        kinds = map(self.site.type_of, self.extras[rows].tolist())
        colours = np.array([kind.color if kind else "" for kind in kinds], "U7")
        return {kind.color: colours == kind.color for kind in self.site.types.values()}

    def same_as(self, other: "Scene") -> bool:
        pairs = ((getattr(self, name), getattr(other, name)) for name in _COLUMNS)
        same = all(mine is theirs or np.array_equal(mine, theirs) for mine, theirs in pairs)
        return same and (self.units, self.extra) == (other.units, other.extra)

    def differences(self, other: "Scene") -> tuple[Ints, Ints]:
        """The rows, here and there, of the balls that are not in both scenes alike."""
        if not len(self) or not len(other):
            return np.arange(len(self)), np.arange(len(other))
        rows: Ints | slice = slice(None)
        if self.ids is not other.ids:
            rows = positions_in(other.ids, self.ids)
        alike, matched = np.ones(len(self), bool), np.zeros(len(other), bool)
        for name in _COLUMNS:
            if (mine := getattr(self, name)) is not (theirs := getattr(other, name)):
                alike[np.flatnonzero(mine != theirs[rows]) // (mine.size // len(self))] = False
        matched[np.arange(len(other))[rows][alike]] = True
        return np.flatnonzero(~alike), np.flatnonzero(~matched)

    def taking(self, rows: Ints | Bools | slice) -> "Scene":
        return replace(self, **{name: getattr(self, name)[rows] for name in _COLUMNS})

    def without(self, rows: Ints) -> "Scene":
        return self.taking(np.delete(np.arange(len(self)), rows))

    def setting(self, column: str, rows: Ints | Sequence[int], values: Any) -> "Scene":
        changed = getattr(self, column).copy()
        changed[rows] = values
        return replace(self, **{column: changed})

    def with_keys(self, **values: Any) -> "Scene":
        """Set keys of the file. None removes one."""
        return replace(self, extra=_updated(self.extra, values))

    def with_planning(self, **values: Any) -> "Scene":
        return self.with_keys(**{PLANNING: _updated(self.site.planning, values) or None})

    def moving(self, rows: Ints, offset: ArrayLike) -> "Scene":
        """Move balls together. Those on short decimals that touched exactly still do."""
        return self.setting("centers", rows, decimals.add(self.centers[rows], offset))

    def grown(self, scale: float) -> "Scene":
        if scale == 1:
            return self
        return replace(self, radii=np.minimum(decimals.multiply(self.radii, scale), LARGEST_NUMBER))

    def adding(self, other: "Scene") -> "Scene":
        """Append another scene's balls under new ids."""
        if other.dimension > self.dimension:
            raise SceneError("3D balls cannot go into a 2D scene; lift the scene into 3D first")
        if len(self) + len(other) > MOST_BALLS:
            raise SceneError(f"a scene holds at most {MOST_BALLS:,} balls")
        other = other.lifted() if other.dimension < self.dimension else other
        other = replace(other, ids=unused_ids(self.ids, len(other)))
        pairs = {name: [getattr(self, name), getattr(other, name)] for name in _COLUMNS}
        columns: dict[str, Any] = {name: np.concatenate(pair) for name, pair in pairs.items()}
        return replace(self, **columns)

    def lifted(self) -> "Scene":
        """The same balls in space, at height 0. A flat field is kept under another key."""
        extra = {"field_2d" if key == "field" else key: value for key, value in self.extra.items()}
        centers = np.column_stack([self.centers, np.zeros(len(self))])
        return replace(self, centers=centers, extra=extra)


def _updated(entries: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    merged = {**entries, **values}
    return {key: value for key, value in merged.items() if value is not None or key not in values}


def box_around(centers: Floats, radii: Floats) -> Floats:
    """The lower and upper corner. With no balls, the lower is above the upper."""
    low = (centers - radii).min(axis=0, initial=np.inf)
    return np.array([low, (centers + radii).max(axis=0, initial=-np.inf)])


def box_corners(box: Floats) -> Floats:
    dimension = box.shape[1]
    return box[np.indices((2,) * dimension).reshape(dimension, -1).T, range(dimension)]


def positions_in(ids: Ints, wanted: Ints) -> Ints:
    """Where each wanted id stands in `ids`. An absent one gets the place of some other id."""
    order = np.argsort(ids)
    return order.take(np.searchsorted(ids, wanted, sorter=order), mode="wrap")


def unused_ids(taken: Ints, count: int) -> Ints:
    first = int(taken.max(initial=-1)) + 1
    if first + count <= LARGEST_ID:
        return np.arange(first, first + count, dtype=np.int64)
    return np.setdiff1d(np.arange(len(taken) + count), taken)[:count]


def complete_ids(given: Sequence[int | None]) -> Ints:
    """A ball with no id gets its position if that is free, and otherwise a new id."""
    ids = np.array([position if i is None else i for position, i in enumerate(given)], np.int64)
    missing = np.array([i is None for i in given], bool)
    clashing = missing & np.isin(ids, ids[~missing])
    ids[clashing] = unused_ids(ids, int(clashing.sum()))
    return ids
