"""Walk through a drawing and its blocks, and sort what shows by layer."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gencech._base import Floats, Progress, SceneError
from gencech._formats.dxf_curves import lines_of
from gencech._lazy import dxf_clip, dxf_math, dxf_proxy, shapely

INVISIBLE = "invisible"
_MOST_ENTITIES, _DEEPEST = 2_000_000, 32
_TEXTS = ("TEXT", "MTEXT", "ATTRIB")
# These stand for nothing that is drawn.
_NO_SHAPES = ("ATTDEF", "VIEWPORT")
_DOOR = re.compile(r"door|opening|t(ü|ue?)r(en)?\b|porte|puerta|porta|deur|d[öø]rr?\b", re.I)


@dataclass
class Drawing:
    """The first three are by layer."""

    lines: dict[str, list[Floats]] = field(default_factory=dict)
    texts: dict[str, list[tuple[float, float, str]]] = field(default_factory=dict)
    left_out: dict[str, Counter[str]] = field(default_factory=dict)  # By kind of entity.
    hidden: set[str] = field(default_factory=set)  # The layers that are frozen or switched off.
    missing: list[str] = field(default_factory=list)  # The drawings that it refers to.
    door_widths: list[float] = field(default_factory=list)  # The radii of the doors' swings.
    units: str = ""
    sheet: str = ""  # The one that was read, if the model space has no lines.
    repairs: int = 0


@dataclass(frozen=True)
class _Within:
    """What the blocks around an entity do to it."""

    matrix: Any
    layer: str = "0"  # That of the innermost block, which an entity on layer 0 takes.
    frozen_on: str | None = None  # A block on a frozen layer hides all that is in it.
    clips: tuple[tuple[Any, bool], ...] = ()  # Polygons, and whether each shows its outside.
    is_door: bool = False


def check_size(layout: Any) -> None:
    """Count the entities without copying any, so that blocks of blocks are refused at once."""
    sizes: dict[str, int] = {}

    def size_of(entities: Iterable[Any], depth: int) -> int:
        if depth > _DEEPEST:
            raise SceneError("a block of the drawing contains itself")
        total = 0
        for entity in entities:
            total += 1
            if entity.dxftype() == "INSERT" and (block := entity.block()) is not None:
                if block.name not in sizes:
                    sizes[block.name] = size_of(block, depth + 1)
                total += max(entity.mcount, 1) * (1 + sizes[block.name])
        return total

    if size_of(layout, 0) > _MOST_ENTITIES:
        raise SceneError(f"it has more than the limit of {_MOST_ENTITIES:,} entities")


def drawing_of(layout: Any, progress: Progress) -> Drawing:
    done = 0.0
    walk = _Walk(layout.doc, lambda _: progress(done))
    for number, entity in enumerate(layout):
        done = number / len(layout)
        walk.visit(entity, _Within(dxf_math.Matrix44()))
    walk.drawing.lines = dict(sorted(walk.drawing.lines.items()))
    return walk.drawing


class _Walk:
    def __init__(self, document: Any, progress: Progress) -> None:
        self.drawing, self._progress = Drawing(), progress
        # The name of a layer is the same in any case.
        self._names = {layer.dxf.name.casefold(): layer.dxf.name for layer in document.layers}
        self._frozen = {layer.dxf.name for layer in document.layers if layer.is_frozen()}
        switched_off = {layer.dxf.name for layer in document.layers if layer.is_off()}
        self.drawing.hidden = self._frozen | switched_off

    def visit(self, entity: Any, within: _Within) -> None:
        self._progress(0.0)
        kind, layer = entity.dxftype(), self._layer_of(entity, within)
        if kind in _NO_SHAPES:
            return
        is_invisible = entity.dxf.is_supported("invisible") and entity.dxf.invisible
        if is_invisible or within.frozen_on not in (None, layer):
            self._leave_out(layer, INVISIBLE)
        elif kind == "INSERT":
            self._visit_block(entity, layer, within)
        elif kind in _TEXTS:
            self._add_text(entity, layer, within)
        elif (lines := lines_of(entity, within.matrix)) is not None:
            self._add_lines(lines, layer, within)
            if kind == "ARC" and lines and (within.is_door or _DOOR.search(layer)):
                self._add_door(entity, lines[0])
        elif parts := _parts_of(entity):
            for part in parts:
                self.visit(part, replace(within, layer=layer))
        else:
            self._leave_out(layer, kind)

    def _layer_of(self, entity: Any, within: _Within) -> str:
        if entity.dxf.is_supported("layer"):
            name = entity.dxf.layer
        else:  # ezdxf keeps a kind of entity that it does not know as plain tags.
            name = entity.graphic_properties().get("layer", "0")
        return within.layer if name == "0" else self._names.setdefault(name.casefold(), name)

    def _visit_block(self, insert: Any, layer: str, within: _Within) -> None:
        block = insert.block()
        if block is None or (block.block_record.is_xref and not len(block)):
            if layer not in self._frozen:
                self.drawing.missing.append(insert.dxf.name)
            return
        within = replace(
            within,
            layer=layer,
            frozen_on=layer if layer in self._frozen else within.frozen_on,
            is_door=within.is_door or bool(_DOOR.search(block.name)),
        )
        clipping = dxf_clip.XClip(insert)
        is_clipped = clipping.has_clipping_path and clipping.is_clipping_enabled
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            inner = replace(within, matrix=copy.matrix44() @ within.matrix)
            if is_clipped:
                inner = _clipped_by(clipping.get_block_clipping_path(), inner)
            for entity in block:
                self.visit(entity, inner)
        for attribute in insert.attribs:
            if not attribute.is_invisible:
                self.visit(attribute, within)

    def _add_lines(self, lines: list[Floats], layer: str, within: _Within) -> None:
        for polygon, shows_outside in within.clips:
            cut = shapely.difference if shows_outside else shapely.intersection
            parts = shapely.get_parts(cut([shapely.linestrings(line) for line in lines], polygon))
            lines = [shapely.get_coordinates(part) for part in parts if part.length]
            if not lines:
                return
        if lines:
            self.drawing.lines.setdefault(layer, []).extend(lines)

    def _add_text(self, entity: Any, layer: str, within: _Within) -> None:
        self._leave_out(layer, "TEXT")
        if entity.dxftype() == "MTEXT":
            place = entity.dxf.insert
        else:
            place = entity.ocs().to_wcs(entity.get_placement()[1])
        x, y, _ = within.matrix.transform(place).xyz
        shows = all(shapely.contains_xy(clip, x, y) != outside for clip, outside in within.clips)
        if shows and abs(x) + abs(y) < 1e100 and (text := " ".join(entity.plain_text().split())):
            self.drawing.texts.setdefault(layer, []).append((x, y, text))

    def _add_door(self, arc: Any, line: Floats) -> None:
        if 80 <= (arc.dxf.end_angle - arc.dxf.start_angle) % 360 <= 100:
            self.drawing.door_widths.append(float(np.hypot(*(line[-1] - line[0]))) / 2**0.5)

    def _leave_out(self, layer: str, kind: str) -> None:
        self.drawing.left_out.setdefault(layer, Counter())[kind] += 1


def _clipped_by(path: Any, within: _Within) -> _Within:
    corners = [point.vec2 for point in within.matrix.transform_vertices(path.inner_polygon())]
    if len(corners) < 3:
        return within
    polygon = shapely.make_valid(shapely.Polygon([tuple(corner) for corner in corners]))
    return replace(within, clips=(*within.clips, (polygon, path.is_inverted_clip)))


def _parts_of(entity: Any) -> list[Any]:
    """Return the plain entities that stand for a multiline, or for another program's object."""
    if entity.dxftype() == "MLINE":
        return list(entity.virtual_entities())
    picture = getattr(entity, "proxy_graphic", None)
    if not picture or "LEADER" in entity.dxftype() or "TABLE" in entity.dxftype():
        return []
    try:
        return list(dxf_proxy.ProxyGraphic(picture, entity.doc).virtual_entities())
    except dxf_proxy.ProxyGraphicError:
        return []
