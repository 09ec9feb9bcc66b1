"""New, open, save and export. A failure gives a message and leaves the open scene alone."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PyQt6.QtCore import QObject, QSettings
from PyQt6.QtWidgets import QFileDialog, QLineEdit, QWidget

from gencech._base import SceneError
from gencech._formats import SUFFIXES, Reading, format_suffix, save_scene, stamp_of
from gencech._scene import Scene
from gencech_gui import resources
from gencech_gui.model import Autosave, Document, Signal, edits, read_copy
from gencech_gui.painting import floor_image
from gencech_gui.shell.importing import import_file
from gencech_gui.views import preload_space
from gencech_gui.widgets import Button, Cancelled, dialogs, run_task

_MOST_RECENT = 8
_OPENABLE = (
    f"Scenes, tables and maps ({' '.join(f'*{suffix}' for suffix in SUFFIXES)});;All files (*)"
)
_AS_USUAL = Reading()


class Files(QObject):
    said = Signal(str)
    renamed = Signal()
    added = Signal(object)  # With the scene before.

    def __init__(
        self, window: QWidget, document: Document, settings: QSettings, autosave: Autosave
    ) -> None:
        super().__init__(window)  # type: ignore[arg-type]
        self._window, self._document, self._settings = window, document, settings
        self._autosave = autosave
        # By suffix, how features open files of their own. Each takes the path and whether it adds.
        self.openers: dict[str, Callable[[Path, bool], None]] = {}

    def recent(self) -> list[Path]:
        return [
            Path(name) for name in self._settings.value("recent", [], list) if isinstance(name, str)
        ]

    def may_discard(self) -> bool:
        """Offer to save unsaved changes. False if the user would rather stay."""
        self._finish_typing()
        if self._document.history.isClean():
            return True
        choices = Button.Save | Button.Discard | Button.Cancel
        question, usual = f"Save the changes to {self._document.name}?", Button.NoButton
        if self._document.is_played:
            question, usual = f"{question} The lesson would then start from here.", Button.Discard
        answer = dialogs.message(self._window, question, choices, usual)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def new(self, dimension: int) -> None:
        if self.may_discard():
            self.load(Scene.empty(dimension))

    def choose_and_open(self) -> None:
        self.choose("Open", _OPENABLE, self.open)

    def choose_and_import(self) -> None:
        self.choose("Import", _OPENABLE, lambda path: self.open(path, adds=True))

    def choose(self, title: str, kinds: str, read: Callable[[Path], None]) -> None:
        name, _ = QFileDialog.getOpenFileName(self._window, title, str(self._folder()), kinds)
        if name:
            with self._reporting():
                read(Path(name))

    def open(
        self,
        path: Path,
        radius: float | None = None,
        reading: Reading = _AS_USUAL,
        *,
        adds: bool = False,
        discards: bool = False,
    ) -> None:
        with self._reporting():
            if opener := self.openers.get(format_suffix(path)):
                opener(path, adds)
                return
            stamp = stamp_of(path)
            before = self._document.scene
            imported = import_file(self._window, path, reading, radius, before, adds=adds)
            if imported.adds:
                edits.bring_in(self._document, imported.scene, "import")
                self.added.emit(before)
                self.said.emit(f"Added {path.name}. {imported.account}")
                return
            going_on = self._document.is_practice and resources.is_lesson(path)
            if not (going_on or discards or self.may_discard()):
                return
            if stamp != stamp_of(path):  # The prompt may just have saved over it.
                stamp = stamp_of(path)
                imported = import_file(self._window, path, reading, radius, before, adds=False)
            scene, draft = imported.scene, imported.draft
            faults = run_task(self._window, f"Reading {path.name}", lambda _: _faults(scene))
            shipped = resources.is_shipped(path)
            self.load(
                scene, path.stem, path.resolve() if draft.native and not shipped else None, path
            )
            self._document.stamp = stamp
            if len(draft.lacking) or draft.probe:
                self._document.history.resetClean()
            if not shipped:
                self._remember(path)
                self.said.emit(f"Opened {path.name}. {imported.account}")
            if faults:
                reasons = "".join(f"\n• {fault}" for fault in faults)
                raise SceneError(f"Part of {path.name} is kept, but cannot be used:{reasons}")

    def recover(self, copy: Path) -> None:
        with self._reporting():
            scene, name, path, stamp = run_task(
                self._window, "Recovering", lambda _: read_copy(copy)
            )
            if self.may_discard():
                self.load(scene, name, path)
                self._document.stamp = stamp
                self._document.history.resetClean()
                self._autosave.adopt(copy)
                self.said.emit(f"Recovered {name}. It is not saved yet.")

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        if self._has_changed_on_disk:
            question = (
                f"{path.name} has changed on disk since it was opened here. Overwrite it?\n\n"
                "Choose No to save under another name."
            )
            choices = Button.Yes | Button.No | Button.Cancel
            answer = dialogs.message(self._window, question, choices, Button.No)
            if answer != Button.Yes:
                return answer == Button.No and self.save_as()
        return self._save_to(path)

    def save_as(self) -> bool:
        path = self._destination("Save As", ".json", "GenCech scene (*.json)")
        return path is not None and self._save_to(path)

    def export(self, title: str, suffix: str, kinds: str, write: Callable[[Path], None]) -> None:
        if path := self._destination(title, suffix, kinds):
            with self._reporting():
                write(path)
                self.said.emit(f"Exported {path.name}")

    @property
    def _has_changed_on_disk(self) -> bool:
        path = self._document.path
        return path is not None and stamp_of(path) not in (None, self._document.stamp)

    def _finish_typing(self) -> None:
        """A half-typed cell counts as an edit once it loses the focus."""
        if isinstance(field := self._window.focusWidget(), QLineEdit):
            field.clearFocus()

    def load(self, scene: Scene, name: str = "Untitled", *paths: Path | None) -> None:
        if scene.dimension == 3:
            preload_space(self._window)
        self._document.load(scene, name, *paths)

    def _save_to(self, path: Path) -> bool:
        self._finish_typing()
        document = self._document
        with self._reporting():
            if path.suffix.lower() in set(SUFFIXES) - {".json"} and path.resolve() != document.path:
                raise SceneError(
                    f"A scene is saved as .json. File > Export Data writes {path.name}."
                )
            scene = document.scene
            run_task(self._window, f"Saving {path.name}", lambda p: save_scene(scene, path, p))
            document.path, document.name, document.stamp = path.resolve(), path.stem, stamp_of(path)
            if document.scene is scene:
                document.history.setClean()
            self._remember(path)
            self.renamed.emit()
            self.said.emit(f"Saved {path.name}")
            return True
        return False

    def _destination(self, title: str, suffix: str, kinds: str) -> Path | None:
        """The name offered is never that of an imported file, or of one that changed on disk."""
        document = self._document
        start = self._folder() / f"{document.name}{suffix}"
        imported = document.path is None and document.source and document.source.name == start.name
        if imported or (start == document.path and self._has_changed_on_disk):
            start = start.with_stem(f"{document.name}-gencech")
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
    faults = list(scene.parts.faults.values())
    if (plan := scene.parts.floor_plan) and not floor_image.is_readable(plan):
        faults.append("the floor plan's picture cannot be read")
    return faults
