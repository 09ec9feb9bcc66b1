"""PNG pictures."""

from pathlib import Path

from PyQt6.QtCore import QRect
from PyQt6.QtGui import QImage, QPainter

from gencech._analysis.lens import Lens
from gencech._analysis.snapshot import Snapshot
from gencech._errors import SceneError
from gencech._formats.files import replacing
from gencech._scene.scene import Scene
from gencech._types import Progress, no_progress
from gencech_gui.canvas2d.frame import Detail, Frame
from gencech_gui.canvas2d.layers import paint_layers
from gencech_gui.canvas2d.scale_bar import paint_scale_bar
from gencech_gui.interaction.state import Look

_STRIP = 100


def draw_plane(
    scene: Scene,
    snapshot: Snapshot,
    lens: Lens,
    look: Look,
    progress: Progress = no_progress,
    ratio: int = 2,
) -> QImage:
    """The canvas's layers, with `ratio` pixels to each of the lens's."""
    image = QImage(lens.width * ratio, lens.height * ratio, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(ratio)
    detail = Detail.of(scene, lens)
    with QPainter(image) as painter:
        for top in range(0, lens.height, _STRIP):
            progress(top / lens.height)
            paint_layers(
                painter,
                Frame(scene, snapshot, lens, look, detail, QRect(0, top, lens.width, _STRIP)),
            )
        if look.planning:
            painter.setClipping(False)
            paint_scale_bar(painter, lens, scene.units, look.theme, 8)
    return image


def check_suffix(path: Path, *allowed: str) -> None:
    if path.suffix.lower() not in allowed:
        raise SceneError(f"{path}: cannot export this kind of file; use {' or '.join(allowed)}")


def write_png(image: QImage, path: Path) -> None:
    check_suffix(path, ".png")
    with replacing(path) as temporary:
        if not image.save(str(temporary), "PNG"):
            raise SceneError("the picture could not be written; is the disk full?")
