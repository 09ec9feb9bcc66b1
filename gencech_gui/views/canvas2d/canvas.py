"""The 2D view of the document."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QPainter, QPaintEvent

from gencech._base import Floats
from gencech._render import CECH, LAYERS, SIDE_BY_SIDE, annotations, dirty_boxes
from gencech._scene import Scene, requirement_of
from gencech._snapshot import Snapshot
from gencech_gui.model import Document, Signal, ViewState, single_shot
from gencech_gui.painting import paint_shapes
from gencech_gui.views.canvas2d.backdrop import Backdrop
from gencech_gui.views.canvas2d.rulers import Ruler
from gencech_gui.views.foreground import Foreground
from gencech_gui.views.pointer import Pointer

# A moved disk waits this long for its simplices, so that both arrive in one frame.
_WAIT_FOR_ANALYSIS_MS = 14
# Regions take longer, and a frame without them would only hold their analysis up.
_WAIT_FOR_REGIONS_MS = 40
# Among regions, only these parts are worth a frame of their own while another is awaited.
_LEADING = "covered", "gaps", "heat", "hiding"
_HANDLE_REACH = 18
# A frame of a playback is painted in one piece, unless that would stall the window.
_MOST_AT_ONCE = 2000


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    """Its graphics scene is in pixels; the camera maps the disks into it."""

    painted = Signal()

    def __init__(self, document: Document, state: ViewState, kind: str) -> None:
        self._document, self._state, self._kind = document, state, kind
        self.backdrop = Backdrop()
        self._moved_centers: list[tuple[Floats | None, int]] = []  # Boxes, with their margins.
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

        self.painted.connect(self.pointer.resume, Qt.ConnectionType.QueuedConnection)
        document.replaced.connect(self._restart)
        document.scene_changed.connect(self._scene_changed)
        document.snapshot_changed.connect(self._snapshot_changed)
        document.selection_changed.connect(self._redraw)
        state.camera_changed.connect(self._camera_changed)
        state.display_changed.connect(self._restart)
        state.marks_changed.connect(self._marks_changed)

    @property
    def is_current(self) -> bool:
        """Whether every change has been painted."""
        return self.backdrop.is_whole

    @property
    def _is_active(self) -> bool:
        return self._document.scene.dimension == 2 and (self._kind == CECH or self.isVisible())

    @property
    def _awaits_regions(self) -> bool:
        return self._deadline.isActive() and not self._document.shown.model.is_round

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
        view = state.view_of(document).for_pane(self._kind)
        self.backdrop.refresh(view, ratio, at_once=at_once)
        painter.save()
        painter.resetTransform()
        painter.drawPixmap(0, 0, self.backdrop.picture)
        Foreground(painter, document, state).paint(self._kind)
        paint_shapes(painter, annotations(view, 30))
        painter.restore()
        if not spoiled.isEmpty() and not self._exposed.contains(spoiled):
            self.viewport().update(spoiled)
        if not self.backdrop.is_whole:
            self._deadline.start(0)
        self.painted.emit()

    def _redraw(self) -> None:
        self.viewport().update()

    def _marks_changed(self) -> None:
        if not self._awaits_regions:  # Otherwise the marks are painted with those.
            self._redraw()

    def _repair(self) -> None:
        """In a drag, every mark that moves is near a moved disk, so the rest can stay."""
        self._deadline.stop()
        is_local = self._state.moving and not (self._state.inspecting or self._document.playing)
        # The outline of a selected region can change far from where its sensor moved.
        if not (is_local and self._document.shown.model.is_round):
            self.viewport().update()
        elif not self.backdrop.is_whole:
            reach = _HANDLE_REACH
            self.viewport().update(self.backdrop.stale_area.adjusted(-reach, -reach, reach, reach))

    def _restart(self) -> None:
        self.backdrop.spoil_all()
        self._camera_changed()

    def _camera_changed(self) -> None:
        if self._is_active:
            for ruler in self._rulers:
                ruler.setVisible(self._state.display.comparing != SIDE_BY_SIDE)
                ruler.follow(self._state.camera, self._state.display.theme)
            self._redraw()

    def _scene_changed(self, before: Scene) -> None:
        if not self._is_active or (
            self._document.playing and before.parts is self._document.scene.parts
        ):
            return
        margin = max(LAYERS[name].reach for name in self._state.display.layers)
        shown, parts = self._document.shown, self._document.scene.parts
        is_other = before.is_bare != shown.is_bare or requirement_of(before) != requirement_of(
            shown
        )
        if is_other or parts.cell:  # On a torus, a disk's images move with it.
            self.backdrop.spoil_all()
        elif before.parts is not parts:
            if (moved := parts.moved_walls(before.parts)) is None:
                self.backdrop.spoil_all()
            elif len(moved):
                self.backdrop.spoil(
                    np.array([moved.min(axis=(0, 1)), moved.max(axis=(0, 1))]), margin
                )
        is_outlined = not (before.model.is_round or shown.model.is_round)
        for scene, rows in zip((before, shown), before.differences(shown), strict=True):
            if not len(rows):
                continue
            if is_outlined and scene.enabled[rows].all():
                # A region is repainted when it is known, and is often far smaller than its disk.
                self._moved_centers.append((scene.taking(rows).grown(0).box(), margin))
            else:
                self.backdrop.spoil(scene.box(rows), margin)
        if is_outlined:
            self.pointer.hold_moves()
        if not self._deadline.isActive():
            self._deadline.start(_WAIT_FOR_REGIONS_MS if is_outlined else _WAIT_FOR_ANALYSIS_MS)

    def _snapshot_changed(self, before: Snapshot) -> None:
        if not self._is_active:
            return
        view = self._state.view_of(self._document)
        earlier = view._replace(snapshot=before).for_pane(self._kind).snapshot
        boxes = dirty_boxes(earlier, view.for_pane(self._kind))
        boxes, self._moved_centers = boxes + self._moved_centers, []
        if self._document.playing:
            boxes = [(None, 0)]
        for box, margin in boxes:
            self.backdrop.spoil(box, margin)
        # What trails behind the regions in a drag is painted with the next ones.
        trails = all(getattr(before, part) is getattr(view.snapshot, part) for part in _LEADING)
        if trails and self._awaits_regions:
            return
        if boxes or before.simplices is not view.snapshot.simplices:
            self._repair()
