"""The 2D view of the document."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QPainter, QPaintEvent

from gencech._analysis.snapshot import Snapshot, Weakness
from gencech._scene.scene import Scene
from gencech_gui.canvas2d.backdrop import Backdrop
from gencech_gui.canvas2d.frame import MARGIN
from gencech_gui.canvas2d.layers.disks import LABEL_REACH
from gencech_gui.canvas2d.rulers import Ruler
from gencech_gui.canvas2d.scale_bar import paint_scale_bar
from gencech_gui.document.document import Document
from gencech_gui.interaction.overlay import Overlay
from gencech_gui.interaction.panes import CECH, Shot
from gencech_gui.interaction.pointer import Pointer
from gencech_gui.interaction.state import SIDE_BY_SIDE, ViewState
from gencech_gui.signals import Signal, single_shot

# A moved disk waits this long for its simplices, so that both arrive in one frame.
_WAIT_FOR_ANALYSIS_MS = 14
_HANDLE_REACH = 18
# A frame of a playback is painted in one piece, unless that would stall the window.
_MOST_AT_ONCE = 2000


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    """Its graphics scene is in pixels; the lens maps the disks into it."""

    painted = Signal()

    def __init__(self, document: Document, state: ViewState, kind: str) -> None:
        self._document, self._state, self._kind = document, state, kind
        self.backdrop = Backdrop()
        self._rulers = Ruler("left"), Ruler("bottom")
        super().__init__(background=None)
        self.setAccessibleName("Canvas")
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setAcceptDrops(False)
        self.viewport().setAcceptDrops(False)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        for ruler in self._rulers:
            self.scene().addItem(ruler)
        self.pointer = Pointer(document, state, self.viewport(), kind)
        self.installEventFilter(self.pointer)
        self._deadline = single_shot(self, self._repair)

        document.replaced.connect(self._restart)
        document.scene_changed.connect(self._scene_changed)
        document.snapshot_changed.connect(self._snapshot_changed)
        document.selection_changed.connect(self._redraw)
        state.lens_changed.connect(self._lens_changed)
        state.look_changed.connect(self._restart)
        state.marks_changed.connect(self._redraw)

    @property
    def is_current(self) -> bool:
        """Whether every change has been painted."""
        return self.backdrop.is_whole

    @property
    def _is_active(self) -> bool:
        return self._document.scene.dimension == 2 and (self._kind == CECH or self.isVisible())

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self._restart()

    def paintEvent(self, event: QPaintEvent) -> None:
        self._exposed = event.rect()
        super().paintEvent(event)

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        if not self._is_active:
            return
        document, state = self._document, self._state
        ratio = self.devicePixelRatioF()
        at_once = document.playing and len(document.scene) <= _MOST_AT_ONCE
        spoiled = self.backdrop.stale_area
        self.backdrop.refresh(
            *Shot.of(document, state).for_pane(self._kind), ratio, at_once=at_once
        )
        painter.save()
        painter.resetTransform()
        painter.drawPixmap(0, 0, self.backdrop.picture)
        Overlay(painter, document, state).paint()
        if state.look.planning:
            paint_scale_bar(painter, state.lens, document.scene.units, state.look.theme, 30)
        painter.restore()
        if not spoiled.isEmpty() and not self._exposed.contains(spoiled):
            self.viewport().update(spoiled)
        if not self.backdrop.is_whole:
            self._deadline.start(0)
        self.painted.emit()

    def _redraw(self) -> None:
        self.viewport().update()

    def _repair(self) -> None:
        """In a drag, every mark that moves is near a moved disk, so the rest can stay."""
        self._deadline.stop()
        if not self._state.moving or self._state.explaining or self._document.playing:
            self.viewport().update()
        elif not self.backdrop.is_whole:
            reach = _HANDLE_REACH
            self.viewport().update(self.backdrop.stale_area.adjusted(-reach, -reach, reach, reach))

    def _restart(self) -> None:
        self.backdrop.spoil_all()
        self._lens_changed()

    def _lens_changed(self) -> None:
        if self._is_active:
            for ruler in self._rulers:
                ruler.setVisible(self._state.look.comparing != SIDE_BY_SIDE)
                ruler.follow(self._state.lens, self._state.look.theme)
            self._redraw()

    def _scene_changed(self, before: Scene) -> None:
        if not self._is_active or (
            self._document.playing and before.site is self._document.scene.site
        ):
            return
        if before.site is not self._document.scene.site:
            self.backdrop.spoil_all()
        margin = LABEL_REACH if "labels" in self._state.look.layers else MARGIN
        shown = self._document.shown
        for scene, rows in zip((before, shown), before.differences(shown), strict=True):
            if len(rows):
                self.backdrop.spoil(scene.box(rows), margin)
        if not self._deadline.isActive():
            self._deadline.start(_WAIT_FOR_ANALYSIS_MS)

    def _snapshot_changed(self, before: Snapshot) -> None:
        if not self._is_active:
            return
        now = self._document.snapshot
        for part in ("simplices", "holes", "survey"):
            old, new = getattr(before, part), getattr(now, part)
            if new is not None and new is not old:
                self.backdrop.spoil(old and new.changed_box)
                self._repair()
        if self._document.playing or now.comparison is not before.comparison:
            self.backdrop.spoil_all()
            self._repair()
        if now.weakness is not None and now.weakness is not before.weakness:
            self._marks_changed(before.weakness, now.weakness)
            self._repair()

    def _marks_changed(self, old: Weakness | None, new: Weakness) -> None:
        if old is None:
            self.backdrop.spoil_all()
            return
        changed = np.setxor1d(old.critical, new.critical), np.setxor1d(old.redundant, new.redundant)
        scene = self._document.shown
        if len(rows := scene.rows(np.concatenate(changed))):
            self.backdrop.spoil(scene.box(rows))
        for worst in filter(None, (old.worst, new.worst)):
            self.backdrop.spoil(np.array([worst.point] * 2))
