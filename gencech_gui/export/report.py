"""The coverage report: one PDF with the picture, the figures, the gaps and the sensors."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
from PyQt6.QtGui import QImage, QPainter, QPixmap

from gencech import __version__
from gencech._analysis import words
from gencech._analysis.snapshot import Snapshot, Weakness
from gencech._errors import SceneError
from gencech._formats.disk import replacing
from gencech._scene.decimals import spell
from gencech._scene.scene import Scene
from gencech._types import Progress, no_progress
from gencech_gui import drawing
from gencech_gui.export.pages import Column, Pages
from gencech_gui.export.picture import check_suffix, draw_plane
from gencech_gui.figures.painting import check_pdf
from gencech_gui.interaction.panes import Shot
from gencech_gui.interaction.state import ViewState
from gencech_gui.panels.swatches import DEPTH_KEY, WEAK_KEY, swatch
from gencech_gui.theme import LIGHT

_NUMBERED_GAPS = 30
_LABELLED = 120


def write_report(
    scene: Scene, name: str, path: Path, picture: QImage | None, progress: Progress = no_progress
) -> None:
    """A 2D scene is drawn here; a 3D one needs its `picture`, or goes without."""
    check_suffix(path, ".pdf")
    snapshot = _analysed(scene, lambda _: progress(0.0))
    weakness, holes = snapshot.weakness, snapshot.holes
    if weakness is None or holes is None or (gaps := weakness.survey.of_field) is None:
        raise SceneError("a report needs a field, and sensors that are not piled up too densely")
    if scene.dimension == 2:
        picture = _draw(scene, snapshot, lambda done: progress(0.3 * done))
    with replacing(path) as temporary:
        pages = Pages(temporary, f"Coverage report: {name}")
        try:
            pages.text(f"Coverage report: {name:.120}", 34, bold=True)
            pages.text(f"{date.today():%Y-%m-%d}, made with GenCech {__version__}", 16, muted=True)
            headline = words.field_headline(gaps.fractions[gaps.k - 1], len(gaps.sizes), gaps.k)
            pages.text(f"{headline}. {words.headline(holes.coverage.betti)}.", 23)
            if picture is not None:
                pages.picture(picture)
                pages.key(_key(scene))
            pages.heading("Figures")
            pages.table([("", 3, False), ("", 2, True)], _figures(weakness), no_progress)
            pages.text(_model(scene), 16, muted=True)
            pages.heading("Gaps")
            pages.table(*_gap_table(weakness), lambda done: progress(0.3 + 0.2 * done))
            if not len(gaps.sizes):
                pages.text(f"None: the whole field is covered at least {words.times(gaps.k)}.")
            pages.heading("Sensors")
            pages.table(*_sensor_table(weakness), lambda done: progress(0.5 + 0.5 * done))
        finally:
            pages.close()
        check_pdf(temporary)


def _analysed(scene: Scene, progress: Progress) -> Snapshot:
    from gencech._analysis.warmup import warm_up

    scene.site.checked_field()
    warm_up(scene.dimension, progress)
    from gencech._analysis.holes import find_holes
    from gencech._analysis.surveys import find_weakness, take_survey
    from gencech._analysis.totals import index_scene

    survey = take_survey(scene, None, progress)
    holes = find_holes(scene, *index_scene(scene), None, progress)
    return Snapshot(holes=holes, survey=survey, weakness=find_weakness(survey, progress))


def _draw(scene: Scene, snapshot: Snapshot, progress: Progress) -> QImage:
    assert scene.site.field and snapshot.survey and snapshot.survey.gaps
    width, height = np.ptp(scene.site.field.box, axis=0)
    state = ViewState()
    state.resize(900, int(np.clip(800 * height / width + 90, 380, 700)))
    state.start_on(scene)
    state.fit(scene.site.field.box, np.zeros(2), 0.86)
    look = state.look
    if len(scene) <= _LABELLED:
        look = replace(look, layers=look.layers | {"labels"})
    image = draw_plane(Shot(scene, snapshot, state.lens, look), 3, progress)
    points = state.lens.flat_pixels(snapshot.survey.gaps.points[:_NUMBERED_GAPS])
    with QPainter(image) as painter:
        painter.setRenderHint(drawing.ANTIALIASING)
        names = [f"G{number + 1}" for number in range(len(points))]
        drawing.draw_labels(painter, points, names, replace(LIGHT, canvas=LIGHT.gap))
    return image


def _key(scene: Scene) -> list[tuple[QPixmap, str]]:
    flat = scene.dimension == 2
    names = {"gaps": "Gap" + " (G1 is the largest)" * flat, "holes": "Hole" if flat else "Void"}
    if flat:
        names |= {name: name.capitalize() for name in WEAK_KEY}
        names |= {name: f"Covered {name}" for name in DEPTH_KEY}
    names |= {kind.color: kind.name for kind in scene.site.types.values()}
    return [(swatch(name, LIGHT, flat, 4), text) for name, text in list(names.items())[:30]]


def _figures(weakness: Weakness) -> list[tuple[str, str]]:
    scene, gaps, worst = weakness.scene, weakness.survey.gaps, weakness.worst
    assert gaps is not None
    units, dimension = scene.units, scene.dimension
    rows = [
        ("Field", words.amount(gaps.size, units, dimension)),
        ("Sensors", words.census(scene)),
        ("Target", f"covered at least {words.times(gaps.k)}"),
        *(
            (f"Covered at least {words.times(depth)}", words.percent(share))
            for depth, share in enumerate(gaps.fractions[: max(gaps.k + 1, 3)], 1)
        ),
        ("Short of the target", words.amount(gaps.sizes.sum(), units, dimension)),
    ]
    if gaps.resolution is not None:
        rows.append(("Sampled every", words.length(gaps.resolution, units, 2)))
    if worst is not None:
        rows.append(("Worst-covered point", words.place(worst.point, scene.typical_radius)))
        rows.append(("Least factor on all radii that meets the target", words.factor(worst.scale)))
    if weakness.spots is not None:
        rows.append(
            ("Critical: failure opens a hole or splits the network", f"{len(weakness.critical):,}")
        )
        rows.append(("Redundant: any one can go with no loss", f"{len(weakness.redundant):,}"))
    return rows


def _model(scene: Scene) -> str:
    return (
        f"Each sensor is taken to cover a whole {scene.noun} of its radius. "
        "Walls and fading are not simulated."
    )


def _gap_table(weakness: Weakness) -> tuple[list[Column], list[list[str]]]:
    scene, survey, gaps = weakness.scene, weakness.survey, weakness.survey.gaps
    assert gaps is not None
    size = words.SIZE_NOUN[scene.dimension].capitalize()
    columns = [
        ("Gap", 1, False),
        (size, 2, True),
        ("At", 3.5, True),
        ("Bounded by sensors", 4, False),
    ]
    rows = [
        [
            f"G{number + 1}",
            words.amount(amount, scene.units, scene.dimension),
            words.place(point, scene.typical_radius),
            words.listing(survey.ids_around(number), 7),
        ]
        for number, (amount, point) in enumerate(zip(gaps.sizes, gaps.points.tolist(), strict=True))
    ]
    shown = 4 if scene.dimension == 2 else 3
    return list(columns[:shown]), [row[:shown] for row in rows]


def _sensor_table(weakness: Weakness) -> tuple[list[Column], list[list[str]]]:
    scene = weakness.scene
    states = np.where(scene.enabled, "on", "off").astype(object)
    states[np.isin(scene.ids, weakness.critical)] = "critical"
    states[np.isin(scene.ids, weakness.redundant)] = "redundant"
    kinds = [scene.site.type_of(extra) for extra in scene.extras]
    places = [[f"{x:.10g}" for x in axis] for axis in scene.centers.T.tolist()]
    table: dict[Column, list[str]] = {
        ("Id", 1.1, False): list(map(str, scene.ids)),
        ("Label", 2.8, False): scene.labels.tolist(),
        ("Type", 2.4, False): [kind.name if kind else "" for kind in kinds],
        **{(axis, 1.9, True): column for axis, column in zip("xyz", places, strict=False)},
        ("Radius", 1.4, True): list(map(spell, scene.radii)),
        ("State", 1.7, False): states.tolist(),
    }
    if weakness.spots is not None:
        areas = np.full(len(scene), "", object)
        areas[scene.enabled] = [
            words.amount(a, scene.units, 2) for a in weakness.spots.losses.areas
        ]
        table["Lost if it fails", 2.3, True] = areas.tolist()
    table = {column: cells for column, cells in table.items() if any(cells)}
    return list(table), [list(row) for row in zip(*table.values(), strict=True)]
