"""The painted layers, kept between frames and repaired piece by piece.

An edit repaints only its own rectangle. A repaint too long for one frame goes on in the
next, over a shifted or scaled copy of the old picture, so the window never waits for it.
"""

import time
from functools import reduce

import numpy as np
from PyQt6.QtCore import QPoint, QRect, QRectF
from PyQt6.QtGui import QPainter, QPixmap

from gencech._base import Floats
from gencech._render import Camera, Detail, Display, Tile, View, crowding, is_distant
from gencech_gui.painting import paint_tile, tint

_SECONDS_PER_FRAME = 0.012
_DISKS_PER_PIECE = {Detail.COARSE: 900, Detail.NORMAL: 350, Detail.RICH: 200}
_SMALLEST_PIECE = 64
_QUICK_AREA = 400 * 400


class Backdrop:
    def __init__(self) -> None:
        self.picture = QPixmap()
        self._camera = Camera(0, 0)
        self._style = Detail.NORMAL, False, 0
        self._stale: list[QRect] = []  # The last is repainted first.

    @property
    def is_whole(self) -> bool:
        return not self._stale

    @property
    def stale_area(self) -> QRect:
        return reduce(QRect.united, self._stale, QRect())

    def spoil_all(self) -> None:
        self._stale = [self._view()]

    def spoil(self, box: Floats | None, margin: int) -> None:
        """Mark a box of the scene for repainting, or everything for None."""
        if box is None:
            self.spoil_all()
        elif (box[0] <= box[1]).all():
            left, bottom, right, top = (
                self._camera.flat_pixels(box).clip(-1e5, 1e5).ravel().tolist()
            )
            rect = QRectF(left, top, right - left, bottom - top).toAlignedRect()
            self._add(rect.adjusted(-margin, -margin, margin, margin))

    def refresh(self, view: View, ratio: float, *, at_once: bool) -> None:
        scene, _, camera, display = view
        if camera != self._camera or ratio != self.picture.devicePixelRatio():
            self._follow(camera, display, ratio)
        detail = Detail.of(scene, camera)
        if (style := (detail, is_distant(scene, camera), crowding(view))) != self._style:
            self._style = style
            self.spoil_all()
        deadline = time.perf_counter() + _SECONDS_PER_FRAME
        painted = False
        with QPainter(self.picture) as painter:
            while self._stale and not (painted and time.perf_counter() > deadline):
                rect = self._stale.pop()
                tile = Tile(*view, detail, (rect.x(), rect.y(), rect.width(), rect.height()))
                large = max(rect.width(), rect.height()) > _SMALLEST_PIECE
                if large and not at_once and len(tile.near_rows) > _DISKS_PER_PIECE[detail]:
                    self._stale += _halves(rect)
                else:
                    paint_tile(painter, tile)
                    painted = True

    def _view(self) -> QRect:
        return QRect(0, 0, self._camera.width, self._camera.height)

    def _add(self, rect: QRect) -> None:
        rect &= self._view()
        for other in self._stale[::-1]:
            if _area(rect | other) <= min(_area(rect) + _area(other), _most_joined(rect)):
                self._stale.remove(other)
                rect |= other
        if not rect.isEmpty():
            self._stale.append(rect)

    def _follow(self, camera: Camera, display: Display, ratio: float) -> None:
        old, old_camera = self.picture, self._camera
        self._camera = camera
        self.picture = QPixmap(
            int(np.ceil(camera.width * ratio)), int(np.ceil(camera.height * ratio))
        )
        self.picture.setDevicePixelRatio(ratio)
        self.picture.fill(tint(display.theme.canvas))
        corner = camera.project(old_camera.ray((0, 0))[0][:2]).pixels
        zoom = camera.scale / old_camera.scale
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
        kept = QRect(0, 0, old_camera.width, old_camera.height).translated(shift) & view
        stale = [rect.translated(shift) & view for rect in self._stale] + _around(kept, view)
        self._stale = [rect for rect in stale if not rect.isEmpty()]


def _area(rect: QRect) -> int:
    return rect.width() * rect.height()


def _most_joined(rect: QRect) -> int:
    """A small repair must not wait for a huge one, but each costs some time whatever its size."""
    return max(3 * _area(rect), _QUICK_AREA)


def _halves(rect: QRect) -> list[QRect]:
    x, y, width, height = rect.x(), rect.y(), rect.width(), rect.height()
    if width > height:
        return [
            QRect(x + width // 2, y, width - width // 2, height),
            QRect(x, y, width // 2, height),
        ]
    return [QRect(x, y + height // 2, width, height - height // 2), QRect(x, y, width, height // 2)]


def _around(kept: QRect, view: QRect) -> list[QRect]:
    """Return the parts of the view outside `kept`."""
    if kept.isEmpty():
        return [view]
    return [
        QRect(0, 0, view.width(), kept.top()),
        QRect(0, kept.bottom() + 1, view.width(), view.bottom() - kept.bottom()),
        QRect(0, kept.top(), kept.left(), kept.height()),
        QRect(kept.right() + 1, kept.top(), view.right() - kept.right(), kept.height()),
    ]
