"""The 3D view of the document: PyVista draws, and a clear sheet over it takes the mouse."""

import time

from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PyQt6.QtWidgets import QWidget
from pyvistaqt import QtInteractor

from gencech_gui.document.document import Document
from gencech_gui.interaction.overlay import Overlay
from gencech_gui.interaction.pointer import Pointer
from gencech_gui.interaction.state import ViewState
from gencech_gui.signals import Signal
from gencech_gui.view3d.labels import paint_labels
from gencech_gui.view3d.stage import Stage

# A moved ball waits this long for its simplices, so that both arrive in one frame.
_WAIT_FOR_ANALYSIS_MS = 10
# A still frame slower than this is drawn at half the resolution while the view moves.
_SLOW_FRAME = 0.02


class _Sheet(QWidget):
    """The marks over the picture. Hovering repaints only this."""

    def __init__(self, parent: QWidget, document: Document, state: ViewState) -> None:
        super().__init__(parent)  # type: ignore[arg-type]
        self._document, self._state = document, state
        self.setAccessibleName("3D view")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        document, state = self._document, self._state
        if document.scene.dimension == 3:
            with QPainter(self) as painter:
                paint_labels(painter, document.scene, state.lens, state.look, document.plane)
                Overlay(painter, document, state).paint()


class SpaceView(QWidget):
    painted = Signal()

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self._still_seconds = 0.0
        self.plotter = QtInteractor(self, auto_update=False, multi_samples=0, lighting="none")
        self.plotter.setAcceptDrops(False)
        self.plotter.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plotter.frameSwapped.connect(self.painted)
        self.stage = Stage(self.plotter)
        self.sheet = _Sheet(self, document, state)
        self.setFocusProxy(self.sheet)  # type: ignore[arg-type]
        self.pointer = Pointer(document, state, self.sheet)
        self._deadline = QTimer(self)
        self._deadline.setSingleShot(True)
        self._deadline.timeout.connect(self.redraw)

        document.replaced.connect(self._restart)
        document.scene_changed.connect(self._soon)
        for signal in (document.snapshot_changed, state.lens_changed, state.look_changed):
            signal.connect(self._now)
        state.motion_changed.connect(self._now)
        for signal in (document.selection_changed, state.marks_changed):
            signal.connect(self.sheet.update)
        self._restart()

    @property
    def is_current(self) -> bool:
        """Whether every change has been rendered."""
        return not self._deadline.isActive()

    def redraw(self) -> None:
        document, state = self._document, self._state
        if document.scene.dimension != 3 or not self.isVisible():
            return
        started = time.perf_counter()
        coarse = state.moving and self._still_seconds > _SLOW_FRAME
        resolution = self.devicePixelRatioF() * (0.5 if coarse else 1.0)
        scene, snapshot, lens = document.scene, document.snapshot, state.lens
        self.stage.show(scene, snapshot, lens, state.look, moving=coarse, resolution=resolution)
        # The widget stretches whatever size VTK renders at.
        size = max(round(lens.width * resolution), 1), max(round(lens.height * resolution), 1)
        self.plotter.render_window.SetSize(*size)
        self.plotter.render_window.Render()
        if not coarse:
            self.plotter.render_window.WaitForCompletion()
            self._still_seconds = time.perf_counter() - started
        self.sheet.update()

    def picture(self) -> QImage:
        self.redraw()
        image: QImage = self.plotter.grabFramebuffer()
        document, state = self._document, self._state
        with QPainter(image) as painter:
            paint_labels(painter, document.scene, state.lens, state.look, document.plane)
        return image

    def shut_down(self) -> None:
        self._deadline.timeout.disconnect()
        self.plotter.close()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        for child in (self.plotter, self.sheet):
            child.setGeometry(self.rect())
        if self._document.scene.dimension == 3:
            self._state.resize(self.width(), self.height())

    def _restart(self) -> None:
        if self._document.scene.dimension == 3:
            self.stage.restart(self._document.scene)
            self._now()

    def _soon(self) -> None:
        if not self._deadline.isActive():
            self._deadline.start(_WAIT_FOR_ANALYSIS_MS)

    def _now(self) -> None:
        self._deadline.start(0)
