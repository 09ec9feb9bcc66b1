"""The coverage report: one PDF with the picture, the figures, the gaps and the sensors."""

from dataclasses import replace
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
    Marker,
    Swatch,
    View,
    axes,
    extent_of,
    marker_shapes,
    type_swatch,
    usual_layers,
)
from gencech._scene import Scene, bill_of, geography, sensor_names, total_cost
from gencech._snapshot import Gaps, Service, Snapshot, WeakSpots
from gencech_gui.export.pages import Pages
from gencech_gui.export.pdf import check_pdf
from gencech_gui.export.picture import check_suffix, draw_plane
from gencech_gui.export.report_tables import (
    bill_table,
    gap_table,
    missed_table,
    sensor_table,
    weak_table,
)
from gencech_gui.painting import paint_shapes, swatch_image

_NUMBERED_GAPS = 30
_LABELLED = 120


def write_report(
    scene: Scene,
    name: str,
    path: Path,
    picture: QImage | None,
    progress: Progress = no_progress,
    *,
    purpose: str = "",
) -> None:
    """A 2D scene is drawn here; a 3D one needs its `picture`, or goes without."""
    check_suffix(path, ".pdf")
    parts, scene = scene.parts.usable(), scene.taking(scene.serving(purpose))
    scene = replace(scene, labels=np.array(sensor_names(scene), object))
    wanted = "covered", "holes", "located_gaps", "weak_spots", "service"
    snapshot = _analysis.Session(scene).find(wanted, lambda _: progress(0.0))
    holes, gaps, spots, service = (getattr(snapshot, part) for part in wanted[1:])
    if not (gaps.is_measured or (service.missed is not None and parts.field is None)):
        raise SceneError("a report needs a field or demand, and sensors that are not piled up")
    title, bill = f"Coverage report: {parts.project or name:.120}", bill_of(scene)
    verdicts = [
        gaps.is_measured and gaps.headline,
        service.demand_in_words,
        words.headline(holes.betti),
    ]
    with replacing(path) as temporary:
        pages = Pages(temporary, title)
        try:
            pages.text(title, 34, bold=True)
            if parts.client:
                pages.text(f"For {parts.client:.200}", 23)
            pages.text(f"{date.today():%Y-%m-%d}, made with GenCech {__version__}", 16, muted=True)
            pages.text(". ".join(filter(None, verdicts)) + ".", 23)
            if scene.dimension == 3 and picture is not None:
                pages.picture(picture, 600)
                pages.key(_key(scene))
            pages.heading("Figures")
            figures = [("Purpose", purpose)] * bool(purpose) + _figures(gaps, spots, service)
            pages.table([("", 3, False), ("", 2, True)], figures, no_progress)
            pages.text(_model(scene), 16, muted=True)
            for heading, table in (
                ("Bill of materials", bill_table(bill)),
                ("Weak spots", weak_table(spots, service)),
            ):
                if table[1]:
                    pages.heading(heading)
                    pages.table(*table, no_progress)
            if scene.dimension == 2:
                picture = _draw(scene, snapshot, lambda done: progress(0.3 * done))
                pages.turn(landscape=picture.width() > picture.height())
                pages.picture(picture, 110)
                pages.key(_key(scene))
                pages.turn()
            if gaps.is_measured:
                pages.heading("Gaps")
                pages.table(*gap_table(gaps), lambda done: progress(0.3 + 0.2 * done))
                if not len(gaps.sizes):
                    pages.text(f"None: the whole field is covered at least {words.times(parts.k)}.")
            if service.missed is not None and service.missed.any():
                pages.heading("Demand that is missed")
                pages.table(*missed_table(service), lambda _: progress(0.5))
            pages.heading("Sensors")
            pages.table(*sensor_table(spots), lambda done: progress(0.5 + 0.5 * done))
        finally:
            pages.close()
        check_pdf(temporary)


def _draw(scene: Scene, snapshot: Snapshot, progress: Progress) -> QImage:
    field, gaps = scene.parts.field, snapshot.located_gaps
    extent = (field.box, np.zeros(2)) if field else extent_of(scene)
    width, height = np.ptp(extent[0], axis=0) + 2 * extent[1].max()
    camera = Camera(*((1200, 700) if width > 0.95 * height else (800, 1100))).fitted(*extent, 0.86)
    layers = usual_layers(COVERAGE) | ({"labels"} if len(scene) <= _LABELLED else set())
    view = View(scene, snapshot, camera, Display(LIGHT, layers, COVERAGE))
    image, shapes = draw_plane(view, 3, progress, rise=26), axes(view)
    if gaps and gaps.points is not None:
        points = camera.flat_pixels(gaps.points[:_NUMBERED_GAPS])
        names = [f"G{number + 1}" for number in range(len(points))]
        shapes.append(Labels(points, names, LIGHT.text, LIGHT.gap))
    with QPainter(image) as painter:
        paint_shapes(painter, shapes)
    return image


def _key(scene: Scene) -> list[tuple[QImage, str]]:
    """Explain every mark that the drawing can have."""
    flat, entries = scene.dimension == 2, list[tuple[str, Swatch]]()
    names = {
        "gaps": "Gap (G1 is the largest)" if flat else "Gap",
        "holes": "Hole" if flat else "Void",
    }
    names |= (
        {"field": "Field", "demand": "Demand", "sites": "Site", "links": "Link"} if flat else {}
    )
    for name, text in names.items():
        if LAYERS[name].applies(scene):
            entries.append((text, LAYERS[name].swatch(LIGHT, scene.dimension)))
    keys = {
        "walls": "{} wall",
        "demand": "{} demand",
        "links": "{}",
        "weak": "{}",
        "depth": "covered {}",
    }
    for name, pattern in keys.items() if flat else ():
        key = LAYERS[name].key(LIGHT, 2) if LAYERS[name].applies(scene) else {}
        entries += [(pattern.format(text).capitalize(), swatch) for text, swatch in key.items()]
    centers = {"Sensor": (Marker.DOT, True), "Installed": (Marker.INSTALLED, scene.installed.any())}
    for text, (kind, is_there) in (
        centers | {"Asleep": (Marker.CROSS, not scene.enabled.all())}
    ).items():
        entries += [(text, marker_shapes((10, 10), kind, 3.4, LIGHT))] * bool(is_there and flat)
    entries += [(kind.name, type_swatch(kind.color)) for kind in scene.parts.types.values()]
    return [(swatch_image(swatch, 4), text) for text, swatch in entries[:36]]


def _figures(gaps: Gaps, spots: WeakSpots, service: Service) -> list[tuple[str, str]]:
    scene = gaps.scene
    units, dimension = scene.units, scene.dimension
    rows = [
        ("Field", words.amount(gaps.field_size, units, dimension)),
        *(
            (f"Covered at least {words.times(depth)}", words.percent(share))
            for depth, share in enumerate(gaps.fractions[: max(scene.parts.k + 1, 3)], 1)
        ),
        ("Short of the target", words.amount(gaps.sizes.sum(), units, dimension)),
    ]
    rows = [("Sensors", scene.count_in_words("sensor")), *rows * gaps.is_measured]
    rows.append(("Target", f"covered at least {words.times(scene.parts.k)}"))
    if service.missed is not None:
        rows.append(
            ("Demand covered", f"{words.money(service.covered)} of {words.money(service.total)}")
        )
    if scene.parts.link:
        groups = words.plural(service.group_count, "group")
        rows.append((f"Network, with links of {words.length(scene.parts.link, units)}", groups))
    if (cost := total_cost(bill_of(scene))) is not None:
        rows.append(("Total cost", words.money(cost)))
    if gaps.closed_spaces is not None and len(gaps.closed_spaces):
        rows.append(("Closed off by walls", words.amount(gaps.closed_spaces.sum(), units, 2)))
    if gaps.resolution is not None:
        rows.append(("Sampled every", words.length(gaps.resolution, units, 2)))
    if spots.worst_point and spots.cover_scale is not None:
        rows.append(("Worst-covered point", geography.place_in_words(scene, spots.worst_point)))
        rows.append(
            ("Least factor on all radii that meets the target", words.factor(spots.cover_scale))
        )
    if spots.is_judged:
        rows.append(
            (
                "Critical: failure opens a hole or splits the network",
                f"{len(spots.critical):,}",
            )
        )
        rows.append(("Redundant: any one can go with no loss", f"{len(spots.redundant):,}"))
    return rows


def _model(scene: Scene) -> str:
    if scene.is_obstructed:
        return (
            "Each sensor is taken to cover what lies in its view cone and within its radius, times "
            "the transmission of each wall on the straight way there. "
            "Reflections are not simulated. Areas are right to within 0.1% of the field."
        )
    return (
        f"Each sensor is taken to cover a whole {scene.noun} of its radius. "
        "Walls and fading are not simulated."
    )
