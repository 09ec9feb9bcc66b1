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
from gencech._scene import units as lengths
from gencech._scene.data_sheets import CAMERA, RADIO, reach_of
from gencech._scene.model_kinds import BALLS, TORUS, ModelKind, wanted_model
from gencech._scene.parts import Parts
from gencech._scene.sensor_types import SensorType
from gencech._scene.settings import (
    APERTURE,
    DIRECTION,
    HEIGHT,
    INSTALLED,
    LINE_OF_SIGHT,
    TILT,
    TYPE_KEY,
    Cones,
    Levels,
    Settings,
    check_setting,
)

LARGEST_ID = 2**53
MOST_BALLS = 2_000_000
_RADIUS_DIGITS = 10
_COLUMNS = ("ids", "centers", "radii", "enabled", "labels", "attributes")


@dataclass(frozen=True, eq=False)
class Scene:
    """Balls with the parts around them. It is immutable, so threads and undo steps can share it."""

    ids: Ints
    centers: Floats
    radii: Floats
    enabled: Bools
    labels: np.ndarray  # Of str.
    attributes: np.ndarray  # For each ball, None or its other keys: its motion, and the user's own.
    settings: Settings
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
        """Make a scene, and check it. `stored` holds the other keys of its file, as JSON.

        The `attributes` may hold settings too, as a ball in a file does.
        """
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
        scene["settings"] = Settings(n)
        if "attributes" in columns:
            scene["settings"], scene["attributes"] = Settings.split_from(scene["attributes"])
        return cls(**scene, units=units, parts=Parts.read(stored or {}, points.shape[1]))

    @classmethod
    def of_arrays(cls, centers: Floats, radii: Floats) -> "Scene":
        """Wrap arrays that are already checked. This copies nothing, and takes any number."""
        count = len(radii)
        return cls(
            ids=np.arange(count, dtype=np.int64),
            centers=centers,
            radii=radii,
            enabled=np.ones(count, bool),
            labels=np.broadcast_to(np.array("", object), count),
            attributes=np.broadcast_to(np.array(None, object), count),
            settings=Settings(count),
            units="",
            parts=Parts(centers.shape[1], {}, {}),
        )

    def __reduce__(self) -> tuple[Any, ...]:
        """Unpickle through the constructor, so that the arrays are read-only again."""
        columns = [getattr(self, name) for name in _COLUMNS]
        return Scene, (*columns, self.settings, self.units, self.parts, self.is_bare)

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
        direction, aperture = self._inherited(DIRECTION), self._inherited(APERTURE)
        aperture[np.isnan(aperture)] = 360.0
        direction[np.isnan(direction) & (aperture < 360)] = 0.0
        line_of_sight = self._inherited(LINE_OF_SIGHT) == 1
        for kind, rows in self._rows_by_type():
            line_of_sight[rows] |= kind.other_keys.get(CAMERA) is not None
        return Cones(direction, aperture, line_of_sight)

    @property
    def heights(self) -> Floats:
        """How high each sensor is mounted, or NaN where neither it nor its type says."""
        return self._inherited(HEIGHT)

    @property
    def tilts(self) -> Floats:
        return self._inherited(TILT)

    @property
    def metres_per_unit(self) -> float | None:
        factor = lengths.ratio(self.units or ("m" if self.parts.projection else ""), "m")
        return None if factor is None else float(factor)

    @cached_property
    def levels(self) -> Levels:
        levels = Levels.none(len(self))
        if not (self.parts.has_sheets and (metres := self.metres_per_unit)):
            return levels
        drops, tilts = np.nan_to_num(self.heights) - self.parts.target_height, self.tilts
        for kind, rows in self._rows_by_type():
            if sheet := kind.sheet:
                aperture = self.cones.aperture[rows]
                near, far, radius = reach_of(sheet, aperture, drops[rows] * metres, tilts[rows])
                levels.radius[rows] = decimals.significant(radius / metres, _RADIUS_DIGITS)
                levels.near[rows], levels.far[rows] = near / metres, far / metres
                levels.drop[rows], levels.tilt[rows] = drops[rows], tilts[rows]
                levels.at_one_metre[rows] = sheet.at_one_metre(aperture)
                levels.exponent[rows] = sheet.exponent
                levels.floor[rows] = (sheet.kind == RADIO) / metres
        return levels

    def _inherited(self, key: str) -> Floats:
        """Return a setting of every sensor: its own if it has one, and otherwise its type's."""
        values = np.full(len(self), np.nan)
        for kind, rows in self._rows_by_type():
            values[rows] = kind.other_keys.get(key)
        if key in self.settings.keys_in_use:
            own = self.settings[key]
            values = np.where(np.isnan(own), values, own)
        return values

    def _rows_by_type(self) -> list[tuple[SensorType, Ints]]:
        named, types = self.settings.rows_by_type, self.parts.types
        return [(types[name], rows) for name, rows in named.items() if name in types]

    @cached_property
    def installed(self) -> Bools:
        return self.settings[INSTALLED] == 1

    def types(self) -> list[SensorType | None]:
        """Return each sensor's type, or None where it names none that the scene has."""
        return list(map(self.parts.types.get, self.settings[TYPE_KEY].tolist()))

    def type_at(self, row: int) -> SensorType | None:
        names = self.settings.columns.get(TYPE_KEY)
        return None if names is None else self.parts.types.get(names[row])

    @cached_property
    def wanted_model(self) -> ModelKind:
        """The model that its contents call for, whether or not they can be followed."""
        if not (self.settings.columns or self.parts.walls):
            return TORUS if self.parts.cell else BALLS
        return wanted_model(self.parts, self.cones, self.levels if self.parts.has_sheets else None)

    @property
    def model(self) -> ModelKind:
        """The model by which it is analysed."""
        if self.parts.cell:
            return TORUS
        return BALLS if self.is_bare or self.dimension == 3 else self.wanted_model

    def bare(self) -> "Scene":
        """Return the scene as bare balls, for a question that has no meaning for other regions."""
        return self if self.model.is_round else replace(self, is_bare=True)

    @property
    def bare_note(self) -> str:
        """The one sentence that says so, wherever an answer leaves out walls or cones."""
        if self.model is self.wanted_model:
            return ""
        return f"This shows the bare {self.noun}s: walls and view cones are left out."

    def serving(self, purpose: str) -> Bools:
        """Tell which sensors have a type with this purpose. With none, all count."""
        serves = np.full(len(self), not purpose)
        for kind, rows in self._rows_by_type():
            serves[rows] |= kind.serves(purpose)
        return serves

    def purpose_groups(self) -> dict[str, Bools]:
        """Part the sensors that are on into the groups that cannot stand in for one another.

        Each purpose is a group, and the sensors with no purpose are one more, named "".
        """
        groups = {name: self.enabled & self.serving(name) for name in self.parts.purposes}
        groups[""] = self.enabled & ~np.any(list(groups.values()), axis=0)
        return {name: group for name, group in groups.items() if group.any()} or {"": self.enabled}

    def only(self, wanted: Bools) -> "Scene":
        """Switch off the sensors that are not wanted."""
        if (self.enabled <= wanted).all():
            return self
        return replace(self, enabled=self.enabled & wanted)

    def counted(self) -> "Scene":
        """Return the scene that is analysed: the sensors of other purposes are off in it."""
        return self.only(self.serving(self.parts.purpose)) if self.parts.purpose else self

    def for_purpose(self, purpose: str | None) -> "Scene":
        """Choose a purpose. None keeps the scene's own choice, and "" counts every sensor."""
        if purpose is None or purpose == self.parts.purpose:
            return self
        return self.with_parts(purpose=purpose or None)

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
        colours = {kind.color: np.zeros(len(self), bool) for kind in self.parts.types.values()}
        for kind, own in self._rows_by_type():
            colours[kind.color][own] = True
        return {colour: has_it[rows] for colour, has_it in colours.items()}

    def same_as(self, other: "Scene") -> bool:
        pairs = ((getattr(self, name), getattr(other, name)) for name in _COLUMNS)
        same = all(mine is theirs or np.array_equal(mine, theirs) for mine, theirs in pairs)
        if same and self.settings is not other.settings:
            same = not self.settings.differ_from(other.settings).any()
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
        if self.settings is not other.settings:
            alike &= ~self.settings.differ_from(other.settings, rows)
        matched[np.arange(len(other))[rows][alike]] = True
        return np.flatnonzero(~alike), np.flatnonzero(~matched)

    def taking(self, rows: Ints | Bools | slice) -> "Scene":
        columns = {name: getattr(self, name)[rows] for name in _COLUMNS}
        return replace(self, **columns, settings=self.settings.taking(rows, len(columns["ids"])))

    def in_order_of_ids(self) -> "Scene":
        return self if (np.diff(self.ids) > 0).all() else self.taking(np.argsort(self.ids))

    def without(self, rows: Ints) -> "Scene":
        return self.taking(np.delete(np.arange(len(self)), rows))

    def setting(self, column: str, rows: Ints | Sequence[int], values: Any) -> "Scene":
        changed = getattr(self, column).copy()
        changed[rows] = values
        return replace(self, **{column: changed})

    def with_settings(self, rows: Ints, **values: Any) -> "Scene":
        """Give some sensors the same settings, or remove those with None."""
        scene = self
        for key, value in values.items():
            check_setting(key, value)
            scene = scene.with_column(key, rows, value)
        return scene

    def with_column(self, key: str, rows: Ints, values: Any) -> "Scene":
        """Give each of some sensors its own value of one setting. The values are not checked."""
        if not len(rows):
            return self
        scene = replace(self, settings=self.settings.setting(key, rows, values))
        # An unusable value that a file had under this key gives way to the new one.
        with_keys = rows[np.flatnonzero(self.attributes[rows])].tolist()
        clashing = [row for row in with_keys if key in self.attributes[row]]
        if not clashing:
            return scene
        kept = [{k: x for k, x in self.attributes[row].items() if k != key} for row in clashing]
        return scene.setting("attributes", clashing, [keys or None for keys in kept])

    def ball_keys(self) -> list[dict[str, Any]]:
        """Return each ball's settings and other keys, as the scene file has them."""
        pairs = zip(self.settings.as_json(), self.attributes.tolist(), strict=True)
        return [own | (others or {}) for own, others in pairs]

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
        return replace(self, **columns, settings=self.settings.adding(other.settings))

    def lifted(self) -> "Scene":
        """Return the same balls in space, at height 0. A flat field or cell is kept aside."""
        flat = ("field", "cell") if self.parts.cell else ("field",)
        stored = {f"{k}_2d" if k in flat else k: v for k, v in self.parts.stored.items()}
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
