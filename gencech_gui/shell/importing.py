"""Read a file or the clipboard, and ask about whatever that leaves open."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PyQt6.QtWidgets import QWidget

from gencech._base import Progress, SceneError, plural
from gencech._formats import Draft, Reading, Table, drafted, open_source, text_source
from gencech._scene import Scene, decimals
from gencech_gui.shell.import_dialog import ImportDialog, Imported, Opener
from gencech_gui.widgets import Cancelled, dialogs, run_task


def import_file(
    parent: QWidget, path: Path, reading: Reading, radius: float | None, host: Scene, *, adds: bool
) -> Imported:
    """To add a table to `host`, or for one that raises a question, the dialog opens."""

    def may_go_on(draft: Draft) -> bool:
        return not adds and (radius is not None or not len(draft.lacking))

    opener = partial(open_source, path)
    return _imported(parent, path.name, opener, reading, radius, host, adds, may_go_on)


def import_text(parent: QWidget, text: str, radius: float, host: Scene) -> Imported:
    """Balls with no radius get `radius`, but only among others that give it some meaning."""
    if not any(map(str.isdigit, text[:100_000])):
        raise SceneError("The clipboard holds no balls.")

    def opener(reading: Reading, progress: Progress) -> Draft | Table:
        return text_source(text, "", reading, progress)

    def may_go_on(draft: Draft) -> bool:
        return len(host) > 0 or not len(draft.lacking)

    usual = radius if len(host) else None
    return _imported(parent, "the clipboard", opener, Reading(), usual, host, True, may_go_on)


def _imported(
    parent: QWidget,
    name: str,
    opener: Opener,
    reading: Reading,
    radius: float | None,
    host: Scene,
    adds: bool,
    may_go_on: Callable[[Draft], bool],
) -> Imported:
    def read(progress: Progress) -> tuple[Draft | Table, Imported | None]:
        if isinstance(source := opener(reading, progress), Draft):
            return drafted(source, reading), None
        try:
            draft = drafted(source, reading, progress)
            return source, Imported.of(draft, radius, host, adds) if may_go_on(draft) else None
        except SceneError:
            return source, None  # The dialog shows why.

    source, imported = run_task(parent, f"Reading {name}", read)
    if isinstance(source, Draft):
        return _from_scene(parent, name, source, radius, host, adds)
    if imported and not imported.warnings:
        return imported
    dialog = ImportDialog(parent, name, source, reading, opener, host)
    dialog.adds.setChecked(adds)
    dialog.radius.setText("" if radius is None else decimals.spell(radius))
    dialog.exec()
    dialog.deleteLater()
    if dialog.imported is None:
        raise Cancelled
    return dialog.imported


def _from_scene(
    parent: QWidget, name: str, draft: Draft, radius: float | None, host: Scene, adds: bool
) -> Imported:
    """A scene or a field has no columns to choose, so only its radius and its place are asked."""
    if len(draft.lacking) and radius is None:
        count = plural(len(draft.lacking), draft.scene.noun)
        question = f"{name} gives no radius for {count}. What radius should they have?"
        radius = dialogs.ask_radius(parent, question, draft.suggested_radius(), draft.scene.units)
        if radius is None:
            raise Cancelled
    imported = run_task(parent, f"Reading {name}", lambda _: Imported.of(draft, radius, host, adds))
    if imported.warnings and imported.adds:
        text = "\n\n".join(map(dialogs.without_flags, imported.warnings))
        if dialogs.choose(parent, text, "Add It Anyway") is None:
            raise Cancelled
    return imported
