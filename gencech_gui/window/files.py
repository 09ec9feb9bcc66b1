"""New, open, save and export. A failure gives a message and leaves the open scene alone."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PyQt6.QtCore import QObject, QSettings
from PyQt6.QtWidgets import QFileDialog, QLineEdit, QWidget

from gencech._analysis.words import plural
from gencech._errors import SceneError
from gencech._formats.files import read_file, save_scene
from gencech._scene.scene import Scene
from gencech_gui import resources
from gencech_gui.document.document import Document
from gencech_gui.floor_image import floor_box
from gencech_gui.signals import Signal
from gencech_gui.window import dialogs
from gencech_gui.window.dialogs import Button
from gencech_gui.window.tasks import Cancelled, run_task
from gencech_gui.window.views import preload_space

_MOST_RECENT = 8
_OPENABLE = "Scenes and tables (*.json *.txt *.csv *.tsv *.dat *.xyzr);;All files (*)"


class Files(QObject):
    said = Signal(str)
    renamed = Signal()

    def __init__(self, window: QWidget, document: Document, settings: QSettings) -> None:
        super().__init__(window)  # type: ignore[arg-type]
        self._window, self._document, self._settings = window, document, settings
        self._opened_keys = document.scene.extra

    def recent(self) -> list[Path]:
        return [
            Path(name) for name in self._settings.value("recent", [], list) if isinstance(name, str)
        ]

    def may_discard(self) -> bool:
        """Offer to save unsaved changes. False if the user would rather stay."""
        self._finish_typing()
        document = self._document
        # Nobody wants to save their attempt at one of the app's own lessons, unless they edited it.
        practice = document.source in resources.lessons().values() and document.path is None
        if document.history.isClean() or (practice and document.scene.extra is self._opened_keys):
            return True
        choices = Button.Save | Button.Discard | Button.Cancel
        answer = dialogs.message(
            self._window, f"Save the changes to {self._document.name}?", choices
        )
        return self.save() if answer == Button.Save else answer == Button.Discard

    def new(self, dimension: int) -> None:
        if self.may_discard():
            self._load(Scene.empty(dimension))

    def choose_and_open(self) -> None:
        self.choose("Open", _OPENABLE, self.open)

    def choose(self, title: str, kinds: str, read: Callable[[Path], None]) -> None:
        name, _ = QFileDialog.getOpenFileName(self._window, title, str(self._folder()), kinds)
        if name:
            with self._reporting():
                read(Path(name))

    def open(self, path: Path, radius: float | None = None, columns: str | None = None) -> None:
        with self._reporting():
            draft = run_task(
                self._window, f"Reading {path.name}", lambda p: read_file(path, columns, p)
            )
            if draft.lacking and radius is None:
                count = plural(len(draft.lacking), draft.scene.noun)
                question = f"{path.name} gives no radius for {count}. What radius should they have?"
                radius = dialogs.ask_radius(self._window, question, draft.suggested_radius())
                if radius is None:
                    return
            reopening = (
                path.resolve() == self._document.path and not self._document.history.isClean()
            )
            if not self.may_discard():
                return
            if reopening:  # The prompt may just have saved over it.
                draft = read_file(path, columns)
            faults = run_task(self._window, f"Reading {path.name}", lambda _: _faults(draft.scene))
            shipped = resources.is_shipped(path)
            home = path.resolve() if draft.native and not shipped else None
            self._load(draft.complete(radius), path.stem, home, path)
            if draft.lacking:
                self._document.history.resetClean()
            if not shipped:
                self._remember(path)
                self.said.emit(f"Opened {path.name}. {draft.note}")
            if faults:
                reasons = "".join(f"\n• {fault}" for fault in faults)
                raise SceneError(f"Part of {path.name} is kept, but cannot be used:{reasons}")

    def save(self) -> bool:
        return self._save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = self._destination("Save As", ".json", "GenCech scene (*.json)")
        return path is not None and self._save_to(path)

    def export(self, title: str, suffix: str, kinds: str, write: Callable[[Path], None]) -> None:
        if path := self._destination(title, suffix, kinds):
            with self._reporting():
                write(path)
                self.said.emit(f"Exported {path.name}")

    def _finish_typing(self) -> None:
        """A half-typed cell counts as an edit once it loses the focus."""
        if isinstance(field := self._window.focusWidget(), QLineEdit):
            field.clearFocus()

    def _load(self, scene: Scene, name: str = "Untitled", *paths: Path | None) -> None:
        if scene.dimension == 3:
            preload_space(self._window)
        self._opened_keys = scene.extra
        self._document.load(scene, name, *paths)

    def _save_to(self, path: Path) -> bool:
        self._finish_typing()
        document = self._document
        with self._reporting():
            scene = document.scene
            run_task(self._window, f"Saving {path.name}", lambda p: save_scene(scene, path, p))
            document.path, document.name = path.resolve(), path.stem
            if document.scene is scene:
                document.history.setClean()
            self._remember(path)
            self.renamed.emit()
            self.said.emit(f"Saved {path.name}")
            return True
        return False

    def _destination(self, title: str, suffix: str, kinds: str) -> Path | None:
        start = self._folder() / f"{self._document.name}{suffix}"
        return dialogs.ask_destination(self._window, title, start, kinds)

    def _folder(self) -> Path:
        known = [self._document.path, *self.recent()]
        return next((path.parent for path in known if path and path.parent.is_dir()), Path.cwd())

    def _remember(self, path: Path) -> None:
        paths = dict.fromkeys([path.resolve(), *self.recent()])
        self._settings.setValue("recent", [str(each) for each in paths][:_MOST_RECENT])

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except SceneError as error:
            dialogs.message(self._window, str(error))
        except Cancelled:
            self.said.emit("Cancelled")


def _faults(scene: Scene) -> list[str]:
    """This also decodes the floor plan, so that painting need not."""
    unreadable = scene.site.floor_plan is not None and floor_box(scene) is None
    return scene.site.faults() + ["the floor plan's picture cannot be read"] * unreadable
