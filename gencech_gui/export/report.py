"""The coverage report: one PDF with the picture, the figures, the gaps and the sensors."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
from PyQt6.QtGui import QImage, QPainter

from gencech import __version__, _analysis
from gencech._base import Progress, SceneError, no_progress, words
from gencech._export import analyzed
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
from gencech._scene import Scene, Timeline, bill_of, geography, sensor_names, total_cost
from gencech._snapshot import Gaps, Intrusion, Pursued, Service, Snapshot, WeakSpots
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
_PARTS = "covered", "holes", "located_gaps", "weak_spots", "service", "purposes"


def write_report(
    scene: Scene,
    name: str,
    path: Path,
    picture: QImage | None,
    progress: Progress = no_progress,
    guarded: Scene | None = None,
) -> None:
    """A 2D scene is drawn here; a 3D one needs its `picture`, or goes without.

    With `guarded`, the scene before any motion, it also says what an intruder can do.
    """
    check_suffix(path, ".pdf")
    intrusion = None
    if guarded is not None:
        named = replace(guarded, labels=np.array(sensor_names(guarded), object))
        intrusion = _analysis.intrusion_of(named, lambda _: progress(0.0))
    # The bill is that of the whole scene, whichever purpose the rest of the report is about.
    parts, bill = scene.parts.usable(), bill_of(scene)
    scene = replace(scene, labels=np.array(sensor_names(scene), object))
    scene = scene.taking(scene.serving(parts.purpose))
    snapshot = _analysis.Session(scene).find(_PARTS, lambda _: progress(0.0))
    holes, gaps, service = snapshot.holes, snapshot.located_gaps, snapshot.service
    spots, purposes = snapshot.weak_spots, snapshot.purposes
    assert holes and gaps and service and spots and purposes
    if not (gaps.is_measured or (service.missed is not None and parts.field is None)):
        raise SceneError("a report needs a field or demand, and sensors that are not piled up")
    title = f"Coverage report: {parts.project or name:.120}"
    verdicts = [
        gaps.headline if gaps.is_measured else "",
        service.demand_in_words,
        words.headline(holes.betti, linked_groups=service.group_count),
    ]
    with replacing(path) as temporary:
        pages = Pages(temporary, title)
        try:
            pages.text(title, 34, bold=True)
            if parts.client:
                pages.text(f"For {parts.client:.200}", 23)
            pages.text(f"{date.today():%Y-%m-%d}, made with GenCech {__version__}", 16, muted=True)
            pages.text(". ".join(filter(None, verdicts)) + ".", 23)
            for each in purposes.coverages:
                pages.text(each.in_words, 23, bold=True)
            if intrusion:
                pages.text(intrusion.summary, 23, bold=True)
            if scene.dimension == 3 and picture is not None:
                pages.picture(picture, 600)
                pages.key(_key(scene))
            pages.heading("Figures")
            figures = _figures(gaps, spots, service, total_cost(bill))
            pages.table([("", 3, False), ("", 2, True)], figures, no_progress)
            pages.text(scene.model.assumptions.format(noun=scene.noun), 16, muted=True)
            for heading, table in (
                ("Bill of materials", bill_table(bill)),
                ("Weak spots", weak_table(spots, service)),
            ):
                if table[1]:
                    pages.heading(heading)
                    pages.table(*table, no_progress)
            if scene.dimension == 2:
                picture = _with_axes(
                    _view(scene, snapshot, set()), lambda done: progress(0.3 * done)
                )
                pages.turn(landscape=picture.width() > picture.height())
                pages.picture(picture, 110)
                pages.key(_key(scene))
                if intrusion:
                    pages.turn(landscape=picture.width() > picture.height())
                    _intruder_page(pages, intrusion, lambda _: progress(0.3))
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


def _intruder_page(pages: Pages, found: Intrusion, progress: Progress) -> None:
    """A motion is drawn at its first leak, or else half-way along the path or the sweep."""
    scene, time = found.scene, 0.0
    if found.moves:
        area = _analysis.hiding_area_of(found, progress)
        times = area.times[area.areas > 0] if found.path is None else found.path[:, 0]
        time = float(area.leaks[0] if len(area.leaks) else times.max(initial=0) / 2)
        scene = Timeline(scene).at(time)
    view = analyzed(_view(scene, Snapshot(), {"intruder"}), progress, Pursued(found, time))
    pages.text(f"{found.verdict}.{f' The drawing is at {time:.4g} s.' if found.moves else ''}", 23)
    pages.picture(_with_axes(view, progress), 110)
    layer = LAYERS["intruder"]
    key = layer.key(LIGHT, 2)
    entries = {"Where an intruder could be": layer.swatch(LIGHT, 2)}
    if found.possible:
        entries["Its path"] = key["path"]
    if len(found.critical):
        entries["Its failure alone opens a route"] = key["critical"]
    pages.key([(swatch_image(swatch, 4), text) for text, swatch in entries.items()])


def _view(scene: Scene, snapshot: Snapshot, more_layers: set[str]) -> View:
    field = scene.parts.field
    extent = (field.box, np.zeros(2)) if field else extent_of(scene)
    width, height = np.ptp(extent[0], axis=0) + 2 * extent[1].max()
    camera = Camera(*((1200, 700) if width > 0.95 * height else (800, 1100))).fitted(*extent, 0.86)
    layers = usual_layers(COVERAGE) | ({"labels"} if len(scene) <= _LABELLED else set())
    return View(scene, snapshot, camera, Display(LIGHT, layers | more_layers, COVERAGE))


def _with_axes(view: View, progress: Progress) -> QImage:
    gaps = view.snapshot.located_gaps
    image, shapes = draw_plane(view, 3, progress, rise=26), axes(view)
    if gaps and gaps.points is not None:
        points = view.camera.flat_pixels(gaps.points[:_NUMBERED_GAPS])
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
    centers = {"Sensor": Marker.DOT}
    if scene.installed.any():
        centers["Installed"] = Marker.INSTALLED
    if not scene.enabled.all():
        centers["Asleep"] = Marker.CROSS
    if flat:
        entries += [(text, marker_shapes((10, 10), x, 3.4, LIGHT)) for text, x in centers.items()]
    entries += [(kind.name, type_swatch(kind.color)) for kind in scene.parts.types.values()]
    return [(swatch_image(swatch, 4), text) for text, swatch in entries[:36]]


def _figures(
    gaps: Gaps, spots: WeakSpots, service: Service, cost: float | None
) -> list[tuple[str, str]]:
    scene = gaps.scene
    units, dimension = scene.units, scene.dimension
    rows = [("Purpose", scene.parts.purpose)] if scene.parts.purpose else []
    rows.append(("Sensors", scene.count_in_words("sensor")))
    if gaps.is_measured:
        rows.append(("Field", words.amount(gaps.field_size, units, dimension)))
        for depth, share in enumerate(gaps.fractions[: max(scene.parts.k + 1, 3)], 1):
            rows.append((f"Covered at least {words.times(depth)}", words.percent(share)))
        rows.append(("Short of the target", words.amount(gaps.sizes.sum(), units, dimension)))
    rows.append(("Target", f"covered at least {words.times(scene.parts.k)}"))
    if service.missed is not None:
        rows.append(
            ("Demand covered", f"{words.money(service.covered)} of {words.money(service.total)}")
        )
    if scene.parts.link:
        groups = words.plural(service.group_count or 0, "group")
        rows.append((f"Network, with links of {words.length(scene.parts.link, units)}", groups))
    if cost is not None:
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
    if failures := spots.failures:
        critical, redundant = len(failures.critical), len(failures.redundant)
        rows.append(("Critical: failure opens a hole or splits the network", f"{critical:,}"))
        rows.append(("Redundant: failure loses no coverage", f"{redundant:,}"))
    return rows
