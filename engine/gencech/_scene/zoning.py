"""Cut a scene with zones into scenes that each have one need."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gencech._lazy import shapely
from gencech._scene.data_sheets import kind_of_level
from gencech._scene.field import PlaneField
from gencech._scene.levels import counted_sheets, requiring
from gencech._scene.parts import Parts
from gencech._scene.scene import Scene
from gencech._scene.zones import Zone, Zones


class Piece(NamedTuple):
    """The scene has the zone's k and level, and as its field the part in which the zone counts."""

    zone: Zone | None  # None for the rest of the field.
    scene: Scene


def counted_zones(scene: Scene) -> list[Zone]:
    """Return the zones that bear on the sensors that are on, smallest first.

    One that asks for pixels does not bear on radios, nor one that asks for dBm on cameras.
    """
    if not scene.parts.zones or scene.dimension == 3:
        return []
    present = {sheet.kind for kind in scene.parts.types.values() if (sheet := kind.sheet)}
    others = present - {sheet.kind for sheet in counted_sheets(scene)}
    zones = (
        x
        for x in scene.parts.zones
        if x.required is None or kind_of_level(x.required) not in others
    )
    return sorted(zones, key=lambda zone: zone.area.size)


def pieces_of(scene: Scene) -> list[Piece]:
    """Return one for each counted zone, and last one for the rest. Its field may be None."""
    assert scene.parts.zones
    zones, every = counted_zones(scene), list(scene.parts.zones)
    numbers = tuple(next(i for i, each in enumerate(every) if each is zone) for zone in zones)
    pieces = []
    for zone, parts in zip([*zones, None], _parts_for(scene.parts, numbers), strict=True):
        piece = replace(scene, parts=parts)
        if parts.types is not scene.parts.types and parts.has_sheets:
            # A battery or a margin takes the same share off the zone's reach.
            share = np.nan_to_num(piece.levels.radius / scene.levels.radius, nan=1.0)
            piece = replace(piece, radii=scene.radii * share)
        pieces.append(Piece(zone, piece))
    return pieces


@lru_cache(maxsize=8)
def _parts_for(parts: Parts, numbers: tuple[int, ...]) -> list[Parts]:
    """A drag gets the same objects at each step, so that its analysis can follow it."""
    assert parts.zones
    zones, plain, found = list(parts.zones), parts.changed(zones=None), []
    for number in numbers:
        zone = zones[number]
        own = plain if zone.k is None else plain.changed(k=zone.k)
        if zone.required is not None:
            own = own.changed(types=requiring(list(parts.types.values()), zone.required))
        found.append(own)
    areas = _areas(parts.plane_field, parts.zones, numbers)
    return [
        replace(own, field=area, whole_field=parts.plane_field)
        for own, area in zip([*found, plain], areas, strict=True)
    ]


@lru_cache(maxsize=8)
def _areas(
    field: PlaneField | None, zones: Zones, numbers: tuple[int, ...]
) -> list[PlaneField | None]:
    if field is None:
        return [None] * (len(numbers) + 1)
    rest, shapes = field.shape, []
    for zone in (list(zones)[number] for number in numbers):
        shapes.append(shapely.intersection(rest, zone.area.shape))
        rest = shapely.difference(rest, zone.area.shape)
    # Where a zone's side runs along the field's, rounding may leave a hair between the two.
    kept = (
        [x for x in shapely.get_parts(each) if x.area > 1e-9 * field.size]
        for each in [*shapes, rest]
    )
    return [PlaneField(shapely.multipolygons(polygons)) if polygons else None for polygons in kept]
