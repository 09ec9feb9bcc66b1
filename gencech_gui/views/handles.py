"""The handles of the selection, in pixels."""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats
from gencech._render import BallHit, Camera, Part, Pixel
from gencech_gui.model import Document

_AXIS_LENGTH = 72
_REACH = 8


class Handles(NamedTuple):
    row: int  # The ball they stand on.
    center: Floats
    resize: Floats | None
    axes: dict[int, Floats]  # The tips of the move arrows, in 3D.
    cone: Floats | None = None  # The handle that aims it, and then the two that widen it.

    def hit(self, pixel: Pixel) -> tuple[BallHit, int | None] | None:
        """Return the part of the ball under a pixel, and the axis if it is on an arrow."""
        if self.resize is not None and np.abs(self.resize - pixel).max() <= _REACH:
            return BallHit(self.row, Part.RIM), None
        for number, point in enumerate(() if self.cone is None else self.cone):
            if np.hypot(*(point - pixel)) <= _REACH:
                return BallHit(self.row, Part.SPREAD if number else Part.AIM), None
        for axis, tip in self.axes.items():
            shaft = self.center + np.linspace(0.4, 1, 8)[:, None] * (tip - self.center)
            if np.hypot(*(shaft - pixel).T).min() <= _REACH - 2:
                return BallHit(self.row, Part.CENTER), axis
        return None


def find_handles(document: Document, camera: Camera) -> Handles | None:
    scene, rows = document.drawn, document.selected_rows
    if not len(rows):
        return None
    row = int(rows[-1])
    center, scale, _ = camera.project(scene.centers[row : row + 1])
    if not scale[0]:
        return None
    axes = {}
    if scene.dimension == 3:
        tips = camera.project(scene.centers[row] + np.eye(3) * _AXIS_LENGTH / scale[0]).pixels
        axes = {k: tip for k, tip in enumerate(tips) if np.hypot(*(tip - center[0])) > 22}
    # In 3D the handle keeps clear of the arrows, which point right and up.
    direction = np.array([1.0, 0.0] if scene.dimension == 2 else [-0.8, 0.6])
    reach, cone = max(scene.radii[row] * scale[0], 18), None
    shows_cones = scene.dimension == 2 and not scene.is_bare
    if len(rows) == 1 and shows_cones and (aperture := scene.cones.aperture[row]) < 360:
        angles = np.radians(scene.cones.direction[row] + aperture * np.array([0, -0.5, 0.5]))
        ways = np.column_stack([np.cos(angles), -np.sin(angles)])
        direction, reach = ways[0], max(reach, 60)
        cone = center[0] + ways * min(0.6 * reach, 110)
    resize = center[0] + reach * direction
    return Handles(row, center[0], resize if len(rows) == 1 else None, axes, cone)
