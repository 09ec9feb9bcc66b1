"""The middle of the window: the hint line over the 2D canvas or the 3D view."""

from contextlib import suppress

from PyQt6.QtCore import QPoint, Qt
from PyQt6.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from gencech._render import CECH
from gencech_gui.model import Document, Signal, ViewState
from gencech_gui.views import view3d
from gencech_gui.views.canvas2d.canvas import Canvas
from gencech_gui.views.hints import hint
from gencech_gui.views.opengl import missing_opengl
from gencech_gui.views.pane_row import PaneRow
from gencech_gui.widgets import OneLine, plain_label, run_task


def preload_space(parent: QWidget) -> None:
    """Import VTK off the UI thread, which it would stall for seconds."""
    with suppress(ImportError):  # The view says what is missing when it opens.
        run_task(parent, "Loading the 3D view", lambda _: view3d.SpaceView)


class ViewArea(QWidget):
    menu_requested = Signal(QPoint)

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self.hint = OneLine("hint")
        self.canvases: dict[str, Canvas] = {}
        self.spaces: dict[str, view3d.SpaceView] = {}
        self._plane_page = PaneRow(document, state, self._new_canvas)
        self.canvas = self.canvases[CECH]
        self._space_page: QWidget | None = None
        self.pages = QStackedWidget()
        self.pages.addWidget(self._plane_page)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(0)
        self.column.addWidget(self.hint)
        self.column.addWidget(self.pages, 1)
        self.setMinimumSize(320, 240)
        state.hinted.connect(self.hint.show_line)
        state.tool_changed.connect(self._show_hint)
        document.replaced.connect(self._show_document)

    @property
    def space(self) -> "view3d.SpaceView | None":
        return self.spaces.get(CECH)

    def _new_canvas(self, kind: str) -> Canvas:
        canvas = self.canvases[kind] = Canvas(self._document, self._state, kind)
        canvas.pointer.menu_requested.connect(self.menu_requested)
        return canvas

    def _new_space(self, kind: str) -> "view3d.SpaceView":
        space = self.spaces[kind] = view3d.SpaceView(self._document, self._state, kind)
        space.pointer.menu_requested.connect(self.menu_requested)
        return space

    def _show_hint(self) -> None:
        self.hint.show_line(hint(self._document, self._state))

    def _show_document(self) -> None:
        scene = self._document.scene
        page = self._plane_page if scene.dimension == 2 else self._space_page or self._open_space()
        self.pages.setCurrentWidget(page)
        if isinstance(page, PaneRow):
            page.arrange(self.pages.size())
        self._state.start_on(scene)
        self.setFocusProxy(page)  # type: ignore[arg-type]
        self.setFocus()

    def _open_space(self) -> QWidget:
        if not (advice := missing_opengl()):
            try:
                self._space_page = PaneRow(self._document, self._state, self._new_space)
            except ImportError as error:
                advice = f"The 3D view cannot start: {error}.\n\nRun 'python3 run.py' to set it up."
        if self._space_page is None:
            self._space_page = label = plain_label(
                f"{advice}\n\nThe table and the analysis still work."
            )
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            label.setWordWrap(True)
            label.setMargin(40)
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.pages.addWidget(self._space_page)
        return self._space_page
