"""The coverage report: one PDF with the picture, the figures, the gaps and the sensors."""

from datetime import date
from pathlib import Path

import numpy as np
from PyQt6.QtGui import QImage, QPainter

from gencech import __version__, _analysis
from gencech._base import Progress, SceneError, no_progress, words
from gencech._formats import replacing
from gencech._render import (
    COVERAGE,
    LAYERS,
    LIGHT,
    Camera,
    Display,
    Labels,
    View,
    type_swatch,
    usual_layers,
)
from gencech._scene import Scene, geography
from gencech._snapshot import Gaps, Snapshot, WeakSpots
from gencech_gui.export.pages import Column, Pages
from gencech_gui.export.pdf import check_pdf
from gencech_gui.export.picture import check_suffix, draw_plane
from gencech_gui.painting import paint_shapes, swatch_image

_NUMBERED_GAPS = 30
_LABELLED = 120


def write_report(
    scene: Scene, name: str, path: Path, picture: QImage | None, progress: Progress = no_progress
) -> None:
    """A 2D scene is drawn here; a 3D one needs its `picture`, or goes without."""
    check_suffix(path, ".pdf")
    scene.parts.usable()
    parts = "holes", "located_gaps", "weak_spots"
    snapshot = _analysis.Session(scene).find(parts, lambda _: progress(0.0))
    holes, gaps, spots = snapshot.holes, snapshot.located_gaps, snapshot.weak_spots
    if not (holes and spots and gaps and gaps.is_measured):
        raise SceneError("a report needs a field, and sensors that are not piled up too densely")
    if scene.dimension == 2:
        picture = _draw(scene, snapshot, lambda done: progress(0.3 * done))
    with replacing(path) as temporary:
        pages = Pages(temporary, f"Coverage report: {name}")
        try:
            pages.text(f"Coverage report: {name:.120}", 34, bold=True)
            pages.text(f"{date.today():%Y-%m-%d}, made with GenCech {__version__}", 16, muted=True)
            pages.text(f"{gaps.headline}. {words.headline(holes.betti)}.", 23)
            if picture is not None:
                pages.picture(picture)
                pages.key(_key(scene))
            pages.heading("Figures")
            pages.table([("", 3, False), ("", 2, True)], _figures(gaps, spots), no_progress)
            pages.text(_model(scene), 16, muted=True)
            pages.heading("Gaps")
            pages.table(*_gap_table(gaps), lambda done: progress(0.3 + 0.2 * done))
            if not len(gaps.sizes):
                pages.text(
                    f"None: the whole field is covered at least {words.times(scene.parts.k)}."
                )
            pages.heading("Sensors")
            pages.table(*_sensor_table(spots), lambda done: progress(0.5 + 0.5 * done))
        finally:
            pages.close()
        check_pdf(temporary)


def _draw(scene: Scene, snapshot: Snapshot, progress: Progress) -> QImage:
    field, gaps = scene.parts.field, snapshot.located_gaps
    assert field and gaps and gaps.points is not None
    width, height = np.ptp(field.box, axis=0)
    camera = Camera(900, int(np.clip(800 * height / width + 90, 380, 700))).fitted(field.box, 0)
    layers = usual_layers(COVERAGE) | ({"labels"} if len(scene) <= _LABELLED else set())
    image = draw_plane(View(scene, snapshot, camera, Display(LIGHT, layers, COVERAGE)), 3, progress)
    points = camera.flat_pixels(gaps.points[:_NUMBERED_GAPS])
    names = [f"G{number + 1}" for number in range(len(points))]
    with QPainter(image) as painter:
        paint_shapes(painter, [Labels(points, names, LIGHT.text, LIGHT.gap)])
    return image


def _key(scene: Scene) -> list[tuple[QImage, str]]:
    flat = scene.dimension == 2
    names = {
        "gaps": "Gap (G1 is the largest)" if flat else "Gap",
        "holes": "Hole" if flat else "Void",
    }
    entries = [(text, LAYERS[name].swatch(LIGHT, scene.dimension)) for name, text in names.items()]
    for name, prefix in {"weak": "", "depth": "covered "}.items() if flat else ():
        entries += [
            (f"{prefix}{text}".capitalize(), swatch)
            for text, swatch in LAYERS[name].key(LIGHT, 2).items()
        ]
    entries += [(kind.name, type_swatch(kind.color)) for kind in scene.parts.types.values()]
    return [(swatch_image(swatch, 4), text) for text, swatch in entries[:30]]


def _figures(gaps: Gaps, spots: WeakSpots) -> list[tuple[str, str]]:
    scene = gaps.scene
    units, dimension = scene.units, scene.dimension
    rows = [
        ("Field", words.amount(gaps.field_size, units, dimension)),
        ("Sensors", scene.count_in_words()),
        ("Target", f"covered at least {words.times(scene.parts.k)}"),
        *(
            (f"Covered at least {words.times(depth)}", words.percent(share))
            for depth, share in enumerate(gaps.fractions[: max(scene.parts.k + 1, 3)], 1)
        ),
        ("Short of the target", words.amount(gaps.sizes.sum(), units, dimension)),
    ]
    if gaps.resolution is not None:
        rows.append(("Sampled every", words.length(gaps.resolution, units, 2)))
    if spots.worst_point and spots.cover_scale is not None:
        rows.append(("Worst-covered point", geography.place_in_words(scene, spots.worst_point)))
        rows.append(
            ("Least factor on all radii that meets the target", words.factor(spots.cover_scale))
        )
    if spots.failures is not None:
        rows.append(
            (
                "Critical: failure opens a hole or splits the network",
                f"{len(spots.critical):,}",
            )
        )
        rows.append(("Redundant: any one can go with no loss", f"{len(spots.redundant):,}"))
    return rows


def _model(scene: Scene) -> str:
    return (
        f"Each sensor is taken to cover a whole {scene.noun} of its radius. "
        "Walls and fading are not simulated."
    )


def _gap_table(gaps: Gaps) -> tuple[list[Column], list[list[str]]]:
    scene = gaps.scene
    assert gaps.points is not None
    size = words.SIZE_NOUN[scene.dimension].capitalize()
    columns = [
        ("Gap", 1, False),
        (size, 2, True),
        ("At", 4.2, True),
        ("Bounded by sensors", 4, False),
    ]
    rows = [
        [
            f"G{number + 1}",
            words.amount(amount, scene.units, scene.dimension),
            geography.place_in_words(scene, point),
            words.listing(gaps.ids_around(number), 7),
        ]
        for number, (amount, point) in enumerate(zip(gaps.sizes, gaps.points.tolist(), strict=True))
    ]
    shown = 4 if scene.dimension == 2 else 3
    return list(columns[:shown]), [row[:shown] for row in rows]


def _sensor_table(spots: WeakSpots) -> tuple[list[Column], list[list[str]]]:
    scene = spots.scene
    states = np.where(scene.enabled, "on", "off").astype(object)
    states[np.isin(scene.ids, spots.critical)] = "critical"
    states[np.isin(scene.ids, spots.redundant)] = "redundant"
    kinds = [scene.parts.type_of(own) for own in scene.attributes]
    places = [[f"{x:.10g}" for x in axis] for axis in scene.centers.T.tolist()]
    axes = list("xyz")
    if geography.is_mapped(scene):
        degrees = geography.degrees_of(scene, scene.centers).T.tolist()
        axes[:2], places[:2] = (
            ("Longitude", "Latitude"),
            [[f"{x:.6f}" for x in each] for each in degrees],
        )
    table: dict[Column, list[str]] = {
        ("Id", 1.1, False): list(map(str, scene.ids)),
        ("Label", 2.8, False): scene.labels.tolist(),
        ("Type", 2.4, False): [kind.name if kind else "" for kind in kinds],
        **{(axis, 2.1, True): column for axis, column in zip(axes, places, strict=False)},
        ("Radius", 1.4, True): [f"{radius:.8g}" for radius in scene.radii.tolist()],
        ("State", 1.7, False): states.tolist(),
    }
    if spots.failures is not None:
        areas = np.full(len(scene), "", object)
        areas[scene.enabled] = [words.amount(a, scene.units, 2) for a in spots.failures.lost_areas]
        table["Lost if it fails", 2.3, True] = areas.tolist()
    table = {column: cells for column, cells in table.items() if any(cells)}
    return list(table), [list(row) for row in zip(*table.values(), strict=True)]
