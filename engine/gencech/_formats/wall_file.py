"""Files that hold walls: a DXF drawing, GeoJSON lines or polygons, or a scene."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, Progress, SceneError, no_progress, words
from gencech._formats.disk import naming, read_bytes
from gencech._formats.dxf import is_dxf, read_dxf
from gencech._formats.encodings import decode
from gencech._formats.geojson import named_system, walls_in
from gencech._formats.json_text import parse_json
from gencech._formats.scene_json import FORMAT, read_scene
from gencech._formats.source import Reading
from gencech._scene import (
    CoordinateSystem,
    Reconciled,
    Scene,
    Wall,
    Walls,
    units,
    wall_cleaning,
    wall_edits,
    with_located,
)


class WallSource(NamedTuple):
    """A wall whose file gives no transmission has NaN."""

    layers: dict[str, list[Wall]]
    system: CoordinateSystem
    is_own: bool = False  # Whether GenCech wrote it, so that it needs no cleaning.

    def usual_layers(self) -> list[str]:
        """Return the layers that plainly hold the walls, if any do."""
        named = [name for name in self.layers if "wall" in name.lower()]
        standard = [name for name in named if name.upper().endswith("A-WALL")]
        return list(self.layers) if len(self.layers) == 1 else standard or named

    def segments_of(self, layer: str) -> Floats:
        pairs = [pair for wall in self.layers[layer] for pair in pairwise(wall.points)]
        return np.array(pairs, float).reshape(-1, 2, 2)

    def layers_named(self, names: str | None) -> list[str]:
        """Return the layers for some names parted by commas. The end of a name is enough."""
        known = words.listing([f"{name!r:.60}" for name in self.layers], 30)
        if not names and not self.usual_layers():
            raise SceneError(f"its layers are {known}; choose those with walls with --wall-layers")
        return list(dict.fromkeys(self._matching(names, known))) if names else self.usual_layers()

    def _matching(self, names: str, known: str) -> Iterator[str]:
        for name in (each.strip().casefold() for each in names.split(",")):
            whole = [layer for layer in self.layers if layer.casefold() == name]
            found = whole or [x for x in self.layers if name and x.casefold().endswith(name)]
            if not found:
                raise SceneError(
                    f"there are no lines on a layer {name!r:.60}; the layers are {known}"
                )
            yield from found


def open_walls(
    path: Path, encoding: str | None = None, progress: Progress = no_progress
) -> WallSource:
    with naming(path):
        data = read_bytes(path)
        if is_dxf(data, path.suffix.lower()):
            return drawing_source(data, progress)
        return json_source(parse_json(decode(data, encoding).text))


def drawing_source(data: bytes, progress: Progress) -> WallSource:
    drawing, model = read_dxf(data, progress), Wall((), np.nan)
    layers = {name: list(map(model.through, lines)) for name, lines in drawing.layers.items()}
    return WallSource(layers, CoordinateSystem(None, drawing.units))


def json_source(document: Any) -> WallSource:
    if isinstance(document, dict) and document.get("format") == FORMAT:
        scene = read_scene(document).scene
        if not (walls := scene.parts.checked("walls").walls):
            raise SceneError("this scene has no walls")
        return WallSource({"walls": list(walls.chains)}, CoordinateSystem.of(scene), is_own=True)
    found = list(walls_in(document))
    if not found:
        raise SceneError("there are no lines or polygons in it")
    layers: dict[str, list[Wall]] = {}
    for layer, wall in found:
        layers.setdefault(layer, []).append(wall)
    return WallSource(layers, named_system(document), "gencech" in document)


def with_wall_source(
    scene: Scene,
    source: WallSource,
    layers: Sequence[str],
    reading: Reading,
    presumed: CoordinateSystem,
    progress: Progress = no_progress,
    material: str = "",
) -> Reconciled:
    """Give a scene the walls on some layers, in place of its own."""
    materials, system = wall_edits.materials_of(scene), source.system
    usual = materials[material] if material else reading.transmission or 0.0

    def completed(wall: Wall) -> Wall:
        if not np.isnan(wall.transmission):
            return wall
        known = materials.get(wall.material.lower(), usual)
        return wall._replace(transmission=known, material=wall.material or material)

    if not (chains := [completed(wall) for name in layers for wall in source.layers[name]]):
        raise SceneError("there is nothing on the chosen layers")
    if reading.wall_units is not None and not system.crs:
        system = CoordinateSystem(None, units.symbol_of(reading.wall_units))
    if reading.crs and not system.crs and np.abs(chains[0].points).max() > 1e4:
        system = presumed  # A surveyed drawing is in the map's own coordinates.
    scene, note, doubts = with_located(scene, "walls", Walls(chains), system, presumed)
    walls = scene.parts.walls
    assert walls is not None
    size = " by ".join(words.length(side, scene.units, 3) for side in np.ptp(walls.box, axis=0))
    metres = np.ptp(walls.box, axis=0).max() * float(units.ratio(scene.units, "m") or np.nan)
    smallest, largest = wall_cleaning.BUILDING_SIZES
    is_claimed = system.units and not (
        system.crs or source.is_own or reading.wall_units is not None
    )
    if is_claimed and (metres < smallest or metres > largest):
        doubts += (
            f"The drawing says that it is in {system.units}, which makes it {size}. "
            "If that is wrong, name its true unit with --wall-units.",
        )
    notes = [
        f"Walls from {words.listing([f'{x!r:.60}' for x in layers])}: {size}."
        if any(layers)
        else ""
    ]
    if not source.is_own:
        crack, thickest = wall_cleaning.limits(walls, scene.units)
        single = wall_cleaning.single_lines(walls.chains, crack, thickest, progress)
        apart = words.length(thickest, scene.units, 2)
        if single != list(walls.chains):
            notes.append(f"Parallel lines up to {apart} apart became one wall.")
        walls = Walls(single)
        closed = wall_cleaning.with_cracks_closed(walls, crack)
        if not np.array_equal(closed.corners, walls.corners):
            notes.append(f"Cracks up to {words.length(crack, scene.units, 2)} were closed.")
        scene = scene.with_parts(walls=closed)
    return Reconciled(scene, " ".join(filter(None, [*notes, note])), doubts)
