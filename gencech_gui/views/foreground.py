"""The marks drawn over either view: selection, handles, hover and the rubber band."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt

from gencech._base import Floats, creases
from gencech._render import (
    PLUS,
    Area,
    Part,
    SimplexHit,
    Style,
    circles,
    drawn_layers,
    find_simplex,
    marker_shapes,
    outline_polygons,
    polylines,
)
from gencech._snapshot import Gaps
from gencech_gui.painting import drawing, pen, tint
from gencech_gui.views.handles import Handles, find_handles
from gencech_gui.views.marks import Marks


class Foreground(Marks):
    def paint(self, pane: str) -> None:
        document, pointing = self._document, self._state.pointing
        self._painter.setRenderHint(drawing.ANTIALIASING)
        if self._state.marked:
            self._marked(*self._state.marked)
        for paint in self._state.hooks.underlays:
            paint(self._painter)
        rows = document.selected_rows
        width, fill = (1.0, 0.0) if self._state.inspecting else (2.2, 0.1)
        self._rings(rows[self._scene.enabled[rows]], self._theme.accent, width, fill)
        self._rings(rows[~self._scene.enabled[rows]], self._theme.accent, 1.4, 0.0, dashed=True)
        simplices = None if self._state.inspecting else document.snapshot.simplices
        if simplices and (chosen := find_simplex(simplices, document.selection)):
            self._simplex(chosen, with_creases=self._scene.dimension == 3)
        if pointing.ball is not None:
            width = 3.5 if pointing.ball.part is Part.RIM else 1.6
            self._rings(np.array([pointing.ball.row]), self._theme.text, width, 0.0)
        if pointing.simplex is not None and self._state.lights_simplices:
            self._rings(self._scene.rows(pointing.simplex.ids), self._theme.glow, 2.2, 0.0)
            self._simplex(pointing.simplex, with_creases=False)
        for paint in self._state.hooks.overlays:
            paint(self._painter)
        for paint_in in self._state.hooks.pane_marks:
            paint_in(self._painter, pane)
        shows_heat = "heat" in drawn_layers(self._state.display.layers, self._scene)
        if pointing.ghost is not None and not shows_heat:
            self._ghost(pointing.ghost)
        if handles := find_handles(document, self._camera):
            self._handles(handles)
        if tool := self._state.tool:
            tool.paint(self._painter)
            self._painter.setPen(pen(self._theme.muted))
            middle = np.array([self._camera.width, self._camera.height]) / 2
            drawing.draw_lines(self._painter, middle + 7 * PLUS)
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
            self._paint(*marker_shapes(self._pixels(simplex.witness[None]), simplex.kind, 7, theme))

    def _marked(self, kind: str, number: int) -> None:
        """Outline the hole, gap or tunnel that is chosen in the list."""
        holes = self._document.snapshot.holes
        gaps = self._document.snapshot.gaps
        theme = self._theme
        tunnels = self._document.snapshot.tunnels
        if kind == "tunnels" and tunnels and number < len(tunnels.widths):
            ends = self._pixels(tunnels.lines(number))
            self._paint(polylines(ends, Style(theme.hole, 5)))
        if kind in ("tunnels", "bar"):
            return
        regions, style = (
            (gaps, Style(theme.gap_edge, 3.5))
            if kind == "gaps"
            else (holes, Style(theme.hole, 3.5))
        )
        if regions is None or number >= len(regions.sizes):
            return
        if kind == "holes" and not self._state.isolation:
            self._rings(self._scene.rows(regions.ids_around(number)), theme.glow, 1.5, 0.0)
        if regions.outlines is not None:
            chosen = np.arange(len(regions.sizes)) == number
            self._paint(
                Area(
                    outline_polygons(regions.outlines, chosen, self._camera.scale, self._pixels),
                    style,
                )
            )
        elif isinstance(regions, Gaps) and regions.points is not None:
            self._paint(circles(self._pixels(regions.points[number, None]), 14, style))

    def _ghost(self, center: Floats) -> None:
        pixels, scales, _ = self._camera.project(center[None])
        self._painter.setPen(pen(self._theme.muted, 1.2, 0.7, dashed=True))
        self._painter.setBrush(drawing.NO_BRUSH)
        drawing.draw_circles(self._painter, pixels, scales * self._state.new_radius)
        if len(center) == 3:
            self._drop_line(center)

    def _drop_line(self, center: Floats) -> None:
        """Draw a line down to the work plane, with a ring lying in it."""
        foot = np.array([*center[:2], self._state.display.work_height])
        angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
        ring = (
            np.column_stack([np.cos(angles), np.sin(angles), 0 * angles]) * 9 / self._camera.scale
        )
        self._painter.setBrush(drawing.NO_BRUSH)
        self._painter.setPen(pen(self._theme.text, 1.2, 0.8, dashed=True))
        drawing.draw_lines(self._painter, self._pixels(np.array([center, foot]))[None])
        self._painter.setPen(pen(self._theme.text, 1.2, 0.8))
        self._painter.drawPolygon(drawing.polygon(self._pixels(foot + ring)))

    def _handles(self, handles: Handles) -> None:
        painter, theme = self._painter, self._theme
        if self._scene.dimension == 3:
            self._drop_line(self._scene.centers[handles.row])
        for axis, tip in handles.axes.items():
            colour = theme.glow if axis == self._state.pointing.axis else theme.accent
            painter.setPen(pen(colour, 2.5))
            painter.drawLine(QLineF(*handles.center, *tip))
            painter.setPen(pen(theme.canvas, 1.2))
            painter.setBrush(tint(colour))
            painter.drawEllipse(QPointF(*tip), 9, 9)
            box = QRectF(tip[0] - 9, tip[1] - 10, 18, 18)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, "xyz"[axis])
        if handles.cone is not None:
            painter.setPen(pen(theme.accent, 1.4))
            painter.drawLine(QLineF(*handles.center, *handles.cone[0]))
            for points, fill in (
                (handles.cone[:1], theme.accent),
                (handles.cone[1:], theme.canvas),
            ):
                painter.setPen(pen(theme.accent, 2))
                painter.setBrush(tint(fill))
                drawing.draw_circles(painter, points, np.full(len(points), 5.0))
        if handles.resize is not None:
            painter.setPen(pen(theme.accent, 2))
            painter.setBrush(tint(theme.canvas))
            painter.drawRect(QRectF(handles.resize[0] - 4.5, handles.resize[1] - 4.5, 9, 9))
