"""Files that hold walls: a DXF drawing, GeoJSON lines or polygons, or a scene."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, Progress, SceneError, no_progress
from gencech._formats import osm
from gencech._formats.disk import format_suffix, naming, read_bytes
from gencech._formats.dxf import is_dxf, read_dxf
from gencech._formats.dxf_layers import Drawing
from gencech._formats.encodings import decode
from gencech._formats.features import Features, named_system
from gencech._formats.json_text import parse_json
from gencech._formats.scene_json import FORMAT, read_scene
from gencech._formats.source import Reading
from gencech._scene import CoordinateSystem, Wall

# "Wall" in the languages of most drawings. Only the English one is chosen unasked.
_LIKE_WALLS = re.compile(r"wall|wand|wänd|mauer|mur|pared|cloison|partition|vägg|墙|壁", re.I)
_ABOUT_WALLS = re.compile(r"wall[-_ ]?(anno|dim|iden|text|tag|note|patt|hatch)", re.I)


class Layers(NamedTuple):
    """The layers of a file that are taken."""

    walls: Sequence[str]
    underlay: Sequence[str] = ()
    materials: Mapping[str, str] = {}  # Of the layers that have one of their own.


class Line(NamedTuple):
    wall: Wall  # Its transmission is NaN if the file gives none.
    levels: frozenset[float] = frozenset()  # With none, it stands on every floor.


@dataclass(frozen=True)
class WallSource:
    lines: dict[str, list[Line]]  # By layer.
    system: CoordinateSystem
    is_own: bool = False  # Whether GenCech wrote it, so that it needs no cleaning.
    drawing: Drawing = field(default_factory=Drawing)  # What else a DXF file says.
    is_drawing: bool = False
    tagged_walls: Sequence[str] | None = None  # The layers that OpenStreetMap's tags call walls.
    level: float | None = None  # The floor that was chosen.

    @property
    def levels(self) -> list[float]:
        return sorted({x for own in self.lines.values() for line in own for x in line.levels})

    @property
    def shown_level(self) -> float | None:
        """The chosen floor, or else the one nearest to the ground."""
        return self.level if self.level is not None else min(self.levels, key=abs, default=None)

    def on_level(self, level: float | None) -> "WallSource":
        if level is not None and self.levels and level not in self.levels:
            known = osm.levels_in_words(self.levels)
            raise SceneError(f"nothing is on level {level:g}; its levels are {known}")
        return replace(self, level=level)

    @property
    def names(self) -> list[str]:
        """The layers with lines or text."""
        return list({**self.lines, **self.drawing.texts})

    def walls_of(self, *layers: str) -> list[Wall]:
        lines, level = (x for name in layers for x in self.lines.get(name, ())), self.shown_level
        return [line.wall for line in lines if not line.levels or level in line.levels]

    def segments_of(self, *layers: str) -> Floats:
        pairs = [pair for wall in self.walls_of(*layers) for pair in pairwise(wall.points)]
        return np.array(pairs, float).reshape(-1, 2, 2)

    def usual_layers(self) -> list[str]:
        """Return the layers that plainly hold the walls, if any do. A hidden one never does."""
        shown = [name for name in self.lines if name not in self.drawing.hidden]
        if len(shown) == 1:
            return shown
        if self.tagged_walls is not None:
            return list(self.tagged_walls)
        named = [name for name in shown if "wall" in name.lower()]
        standard = [name for name in named if name.upper().endswith("A-WALL")]
        return standard or [name for name in named if not _ABOUT_WALLS.search(name)] or named

    def looks_like_walls(self, layer: str) -> bool:
        return bool(_LIKE_WALLS.search(layer))

    def chosen_by(self, reading: Reading) -> Layers:
        """Return the layers that the options name, or else the usual ones."""
        walls, materials = self.usual_layers(), dict[str, str]()
        if reading.wall_layers:
            for entry in reading.wall_layers.split(","):
                name, is_given, material = entry.rpartition("=")
                layers = self._matching(name if is_given else entry, list(self.lines))
                materials |= dict.fromkeys(layers, material.strip() if is_given else "")
            walls = list(materials)
        elif not walls:
            known = self._listed(list(self.lines))
            raise SceneError(f"its layers are {known}; choose those with walls with --wall-layers")
        others = [name for name in self.names if name not in (*walls, *self.drawing.hidden)]
        if reading.underlay_layers in (None, "", "*"):
            return Layers(walls, others if reading.underlay_layers else (), materials)
        beneath = self._matching(str(reading.underlay_layers), self.names)
        return Layers(walls, list(dict.fromkeys(beneath)), materials)

    def _matching(self, names: str, layers: list[str]) -> Iterator[str]:
        """Yield the layers for some names parted by commas. The end of a name is enough."""
        for name in (each.strip().casefold() for each in names.split(",")):
            whole = [layer for layer in layers if layer.casefold() == name]
            ending = [layer for layer in layers if name and layer.casefold().endswith(name)]
            shown = [layer for layer in ending if layer not in self.drawing.hidden]
            if not (found := whole or shown or ending):
                raise SceneError(
                    f"there are no lines on a layer {name!r:.60}; "
                    f"the layers are {self._listed(layers)}"
                )
            yield from found

    def _listed(self, layers: list[str]) -> str:
        """Name them all, since a command has no other way to show them."""
        hidden = self.drawing.hidden
        return ", ".join(f"{x!r:.300} (hidden)" if x in hidden else f"{x!r:.300}" for x in layers)


def open_walls(
    path: Path, encoding: str | None = None, progress: Progress = no_progress
) -> WallSource:
    with naming(path):
        data = read_bytes(path)
        if is_dxf(data, format_suffix(path)):
            return drawing_source(data, progress)
        return json_source(parse_json(decode(data, encoding).text))


def drawing_source(data: bytes, progress: Progress) -> WallSource:
    drawing, model = read_dxf(data, progress), Wall((), np.nan)
    lines = {name: [Line(model.through(x)) for x in own] for name, own in drawing.lines.items()}
    system = CoordinateSystem(None, drawing.units)
    return WallSource(lines, system, drawing=drawing, is_drawing=True)


def json_source(document: Any) -> WallSource:
    if isinstance(document, dict) and document.get("format") == FORMAT:
        scene = read_scene(document).scene
        if not (walls := scene.parts.checked("walls").walls):
            raise SceneError("this scene has no walls")
        own = {"walls": list(map(Line, walls.chains))}
        return WallSource(own, CoordinateSystem.of(scene), is_own=True)
    features = Features(document)
    if not (found := list(features.walls())):
        raise SceneError("there are no lines or polygons in it")
    every = [tags for tags, _ in found]
    is_export = osm.is_export(every)
    is_osm = is_export or osm.is_tagged(every)
    lines: dict[str, list[Line]] = {}
    for tags, wall in found:
        layer = osm.layer_of(tags) if is_osm else str(tags.get("layer") or "").strip()
        lines.setdefault(layer, []).append(Line(wall, osm.levels_of(tags)))
    # In a file that somebody drew by hand, a line with no tags is there to be a wall.
    wanted = osm.WALL_LAYERS if is_export else (*osm.WALL_LAYERS, osm.UNTAGGED)
    tagged = [name for name in lines if name in wanted] if is_osm else None
    return WallSource(lines, named_system(document), features.is_own, tagged_walls=tagged)
