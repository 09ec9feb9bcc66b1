"""Place demand points or sites by clicking."""

from collections.abc import Callable

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QPainter

from gencech._render import Pixel, Style, circles, pick_point
from gencech._scene import PLACE_NOUNS, Places, Scene
from gencech_gui.model import Document, Tool, ViewState
from gencech_gui.painting import paint_shapes


class PlaceTool(Tool):
    """`part` is "demand" or "sites"."""

    def __init__(
        self, part: str, document: Document, state: ViewState, weigh: Callable[[int], None]
    ) -> None:
        self._part, self._document, self._state, self._weigh = part, document, state, weigh
        self._pixel: Pixel = (-100, -100)
        weighing = " A click on one sets its weight." if part == "demand" else ""
        self.hint = (
            f"Click to add a {PLACE_NOUNS[part]}.{weighing} "
            "Delete removes the one under the pointer. Esc finishes."
        )

    def move(self, pixel: Pixel) -> None:
        self._pixel = pixel

    def release(self, pixel: Pixel) -> None:
        self._pixel = pixel
        if (row := self._under()) is None:
            entry = {"point": self._state.point_at(pixel).tolist()}
            self._edit("add", Places([*self._places().entries, entry]))
        elif self._part == "demand":
            self._weigh(row)

    def key(self, key: int) -> bool:
        if key not in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete) or (row := self._under()) is None:
            return False
        self._edit("remove", self._places().without(np.array([row])))
        return True

    def paint(self, painter: QPainter) -> None:
        if (row := self._under()) is not None:
            pixel = self._state.camera.flat_pixels(self._places().corners[row])
            paint_shapes(painter, [circles(pixel, 9, Style(self._state.display.theme.glow, 2))])

    def _places(self) -> Places:
        return getattr(self._document.scene.parts, self._part) or Places(())

    def _under(self) -> int | None:
        return pick_point(self._state.camera, self._places().corners, self._pixel)

    def _edit(self, verb: str, places: Places) -> None:
        scene: Scene = self._document.scene
        scene.parts.checked(self._part)
        self._document.edit(
            f"{verb} a {PLACE_NOUNS[self._part]}", scene.with_parts(**{self._part: places})
        )
