"""The gaps, then the holes or the voids and tunnels. Choosing one zooms to it."""

from typing import Any

import numpy as np
from PyQt6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PyQt6.QtWidgets import QAbstractItemView, QVBoxLayout, QWidget

from gencech._analysis import words
from gencech._analysis.snapshot import Holes, Survey
from gencech._types import Floats
from gencech_gui.document.document import Document
from gencech_gui.interaction.state import ViewState
from gencech_gui.panels.widgets import Throttle, row_table

_ROOT = QModelIndex()


class _Model(QAbstractTableModel):
    holes: Holes | None = None
    survey: Survey | None = None

    @property
    def gaps(self) -> int:
        return len(self.survey.of_field.sizes) if self.survey and self.survey.of_field else 0

    def rowCount(self, parent: QModelIndex = _ROOT) -> int:
        holes = len(self.holes.boxes) + len(self.holes.tunnels) if self.holes else 0
        return self.gaps + holes if parent == _ROOT else 0

    def columnCount(self, parent: QModelIndex = _ROOT) -> int:
        return 3

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        return ("", "Size", "Between")[section] if role == 0 and section < 3 else None

    def data(self, index: QModelIndex, role: int = 0) -> Any:
        holes, row, survey = self.holes, index.row() - self.gaps, self.survey
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if row < 0 and survey and survey.gaps:
            gap, scene = index.row(), survey.scene
            size = words.amount(survey.gaps.sizes[gap], scene.units, scene.dimension)
            around = words.listing(survey.ids_around(gap), 30)
            return (f"Gap {gap + 1}", size, around)[index.column()]
        if holes is None:
            return None
        if (tunnel := row - len(holes.boxes)) >= 0:
            loop = holes.ids[holes.tunnels[tunnel]].tolist()
            return (f"Tunnel {tunnel + 1}", f"{len(loop)} edges", words.listing(loop, 30))[
                index.column()
            ]
        if index.column() == 0:
            return f"{words.HOLE_NOUN[holes.scene.dimension].capitalize()} {row + 1}"
        if index.column() == 1:
            return words.amount(holes.coverage.sizes[row], holes.scene.units, holes.scene.dimension)
        return words.listing(holes.ids_around(row), 30)


class HoleList(QWidget):
    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self._model = _Model(self)
        self.table = row_table("Holes")
        self.table.setModel(self._model)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        for column, sample in enumerate(("Tunnel 000", "0.000000 units³")):
            self.table.setColumnWidth(column, self.fontMetrics().horizontalAdvance(sample) + 12)
        self.table.clicked.connect(self._zoom_to)
        self.table.activated.connect(self._zoom_to)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        throttle = Throttle(self, self._refresh)
        document.snapshot_changed.connect(throttle.request)
        document.replaced.connect(throttle.request)
        state.look_changed.connect(throttle.request)
        document.scene_changed.connect(self._unmark)

    def _unmark(self) -> None:
        """An edit may renumber the holes."""
        self._state.marked_hole = self._state.marked_tunnel = self._state.marked_gap = None

    def _refresh(self) -> None:
        snapshot = self._document.snapshot
        shown = snapshot.holes, snapshot.survey if self._state.look.planning else None
        if (self._model.holes, self._model.survey) != shown:
            self._model.beginResetModel()
            self._model.holes, self._model.survey = shown
            self._model.endResetModel()

    def _zoom_to(self, index: QModelIndex) -> None:
        holes, survey, row = self._model.holes, self._model.survey, index.row() - self._model.gaps
        if row < 0 and survey and survey.gaps:
            self._zoom_to_box(survey.gaps.boxes[index.row()])
            self._state.mark(gap=index.row())
        elif holes is None:
            return
        elif (tunnel := row - len(holes.boxes)) >= 0:
            balls = holes.coverage.balls[holes.tunnels[tunnel]]
            self._state.fit(balls[:, :3], balls[:, 3])
            self._state.mark(tunnel=tunnel)
        else:
            self._zoom_to_box(holes.boxes[row])
            self._state.mark(hole=row)

    def _zoom_to_box(self, box: Floats) -> None:
        self._state.fit(box, np.full(2, self._document.scene.typical_radius * 1e-4), 0.45)
