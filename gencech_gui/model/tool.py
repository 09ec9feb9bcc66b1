"""A mode that takes over the left mouse button until it is finished or Esc is pressed."""

from PyQt6.QtGui import QPainter

from gencech._render import Pixel


class Tool:
    """Its methods may raise a SceneError, which is shown and changes nothing."""

    name = ""  # That of the command that starts it.
    hint = ""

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

    def undo(self) -> bool:
        """Take back the last point of something unfinished, and tell whether there was one."""
        return False

    def paint(self, painter: QPainter) -> None:
        pass
