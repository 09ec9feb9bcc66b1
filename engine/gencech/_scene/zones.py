"""Parts of the field that have a need of their own."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, SceneError, checked_k, is_json_number
from gencech._lazy import shapely
from gencech._scene.field import PlaneField
from gencech._scene.field_parsing import parse_field

MOST_ZONES = 100


class Zone(NamedTuple):
    name: str
    area: PlaneField
    k: int | None = None
    required: float | None = None  # In dBm up to 0, and above that in pixels a metre.
    other_keys: Mapping[str, Any] = {}

    def as_json(self) -> dict[str, Any]:
        own = {"name": self.name, "area": self.area.as_json()}
        needs = {key: x for key, x in (("k", self.k), ("required", self.required)) if x is not None}
        return own | needs | {**self.other_keys}


class Zones:
    def __init__(self, zones: Iterable[Zone]) -> None:
        self._zones = tuple(zones)
        self.corners: Floats = shapely.get_coordinates([zone.area.shape for zone in self._zones])

    def __len__(self) -> int:
        return len(self._zones)

    def __iter__(self) -> Iterator[Zone]:
        return iter(self._zones)

    @property
    def box(self) -> Floats:
        return np.array([self.corners.min(axis=0), self.corners.max(axis=0)])

    def with_corners(self, corners: Floats) -> "Zones":
        shapes = shapely.transform([zone.area.shape for zone in self], lambda _: corners)
        return Zones(
            x._replace(area=PlaneField(shape)) for x, shape in zip(self, shapes, strict=True)
        )

    def at(self, point: Floats) -> Zone | None:
        """Return the zone that counts at a point: the smallest of those that hold it."""
        holders = (zone for zone in self if zone.area.holds(point[None])[0])
        return min(holders, key=lambda zone: zone.area.size, default=None)

    def as_json(self) -> list[dict[str, Any]] | None:
        return [zone.as_json() for zone in self] or None


def parse_zones(entries: Any) -> Zones:
    if not isinstance(entries, list | tuple) or len(entries) > MOST_ZONES:
        raise SceneError(f'"zones" must be a list of at most {MOST_ZONES}')
    return Zones(_parse_zone(entry, number) for number, entry in enumerate(entries, 1))


def _parse_zone(entry: Any, number: int) -> Zone:
    if not isinstance(entry, Mapping) or entry.get("area") is None:
        raise SceneError(f'zone {number} needs an "area", which is a GeoJSON polygon')
    name, k, required = (
        str(entry.get("name") or f"Zone {number}"),
        entry.get("k"),
        entry.get("required"),
    )
    try:
        area = parse_field(entry["area"], 2)
        if not (required is None or is_json_number(required, -200, 1e6)):
            raise SceneError(
                f"the required level must be in dBm or pixels a metre, not {required!r:.40}"
            )
        k = None if k is None else checked_k(k)
    except ValueError as error:
        raise SceneError(f"zone {name!r:.40}: {error}".replace("the field", "its area")) from None
    assert isinstance(area, PlaneField)
    others = {key: x for key, x in entry.items() if key not in Zone._fields[:4]}
    return Zone(name, area, k, required, others)
