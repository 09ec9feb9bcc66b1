"""The painted layers, kept between frames and repaired piece by piece.

An edit repaints only its own rectangle. A repaint too long for one frame goes on in the
next, over a shifted or scaled copy of the old picture, so the window never waits for it.
"""

import time
from functools import reduce

import numpy as np
from PyQt6.QtCore import QPoint, QRect, QRectF
from PyQt6.QtGui import QPainter, QPixmap

from gencech._analysis.lens import Lens
from gencech._analysis.snapshot import Snapshot
from gencech._scene.scene import Scene
from gencech._types import Floats
from gencech_gui.canvas2d.frame import MARGIN, Detail, Frame, is_distant
from gencech_gui.canvas2d.layers import paint_layers
from gencech_gui.interaction.state import Look
from gencech_gui.theme import tint

_SECONDS_PER_FRAME = 0.012
_DISKS_PER_PIECE = {Detail.COARSE: 900, Detail.NORMAL: 350, Detail.RICH: 200}
_SMALLEST_PIECE = 64


class Backdrop:
    def __init__(self) -> None:
        self.picture = QPixmap()
        self._lens = Lens(0, 0)
        self._style = Detail.NORMAL, False
        self._stale: list[QRect] = []  # The last is repainted first.

    @property
    def is_whole(self) -> bool:
        return not self._stale

    @property
    def stale_area(self) -> QRect:
        return reduce(QRect.united, self._stale, QRect())

    def spoil_all(self) -> None:
        self._stale = [self._view()]

    def spoil(self, box: Floats | None, margin: int = MARGIN) -> None:
        """Mark a box of the scene for repainting, or everything for None."""
        if box is None:
            self.spoil_all()
        elif (box[0] <= box[1]).all():
            left, bottom, right, top = self._lens.flat_pixels(box).clip(-1e5, 1e5).ravel().tolist()
            rect = QRectF(left, top, right - left, bottom - top).toAlignedRect()
            self._add(rect.adjusted(-margin, -margin, margin, margin))

    def refresh(
        self,
        scene: Scene,
        snapshot: Snapshot,
        lens: Lens,
        look: Look,
        ratio: float,
        *,
        at_once: bool,
    ) -> None:
        if lens != self._lens or ratio != self.picture.devicePixelRatio():
            self._follow(lens, look, ratio)
        detail = Detail.of(scene, lens)
        if (style := (detail, is_distant(scene, lens))) != self._style:
            self._style = style
            self.spoil_all()
        deadline = time.perf_counter() + _SECONDS_PER_FRAME
        painted = False
        with QPainter(self.picture) as painter:
            while self._stale and not (painted and time.perf_counter() > deadline):
                frame = Frame(scene, snapshot, lens, look, detail, self._stale.pop())
                large = max(frame.rect.width(), frame.rect.height()) > _SMALLEST_PIECE
                if large and not at_once and len(frame.near_rows) > _DISKS_PER_PIECE[detail]:
                    self._stale += _halves(frame.rect)
                else:
                    paint_layers(painter, frame)
                    painted = True

    def _view(self) -> QRect:
        return QRect(0, 0, self._lens.width, self._lens.height)

    def _add(self, rect: QRect) -> None:
        rect &= self._view()
        for other in self._stale[::-1]:
            if _area(rect | other) <= min(_area(rect) + _area(other), 3 * _area(rect)):
                self._stale.remove(other)
                rect |= other
        if not rect.isEmpty():
            self._stale.append(rect)

    def _follow(self, lens: Lens, look: Look, ratio: float) -> None:
        old, old_lens = self.picture, self._lens
        self._lens = lens
        self.picture = QPixmap(int(np.ceil(lens.width * ratio)), int(np.ceil(lens.height * ratio)))
        self.picture.setDevicePixelRatio(ratio)
        self.picture.fill(tint(look.theme.canvas))
        corner = lens.project(old_lens.ray((0, 0))[0][:2]).pixels
        zoom = lens.scale / old_lens.scale
        whole = np.abs(
            np.concatenate([corner - np.rint(corner), corner * ratio - np.rint(corner * ratio)])
        )
        scrolls = zoom == 1 and whole.max() < 0.01 and ratio == old.devicePixelRatio()
        if np.abs(corner).max() > 1e5 or not 0.02 < zoom < 50:
            self.spoil_all()
            return
        with QPainter(self.picture) as painter:
            painter.translate(*(np.rint(corner) if scrolls else corner))
            painter.scale(zoom, zoom)
            painter.drawPixmap(0, 0, old)
        if not scrolls:
            self.spoil_all()
            return
        shift, view = QPoint(*map(round, corner)), self._view()
        kept = QRect(0, 0, old_lens.width, old_lens.height).translated(shift) & view
        stale = [rect.translated(shift) & view for rect in self._stale] + _around(kept, view)
        self._stale = [rect for rect in stale if not rect.isEmpty()]


def _area(rect: QRect) -> int:
    return rect.width() * rect.height()


def _halves(rect: QRect) -> list[QRect]:
    x, y, width, height = rect.x(), rect.y(), rect.width(), rect.height()
    if width > height:
        return [
            QRect(x + width // 2, y, width - width // 2, height),
            QRect(x, y, width // 2, height),
        ]
    return [QRect(x, y + height // 2, width, height - height // 2), QRect(x, y, width, height // 2)]


def _around(kept: QRect, view: QRect) -> list[QRect]:
    """The parts of the view outside `kept`."""
    if kept.isEmpty():
        return [view]
    return [
        QRect(0, 0, view.width(), kept.top()),
        QRect(0, kept.bottom() + 1, view.width(), view.bottom() - kept.bottom()),
        QRect(0, kept.top(), kept.left(), kept.height()),
        QRect(kept.right() + 1, kept.top(), view.right() - kept.right(), kept.height()),
    ]
