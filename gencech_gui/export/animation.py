"""Write the growth of the radii, or a motion, as a GIF."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PyQt6.QtGui import QImage

from gencech import _analysis
from gencech._base import GROWTHS, SCALE, Progress, SceneError
from gencech._export import Size, analyzed
from gencech._formats import replacing
from gencech._lazy import pillow
from gencech._render import View, panes_of
from gencech._scene import Scene, Timeline, decimals
from gencech._snapshot import Pursued
from gencech_gui.export.picture import Renderer, check_suffix, draw_panes
from gencech_gui.painting import drawing

_GROWTH_FRAMES, _MOST_PLAYBACK_FRAMES = 40, 121
_FRAME_MS, _LAST_FRAME_MS = 100, 1500
_LONGEST_GIF_SIDE = 3000


class Frame(NamedTuple):
    make: Callable[[], Scene]
    caption: str
    time: float | None = None  # In a playback, whose first frame is the scene itself.


def growth_frames(scene: Scene, span: float, growth: str = SCALE) -> list[Frame]:
    steps = np.linspace(0, span, _GROWTH_FRAMES + 1)[1:]
    scales = decimals.snap(steps, decimals.decade(span / 100)).tolist()
    caption = "Radii ×" if growth == SCALE else f"Radii {GROWTHS[growth].formula} at t ="
    return [Frame(partial(scene.bare().grown, t, growth), f"{caption} {t:g}") for t in scales]


def playback_frames(timeline: Timeline) -> list[Frame]:
    times = timeline.motion.times
    chosen = times[:: math.ceil(len(times) / _MOST_PLAYBACK_FRAMES)].tolist()
    return [Frame(partial(timeline.at, time), f"Time {time:g} s", time) for time in chosen]


def write_gif(
    view: View,
    frames: list[Frame],
    path: Path,
    renderer: Renderer,
    size: Size | None,
    progress: Progress,
) -> None:
    check_suffix(path, ".gif")
    size = size or (view.camera.width * len(panes_of(view.display)), view.camera.height)
    if max(size) > _LONGEST_GIF_SIDE:
        raise SceneError(f"a GIF is at most {_LONGEST_GIF_SIDE:,} pixels a side")
    pictures: list[Any] = []
    found, layers = None, view.display.layers
    if frames[0].time is None:
        view = view._replace(display=replace(view.display, layers=layers - {"intruder"}))
    elif "intruder" in layers:
        found = _analysis.intrusion_of(frames[0].make(), lambda _: progress(0.0))
    for make, note, time in frames:
        moment = analyzed(
            view._replace(scene=make()),
            lambda _: progress(len(pictures) / len(frames)),
            Pursued(found, time or 0.0) if found else None,
        )
        pictures.append(_paletted(draw_panes(moment, renderer, size, note)))
    first, *rest = pictures
    durations = [_FRAME_MS] * len(rest) + [_LAST_FRAME_MS]
    with replacing(path) as temporary:
        first.save(temporary, "GIF", save_all=True, append_images=rest, duration=durations, loop=0)


def _paletted(image: QImage) -> Any:
    data = drawing.image_bytes(image.convertToFormat(QImage.Format.Format_RGBX8888))
    picture = pillow.frombytes("RGB", (image.width(), image.height()), data, "raw", "RGBX")
    return picture.quantize(255, pillow.Quantize.FASTOCTREE)
