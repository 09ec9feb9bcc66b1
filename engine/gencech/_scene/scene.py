"""A scene, and the edits that make one scene from another."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gencech._base import (
    GROWTHS,
    LARGEST_NUMBER,
    OFFSET,
    SCALE,
    Bools,
    Floats,
    Ints,
    SceneError,
    box_around,
    first_fault,
    positions_in,
    radii_at,
    words,
)
from gencech._scene import decimals
from gencech._scene.cones import Cones, check_cone, settings_of
from gencech._scene.parts import Parts

LARGEST_ID = 2**53
MOST_BALLS = 2_000_000
_COLUMNS = ("ids", "centers", "radii", "enabled", "labels", "attributes")


@dataclass(frozen=True, eq=False)
class Scene:
    """Balls with the parts around them. It is immutable, so threads and undo steps can share it."""

    ids: Ints
    centers: Floats
    radii: Floats
    enabled: Bools
    labels: np.ndarray  # Of str.
    attributes: np.ndarray  # For each ball, None or its other keys: its type, motion and so on.
    units: str
    parts: Parts
    is_bare: bool = False  # Whether its walls and cones are left out of the analysis.

    def __post_init__(self) -> None:
        for name in _COLUMNS:
            getattr(self, name).flags.writeable = False
        if fault := first_fault(self.centers, self.radii):
            raise SceneError(f"ball {self.ids[fault[0]]}: {fault[1]}")

    @classmethod
    def of(
        cls,
        centers: ArrayLike,
        radii: ArrayLike,
        units: str = "",
        stored: Mapping[str, Any] | None = None,
        **columns: Any,
    ) -> "Scene":
        """Make a scene, and check it. `stored` holds the other keys of its file, as JSON."""
        points = np.array(centers, float)
        if points.ndim != 2 or points.shape[1] not in (2, 3):
            raise SceneError(f"centers must have shape (n, 2) or (n, 3), not {points.shape}")
        _check_count(n := len(points))
        scene: dict[str, Any] = {
            "ids": np.arange(n, dtype=np.int64),
            "centers": points,
            "radii": np.broadcast_to(radii, n).astype(float),
            "enabled": np.ones(n, bool),
            "labels": np.full(n, "", object),
            "attributes": np.full(n, None, object),
        }
        for name, values in columns.items():
            scene[name][:] = values
        check_distinct(scene["ids"])
        return cls(**scene, units=units, parts=Parts.read(stored or {}, points.shape[1]))

    def __reduce__(self) -> tuple[Any, ...]:
        """Unpickle through the constructor, so that the arrays are read-only again."""
        return Scene, (*(getattr(self, name) for name in _COLUMNS), self.units, self.parts)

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

    @cached_property
    def cones(self) -> Cones:
        return settings_of(self.attributes, self.parts.types)[0]

    @cached_property
    def has_obstructions(self) -> bool:
        """Whether it has walls or view cones."""
        return bool(self.parts.walls or (self.cones.aperture < 360).any())

    @property
    def is_obstructed(self) -> bool:
        """Whether its sensors cover regions that walls or cones cut out of their disks."""
        return self.dimension == 2 and not self.is_bare and self.has_obstructions

    @property
    def installed(self) -> Bools:
        return settings_of(self.attributes, self.parts.types)[1]

    def serving(self, purpose: str | None) -> Bools:
        """Tell which sensors have a type with this purpose. With none, all count."""
        if not purpose:
            return np.ones(len(self), bool)
        names = {
            x.name for x in self.parts.types.values() if x.purpose.casefold() == purpose.casefold()
        }
        if not names:
            known = ", ".join(
                sorted({f"{x.purpose!r:.40}" for x in self.parts.types.values() if x.purpose})
            )
            raise SceneError(
                f"no sensor type has the purpose {purpose!r:.40}; there is {known or 'none'}"
            )
        kinds = map(self.parts.type_of, self.attributes.tolist())
        return np.array([kind is not None and kind.name in names for kind in kinds], bool)

    def of_purpose(self, purpose: str | None) -> "Scene":
        """Switch off the sensors that serve another purpose."""
        return replace(self, enabled=self.enabled & self.serving(purpose)) if purpose else self

    def bare(self) -> "Scene":
        return replace(self, is_bare=True) if self.is_obstructed else self

    @property
    def bare_note(self) -> str:
        """A line that says so if there are walls or cones, and the analysis leaves them out."""
        if self.is_obstructed or not self.has_obstructions:
            return ""
        return f"This shows the bare {self.noun}s: walls and view cones are left out."

    def rows(self, ids: Collection[int] | Ints) -> Ints:
        """Return the rows of those of `ids` that exist, in the scene's order."""
        return np.flatnonzero(np.isin(self.ids, ids if isinstance(ids, np.ndarray) else list(ids)))

    def box(self, rows: Ints | slice = slice(None)) -> Floats:
        return box_around(self.centers[rows], self.radii[rows, None])

    def name(self, row: int) -> str:
        return words.harmless(self.labels[row]) or str(self.ids[row])

    def count_in_words(self, noun: str = "") -> str:
        """Return a text such as "12 disks (3 off)"."""
        on = int(self.enabled.sum())
        return words.plural(on, noun or self.noun) + (
            f" ({len(self) - on:,} off)" if on < len(self) else ""
        )

    def by_colour(self, rows: Ints | slice = slice(None)) -> dict[str, Bools]:
        """Tell, for the colour of each sensor type, which of some balls have it."""
        if not self.parts.types:
            return {}
        kinds = map(self.parts.type_of, self.attributes[rows].tolist())
        colours = np.array([kind.color if kind else "" for kind in kinds], "U7")
        return {kind.color: colours == kind.color for kind in self.parts.types.values()}

    def same_as(self, other: "Scene") -> bool:
        pairs = ((getattr(self, name), getattr(other, name)) for name in _COLUMNS)
        same = all(mine is theirs or np.array_equal(mine, theirs) for mine, theirs in pairs)
        return same and (self.units, self.parts.stored) == (other.units, other.parts.stored)

    def differences(self, other: "Scene") -> tuple[Ints, Ints]:
        """Return the rows, here and there, of the balls that are not in both scenes alike."""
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

    def with_attributes(self, rows: Ints, **values: Any) -> "Scene":
        """Set keys of some balls to JSON values, or remove them with None."""
        check_cone(values)
        merged = ({**(own or {}), **values} for own in self.attributes[rows])
        kept = [
            {k: v for k, v in own.items() if v is not None or k not in values} for own in merged
        ]
        return self.setting("attributes", rows, [own or None for own in kept])

    def with_keys(self, **entries: Any) -> "Scene":
        """Set keys of the file to JSON values, or remove them with None."""
        return replace(self, parts=self.parts.with_keys(**entries))

    def with_parts(self, **values: Any) -> "Scene":
        """Set the field, the motion or other parts to typed values, or remove them with None."""
        return replace(self, parts=self.parts.changed(**values))

    def moving(self, rows: Ints, offset: ArrayLike) -> "Scene":
        """Move balls together. Those on short decimals that touched exactly still do."""
        return self.setting("centers", rows, decimals.add(self.centers[rows], offset))

    def grown(self, time: float, growth: str = SCALE) -> "Scene":
        """Return the balls at some time of a growth law. Decimals stay exact where they can."""
        if time == GROWTHS[growth].own_time:
            return self
        exact = {SCALE: decimals.multiply, OFFSET: decimals.add}.get(growth)
        radii = exact(self.radii, time) if exact else radii_at(self.radii, time, growth)
        return replace(self, radii=np.minimum(radii, LARGEST_NUMBER))

    def adding(self, other: "Scene") -> "Scene":
        """Append another scene's balls under new ids."""
        if other.dimension > self.dimension:
            raise SceneError("3D balls cannot go into a 2D scene; lift the scene into 3D first")
        _check_count(len(self) + len(other))
        other = other.lifted() if other.dimension < self.dimension else other
        other = replace(other, ids=unused_ids(self.ids, len(other)))
        pairs = {name: [getattr(self, name), getattr(other, name)] for name in _COLUMNS}
        columns: dict[str, Any] = {name: np.concatenate(pair) for name, pair in pairs.items()}
        return replace(self, **columns)

    def lifted(self) -> "Scene":
        """Return the same balls in space, at height 0. A flat field is kept under another key."""
        stored = {"field_2d" if k == "field" else k: v for k, v in self.parts.stored.items()}
        centers = np.column_stack([self.centers, np.zeros(len(self))])
        return replace(self, centers=centers, parts=Parts.read(stored, 3))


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


def check_distinct(ids: Ints) -> None:
    ordered = np.sort(ids)
    if len(repeated := ordered[1:][ordered[1:] == ordered[:-1]]):
        raise SceneError(f"id {repeated[0]} is given to more than one ball")


def _check_count(count: int) -> None:
    if count > MOST_BALLS:
        raise SceneError(f"a scene holds at most {MOST_BALLS:,} balls")
