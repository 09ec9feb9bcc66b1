"""The 3D view of the document: PyVista draws, and a sheet over it takes the mouse.

With software OpenGL, Qt takes longer to compose a window that holds an OpenGL widget than
VTK takes to draw. So there the interactor stays out of the window, and the sheet shows a
copy of each frame.
"""

import time

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PyQt6.QtWidgets import QWidget
from pyvistaqt import QtInteractor
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray

from gencech._render import LAYERS, View, shapes_over_space
from gencech._snapshot import Snapshot
from gencech_gui.model import Document, Signal, ViewState, single_shot
from gencech_gui.painting import paint_shapes
from gencech_gui.views.foreground import Foreground
from gencech_gui.views.pointer import Pointer
from gencech_gui.views.view3d.stage import Stage

SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swrast")
# A moved ball waits this long for its simplices, so that both arrive in one frame.
_WAIT_FOR_ANALYSIS_MS = 6
# After a still frame slower than this, moving frames have less detail and half the resolution.
_SLOW_FRAME = 0.02
# If one is slower than this, every change is drawn that way first, and in full after a rest.
_VERY_SLOW_FRAME = 0.25
_REST_MS = 500


class _Sheet(QWidget):
    """The marks over the picture. Hovering repaints only this."""

    painted = Signal()

    def __init__(self, parent: QWidget, document: Document, state: ViewState, kind: str) -> None:
        super().__init__(parent)  # type: ignore[arg-type]
        self._document, self._state, self._kind = document, state, kind
        self.backing: QImage | None = None
        self.setAccessibleName("3D view")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        document, state = self._document, self._state
        if document.scene.dimension == 3:
            with QPainter(self) as painter:
                if self.backing is not None:
                    painter.drawImage(self.rect(), self.backing)
                paint_shapes(
                    painter, shapes_over_space(state.view_of(document).for_pane(self._kind))
                )
                Foreground(painter, document, state).paint(self._kind)
            self.painted.emit()


class SpaceView(QWidget):
    def __init__(self, document: Document, state: ViewState, kind: str) -> None:
        super().__init__()
        self._document, self._state, self._kind = document, state, kind
        self._still_seconds = 0.0
        self.plotter = QtInteractor(auto_update=False, multi_samples=0, lighting="none")
        capabilities = self.plotter.render_window.ReportCapabilities()
        self.is_embedded = not any(name in capabilities for name in SOFTWARE_RENDERERS)
        if self.is_embedded:
            self.plotter.setParent(self)
            self.plotter.setAcceptDrops(False)
            self.plotter.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        else:
            self.plotter.grabFramebuffer()  # Gives the hidden widget its context.
        self.stage = Stage(self.plotter)
        self.sheet = _Sheet(self, document, state, kind)
        self.painted = self.sheet.painted
        self.setFocusProxy(self.sheet)  # type: ignore[arg-type]
        self.pointer = Pointer(document, state, self.sheet, kind)
        self._deadline = single_shot(self, self._redraw)
        self._rest = single_shot(self, self._redraw_in_full)

        document.replaced.connect(self._restart)
        document.scene_changed.connect(self._soon)
        document.snapshot_changed.connect(self._snapshot_changed)
        for signal in (
            state.camera_changed,
            state.display_changed,
            state.motion_changed,
            state.isolation_changed,
        ):
            signal.connect(self._now)
        for signal in (document.selection_changed, state.marks_changed):
            signal.connect(self.sheet.update)
        self._restart()

    @property
    def is_current(self) -> bool:
        """Whether every change has been rendered."""
        return not self._deadline.isActive()

    @property
    def is_settled(self) -> bool:
        """Whether no further frame is on its way."""
        return self.is_current and not self._rest.isActive()

    def picture(self, view: View, ratio: float) -> QImage:
        """Draw the view without marks, with `ratio` pixels to each of the camera's."""
        self._render(view, ratio, coarse=False)
        image = self._frame()
        image.setDevicePixelRatio(ratio)
        with QPainter(image) as painter:
            paint_shapes(painter, shapes_over_space(view))
        self._now()
        return image

    def shut_down(self) -> None:
        self._deadline.timeout.disconnect()
        self._rest.timeout.disconnect()
        self.plotter.close()
        self.plotter.deleteLater()  # Left to the garbage collector, it crashes.

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self.sheet.setGeometry(self.rect())
        if self.is_embedded:
            self.plotter.setGeometry(self.rect())

    def showEvent(self, event: QShowEvent | None) -> None:
        self._now()

    def _redraw_in_full(self) -> None:
        self._redraw(rested=True)

    def _redraw(self, *, rested: bool = False) -> None:
        if self._document.scene.dimension != 3 or not self.isVisible():
            return
        started = time.perf_counter()
        if self._state.moving:
            coarse = self._still_seconds > _SLOW_FRAME
        else:
            coarse = self._still_seconds > _VERY_SLOW_FRAME and not rested
        self._rest.stop()
        if coarse and not self._state.moving:
            self._rest.start(_REST_MS)
        view = self._state.view_of(self._document).for_pane(self._kind)
        self._render(view, self.devicePixelRatioF() * (0.5 if coarse else 1.0), coarse)
        if not self.is_embedded:
            self.sheet.backing = self._frame()
            self.sheet.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        if not coarse:
            self._still_seconds = time.perf_counter() - started
        self.sheet.update()

    def _render(self, view: View, resolution: float, coarse: bool) -> None:
        camera = view.camera
        self.stage.show(view, moving=coarse, resolution=resolution)
        # The widget and the sheet both stretch whatever size VTK renders at.
        size = max(round(camera.width * resolution), 1), max(round(camera.height * resolution), 1)
        self.plotter.render_window.SetSize(*size)
        self.plotter.render_window.SetDPI(round(72 * resolution))
        self.plotter.render_window.Render()

    def _frame(self) -> QImage:
        window, pixels = self.plotter.render_window, vtkUnsignedCharArray()
        width, height = window.GetSize()
        window.GetRGBACharPixelData(0, 0, width - 1, height - 1, 1, pixels, 0)
        upside_down = QImage(
            vtk_to_numpy(pixels).tobytes(), width, height, QImage.Format.Format_RGBX8888
        )
        return upside_down.mirrored().convertToFormat(QImage.Format.Format_RGB32)

    def _restart(self) -> None:
        if self._document.scene.dimension == 3:
            self.stage.restart(self._document.scene)
            self._now()

    def _snapshot_changed(self, before: Snapshot) -> None:
        now = self._document.snapshot
        drawn = {layer.needs for layer in LAYERS.values() if layer.space or layer.over_space} - {""}
        if any(getattr(now, part) is not getattr(before, part) for part in drawn):
            self._now()

    def _soon(self) -> None:
        if not self._deadline.isActive() and not self._document.playing:
            self._deadline.start(_WAIT_FOR_ANALYSIS_MS)

    def _now(self) -> None:
        self._deadline.start(0)
