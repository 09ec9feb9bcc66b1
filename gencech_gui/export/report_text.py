"""What the report says in words: its verdicts, its figures and its assumptions."""

import math

from gencech._base import harmless, words
from gencech._scene import (
    CAMERA,
    DENSITY_MARKS,
    RADIO,
    PlaneField,
    RadioSheet,
    Scene,
    SensorType,
    Zone,
    geography,
    kind_of_level,
    level_in_words,
    loss_of,
    pieces_of,
)
from gencech._snapshot import Gaps, Heat, Service, Snapshot, WeakSpots

_MODELS = {
    RADIO: "A radio's level is its power, less the free-space loss of the first metre, less "
    "10 n log₁₀ of the distance in metres, less the loss of each wall on the straight line. Its "
    "antenna is taken to send alike in every direction. Floors, furniture, people, terrain, "
    "reflections, interference, channels, capacity and the way back from the device are left out.",
    CAMERA: "A camera's density is its pixels across, over the width of its view at that distance. "
    "It sees through no wall, and only within its view angle and its tilt. The marks from "
    "detecting to identifying are those of IEC 62676-4 (2014). Furniture, people, "
    "light, focus, lens distortion and compression are left out.",
}


def verdicts(snapshot: Snapshot) -> list[str]:
    """Return a paragraph for the field, one for each zone, and one for the demand."""
    gaps, service, spots = snapshot.located_gaps, snapshot.service, snapshot.weak_spots
    assert gaps and service and spots
    scene, said = gaps.scene, []
    if gaps.is_measured:
        pieces = pieces_of(scene) if gaps.zones else []
        areas = {id(zone): piece.parts.plane_field for zone, piece in pieces}
        rest = areas[id(None)] if pieces else scene.parts.plane_field
        need = _need(scene, None, snapshot.heat) + (", outside its zones" if gaps.zones else "")
        margin = _level_margin(snapshot.heat, rest, None) or _range_margin(spots)
        said.append(f"{_met(gaps.met)}: {gaps.headline}. The field needs {need}. {margin}".strip())
        for zone, share in gaps.zones:
            said.append(
                f"{_met(share)} in {harmless(zone.name):.80}: {words.percent(share)} covered. "
                f"It needs {_need(scene, zone, snapshot.heat)}. "
                f"{_level_margin(snapshot.heat, areas[id(zone)], zone)}".strip()
            )
    if service.missed is not None:
        said.append(f"{_met(1 - service.missed.mean())}: {service.demand_in_words}.")
    return said


def _met(share: float) -> str:
    return "Met" if share == 1 else "Not met"


def _level_of(heat: Heat, zone: Zone | None) -> float:
    own = zone.required if zone else None
    return (
        own
        if own is not None and kind_of_level(own) == heat.requirement.kind
        else heat.requirement.level
    )


def _need(scene: Scene, zone: Zone | None, heat: Heat | None) -> str:
    k = (zone.k if zone else None) or scene.parts.k
    if heat is None:
        return f"to be covered at least {words.times(k)}"
    kind, level = heat.requirement.kind, _level_of(heat, zone)
    uses = [use for use, least in DENSITY_MARKS.items() if kind == CAMERA and level >= least]
    use = f", enough to {uses[-1]} a person," if uses else ""
    return f"{level_in_words(kind, level)}{use} from at least {words.plural(k, kind)}"


def _level_margin(heat: Heat | None, area: PlaneField | None, zone: Zone | None) -> str:
    if not (heat and area) or (weakest := heat.weakest_in(area)) is None:
        return ""
    kind, level = heat.requirement.kind, _level_of(heat, zone)
    if weakest in (0, -math.inf):
        return f"Some of it is {'seen by no camera' if kind == CAMERA else 'reached by no signal'}."
    margin = (
        f"{abs(weakest - level):.1f} dB" if kind == RADIO else f"{abs(weakest / level - 1):.0%}"
    )
    side = "to spare" if weakest >= level else "short"
    has = level_in_words(kind, weakest)
    return f"Its weakest spot has {has} from its best {kind}, which is {margin} {side}."


def _range_margin(spots: WeakSpots) -> str:
    if (scale := spots.cover_scale) is None:
        return ""
    if scale <= 1:
        return f"That would still hold with ranges {math.floor(100 * (1 - scale))}% shorter."
    return f"It would take ranges {math.ceil(100 * (scale - 1)):,}% longer."


def figures(gaps: Gaps, spots: WeakSpots, service: Service) -> list[tuple[str, str]]:
    scene = gaps.scene
    units, dimension = scene.units, scene.dimension
    rows = [("Sensors", scene.count_in_words("sensor"))]
    if gaps.is_measured:
        rows.append(("Field", words.handy_amount(gaps.field_size, units, dimension)))
        depths = () if gaps.zones else gaps.fractions[: max(scene.parts.k + 1, 3)]
        for depth, share in enumerate(depths, 1):
            rows.append((f"Covered at least {words.times(depth)}", words.percent(share)))
        rows.append(("Short of the target", words.handy_amount(gaps.sizes.sum(), units, dimension)))
    if service.missed is not None:
        rows.append(
            ("Demand covered", f"{words.money(service.covered)} of {words.money(service.total)}")
        )
    if gaps.closed_spaces is not None and len(gaps.closed_spaces):
        rows.append(("Closed off by walls", words.handy_amount(gaps.closed_spaces.sum(), units, 2)))
    if gaps.resolution is not None:
        rows.append(("Sampled every", words.length(gaps.resolution, units, 2)))
    if spots.worst_point and spots.cover_scale is not None:
        rows.append(("Worst-covered point", geography.place_in_words(scene, spots.worst_point)))
        rows.append(
            ("Factor on all ranges that would just meet the need", words.factor(spots.cover_scale))
        )
    if failures := spots.failures:
        rows.append(
            ("Critical: failure opens an enclosed gap, or a split", f"{len(failures.critical):,}")
        )
        rows.append(("Redundant: failure loses no coverage", f"{len(failures.redundant):,}"))
    return rows


def aim_note(scene: Scene) -> str:
    """Say what the schedule's angles are measured from."""
    start = "the top of the drawing, so 90° is to the right"
    if geography.is_mapped(scene):
        start = "true north, so 90° is east"
    return (
        f"An aim is in degrees clockwise from {start}. "
        "A tilt is in degrees down from level. A height is above the floor or the ground."
    )


def assumptions(scene: Scene) -> list[str]:
    kinds = dict.fromkeys(kind.name for kind in scene.types() if kind)
    sheets = [scene.parts.types[name] for name in kinds if scene.parts.types[name].sheet]
    said = [text for kind, text in _MODELS.items() if any(x.other_keys.get(kind) for x in sheets)]
    if not sheets or any(not (kind and kind.sheet) for kind in scene.types()):
        said.insert(0, scene.model.assumptions.format(noun=scene.noun))
    if sheets:
        height = words.length(scene.parts.target_height, scene.units, 3)
        said.append(
            f"Levels are for a height of {height}. Areas are right to within 0.1% of the field. "
            "The weakest spots are those among the heat map's cells. Check the levels on site."
        )
    return said + [_described(kind, scene.units) for kind in sheets]


def _described(kind: SensorType, units: str) -> str:
    sheet = kind.sheet
    assert sheet
    if isinstance(sheet, RadioSheet):
        facts = f"{sheet.eirp:g} dBm EIRP at {sheet.frequency:g} MHz, with n = {sheet.exponent:g}"
    else:
        facts = f"{sheet.columns:g} × {sheet.rows:g} pixels"
    reach = words.length(kind.radius, units, 3)
    level = level_in_words(sheet.kind, sheet.required)
    return f"{harmless(kind.name):.80}: {facts}. In the open it gives {level} up to {reach}."


def material_rows(scene: Scene) -> list[tuple[str, str]]:
    walls = scene.parts.walls if scene.dimension == 2 else None
    used = {(wall.material, wall.transmission) for wall in walls.chains} if walls else set()
    return [(name or "Unnamed", words.loss(loss_of(left))) for name, left in sorted(used)[:30]]
