"""The coverage report: a cover, the verdicts, a drawing for each purpose, a schedule and a bill."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PyQt6.QtGui import QImage

from gencech import __version__, _analysis
from gencech._base import Progress, SceneError, no_progress, words
from gencech._export import analyzed
from gencech._formats import replacing
from gencech._render import COVERAGE, View, usual_layers
from gencech._scene import Item, Scene, Timeline, bill_of, sensor_names, total_cost
from gencech._snapshot import Intrusion, Pursued, Snapshot
from gencech_gui.export import report_tables, report_text
from gencech_gui.export.pages import Column, Pages
from gencech_gui.export.pdf import check_pdf
from gencech_gui.export.picture import check_suffix
from gencech_gui.export.report_drawings import draw_plan, key_of, plan_view
from gencech_gui.painting import floor_image

_PARTS = "covered", "heat", "holes", "located_gaps", "weak_spots", "service"
_PAIRS: list[Column] = [("", 3, False), ("", 2, True)]


class _Section(NamedTuple):
    """What the sensors of one purpose do."""

    name: str  # Empty where they are all that there is.
    scene: Scene
    snapshot: Snapshot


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

    def waiting(_: float) -> None:
        progress(0.0)

    check_suffix(path, ".pdf")
    # The bill is that of the whole scene, whichever purpose the rest of the report is about.
    parts, bill = scene.parts.usable(), bill_of(scene)
    scene = _named(scene).taking(scene.serving(parts.purpose))
    whole = _analysis.Session(scene).find(_PARTS, waiting)
    gaps, service, spots = whole.located_gaps, whole.service, whole.weak_spots
    assert gaps and service and spots
    if not (gaps.is_measured or (service.missed is not None and parts.field is None)):
        raise SceneError("a report needs a field or demand, and sensors that are not piled up")
    sections = _sections(scene, whole, waiting)
    intrusion = None if guarded is None else _analysis.intrusion_of(_named(guarded), waiting)
    title = f"{parts.project or name:.120}"
    with replacing(path) as temporary:
        pages = Pages(temporary, f"Coverage report: {title}")
        try:
            _cover(pages, title, scene, sections, bill)
            _verdicts(pages, sections, whole, intrusion)
            if scene.dimension == 3 and picture is not None:
                pages.turn()
                pages.picture(picture, 600)
                pages.key(key_of(scene, usual_layers(COVERAGE)))
            for section in sections if scene.dimension == 2 else ():
                heading = section.name or "Coverage"
                _drawing(pages, heading, plan_view(section.scene, section.snapshot), waiting)
            if intrusion:
                _intruder(pages, intrusion, waiting)
            pages.turn()
            pages.heading("Installer's schedule")
            pages.table(*report_tables.schedule(spots), lambda done: progress(0.3 + 0.5 * done))
            pages.text(report_text.aim_note(scene), 16, muted=True)
            _table(pages, "Bill of materials", report_tables.bill_table(bill, parts.currency))
            for section in sections:
                _shortfalls(pages, section, lambda _: progress(0.9))
            _table(pages, "Weak spots", report_tables.weak_table(spots, service))
            _assumptions(pages, scene)
        finally:
            pages.close()
        check_pdf(temporary)


def _named(scene: Scene) -> Scene:
    return replace(scene, labels=np.array(sensor_names(scene), object))


def _sections(scene: Scene, whole: Snapshot, progress: Progress) -> list[_Section]:
    """A purpose that has no sensor yet gets its section too, since its need is not met."""
    groups = {name: scene.serving(name) for name in scene.parts.purposes}
    if not groups or (len(groups) == 1 and all(group.all() for group in groups.values())):
        return [_Section("".join(groups), scene, whole)]
    scenes = {name: scene.taking(group).for_purpose(name) for name, group in groups.items()}
    if (others := ~np.any(list(groups.values()), axis=0)).any():
        scenes["Other sensors"] = scene.taking(others)
    return [
        _Section(name, x, _analysis.Session(x).find(_PARTS, progress)) for name, x in scenes.items()
    ]


def _cover(
    pages: Pages, title: str, scene: Scene, sections: list[_Section], bill: list[Item]
) -> None:
    parts = scene.parts
    if parts.logo and (logo := floor_image.pyramid(parts.logo)):
        pages.logo(logo[0])
    pages.skip_to(0.3)
    pages.text("Coverage report", 28, muted=True)
    pages.text(title, 54, bold=True)
    pages.rule()
    if parts.client:
        pages.text(f"For {parts.client:.200}", 28)
    pages.text(f"{date.today():%Y-%m-%d}", 23, muted=True)
    pages.skip_to(0.68)
    for name, own, snapshot in sections[:6]:
        gaps, service = snapshot.located_gaps, snapshot.service
        assert gaps and service
        result = gaps.headline if gaps.is_measured else service.demand_in_words
        lead = f"{name:.60}{' alone' if len(sections) > 1 else ''}: " if name else ""
        pages.text(f"{lead}{words.plural(int(own.enabled.sum()), 'sensor')}; {result}.", 23)
    if (cost := total_cost(bill)) is not None:
        pages.text(f"Total cost {words.price(cost, parts.currency)}", 23, bold=True)
    pages.text(f"Made with GenCech {__version__}", 16, muted=True)
    pages.turn()


def _verdicts(
    pages: Pages, sections: list[_Section], whole: Snapshot, intrusion: Intrusion | None
) -> None:
    pages.text("Verdict", 34, bold=True)
    if whole.service and (link := whole.service.scene.parts.link):
        reach = words.length(link, whole.service.scene.units)
        pages.text(f"{words.network(whole.service.group_count or 0)}, with links of {reach}.", 21)
    if intrusion:
        pages.text(intrusion.summary, 21, bold=True)
    for name, _, snapshot in sections:
        if name:
            pages.heading(name)
        for verdict in report_text.verdicts(snapshot):
            lead, _, rest = verdict.partition(". ")
            pages.text(f"{lead.removesuffix('.')}.", 21, bold=True)
            if rest:
                pages.text(rest, 19)
        assert snapshot.located_gaps and snapshot.weak_spots and snapshot.service
        rows = report_text.figures(snapshot.located_gaps, snapshot.weak_spots, snapshot.service)
        pages.table(_PAIRS, rows, no_progress)


def _drawing(pages: Pages, heading: str, view: View, progress: Progress) -> None:
    picture = draw_plan(view, progress)
    pages.turn(landscape=picture.width() > picture.height())
    pages.text(f"{heading:.100}", 25, bold=True)
    pages.picture(picture, 100)
    pages.key(key_of(view.scene, view.display.layers))


def _intruder(pages: Pages, found: Intrusion, progress: Progress) -> None:
    """A motion is drawn at its first leak, or else half-way along the path or the sweep."""
    scene, time = found.scene, 0.0
    if found.moves:
        area = _analysis.hiding_area_of(found, progress)
        times = area.times[area.areas > 0] if found.path is None else found.path[:, 0]
        time = float(area.leaks[0] if len(area.leaks) else times.max(initial=0) / 2)
        scene = Timeline(scene).at(time)
    view = analyzed(plan_view(scene, Snapshot(), "intruder"), progress, Pursued(found, time))
    _drawing(pages, f"Intruder{f', at {time:.4g} s' if found.moves else ''}", view, progress)


def _table(
    pages: Pages, heading: str, table: report_tables.Table, progress: Progress = no_progress
) -> None:
    if table[1]:
        pages.heading(heading)
        pages.table(*table, progress)


def _shortfalls(pages: Pages, section: _Section, progress: Progress) -> None:
    gaps, service = section.snapshot.located_gaps, section.snapshot.service
    assert gaps and service
    of = f": {section.name:.60}" if section.name else ""
    if gaps.is_measured:
        _table(pages, f"Gaps{of}", report_tables.gap_table(gaps), progress)
    if service.missed is not None:
        _table(pages, f"Demand that is missed{of}", report_tables.missed_table(service), progress)


def _assumptions(pages: Pages, scene: Scene) -> None:
    pages.heading("Assumptions")
    for paragraph in report_text.assumptions(scene):
        pages.text(paragraph, 17)
    if materials := report_text.material_rows(scene):
        pages.table(
            [("Wall material", 3, False), ("Loss of one wall", 2, True)], materials, no_progress
        )
