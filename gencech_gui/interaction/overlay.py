"""The marks drawn over either view: selection, handles, hover and the rubber band."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter

from gencech._analysis.curves import creases, hole_polygons
from gencech._analysis.failure import failure_lines
from gencech._analysis.picking import Part, SimplexHit, find_simplex
from gencech._types import Bools, Floats, Ints
from gencech_gui import drawing
from gencech_gui.canvas2d.layers.gaps import stippling
from gencech_gui.document.document import Document
from gencech_gui.interaction.handles import Handles, find_handles
from gencech_gui.interaction.state import ViewState
from gencech_gui.theme import pen, tint

_MOST_RINGS = 400


class Overlay:
    def __init__(self, painter: QPainter, document: Document, state: ViewState) -> None:
        self._painter, self._document, self._state = painter, document, state
        self._scene, self._lens, self._theme = document.scene, state.lens, state.look.theme

    def paint(self) -> None:
        document, pointing = self._document, self._state.pointing
        self._painter.setRenderHint(drawing.ANTIALIASING)
        self._marked()
        self._marked_gap()
        self._proposal()
        if pointing.ball is not None and "weak" in self._state.look.layers:
            self._failure(pointing.ball.row)
        if self._state.tool is not None:
            self._state.tool.paint(self._painter)
        rows = document.selected_rows
        self._rings(rows[self._scene.enabled[rows]], self._theme.accent, 2.2, 0.1)
        self._rings(rows[~self._scene.enabled[rows]], self._theme.accent, 1.4, 0.0, dashed=True)
        simplices = document.snapshot.simplices
        if simplices and (chosen := find_simplex(simplices, document.selection)):
            self._simplex(chosen, with_creases=self._scene.dimension == 3)
        if pointing.ball is not None:
            width = 3.5 if pointing.ball.part is Part.RIM else 1.6
            self._rings(np.array([pointing.ball.row]), self._theme.text, width, 0.0)
        if pointing.simplex is not None:
            self._rings(self._scene.rows(pointing.simplex.ids), self._theme.glow, 2.2, 0.0)
            self._simplex(pointing.simplex, with_creases=False)
        if pointing.ghost is not None:
            self._ghost(pointing.ghost)
        if handles := find_handles(document, self._lens):
            self._handles(handles)
        if pointing.band is not None:
            self._painter.setPen(pen(self._theme.accent))
            self._painter.setBrush(tint(self._theme.accent, 0.12))
            self._painter.drawRect(
                QRectF(*(QPointF(*corner) for corner in pointing.band)).normalized()
            )

    def _pixels(self, points: Floats) -> Floats:
        return self._lens.project(points).pixels

    def _rings(
        self, rows: Ints, colour: str, width: float, fill: float, *, dashed: bool = False
    ) -> None:
        if not len(rows):
            return
        painter = self._painter
        pixels, scales, _ = self._lens.project(self._scene.centers[rows])
        radii = self._scene.radii[rows] * scales
        seen = self._in_sight(pixels, radii)
        if seen.sum() <= _MOST_RINGS:
            few = seen.sum() <= 30
            painter.setPen(pen(colour, width if few else 1.0, dashed=dashed))
            painter.setBrush(
                tint(colour, fill) if few and fill and not self._state.moving else drawing.NO_BRUSH
            )
            drawing.draw_circles(painter, pixels[seen], radii[seen])
            painter.setPen(drawing.NO_PEN)
            painter.setBrush(tint(colour))
            drawing.draw_circles(painter, pixels[seen], np.full(seen.sum(), 4.0))
        else:
            painter.setRenderHint(drawing.ANTIALIASING, False)
            painter.setPen(pen(colour, 4))
            painter.drawPoints(drawing.polygon(pixels[seen]))
            painter.setRenderHint(drawing.ANTIALIASING)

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

    def _marked_gap(self) -> None:
        survey, gap = self._document.snapshot.survey, self._state.marked_gap
        if survey is None or survey.gaps is None or gap is None or gap >= len(survey.gaps.sizes):
            return
        self._painter.setPen(pen(self._theme.gap_edge, 3.5))
        self._painter.setBrush(drawing.NO_BRUSH)
        if survey.outlines is None:
            middle = self._pixels(survey.gaps.points[gap : gap + 1])
            drawing.draw_circles(self._painter, middle, np.array([14.0]))
        else:
            chosen = np.arange(len(survey.gaps.sizes)) == gap
            loops = hole_polygons(survey.outlines, chosen, self._lens.scale, self._pixels)
            self._painter.drawPath(drawing.path_of(loops))

    def _proposal(self) -> None:
        """Ghosts of the balls that a plan adds, or crosses on those that it switches off."""
        if (proposal := self._state.proposal) is None:
            return
        painter, scene, rows = self._painter, proposal.scene, proposal.rows
        pixels, scales, _ = self._lens.project(scene.centers[rows])
        radii = scene.radii[rows] * scales
        adds, seen = bool(scene.enabled[rows[0]]), self._in_sight(pixels, radii)
        colour = self._theme.accent if adds else self._theme.text
        if seen.sum() <= _MOST_RINGS:
            painter.setPen(pen(colour, 1.6 if adds else 1.0, dashed=True))
            painter.setBrush(tint(colour, 0.12) if adds and seen.sum() <= 60 else drawing.NO_BRUSH)
            drawing.draw_circles(painter, pixels[seen], radii[seen])
        arms = (
            [[(-1, 0), (1, 0)], [(0, -1), (0, 1)]]
            if adds
            else [[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]]
        )
        few = seen.sum() <= _MOST_RINGS
        painter.setPen(pen(colour, 2.4 if few else 1.0))
        strokes = pixels[seen, None, None] + np.array(arms) * (6 if few else 2)
        drawing.draw_lines(painter, strokes.reshape(-1, 2, 2))

    def _failure(self, row: int) -> None:
        """The gap that a sensor's failure would leave."""
        weakness = self._document.snapshot.weakness
        if weakness is None or weakness.scene is not self._scene:
            return
        if not (lines := list(map(self._pixels, failure_lines(weakness, row, self._lens.scale)))):
            return
        # Lines to and from one anchor cancel out, so the pieces need no order.
        fan = np.concatenate([part for line in lines for part in (lines[0][:1], line)])
        self._painter.setRenderHint(drawing.ANTIALIASING, False)
        for brush in (tint(self._theme.canvas, 0.6), stippling(self._theme)):
            self._painter.fillPath(drawing.path_of([fan]), brush)
        self._painter.setRenderHint(drawing.ANTIALIASING)
        self._painter.setPen(pen(self._theme.gap_edge, 1.6, dashed=True))
        for line in lines:
            self._painter.drawPolyline(drawing.polygon(line))

    def _in_sight(self, pixels: Floats, radii: Floats) -> Bools:
        half = np.array([self._lens.width, self._lens.height]) / 2
        return np.asarray((np.abs(pixels - half) <= half + radii[:, None] + 5).all(axis=1))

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
