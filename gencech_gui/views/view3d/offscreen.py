"""Draw a 3D scene with no window."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
import pyvista as pv
from PyQt6.QtGui import QImage, QPainter

from gencech._render import View, shapes_over_space
from gencech._scene import Scene
from gencech_gui.painting import paint_shapes
from gencech_gui.views.view3d.stage import Stage


@contextmanager
def space_renderer(scene: Scene) -> Iterator[Callable[[View, float], QImage]]:
    pv.vtk_verbosity("off")  # VTK reports each kind of window that it tries first.
    plotter = pv.Plotter(off_screen=True)
    plotter.disable_anti_aliasing()
    stage = Stage(plotter)
    stage.restart(scene)

    def draw(view: View, ratio: float) -> QImage:
        plotter.window_size = [round(view.camera.width * ratio), round(view.camera.height * ratio)]
        stage.show(view, resolution=ratio)
        plotter.camera_set = True
        plotter.render()
        pixels = np.ascontiguousarray(plotter.screenshot())
        height, width, _ = pixels.shape
        image = QImage(
            pixels.tobytes(), width, height, 3 * width, QImage.Format.Format_RGB888
        ).copy()
        image.setDevicePixelRatio(ratio)
        with QPainter(image) as painter:
            paint_shapes(painter, shapes_over_space(view))
        return image

    try:
        yield draw
    finally:
        plotter.close()
