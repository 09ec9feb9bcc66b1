"""Write the view, the barcode or an animation in the format that a file's name asks for."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from PyQt6.QtGui import QImage

from gencech._analysis.snapshot import Snapshot
from gencech._errors import SceneError
from gencech._formats.disk import replacing
from gencech._scene import decimals
from gencech._scene.scene import Scene
from gencech._scene.timeline import Timeline
from gencech._types import Progress
from gencech_gui.export.picture import LONGEST_SIDE, Camera, check_suffix, draw_panes, write_png
from gencech_gui.figures.barcode import BarcodeChart
from gencech_gui.figures.painting import as_image, write_pdf
from gencech_gui.figures.plane import plane_figure
from gencech_gui.figures.shapes import Figure
from gencech_gui.figures.svg import as_svg
from gencech_gui.figures.tikz import as_tikz
from gencech_gui.interaction.panes import Shot, panes_of
from gencech_gui.interaction.state import Look
from gencech_gui.theme import Theme

if TYPE_CHECKING:
    from PIL.Image import Image

    from gencech._teaching.persistence import Barcode

VECTOR = (".svg", ".pdf", ".tex")
BARCODE_SIZE = 900, 300
Size = tuple[int, int]
Frame = tuple[Callable[[], Scene], str]  # And its caption.
_GROWTH_FRAMES, _MOST_PLAYBACK_FRAMES = 40, 121
_FRAME_MS, _LAST_FRAME_MS = 100, 1500
_LONGEST_GIF_SIDE = 3000


def analysed(scene: Scene, look: Look, progress: Progress) -> Snapshot:
    """All that a picture with this look shows."""
    from gencech._analysis.warmup import warm_up

    warm_up(scene.dimension, progress)
    from gencech._analysis.tracker import Tracker

    tracker = Tracker()
    return Snapshot(
        tracker.simplices(scene, progress),
        tracker.holes(progress),
        survey=tracker.survey(progress) if look.planning else None,
        weakness=tracker.weakness(progress) if look.planning else None,
        comparison=tracker.comparison(progress) if look.comparing else None,
    )


def checked_barcode(scene: Scene, progress: Progress) -> Barcode:
    from gencech._analysis.warmup import warm_up

    warm_up(scene.dimension, progress)
    from gencech._analysis.growth import barcode_of

    if (barcode := barcode_of(scene, progress)) is None:
        fault = "too large" if scene.enabled.any() else "empty"
        raise SceneError(f"there is no barcode, because the scene is {fault}")
    return barcode


def write_view(shot: Shot, path: Path, camera: Camera, size: Size | None = None) -> None:
    check_suffix(path, ".png", *VECTOR * (shot.scene.dimension == 2))
    if path.suffix.lower() == ".png":
        write_png(draw_panes(shot, camera, size), path)
    else:
        _write_vector(plane_figure(shot), path)


def write_barcode(
    barcode: Barcode, scale: float, theme: Theme, path: Path, size: Size | None
) -> None:
    """The cursor is drawn unless the scale is 1."""
    check_suffix(path, ".png", *VECTOR)
    width, height = size or (2 * BARCODE_SIZE[0], 2 * BARCODE_SIZE[1])
    if max(width, height) > LONGEST_SIDE[2]:
        raise SceneError(f"a picture is at most {LONGEST_SIDE[2]:,} pixels a side")
    ratio = min(width / BARCODE_SIZE[0], height / 190)
    chart = BarcodeChart(barcode, round(width / ratio), round(height / ratio), theme)
    figure = chart.figure()
    figure = figure._replace(shapes=[*figure.shapes, *(chart.cursor(scale) if scale != 1 else ())])
    if path.suffix.lower() == ".png":
        write_png(as_image(figure, ratio).scaled(width, height), path)
    else:
        _write_vector(figure, path)


def growth_frames(scene: Scene, span: float) -> list[Frame]:
    steps = np.linspace(0, span, _GROWTH_FRAMES + 1)[1:]
    scales = decimals.snap(steps, decimals.decade(span / 100)).tolist()
    return [(partial(scene.grown, scale), f"Radii × {scale:g}") for scale in scales]


def playback_frames(timeline: Timeline) -> list[Frame]:
    times = timeline.motion.times
    chosen = times[:: math.ceil(len(times) / _MOST_PLAYBACK_FRAMES)].tolist()
    return [(partial(timeline.at, time), f"Time {time:g} s") for time in chosen]


def write_gif(
    shot: Shot,
    frames: list[Frame],
    path: Path,
    camera: Camera,
    size: Size | None,
    progress: Progress,
) -> None:
    check_suffix(path, ".gif")
    size = size or (shot.lens.width * len(panes_of(shot.look)), shot.lens.height)
    if max(size) > _LONGEST_GIF_SIDE:
        raise SceneError(f"a GIF is at most {_LONGEST_GIF_SIDE:,} pixels a side")
    pictures: list[Image] = []
    for make, note in frames:
        scene = make()
        snapshot = analysed(scene, shot.look, lambda _: progress(len(pictures) / len(frames)))
        moment = shot._replace(scene=scene, snapshot=snapshot)
        pictures.append(_paletted(draw_panes(moment, camera, size, note)))
    first, *rest = pictures
    durations = [_FRAME_MS] * len(rest) + [_LAST_FRAME_MS]
    with replacing(path) as temporary:
        first.save(temporary, "GIF", save_all=True, append_images=rest, duration=durations, loop=0)


def _paletted(image: QImage) -> Image:
    from PIL import Image

    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    bits = image.constBits()
    assert bits is not None
    data, size = bits.asstring(image.sizeInBytes()), (image.width(), image.height())
    return Image.frombytes("RGB", size, data, "raw", "RGBX").quantize(
        255, Image.Quantize.FASTOCTREE
    )


def _write_vector(figure: Figure, path: Path) -> None:
    with replacing(path) as temporary:
        if temporary.suffix == ".pdf":
            write_pdf(figure, temporary)
        else:
            temporary.write_text(
                (as_svg if temporary.suffix == ".svg" else as_tikz)(figure), "utf-8"
            )
