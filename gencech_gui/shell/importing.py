"""Read a file or the clipboard, and ask about whatever that leaves open."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PyQt6.QtWidgets import QWidget

from gencech._base import Progress, SceneError, no_progress, plural
from gencech._formats import Draft, Reading, Table, drafted, open_source, text_source
from gencech._scene import decimals
from gencech_gui.shell.import_dialog import ImportDialog, Imported
from gencech_gui.widgets import Cancelled, dialogs, run_task

Opener = Callable[[str | None, Progress], Draft | Table]


def import_file(
    parent: QWidget, path: Path, reading: Reading, radius: float | None, *, adds: bool = False
) -> Imported:
    """To add a table, or for one that raises a question, the dialog opens."""
    opener = partial(open_source, path)
    return _imported(parent, path.name, opener, reading, radius, adds=adds, always_asks=adds)


def import_text(parent: QWidget, text: str, radius: float) -> Imported:
    if not any(map(str.isdigit, text[:100_000])):
        raise SceneError("The clipboard holds no balls.")

    def opener(_: str | None, progress: Progress) -> Draft | Table:
        return text_source(text, "", progress)

    return _imported(
        parent, "the clipboard", opener, Reading(), radius, adds=True, always_asks=False
    )


def _imported(
    parent: QWidget,
    name: str,
    opener: Opener,
    reading: Reading,
    radius: float | None,
    *,
    adds: bool,
    always_asks: bool,
) -> Imported:
    def read(progress: Progress) -> tuple[Draft | Table, Draft | None]:
        source = opener(reading.sheet, progress)
        try:
            return source, None if always_asks else drafted(source, reading, progress)
        except SceneError:
            return source, None  # The dialog shows why.

    source, draft = run_task(parent, f"Reading {name}", read)
    if isinstance(source, Draft):
        if len(source.lacking) and radius is None:
            count = plural(len(source.lacking), source.scene.noun)
            question = f"{name} gives no radius for {count}. What radius should they have?"
            if (radius := dialogs.ask_radius(parent, question, source.suggested_radius())) is None:
                raise Cancelled
        return Imported(source.complete(radius), source, adds)
    # A radius on the command line means that the user knows the file.
    if draft and (radius is not None or not (len(draft.lacking) or draft.warnings)):
        return Imported(draft.complete(radius), draft, adds)

    def sheet_named(sheet: str) -> Table:
        table = opener(sheet, no_progress)
        assert isinstance(table, Table)
        return table

    dialog = ImportDialog(parent, name, source, reading, sheet_named)
    dialog.adds.setChecked(adds)
    dialog.radius.setText("" if radius is None else decimals.spell(radius))
    dialog.exec()
    dialog.deleteLater()
    if dialog.imported is None:
        raise Cancelled
    return dialog.imported
