"""The marks of planning: the chosen gap, a proposal and a failure's preview."""

import numpy as np

from gencech._analysis.curves import hole_polygons
from gencech._analysis.failure import failure_lines
from gencech_gui import drawing
from gencech_gui.canvas2d.layers.gaps import stippling
from gencech_gui.interaction.marks import MOST_RINGS, Marks
from gencech_gui.theme import pen, tint


class PlanningMarks(Marks):
    def paint(self) -> None:
        state = self._state
        self._marked_gap()
        self._proposal()
        if state.pointing.ball is not None and "weak" in state.look.layers:
            self._failure(state.pointing.ball.row)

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
        if seen.sum() <= MOST_RINGS:
            painter.setPen(pen(colour, 1.6 if adds else 1.0, dashed=True))
            painter.setBrush(tint(colour, 0.12) if adds and seen.sum() <= 60 else drawing.NO_BRUSH)
            drawing.draw_circles(painter, pixels[seen], radii[seen])
        arms = drawing.PLUS if adds else drawing.SALTIRE
        few = seen.sum() <= MOST_RINGS
        painter.setPen(pen(colour, 2.4 if few else 1.0))
        strokes = pixels[seen, None, None] + arms * (6 if few else 2)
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
