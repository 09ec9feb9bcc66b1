"""The paths of the selected balls."""

import numpy as np

from gencech._scene import MOTION, parse_own_motion
from gencech_gui.painting import drawing, pen
from gencech_gui.views import Marks

_MOST_PATHS, _MOST_POINTS = 30, 2000


class MotionMarks(Marks):
    def paint(self) -> None:
        scene = self._document.scene
        if scene.parts.motion is None:
            return
        self._painter.setPen(pen(self._theme.accent, 1.8, dashed=True))
        for row in self._document.selected_rows[:_MOST_PATHS]:
            try:
                path = parse_own_motion((scene.attributes[row] or {}).get(MOTION), row).path
            except ValueError:
                continue
            if path is not None:
                shifts = np.pad(path[:: 1 + len(path) // _MOST_POINTS, 1:], ((1, 0), (0, 1)))
                points = scene.centers[row] + shifts[:, : scene.dimension]
                self._painter.drawPolyline(drawing.polygon(self._pixels(points)))
