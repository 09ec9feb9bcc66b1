"""Preview a table, choose its columns, and see the rows that cannot be used."""

from collections.abc import Callable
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

from gencech._base import Progress, SceneError, plural
from gencech._formats import Draft, Reading, Row, Table, choose_layout, read_table
from gencech._scene import Scene, decimals
from gencech_gui.model import BackgroundJob
from gencech_gui.widgets import plain_label, read_number

_PREVIEW_ROWS, _PREVIEW_COLUMNS, _FAULTS_SHOWN = 50, 200, 1000
_ROLES = {"-": "(skip)", "lon": "longitude", "lat": "latitude", "r": "radius", "t": "time"}
_ORDER = ("-", "x", "y", "z", "lon", "lat", "r", "diameter", "id", "label", "enabled", "units", "t")
_MARKS = {"Automatic": None, "Point: 1,234.5": "point", "Comma: 1.234,5": "comma"}


class Imported(NamedTuple):
    scene: Scene
    draft: Draft
    adds: bool


class _Outcome(NamedTuple):
    table: Table
    rows: list[Row]
    roles: dict[str, int]
    draft: Draft | None
    error: str


class ImportDialog(QDialog):
    """`sheet_named` opens another sheet of the same workbook."""

    def __init__(
        self,
        parent: QWidget,
        name: str,
        table: Table,
        reading: Reading,
        sheet_named: Callable[[str], Table],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {name}")
        self._table, self._columns, self._sheet_named = table, reading.columns, sheet_named
        self._shown: Table | None = None
        self._draft: Draft | None = None
        self._accept_when_read = False
        self.imported: Imported | None = None
        self._job = BackgroundJob(self)
        self.radius, self.sheet, self.mark = QLineEdit(self), QComboBox(), QComboBox()
        self.radius.setMaximumWidth(110)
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

        settings = QHBoxLayout()
        shown = {"Radius where none is given": self.radius, "Decimal mark": self.mark}
        for text, widget in (shown | ({"Sheet": self.sheet} if table.sheets[1:] else {})).items():
            widget.setAccessibleName(text)
            settings.addWidget(plain_label(text, "muted"))
            settings.addWidget(widget)
            settings.addSpacing(12)
        settings.addStretch()
        layout = QVBoxLayout(self)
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
        self.skip.clicked.connect(lambda: self._warn(""))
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

    def _read(self) -> None:
        reading = Reading(self._columns, True, _MARKS[self.mark.currentText()])
        known, sheet, sheet_named = self._table, self.sheet.currentText(), self._sheet_named

        def work(progress: Progress) -> _Outcome:
            table, rows, roles = known, [], {}
            try:
                table = known if sheet in known.sheets[:1] or not sheet else sheet_named(sheet)
                rows = list(islice(table.rows(), _PREVIEW_ROWS))
                roles = choose_layout(table, reading.columns).roles
                return _Outcome(table, rows, roles, read_table(table, reading, progress), "")
            except SceneError as error:
                return _Outcome(table, rows, roles, None, str(error))

        self.summary.setText("Reading…")
        self._job.run(work)

    def _show(self, outcome: _Outcome) -> None:
        self._table, self._draft = outcome.table, (draft := outcome.draft)
        if outcome.table is not self._shown:
            self._show_preview(outcome)
        skipped = draft.skipped if draft else ()
        self.faults.clear()
        self.faults.addItems([text[:1].upper() + text[1:] for text in skipped[:_FAULTS_SHOWN]])
        self.skip.setText(f"&Leave out {plural(len(skipped), 'row')} that cannot be used")
        for widget in (self.faults, self.skip):
            widget.setVisible(bool(skipped))
        self.summary.setText(
            f"{plural(len(draft.scene), draft.scene.noun)}. {draft.note}" if draft else ""
        )
        self._warn(" ".join(map(_without_flags, draft.warnings if draft else [outcome.error])))
        lacks = draft is None or len(draft.lacking) > 0
        self.radius.setEnabled(lacks)
        if draft and lacks and not self.radius.text():
            self.radius.setText(decimals.spell(draft.suggested_radius()))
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
        preview.setHorizontalHeaderLabels([text[:40] for text in headings[:width]])
        preview.setVerticalHeaderLabels(["", *(str(row.number) for row in outcome.rows)])
        role_of = {column: role for role, column in outcome.roles.items()}
        self.choices = [QComboBox() for _ in range(width)]
        for column, choice in enumerate(self.choices):
            for role in _ORDER:
                choice.addItem(_ROLES.get(role, role), role)
            choice.setAccessibleName(f"Column {column + 1}")
            choice.setCurrentIndex(_ORDER.index(role_of.get(column, "-")))
            choice.activated.connect(self._choose_columns)
            preview.setCellWidget(0, column, choice)
        for position, row in enumerate(outcome.rows, 1):
            preview.setRowHeight(position, self.fontMetrics().height() + 6)
            for column, cell in enumerate(row.cells[:width]):
                preview.setItem(position, column, QTableWidgetItem(cell[:200]))

    def _warn(self, text: str) -> None:
        self.warning.setText(text[:1].upper() + text[1:])
        self.warning.setVisible(bool(text))

    def _finish(self) -> None:
        self._accept_when_read = self.is_reading
        if self.is_reading or (draft := self._draft) is None:
            return
        try:
            radius = read_number(self.radius, "the radius") if len(draft.lacking) else None
            if draft.skipped and not self.skip.isChecked():
                self.skip.setFocus(Qt.FocusReason.TabFocusReason)
                raise SceneError("mend the rows below in the file, or agree to leave them out.")
        except SceneError as error:
            self._warn(str(error))
        else:
            self.imported = Imported(draft.complete(radius), draft, self.adds.isChecked())
            self.accept()


def _without_flags(text: str) -> str:
    """Here the menus above the columns do what the flags do."""
    if text.startswith("--columns"):
        return "Choose x and y, or longitude and latitude; and radius or diameter, not both."
    if " --" not in text:
        return text
    cause = text[
        : max(text.rfind("; ", 0, text.index(" --") + 2), text.rfind(". ", 0, text.index(" --")))
    ]
    return f"{cause}. Choose {'the decimal mark' if '--decimal' in text else 'the columns'} above."
