"""Bring the lines of a file into a scene as walls: in the right place, and one line for each."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Progress, SceneError, no_progress, words
from gencech._formats.source import Reading
from gencech._formats.wall_file import Layers, WallSource
from gencech._formats.wall_notes import doubts_on, notes_on, unit_doubt
from gencech._scene import (
    UNKNOWN,
    CoordinateSystem,
    Reconciled,
    Scene,
    Underlay,
    Wall,
    Walls,
    fit_degrees,
    units,
    wall_cleaning,
    wall_edits,
    with_located,
)

_MOST_PREVIEWED = 30_000
# A drawing is surveyed if the map's own coordinates put it within this many metres of the scene.
_NEAR = 200_000
_ADVICE = "If that is wrong, name its true unit with --wall-units."


class WallPreview(NamedTuple):
    """Segments, all in the scene's coordinates."""

    others: Floats  # Some of the lines on the layers that were not chosen.
    drawn: Floats
    made: Floats
    units: str


def with_wall_source(
    scene: Scene,
    source: WallSource,
    layers: Layers,
    reading: Reading,
    progress: Progress = no_progress,
    material: str = "",
    presumed: CoordinateSystem = UNKNOWN,
) -> Reconciled:
    """Give a scene the walls and the underlay on some layers, in place of its own or beside them.

    `presumed` is the system of the scene's own file, which serves if this one names none.
    """
    before = scene.parts.checked("walls") if reading.add_walls else None
    chains = [
        wall
        for layer in layers.walls
        for wall in _completed(
            source.walls_of(layer), scene, reading, layers.materials.get(layer) or material
        )
    ]
    if not chains:
        raise SceneError("there is nothing on the chosen layers")
    drawn = Walls(chains)
    underlay = _underlay_of(source, layers.underlay)
    scene, placing, doubts = _placed(scene, source, drawn, underlay, reading, presumed)
    walls = scene.parts.walls
    assert walls is not None
    size = " by ".join(words.length(side, scene.units, 3) for side in np.ptp(walls.box, axis=0))
    names = ", ".join(f"{name!r:.60}" for name in layers.walls)
    notes = [f"Walls from {names}: {size}."] if any(layers.walls) else []
    if not source.is_own:
        walls, mended = wall_cleaning.cleaned(walls, scene.units, progress)
        scene, notes = scene.with_parts(walls=walls), [*notes, *mended]
    if before and before.walls:
        scene, doubled = wall_edits.beside(scene, before.walls)
        notes += [f"Segments that were there already: {doubled:,}."] if doubled else []
    if before and before.underlay:
        added = scene.parts.underlay
        scene = scene.with_parts(
            underlay=before.underlay.adding(added) if added else before.underlay
        )
    notes += [*notes_on(source, layers), placing]
    if source.is_drawing and reading.wall_units is None and not placing:
        doubts += _unit_doubts(source, layers.walls, scene.units, size)
    return Reconciled(scene, " ".join(filter(None, notes)), (*doubts_on(source), *doubts))


def preview_of(
    scene: Scene, source: WallSource, layers: Sequence[str], reading: Reading, progress: Progress
) -> WallPreview:
    """Return the lines of a file, and the walls that those on some layers would become."""
    hidden = source.drawing.hidden
    others = source.segments_of(*(x for x in source.lines if x not in (*layers, *hidden)))
    others = others[:: 1 + len(others) // _MOST_PREVIEWED]
    if not (chains := source.walls_of(*layers)):
        return WallPreview(others, others[:0], others[:0], reading.wall_units or "")
    drawn, beneath = Walls(_completed(chains, scene, reading, "")), Underlay.of(list(others), [])
    scene = _placed(scene, source, drawn, beneath, reading, UNKNOWN).scene
    walls, underlay = scene.parts.walls, scene.parts.underlay
    assert walls is not None
    made = walls if source.is_own else wall_cleaning.cleaned(walls, scene.units, progress).walls
    others = underlay.segments if underlay else others
    return WallPreview(others, walls.segments, made.segments, scene.units)


def _completed(chains: list[Wall], scene: Scene, reading: Reading, material: str) -> list[Wall]:
    """Give a transmission to each wall whose file gives none."""
    materials = wall_edits.materials_of(scene)
    if material and material not in materials:
        known = {name.casefold(): name for name in materials}
        if material.casefold() not in known:
            names = words.listing([f"{name!r:.40}" for name in materials], 20)
            raise SceneError(f"there is no material {material!r:.40}; there is {names}")
        material = known[material.casefold()]
    usual = materials[material] if material else reading.transmission or 0.0

    def completed(wall: Wall) -> Wall:
        if not np.isnan(wall.transmission):
            return wall
        known = materials.get(wall.material.lower(), usual)
        return wall._replace(transmission=known, material=wall.material or material)

    return list(map(completed, chains))


def _underlay_of(source: WallSource, layers: Sequence[str]) -> Underlay:
    labels = [label for name in layers for label in source.drawing.texts.get(name, ())]
    return Underlay.of([wall.points for wall in source.walls_of(*layers)], labels)


def _placed(
    scene: Scene,
    source: WallSource,
    walls: Walls,
    underlay: Underlay,
    reading: Reading,
    presumed: CoordinateSystem,
) -> Reconciled:
    system = source.system
    presumed = CoordinateSystem.named(reading.crs) if reading.crs else presumed
    if reading.wall_units is not None and not system.crs:
        system = CoordinateSystem(None, units.symbol_of(reading.wall_units))
    if not system.crs and (factor := _surveyed(scene, walls, system.units, presumed)):
        system = presumed
        walls = walls.with_corners(units.converted(walls.corners, factor))
        underlay = underlay.with_corners(units.converted(underlay.corners, factor))
    return with_located(scene.with_parts(underlay=None), "walls", walls, system, presumed, underlay)


def _surveyed(scene: Scene, walls: Walls, unit: str, system: CoordinateSystem) -> Fraction | None:
    """If a drawing is in a map's own coordinates, return what brings it to that map's unit.

    Its header is believed first. But many surveys in metres start from a template in millimetres.
    """
    if not isinstance(system.crs, str) or system.is_geographic:
        return None
    middle, projection = walls.box.mean(axis=0, keepdims=True), scene.parts.projection
    for factor in (system.factor_from(unit) or Fraction(1), Fraction(1)):
        point = middle * float(factor)
        if np.abs(point).max() <= 1e4 or not fit_degrees(degrees := system.to_degrees(point)):
            continue
        if projection and np.linalg.norm(projection.to_metres(degrees)) < _NEAR:
            return factor
        if not projection and system.is_meant_for(degrees):
            return factor
    return None


def _unit_doubts(source: WallSource, layers: Sequence[str], own: str, size: str) -> tuple[str, ...]:
    if not (claimed := source.system.units):
        taken = unit_doubt(source, layers, own) or f"in the scene's, which makes it {size}"
        return (f"The drawing names no unit, and was read {taken}. {_ADVICE}",)
    doubt = unit_doubt(source, layers, claimed)
    return (f"The drawing says that it is {doubt}. {_ADVICE}",) if doubt else ()
