"""The marks drawn over either view: selection, handles, hover and the rubber band."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt

from gencech._analysis.curves import creases, hole_polygons
from gencech._analysis.picking import Part, SimplexHit, find_simplex
from gencech._types import Floats
from gencech_gui import drawing
from gencech_gui.interaction.handles import Handles, find_handles
from gencech_gui.interaction.marks import Marks
from gencech_gui.motion.marks import MotionMarks
from gencech_gui.planning.marks import PlanningMarks
from gencech_gui.teaching.marks import TeachingMarks
from gencech_gui.theme import pen, tint


class Overlay(Marks):
    def paint(self) -> None:
        document, pointing = self._document, self._state.pointing
        self._painter.setRenderHint(drawing.ANTIALIASING)
        self._marked()
        MotionMarks(self._painter, document, self._state).paint()
        PlanningMarks(self._painter, document, self._state).paint()
        rows = document.selected_rows
        width, fill = (1.0, 0.0) if self._state.explaining else (2.2, 0.1)
        self._rings(rows[self._scene.enabled[rows]], self._theme.accent, width, fill)
        self._rings(rows[~self._scene.enabled[rows]], self._theme.accent, 1.4, 0.0, dashed=True)
        simplices = None if self._state.explaining else document.snapshot.simplices
        if simplices and (chosen := find_simplex(simplices, document.selection)):
            self._simplex(chosen, with_creases=self._scene.dimension == 3)
        if pointing.ball is not None:
            width = 3.5 if pointing.ball.part is Part.RIM else 1.6
            self._rings(np.array([pointing.ball.row]), self._theme.text, width, 0.0)
        if pointing.simplex is not None and not self._state.step:
            self._rings(self._scene.rows(pointing.simplex.ids), self._theme.glow, 2.2, 0.0)
            self._simplex(pointing.simplex, with_creases=False)
        TeachingMarks(self._painter, document, self._state).paint()
        if pointing.ghost is not None:
            self._ghost(pointing.ghost)
        if handles := find_handles(document, self._lens):
            self._handles(handles)
        if tool := self._state.tool:
            tool.paint(self._painter)
            self._painter.setPen(pen(self._theme.muted))
            middle = np.array([self._lens.width, self._lens.height]) / 2
            drawing.draw_lines(self._painter, middle + 7 * drawing.PLUS)
        if pointing.band is not None:
            self._painter.setPen(pen(self._theme.accent))
            self._painter.setBrush(tint(self._theme.accent, 0.12))
            self._painter.drawRect(
                QRectF(*(QPointF(*corner) for corner in pointing.band)).normalized()
            )

    def _simplex(self, simplex: SimplexHit, *, with_creases: bool) -> None:
        painter, theme = self._painter, self._theme
        corners = self._pixels(simplex.corners)
        colour = theme.rips if simplex.hollow else theme.glow
        painter.setPen(pen(colour, 3.0, dashed=simplex.hollow))
        painter.setBrush(drawing.NO_BRUSH)
        painter.drawPolygon(drawing.polygon(corners))
        if self._scene.dimension == 3 and len(corners) == 4:
            drawing.draw_lines(painter, corners[[[0, 2], [1, 3]]])
        if with_creases:
            rows = self._scene.rows(simplex.ids)
            painter.setPen(pen(theme.text, 1.6))
            for circle in creases(self._scene.centers[rows], self._scene.radii[rows]):
                painter.drawPolygon(drawing.polygon(self._pixels(circle)))
        if simplex.witness is not None:
            point = QPointF(*self._pixels(simplex.witness[None])[0])
            drawing.draw_marker(painter, point, simplex.kind, 7.0, theme)

    def _marked(self) -> None:
        """The hole or tunnel chosen in the list."""
        holes, hole, tunnel = (
            self._document.snapshot.holes,
            self._state.marked_hole,
            self._state.marked_tunnel,
        )
        if holes is None or (hole is None and tunnel is None):
            return
        loops = []
        if hole is not None and hole < len(holes.boxes):
            self._rings(self._scene.rows(holes.ids_around(hole)), self._theme.glow, 1.5, 0.0)
            if holes.outlines is not None:
                loops = hole_polygons(
                    holes.outlines,
                    np.arange(len(holes.boxes)) == hole,
                    self._lens.scale,
                    self._pixels,
                )
        if tunnel is not None and tunnel < len(holes.tunnels):
            loops = [self._pixels(holes.coverage.balls[holes.tunnels[tunnel], :3])]
        self._painter.setPen(pen(self._theme.hole, 3.5 if self._scene.dimension == 2 else 6))
        self._painter.setBrush(drawing.NO_BRUSH)
        self._painter.drawPath(drawing.path_of(loops))

    def _ghost(self, centre: Floats) -> None:
        pixels, scales, _ = self._lens.project(centre[None])
        self._painter.setPen(pen(self._theme.muted, 1.2, 0.7, dashed=True))
        self._painter.setBrush(drawing.NO_BRUSH)
        drawing.draw_circles(self._painter, pixels, scales * self._state.new_radius)
        if len(centre) == 3:
            self._drop_line(centre)

    def _drop_line(self, centre: Floats) -> None:
        """Down to the work plane, with a ring lying in it."""
        foot = np.array([*centre[:2], self._state.look.work_height])
        angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
        ring = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles]) * 9 / self._lens.scale
        self._painter.setBrush(drawing.NO_BRUSH)
        self._painter.setPen(pen(self._theme.text, 1.2, 0.8, dashed=True))
        drawing.draw_lines(self._painter, self._pixels(np.array([centre, foot]))[None])
        self._painter.setPen(pen(self._theme.text, 1.2, 0.8))
        self._painter.drawPolygon(drawing.polygon(self._pixels(foot + ring)))

    def _handles(self, handles: Handles) -> None:
        painter, theme = self._painter, self._theme
        if self._scene.dimension == 3:
            self._drop_line(self._scene.centers[handles.row])
        for axis, tip in handles.axes.items():
            colour = theme.glow if axis == self._state.pointing.axis else theme.accent
            painter.setPen(pen(colour, 2.5))
            painter.drawLine(QLineF(*handles.centre, *tip))
            painter.setPen(pen(theme.canvas, 1.2))
            painter.setBrush(tint(colour))
            painter.drawEllipse(QPointF(*tip), 9, 9)
            box = QRectF(tip[0] - 9, tip[1] - 10, 18, 18)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, "xyz"[axis])
        if handles.resize is not None:
            painter.setPen(pen(theme.accent, 2))
            painter.setBrush(tint(theme.canvas))
            painter.drawRect(QRectF(handles.resize[0] - 4.5, handles.resize[1] - 4.5, 9, 9))
