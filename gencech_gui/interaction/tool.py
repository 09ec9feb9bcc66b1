"""A mode that takes over the left mouse button until it is finished or Esc is pressed."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from PyQt6.QtGui import QPainter

from gencech._analysis.lens import Pixel
from gencech._scene import decimals
from gencech._types import Floats

if TYPE_CHECKING:
    from gencech_gui.document.document import Document
    from gencech_gui.interaction.state import ViewState


class Tool:
    """Its methods may raise a SceneError, which is shown and changes nothing."""

    def __init__(self, name: str, hint: str, document: Document, state: ViewState) -> None:
        self.name, self.hint = name, hint  # The name is that of the command that starts it.
        self.document, self.state = document, state

    def point_at(self, pixel: Pixel) -> Floats:
        return decimals.snap(self.state.lens.flat_points(np.array(pixel)), self.state.quantum())

    def press(self, pixel: Pixel) -> None:
        pass

    def move(self, pixel: Pixel) -> None:
        pass

    def release(self, pixel: Pixel) -> None:
        pass

    def double_click(self, pixel: Pixel) -> None:
        pass

    def key(self, key: int) -> bool:
        return False

    def paint(self, painter: QPainter) -> None:
        pass
