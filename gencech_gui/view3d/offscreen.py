"""Draw a 3D scene with no window."""

import numpy as np
import pyvista as pv
from PyQt6.QtGui import QImage

from gencech._analysis.lens import Lens
from gencech._analysis.snapshot import Snapshot
from gencech._scene.scene import Scene
from gencech_gui.interaction.state import Look
from gencech_gui.view3d.stage import Stage


def draw_space(scene: Scene, snapshot: Snapshot, lens: Lens, look: Look) -> QImage:
    """Two pixels to each of the lens's."""
    pv.vtk_verbosity("off")  # VTK reports each kind of window that it tries first.
    plotter = pv.Plotter(off_screen=True, window_size=[2 * lens.width, 2 * lens.height])
    plotter.disable_anti_aliasing()
    stage = Stage(plotter)
    stage.restart(scene)
    stage.show(scene, snapshot, lens, look, resolution=2)
    plotter.camera_set = True
    pixels = np.ascontiguousarray(plotter.screenshot())
    plotter.close()
    height, width, _ = pixels.shape
    return QImage(pixels.tobytes(), width, height, 3 * width, QImage.Format.Format_RGB888).copy()
