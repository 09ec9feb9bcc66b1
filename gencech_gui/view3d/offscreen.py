"""Draw a 3D scene with no window."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import pyvista as pv
from PyQt6.QtGui import QImage, QPainter

from gencech._scene.scene import Scene
from gencech_gui.export.picture import Camera
from gencech_gui.interaction.panes import Shot
from gencech_gui.view3d.labels import paint_labels
from gencech_gui.view3d.stage import Stage


@contextmanager
def space_camera(scene: Scene) -> Iterator[Camera]:
    pv.vtk_verbosity("off")  # VTK reports each kind of window that it tries first.
    plotter = pv.Plotter(off_screen=True)
    plotter.disable_anti_aliasing()
    stage = Stage(plotter)
    stage.restart(scene)

    def draw(shot: Shot, ratio: float) -> QImage:
        plotter.window_size = [round(shot.lens.width * ratio), round(shot.lens.height * ratio)]
        stage.show(*shot, resolution=ratio)
        plotter.camera_set = True
        plotter.render()
        pixels = np.ascontiguousarray(plotter.screenshot())
        height, width, _ = pixels.shape
        image = QImage(
            pixels.tobytes(), width, height, 3 * width, QImage.Format.Format_RGB888
        ).copy()
        image.setDevicePixelRatio(ratio)
        with QPainter(image) as painter:
            paint_labels(painter, shot)
        return image

    try:
        yield draw
    finally:
        plotter.close()
