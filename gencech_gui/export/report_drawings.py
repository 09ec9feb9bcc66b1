"""The drawings of the report, and their keys."""

import numpy as np
from PyQt6.QtGui import QFontMetricsF, QGuiApplication, QImage, QPainter

from gencech._base import Floats, Progress
from gencech._render import (
    ARROW_LENGTH,
    COVERAGE,
    LAYERS,
    LIGHT,
    Camera,
    Display,
    Marker,
    Swatch,
    Tag,
    View,
    arrows,
    axes,
    drawn_layers,
    extent_of,
    label_corner,
    marker_shapes,
    north_arrow,
    place_tags,
    tag_shapes,
    type_swatch,
    usual_layers,
)
from gencech._scene import Scene, counted_zones
from gencech._snapshot import Snapshot
from gencech_gui.export.picture import draw_plane
from gencech_gui.painting import paint_shapes, swatch_image

_NUMBERED_GAPS = 30
_LABELLED, _MOST_ROOM_NAMES = 120, 200
Key = list[tuple[QImage, str]]


def plan_view(scene: Scene, snapshot: Snapshot, *more_layers: str) -> View:
    field = scene.parts.field
    extent = (field.box, np.zeros(2)) if field else extent_of(scene)
    width, height = np.ptp(extent[0], axis=0) + 2 * extent[1].max()
    camera = Camera(*((1200, 700) if width > 0.95 * height else (800, 1060))).fitted(*extent, 0.82)
    layers = usual_layers(COVERAGE).union(more_layers)
    if "heat" in drawn_layers(layers, scene):  # A client's map is about the level alone.
        layers -= {"weak"}
    return View(scene, snapshot, camera, Display(LIGHT, layers, COVERAGE, writes_names=False))


def draw_plan(view: View, progress: Progress) -> QImage:
    image, camera = draw_plane(view, 3, progress, rise=26), view.camera
    # The margins hold the axes, the scale bar, the key and the north arrow.
    frame = np.array([(44, 4), (camera.width - 4, camera.height - 54)])
    placed = place_tags(tags_of(view), _obstacles(view), frame, _width_of)
    with QPainter(image) as painter:
        paint_shapes(painter, [*axes(view), *north_arrow(view), *tag_shapes(placed)])
    return image


def tags_of(view: View) -> list[Tag]:
    """Return the texts of a drawing, the most important first."""
    scene, gaps, pixels = view.scene, view.snapshot.located_gaps, view.camera.flat_pixels
    tags = []
    if len(scene) <= _LABELLED:
        names = zip(pixels(scene.centers), scene.labels, strict=True)
        tags += [Tag(point, name, LIGHT.text, LIGHT.canvas) for point, name in names]
    if gaps and gaps.points is not None:
        points = enumerate(pixels(gaps.points[: min(gaps.listed, _NUMBERED_GAPS)]), 1)
        tags += [Tag(point, f"G{number}", LIGHT.text, LIGHT.gap) for number, point in points]
    tags += [
        Tag(pixels(label_corner(x)), x.name, LIGHT.rips, LIGHT.canvas) for x in counted_zones(scene)
    ]
    if underlay := scene.parts.underlay:
        rooms = zip(pixels(underlay.text_places[:_MOST_ROOM_NAMES]), underlay.texts, strict=False)
        tags += [Tag(point, text, LIGHT.muted, LIGHT.canvas, 10, True) for point, text in rooms]
    return tags


def _obstacles(view: View) -> Floats:
    """Return boxes round each sensor and along its arrow, and round the north arrow."""
    scene, width = view.scene, view.camera.width
    boxes = [np.array([[(width - 50, 0), (width, 60)]])]
    if len(scene) <= _LABELLED:
        centers = view.camera.flat_pixels(scene.centers)
        aims = np.where(
            scene.cones.aperture < 360,
            np.exp(-1j * np.radians(np.nan_to_num(scene.cones.direction))),
            0,
        )
        for share in (0, 0.4, 0.85):
            points = centers + (share * ARROW_LENGTH * aims).view(float).reshape(-1, 2)
            boxes.append(np.stack([points - 4.5, points + 4.5], axis=1))
    return np.concatenate(boxes)


def _width_of(text: str, size: float) -> float:
    font = QGuiApplication.font()
    font.setPixelSize(round(size))
    return QFontMetricsF(font).horizontalAdvance(text)


def key_of(scene: Scene, layers: frozenset[str]) -> Key:
    """Explain every mark that a drawing with some layers can have."""
    flat, entries = scene.dimension == 2, list[tuple[str, Swatch]]()
    shown = {
        x for x in (drawn_layers(layers, scene) if flat else layers) if LAYERS[x].applies(scene)
    }
    names = {
        "gaps": "Gap (G1 is the largest)" if flat else "Gap",
        "holes": "Hole" if flat else "Void",
    }
    if flat:
        names |= {"intruder": "Where an intruder could be", "field": "Field", "zones": "Zone"}
        names |= {"demand": "Demand", "sites": "Site", "links": "Link"}
    entries += [
        (text, LAYERS[x].swatch(LIGHT, scene.dimension)) for x, text in names.items() if x in shown
    ]
    keys = {"walls": "{} wall", "demand": "{} demand", "links": "{}", "weak": "{}"}
    keys |= {"intruder": "{}", "depth": "covered {}"}
    for name, pattern in keys.items() if flat else ():
        key = LAYERS[name].key(LIGHT, 2) if name in shown else {}
        entries += [(pattern.format(text).capitalize(), swatch) for text, swatch in key.items()]
    centers = {"Sensor": Marker.DOT}
    if scene.installed.any():
        centers["Installed"] = Marker.INSTALLED
    if not scene.enabled.all():
        centers["Asleep"] = Marker.CROSS
    if flat:
        entries += [(text, marker_shapes((10, 10), x, 3.4, LIGHT)) for text, x in centers.items()]
        if (scene.cones.aperture < 360).any():
            entries.append(("Aim", arrows(np.array([[-9.0, 10]]), np.zeros(1), LIGHT)))
    if "disks" in shown:
        entries += [(kind.name, type_swatch(kind.color)) for kind in scene.parts.types.values()]
    return [(swatch_image(swatch, 4), text) for text, swatch in entries[:36]]
