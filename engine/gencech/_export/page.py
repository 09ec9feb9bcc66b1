"""Write scenes as one web page that needs no network. page.js replays what is recorded here."""

import json
from collections.abc import Mapping
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np

from gencech import _analysis
from gencech._base import GROWTHS, SCALE, Floats, Progress, SceneError, harmless, no_progress
from gencech._export.figures import analyzed, checked_barcode, usual_view
from gencech._export.svg import svg_element
from gencech._formats import load_scene, naming, writing_text
from gencech._render import (
    COMPLEX,
    LAYERS,
    LIGHT,
    OVERLAY,
    SIDE_BY_SIDE,
    SWATCH_SIDE,
    Bar,
    BarcodeChart,
    Figure,
    FigureOptions,
    Swatch,
    as_html,
    as_inline_html,
    as_paragraphs,
    crowding_layers,
    usual_layers,
    view_figure,
)
from gencech._scene import Scene, decimals
from gencech._snapshot import Barcode, Replay, ReplayedLevel

_MOST_BALLS, _MOST_SCENES = 2000, 50
_MOST_WITH_WITNESSES = 40
_LAYERS = "disks", "edges", "triangles", "higher", "witnesses", "holes", "rips", "labels"
_BARS_SIZE, _DIAGRAM_SIZE = (420, 210), (215, 210)
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{title}</title>
<style>
:root {{ {colours} }}
{style}</style>
{body}
<script type="application/json" id="scenes">{scenes}</script>
<script>
{script}</script>
</html>
"""


def lessons_in(folder: Path) -> dict[str, Scene]:
    """Read every scene file of a folder, in the order of their names."""
    paths = sorted(path for path in folder.glob("*.json") if not path.name.startswith("."))
    if not 0 < len(paths) <= _MOST_SCENES:
        raise SceneError(
            f"{folder}: a page holds 1 to {_MOST_SCENES} .json scenes, and it has {len(paths)}"
        )
    return {path.stem: load_scene(path) for path in paths}


def write_page(scenes: Mapping[str, Scene], path: Path, progress: Progress = no_progress) -> None:
    entries: list[dict[str, Any]] = []
    for name, scene in scenes.items():
        with naming(Path(name) if len(scenes) > 1 else path):
            entries.append(
                _entry(name, scene, lambda done: progress((len(entries) + done) / len(scenes)))
            )
    colours = {name: x for name, x in vars(LIGHT).items() if isinstance(x, str)}
    colours |= {"triangle": LIGHT.depths[0], "tetrahedron": LIGHT.depths[3]}
    own = {
        kind: (files(__package__) / f"page.{kind}").read_text("utf-8")
        for kind in ("html", "css", "js")
    }
    with writing_text(path) as file:
        file.write(
            _PAGE.format(
                policy=_POLICY,
                title=escape(entries[0]["title"] if len(entries) == 1 else path.stem),
                colours=" ".join(f"--{name}: {colour};" for name, colour in colours.items()),
                style=own["css"],
                body=own["html"],
                # With no "<", no text of the user's can end the element.
                scenes=json.dumps(entries, separators=(",", ":")).replace("<", "\\u003c"),
                script=own["js"],
            )
        )


def _entry(name: str, whole: Scene, progress: Progress) -> dict[str, Any]:
    scene, lesson = whole.taking(whole.counted().enabled), whole.parts.checked("lesson").lesson
    if not 0 < len(scene) <= _MOST_BALLS:
        raise SceneError(
            f"a web page holds 1 to {_MOST_BALLS:,} {scene.noun}s, and this has {len(scene):,}"
        )
    stored = scene.parts.stored.get("description")
    description = stored if isinstance(stored, str) else ""
    entry = {
        "title": harmless(lesson.title if lesson else name),
        "text": as_html(lesson.text) if lesson else as_paragraphs(description),
        "task": as_inline_html(lesson.task if lesson else ""),
        "success": as_inline_html(lesson.success if lesson else ""),
    }
    if not scene.model.is_round:  # Only whole balls have birth times to replay.
        view = usual_view(
            scene, size=(720, 540), options=FigureOptions(crop="scene"), is_vector=True
        )
        return entry | {"still": svg_element(view_figure(analyzed(view, progress)))}
    barcode = checked_barcode(scene, progress, lesson.start.growth if lesson else SCALE)
    chart = BarcodeChart(barcode, *_BARS_SIZE, LIGHT, panes=("bars",))
    lives = [_within(bar, barcode.span) for bar in chart.bars()]
    replay = _analysis.replay_of(scene, barcode.span, lives, progress)
    shows = lesson.show if lesson else ()
    entry["view"] = next((name for name in (SIDE_BY_SIDE, OVERLAY) if name in shows), "cech")
    places = _Places(scene)
    return (
        entry
        | _replayed(replay, places)
        | _charted(barcode, chart, lives, places)
        | {"layers": _layers(scene)}
    )


class _Places:
    """The page's coordinates are short numbers about the middle of the scene."""

    def __init__(self, scene: Scene) -> None:
        low, high = scene.box()
        self._middle, self.unit = (low + high) / 2, float((high - low).max()) / 1000 or 1.0

    def __call__(self, points: Floats) -> list[Any]:
        return ((points[..., : len(self._middle)] - self._middle) / self.unit).round(1).tolist()


def _within(bar: Bar, span: float) -> float:
    middle = (bar.birth + min(bar.death, span)) / 2
    shortened = (float(f"{middle:.{digits}g}") for digits in range(2, 17))
    return next((time for time in shortened if bar.birth < time < bar.death), middle)


def _replayed(replay: Replay, places: _Places) -> dict[str, Any]:
    scene, is_flat = replay.scene, replay.scene.dimension == 2
    stops = [
        {
            "time": stop.time,
            "label": decimals.spell(stop.time),
            "betti": [stop.betti, stop.rips_betti],
            "loops": [loop.tolist() for loop in stop.loops],
            "voids": [] if is_flat else places(stop.middles),
            "voidRadii": []
            if is_flat
            else (np.cbrt(stop.sizes * 0.75 / np.pi) / places.unit).round(1).tolist(),
            "solved": stop.is_solved,
        }
        for stop in replay.stops
    ]
    return {
        "noun": scene.noun,
        "growth": replay.growth,
        "law": GROWTHS[replay.growth].formula,
        "unit": places.unit,
        "centers": places(scene.centers),
        "radii": scene.radii.tolist(),
        "names": [harmless(scene.name(row)[:80]) for row in range(len(scene))],
        "start": replay.start,
        "stops": stops,
        "levels": [_level(level, places) for level in replay.levels],
    }


def _level(level: ReplayedLevel, places: _Places) -> dict[str, Any]:
    """Those that join the Čech complex come first, so that only they need its columns."""
    order = np.argsort(level.cech_stop < 0, kind="stable")
    born = order[: np.count_nonzero(level.cech_stop >= 0)]
    positions = level.origins[born, 1:].astype(np.int64)
    makers = np.where(positions < 0, 0, 1 << positions.clip(0)).sum(axis=1)
    return {
        "balls": level.rows[order].tolist(),
        "rips": level.rips_stop[order].tolist(),
        "cech": level.cech_stop[born].tolist(),
        "births": [float(f"{birth:.4g}") for birth in level.births[born].tolist()],
        "witnesses": places(level.witnesses[born]),
        "origins": (16 * level.origins[born, 0] + makers).tolist(),
    }


def _charted(
    barcode: Barcode, chart: BarcodeChart, lives: list[float], places: _Places
) -> dict[str, Any]:
    diagram = BarcodeChart(barcode, *_DIAGRAM_SIZE, LIGHT, panes=("diagram",))
    bars = []
    for bar, time in zip(chart.bars(), lives, strict=True):
        own, which = barcode.bars[bar.kind], (bar.k, bar.number)
        point = own.filled_at(*which) if bar.kind == "cech" else None
        end = f"dies at {bar.death:.4g}" if bar.death < np.inf else "lives on"
        bars.append(
            {
                "kind": bar.kind,
                "birth": bar.birth,
                "time": time,
                "text": f"{chart.name(bar.kind, bar.k)}: born at {bar.birth:.4g}, and {end}.",
                "line": chart.line_of(bar).round(1).tolist(),
                "mark": diagram.mark_of(bar).round(1).tolist(),
                "cycle": own.cycle(*which).tolist(),
                "filled": None if point is None else places(point),
            }
        )
    pictures = [svg_element(each.figure(annotated=False)) for each in (chart, diagram)]
    return {
        "bars": bars,
        "charts": pictures,
        "axis": chart.axis,
        "span": barcode.span,
        "note": chart.note(),
    }


def _layers(scene: Scene) -> list[dict[str, Any]]:
    lesson = scene.parts.lesson
    shown = usual_layers(COMPLEX) | ({"labels"} if any(scene.labels) else set())
    shown -= crowding_layers(scene) | (
        {"witnesses"} if len(scene) > _MOST_WITH_WITNESSES else set()
    )
    shown = frozenset(lesson.start.layers) if lesson and lesson.start.layers is not None else shown
    return [
        {
            "name": name,
            "title": LAYERS[name].titles[scene.dimension - 2],
            "swatch": svg_element(
                Figure(SWATCH_SIDE, SWATCH_SIDE, "none", _swatch(name, scene.dimension))
            ),
            "on": name in shown,
        }
        for name in _LAYERS
        if name != "higher" or scene.dimension == 3
    ]


def _swatch(name: str, dimension: int) -> Swatch:
    """The page fills its holes plainly, as the window does its voids."""
    return LAYERS[name].swatch(LIGHT, 3 if name == "holes" else dimension)
