"""Draw an area of the field, and edit its corners."""

from collections.abc import Callable

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QPainter

from gencech._base import Floats, SceneError
from gencech._render import Pixel, pick_corner
from gencech._scene import Scene, field_edits
from gencech_gui.model import Document, Tool, ViewState
from gencech_gui.painting import drawing, tint
from gencech_gui.views import REMOVING_KEYS, OutlineTool, paint_handles

_MOST_HANDLES = 600
# For each tool: what it is for, its undo step, and its edit.
_AREAS: dict[str, tuple[str, str, Callable[[Scene, Floats], Scene]]] = {
    "outline": ("Outline the field", "draw the field", field_edits.with_area),
    "exclude": ("Exclude an area", "exclude an area", field_edits.without_area),
}


class AreaTool(OutlineTool):
    fewest_corners = 3

    def __init__(self, name: str, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        purpose, self._step, self._edit = _AREAS[name]
        if name == "outline" and document.scene.parts.field:
            purpose, self._step = "Add to the field", "add to the field"
        self.hint = f"{purpose}: drag a rectangle, or click corners and press Enter. Esc cancels."

    def finish(self, corners: Floats, *, closed: bool) -> None:
        try:
            scene = self._edit(self.document.scene, corners)
        except SceneError as error:
            advice = ". Backspace takes back a corner." if self._corners else ""
            raise SceneError(
                f"{error}{advice}".replace("outline of the field", "outline")
            ) from None
        self.document.edit(self._step, scene)
        self.state.use(None)


class CornerTool(Tool):
    hint = "Drag a corner, or a side's middle to add one. Delete removes one. Esc finishes."

    def __init__(self, document: Document, state: ViewState) -> None:
        self.document, self.state = document, state
        self._pixel: Pixel = (-100, -100)
        self._grip: tuple[Scene, int, bool, object] | None = None

    def press(self, pixel: Pixel) -> None:
        self._pixel = pixel
        if hit := self._hit():
            self._grip = self.document.scene, *hit, object()

    def move(self, pixel: Pixel) -> None:
        moved, self._pixel = pixel != self._pixel, pixel
        if self._grip is not None and moved:
            base, corner, new, gesture = self._grip
            field = field_edits.with_corner(
                base, corner, self.state.point_at(pixel), new=new
            ).parts.field
            scene = self.document.scene.with_parts(field=field)
            self.document.edit("edit the field", scene, gesture=gesture)

    def release(self, pixel: Pixel) -> None:
        self._grip = None

    def key(self, key: int) -> bool:
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.state.use(None)
        elif key in REMOVING_KEYS and self._grip is None and (hit := self._hit()) and not hit[1]:
            scene = field_edits.with_corner(self.document.scene, hit[0], None)
            self.document.edit("remove a corner", scene)
        else:
            return False
        return True

    def paint(self, painter: QPainter) -> None:
        if (field := self.document.scene.parts.field) is None:
            return
        camera, theme = self.state.camera, self.state.display.theme
        ends = camera.flat_pixels(field.edges)
        points = np.stack([ends[:, 0], ends.mean(axis=1)], axis=1)
        seen = np.asarray(((points > 0) & (points < (camera.width, camera.height))).all(axis=2))
        middles = points[seen[:, 1], 1][:_MOST_HANDLES]
        paint_handles(painter, points[seen[:, 0], 0][:_MOST_HANDLES], self.state)
        drawing.draw_circles(painter, middles, np.full(len(middles), 3.0))
        if hit := self._hit():
            painter.setBrush(tint(theme.accent))
            drawing.draw_circles(painter, points[hit[0], int(hit[1])][None], np.array([6.0]))

    def _hit(self) -> tuple[int, bool] | None:
        field = self.document.scene.parts.field
        return pick_corner(self.state.camera, field.edges, self._pixel) if field else None
