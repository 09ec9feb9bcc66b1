"""The marks of an explanation's step, and of a bar's cycle."""

import numpy as np

from gencech._base import Floats, Ints, faces_of
from gencech._render import SALTIRE, Marker, labels_at, marker_shapes, silhouette
from gencech._snapshot import Explanation
from gencech_gui.painting import drawing, pen, tint
from gencech_gui.views import Marks

_MOST_FACES = 400


class TeachingMarks(Marks):
    def paint_cycle(self, cycle: Ints, filled_at: Floats | None, corners: Floats | None) -> None:
        """On a torus the simplices come with their `corners`, since those may be images."""
        if not len(cycle) or cycle.max() >= len(self._scene):
            return
        centers = self._scene.centers
        if corners is not None and cycle.shape[1] > 1:
            centers, cycle = np.concatenate(corners), np.arange(cycle.size).reshape(cycle.shape)
        painter, pixels, glow = self._painter, self._pixels(centers), self._theme.glow
        if cycle.shape[1] == 3 and len(cycle) <= _MOST_FACES:
            painter.setPen(drawing.NO_PEN)
            painter.setBrush(tint(glow, 0.16))
            for triangle in pixels[cycle]:
                painter.drawPolygon(drawing.polygon(triangle))
        zoom = self._state.display.type_scale
        width = zoom * (4.0 if cycle.shape[1] == 2 else 2.0)
        if cycle.shape[1] == 1:
            self._rings(cycle[:, 0], glow, width, 0.2)
            cycle = cycle[[0, -1]].T
        for colour, wider in ((self._theme.canvas, 2), (glow, 0)):
            painter.setPen(pen(colour, width + wider))
            drawing.draw_lines(painter, pixels[faces_of(np.sort(cycle, axis=1), 2)])
        if filled_at is not None:
            point = self._pixels(filled_at[None, : self._scene.dimension]).clip(-1e5, 1e5)
            self._paint(*marker_shapes(point, Marker.WORST, 8.0 * zoom, self._theme))
            self._paint(labels_at(point, ["filled last"], self._state.display))

    def paint_step(self, explanation: Explanation, place: int) -> None:
        painter, theme, step = self._painter, self._theme, explanation.steps[place]
        if explanation.region is not None:
            painter.setPen(pen(theme.witness_edge, 1.2))
            painter.setBrush(tint(theme.witness, 0.7 if place == 0 else 0.4))
            painter.drawPolygon(drawing.polygon(silhouette(self._pixels(explanation.region))))
        lit = set(step.lit) - set(step.blamed)
        self._rings(self._scene.rows(lit), theme.glow, 3.0, 0.0)
        self._rings(self._scene.rows(step.blamed), theme.rips, 3.0, 0.0, dashed=True)
        for number, curve in enumerate(step.curves):
            painter.setPen(pen(theme.text, 1.4 if number else 2.6, dashed=number > 0))
            painter.setBrush(tint(theme.text, 0.06) if number else drawing.NO_BRUSH)
            painter.drawPolygon(drawing.polygon(self._pixels(curve)))
        if "labels" not in self._state.display.layers:
            rows = self._scene.rows(explanation.steps[0].lit)
            names = list(map(str, self._scene.ids[rows]))
            self._paint(
                labels_at(self._pixels(self._scene.centers[rows]), names, self._state.display)
            )
        if step.point is None:
            return
        point = self._pixels(step.point[None])[0].clip(-1e5, 1e5)
        if step.succeeds:
            self._paint(*marker_shapes(point, Marker.DIAMOND, 9.0, theme))
        else:
            for colour, width in ((theme.canvas, 6.0), (theme.text, 3.0)):
                painter.setPen(pen(colour, width))
                drawing.draw_lines(painter, point + 6 * SALTIRE)
