"""Preview a table, choose its columns, and see the rows that cannot be used."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from gencech._base import Progress, SceneError, harmless, no_progress, plural, words
from gencech._formats import Draft, Reading, Row, Table, brought_in, choose_layout, drafted
from gencech._scene import Scene, decimals
from gencech_gui.model import BackgroundJob
from gencech_gui.widgets import (
    Cancelled,
    dialogs,
    guard_from_wheel,
    plain_label,
    read_number,
    run_task,
)

Opener = Callable[[Reading, Progress], Draft | Table]

_PREVIEW_ROWS, _PREVIEW_COLUMNS, _FAULTS_SHOWN = 50, 200, 1000
_NAMES = {"-": "(skip)", "lon": "longitude", "lat": "latitude", "r": "radius", "t": "time"}
_NAMES |= {"type": "sensor type", "type_radius": "type's radius", "type_color": "type's colour"}
_NAMES |= {"bearing": "bearing from north", "line_of_sight": "line of sight only"}
_NAMES |= {"type_cost": "type's cost", "type_purpose": "type's purpose"}
_NAMES |= {"type_keys": "type's other keys", "other_keys": "other keys"}
_ORDER = ["-", "x", "y", "z", "lon", "lat", "r", "diameter", "id", "label", "enabled", "units", "t"]
_ORDER += ["direction", "bearing", "aperture", "line_of_sight", "installed", "other_keys"]
_ORDER += ["type", "type_radius", "type_color", "type_cost", "type_purpose", "type_keys"]
_ENCODINGS = [
    f"cp{page}" for page in (1250, 1251, *range(1253, 1259), 437, 850, 874, 932, 949, 950)
]
_ENCODINGS += ["gb18030", "koi8_r", "mac_roman"]
_MARKS = {"Automatic": None, "Point: 1,234.5": "point", "Comma: 1.234,5": "comma"}
# What to do here in place of giving each flag.
_CONTROLS = {
    "--crs EPSG:4326": "For degrees, type EPSG:4326 as the coordinate system.",
    "--crs(?! EPSG:4326)": "Name the coordinate system above.",
    "--columns": "Choose the columns above.",
    "--decimal": "Choose the decimal mark above.",
    "--encoding": "If the text looks wrong, choose its encoding above.",
}


class Imported(NamedTuple):
    scene: Scene  # With the open scene's balls too, if it `adds` to those.
    draft: Draft
    adds: bool
    note: str
    warnings: list[str]

    @classmethod
    def of(cls, draft: Draft, radius: float | None, host: Scene, adds: bool) -> "Imported":
        # An untouched scene has nothing to add to, so the source keeps all its parts.
        is_bare = not (len(host) or host.parts.stored or host.units)
        adds = adds and not (is_bare and draft.scene.dimension >= host.dimension)
        scene, note, warnings = brought_in(draft, radius, host if adds else None)
        return cls(scene, draft, adds, note, warnings)

    @property
    def account(self) -> str:
        skipped = [f"Rows left out: {len(self.draft.skipped):,}."] if self.draft.skipped else []
        return " ".join(
            [*skipped, *map(dialogs.without_flags, self.warnings), dialogs.plain_note(self.note)]
        ).strip()


class _Outcome(NamedTuple):
    table: Table
    opened: Reading
    rows: list[Row]
    roles: dict[str, int]
    draft: Draft | None
    error: str


class ImportDialog(QDialog):
    """`opener` reads the source again, for another sheet or encoding."""

    def __init__(
        self,
        parent: QWidget,
        name: str,
        table: Table,
        reading: Reading,
        opener: Opener,
        host: Scene,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {harmless(name)}")
        self._table, self._columns, self._opener, self._host = table, reading.columns, opener, host
        self._opened = self._reading = reading  # How the table was opened, and how it was read.
        self._doubted: list[str] = []
        self._suggested = ""
        self._shown: Table | None = None
        self._draft: Draft | None = None
        self._accept_when_read = False
        self.imported: Imported | None = None
        self._job = BackgroundJob(self)
        self.radius, self.sheet, self.mark = QLineEdit(self), QComboBox(), QComboBox(self)
        self.radius.setMaximumWidth(110)
        self.crs, self.encoding = QLineEdit(reading.crs or "", self), QComboBox(self)
        self.crs.setPlaceholderText("if the file names none, such as EPSG:32632")
        self.encoding.addItems(
            ["Automatic", *dict.fromkeys(filter(None, [reading.encoding, *_ENCODINGS]))]
        )
        self.encoding.setCurrentText(reading.encoding or "")
        self.encoding.hide()
        self.probe = QLineEdit(decimals.spell(reading.probe), self)
        self.probe.setMaximumWidth(70)
        self.probe.hide()
        self.sheet.addItems(table.sheets)
        self.mark.addItems(_MARKS)
        self.mark.setCurrentIndex(list(_MARKS.values()).index(reading.decimal))
        self.preview, self.faults, self.choices = QTableWidget(), QListWidget(), list[QComboBox]()
        self.preview.setAccessibleName("Preview")
        self.preview.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.preview.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.preview.setTabKeyNavigation(False)
        self.faults.setAccessibleName("Rows that cannot be used")
        self.faults.setMaximumHeight(110)
        self.summary, self.warning = plain_label(), plain_label(role="warning")
        self.skip, self.adds = QCheckBox(), QCheckBox("&Add to the open scene")
        self.skip.setChecked(reading.skip_bad_rows)
        choices = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(choices.Ok | choices.Cancel)

        layout = QVBoxLayout(self)
        first = {"Radius where none is given": self.radius, "Decimal mark": self.mark}
        first |= {"Sheet": self.sheet} if table.sheets[1:] else {}
        second: dict[str, QWidget] = {"Coordinate system": self.crs}
        second |= {"Encoding": self.encoding} if table.encoding_note or reading.encoding else {}
        first |= {"Probe, added to every radius": self.probe} if table.units == "Å" else {}
        for shown in (first, second):
            settings = QHBoxLayout()
            for text, widget in shown.items():
                widget.setAccessibleName(text)
                settings.addWidget(plain_label(text, "muted"))
                settings.addWidget(widget, 2 if widget is self.crs else 0)
                settings.addSpacing(12)
                widget.show()
            settings.addStretch(1)
            layout.addLayout(settings)
        layout.addWidget(self.preview, 1)
        for part in (self.summary, self.warning, self.faults, self.skip, self.adds, buttons):
            layout.addWidget(part)
        self.summary.setWordWrap(True)
        self.warning.setWordWrap(True)
        self.resize(780, 540)

        buttons.accepted.connect(self._finish)
        buttons.rejected.connect(self.reject)
        self.mark.currentIndexChanged.connect(self._read)
        self.sheet.currentIndexChanged.connect(self._choose_sheet)
        self.encoding.currentIndexChanged.connect(self._choose_sheet)
        self.crs.editingFinished.connect(self._read_if_changed)
        self.skip.clicked.connect(self._read_if_changed)
        self._job.finished.connect(self._show)
        self.finished.connect(self._job.close)
        self._warn("")
        self._read()

    @property
    def is_reading(self) -> bool:
        return self._job.is_busy

    def _choose_sheet(self) -> None:
        self._columns = None
        self._read()

    def _choose_columns(self) -> None:
        chosen = self.sender()
        assert isinstance(chosen, QComboBox)
        for other in self.choices:
            if other is not chosen and other.currentIndex() == chosen.currentIndex():
                other.setCurrentIndex(0)
        self._columns = ",".join(choice.currentData() for choice in self.choices)
        self._read()

    def _chosen(self) -> Reading:
        """Bad rows are always listed. Accepting checks that the user agrees to lose them."""
        return self._opened._replace(
            columns=self._columns,
            skip_bad_rows=True,
            keep_strays=not self.skip.isChecked(),
            decimal=_MARKS[self.mark.currentText()],
            sheet=self.sheet.currentText() or None,
            crs=self.crs.text().strip() or None,
            encoding=self.encoding.currentText() if self.encoding.currentIndex() else None,
        )

    def _read_if_changed(self) -> None:
        if self._chosen() != self._reading:
            self._read()

    def _read(self) -> None:
        known, opened, opener = self._table, self._opened, self._opener
        reading = self._reading = self._chosen()

        def work(progress: Progress) -> _Outcome:
            table, used, rows, roles = known, opened, [], {}
            try:
                is_same_sheet = reading.sheet in (None, *known.sheets[:1])
                if not is_same_sheet or reading.encoding != opened.encoding:
                    source, used = opener(reading, no_progress), reading
                    assert isinstance(source, Table)
                    table = source
                rows = list(islice(table.rows(), _PREVIEW_ROWS))
                roles = choose_layout(table, reading.columns).roles
                return _Outcome(table, used, rows, roles, drafted(table, reading, progress), "")
            except SceneError as error:
                return _Outcome(table, used, rows, roles, None, str(error))

        self.summary.setText("Reading…")
        self._job.run(work)

    def _show(self, outcome: _Outcome) -> None:
        self._table, self._opened, self._draft = (
            outcome.table,
            outcome.opened,
            (draft := outcome.draft),
        )
        if outcome.table is not self._shown:
            self._show_preview(outcome)
        skipped = draft.skipped if draft else ()
        self.faults.clear()
        self.faults.addItems([words.capitalised(text) for text in skipped[:_FAULTS_SHOWN]])
        self.skip.setText(f"&Leave out {plural(len(skipped), 'row')} that cannot be used")
        self._doubted = list(draft.warnings) if draft else []
        has_strays = any("--skip-bad-rows" in text for text in self._doubted)
        if has_strays and not skipped:
            self.skip.setText("&Leave out the rows at 0, 0")
        self.faults.setVisible(bool(skipped))
        self.skip.setVisible(bool(skipped) or has_strays)
        self.summary.setText(
            f"{plural(len(draft.scene), draft.scene.noun)}. {dialogs.plain_note(draft.note)}"
            if draft
            else ""
        )
        self._warn(" ".join(map(_with_controls, draft.warnings if draft else [outcome.error])))
        lacks = draft is None or len(draft.lacking) > 0
        self.radius.setEnabled(lacks)
        # A suggestion in the table's own numbers means nothing once the table is on a map.
        if draft and lacks and self.radius.text() in ("", self._suggested):
            self._suggested = decimals.spell(draft.suggested_radius())
            self.radius.setText(self._suggested)
            self.radius.selectAll()
            self.radius.setFocus()
        if self._accept_when_read:
            self._finish()

    def _show_preview(self, outcome: _Outcome) -> None:
        self._shown, headings, preview = outcome.table, outcome.table.headings, self.preview
        width = min(
            max([len(headings), *(len(row.cells) for row in outcome.rows)]), _PREVIEW_COLUMNS
        )
        preview.clear()
        preview.setRowCount(len(outcome.rows) + 1)
        preview.setColumnCount(width)
        preview.setHorizontalHeaderLabels([harmless(text[:40]) for text in headings[:width]])
        preview.setVerticalHeaderLabels(["", *(str(row.number) for row in outcome.rows)])
        role_of = {column: role for role, column in outcome.roles.items()}
        self.choices = [QComboBox() for _ in range(width)]
        for column, choice in enumerate(self.choices):
            for role in _ORDER:
                choice.addItem(_NAMES.get(role, role), role)
            choice.setAccessibleName(f"Column {column + 1}")
            choice.setCurrentIndex(
                _ORDER.index(role if (role := role_of.get(column, "-")) in _ORDER else "-")
            )
            choice.activated.connect(self._choose_columns)
            preview.setCellWidget(0, column, choice)
        guard_from_wheel(preview)
        for position, row in enumerate(outcome.rows, 1):
            preview.setRowHeight(position, self.fontMetrics().height() + 6)
            for column, cell in enumerate(row.cells[:width]):
                preview.setItem(position, column, QTableWidgetItem(harmless(cell[:200])))

    def _warn(self, text: str) -> None:
        self.warning.setText(words.capitalised(text))
        self.warning.setVisible(bool(text))

    def _finish(self) -> None:
        is_guess = self.radius.isEnabled() and self.radius.text() == self._suggested
        is_new_map = self._chosen().crs != self._reading.crs
        self._read_if_changed()
        # A new map brings a new suggestion for the radius, which the user must see first.
        self._accept_when_read = self.is_reading and not (is_guess and is_new_map)
        if self.is_reading or (draft := self._draft) is None:
            return
        try:
            unit = draft.scene.units or (self._host.units if self.adds.isChecked() else "")
            radius = read_number(self.radius, "the radius", unit) if len(draft.lacking) else None
            if draft.skipped and not self.skip.isChecked():
                self.skip.setFocus(Qt.FocusReason.TabFocusReason)
                raise SceneError("mend the rows below in the file, or agree to leave them out.")
            draft = replace(draft, probe=read_number(self.probe, "the probe", unit))
            choices = draft, radius, self._host, self.adds.isChecked()
            imported = run_task(self, "Placing the sensors", lambda _: Imported.of(*choices))
        except (SceneError, Cancelled) as error:
            self._warn(_with_controls(str(error)))
            return
        if set(imported.warnings) <= set(self._doubted):
            self.imported = imported
            self.accept()
        else:  # Some doubts arise only with the radius, or beside the open scene.
            self._doubted = imported.warnings
            self._warn(" ".join([*map(_with_controls, self._doubted), "OK again goes on anyway."]))


def _with_controls(text: str) -> str:
    """Here the controls above the table do what the flags do."""
    if text.startswith("--columns") and "heading" not in text:
        return "Choose x and y, or longitude and latitude; and radius or diameter, not both."
    advice = [control for flag, control in _CONTROLS.items() if re.search(flag, text)]
    cause = dialogs.without_flags(text)
    return " ".join([f"{cause.rstrip('.')}.", *advice]) if cause != text else text
