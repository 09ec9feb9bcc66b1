"""The marks of planning: a proposal, and the preview of a sensor's failure."""

import numpy as np

from gencech._render import (
    PLUS,
    SALTIRE,
    Area,
    Style,
    lost_area_lines,
    polylines,
)
from gencech_gui.features.planning.proposal_bar import Proposal
from gencech_gui.painting import drawing, pen, tint
from gencech_gui.views import MOST_RINGS, Marks


class PlanningMarks(Marks):
    def paint(self, proposal: Proposal | None) -> None:
        state = self._state
        if proposal:
            self._proposal(proposal)
        if state.pointing.ball is not None and "weak" in state.display.layers:
            self._failure(state.pointing.ball.row)

    def _proposal(self, proposal: Proposal) -> None:
        """Mark the sensors that a plan adds or drops. With no preview, draw their disks too."""
        painter, scene, rows = self._painter, proposal.scene, proposal.rows
        pixels, scales, _ = self._camera.project(scene.centers[rows])
        radii = scene.radii[rows] * scales
        adds, seen = bool(scene.enabled[rows[0]]), self._in_sight(pixels, radii)
        colour = self._theme.accent if adds else self._theme.text
        if proposal.outcome.covered is None and seen.sum() <= MOST_RINGS:
            painter.setPen(pen(colour, 1.6 if adds else 1.0, dashed=True))
            painter.setBrush(tint(colour, 0.12) if adds and seen.sum() <= 60 else drawing.NO_BRUSH)
            drawing.draw_circles(painter, pixels[seen], radii[seen])
        arms = PLUS if adds else SALTIRE
        few = seen.sum() <= MOST_RINGS
        painter.setPen(pen(colour, 2.4 if few else 1.0))
        strokes = pixels[seen, None, None] + arms * (6 if few else 2)
        drawing.draw_lines(painter, strokes.reshape(-1, 2, 2))

    def _failure(self, row: int) -> None:
        """Outline the area that depends on one sensor."""
        weak_spots = self._document.snapshot.weak_spots
        if weak_spots is None or weak_spots.scene is not self._scene:
            return
        if not (
            lines := list(map(self._pixels, lost_area_lines(weak_spots, row, self._camera.scale)))
        ):
            return
        # Lines to and from one anchor cancel out, so the pieces need no order.
        fan = np.concatenate([part for line in lines for part in (lines[0][:1], line)])
        # The gaps' own pattern would make a sensor look as if it covered nothing.
        self._paint(
            Area([fan], Style(fill=self._theme.accent, fill_opacity=0.16, smooth=False)),
            polylines(lines, Style(self._theme.accent, 1.6, dashed=True)),
        )
