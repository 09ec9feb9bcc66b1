"""The gaps, then the holes or the voids and tunnels. Choosing one zooms to it."""

from typing import Any

import numpy as np
from PyQt6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PyQt6.QtWidgets import QAbstractItemView, QVBoxLayout, QWidget

from gencech._base import words
from gencech._render import COVERAGE
from gencech._scene import geography
from gencech._snapshot import Gaps, Holes, Service
from gencech_gui.model import Document, ViewState
from gencech_gui.widgets.controls import Throttle, row_table

_ROOT = QModelIndex()


class _Model(QAbstractTableModel):
    holes: Holes | None = None
    gaps: Gaps | None = None
    service: Service | None = None
    missed = np.empty(0, np.int64)  # Demand points, heaviest first.

    def entry(self, row: int) -> tuple[str, int, Any]:
        """Return a row's kind, its number among that kind, and the part that holds it."""
        if row < len(self.missed):
            return "demand", int(self.missed[row]), self.service
        row -= len(self.missed)
        if self.gaps and row < len(self.gaps.sizes):
            return "gaps", row, self.gaps
        row -= len(self.gaps.sizes) if self.gaps else 0
        count = len(self.holes.sizes) if self.holes else 0
        return ("holes", row, self.holes) if row < count else ("tunnels", row - count, self.holes)

    def rowCount(self, parent: QModelIndex = _ROOT) -> int:
        holes = len(self.holes.sizes) + len(self.holes.tunnels) if self.holes else 0
        holes += len(self.missed)
        return holes + (len(self.gaps.sizes) if self.gaps else 0) if parent == _ROOT else 0

    def columnCount(self, parent: QModelIndex = _ROOT) -> int:
        return 3

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        return ("", "Size", "Between")[section] if role == 0 and section < 3 else None

    def data(self, index: QModelIndex, role: int = 0) -> Any:
        if role != Qt.ItemDataRole.DisplayRole or not 0 <= index.row() < self.rowCount():
            return None
        kind, number, part = self.entry(index.row())
        if kind == "demand":
            demand = part.scene.parts.demand
            place = geography.place_in_words(part.scene, demand.corners[number].tolist())
            return (
                f"Missed {demand.name(number)}",
                words.money(demand.weights[number]),
                f"at {place}",
            )[index.column()]
        if (
            kind == "gaps"
            and index.column() == 2
            and part.is_closed is not None
            and part.is_closed[number]
        ):
            return "closed off by walls"
        if kind == "tunnels":
            around = part.ids[part.tunnels[number]].tolist()
            noun, size = "tunnel", f"{len(around)} edges"
        else:
            scene, around = part.scene, part.ids_around(number) if index.column() == 2 else []
            noun = "gap" if kind == "gaps" else words.HOLE_NOUN[scene.dimension]
            size = words.amount(part.sizes[number], scene.units, scene.dimension)
        return (f"{noun.capitalize()} {number + 1}", size, words.listing(around, 30))[
            index.column()
        ]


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
        state.display_changed.connect(throttle.request)
        document.scene_changed.connect(self._unmark)

    def _unmark(self) -> None:
        """An edit may renumber the holes."""
        self._state.marked = None

    def _refresh(self) -> None:
        snapshot = self._document.snapshot
        shown = snapshot.holes, snapshot.gaps if self._state.display.preset == COVERAGE else None
        service = snapshot.service if self._state.display.preset == COVERAGE else None
        if (self._model.holes, self._model.gaps, self._model.service) != (*shown, service):
            self._model.beginResetModel()
            self._model.holes, self._model.gaps = shown
            self._model.service, self._model.missed = service, self._model.missed[:0]
            if service and service.missed is not None and (demand := service.scene.parts.demand):
                order = np.argsort(-demand.weights, kind="stable")
                self._model.missed = order[service.missed[order]]
            self._model.endResetModel()

    def _zoom_to(self, index: QModelIndex) -> None:
        kind, number, part = self._model.entry(index.row())
        if kind == "demand":
            self._state.fit(
                part.scene.parts.demand.corners[number, None], np.array([part.scene.typical_radius])
            )
            return
        if kind == "tunnels":
            balls = part.balls[part.tunnels[number]]
            self._state.fit(balls[:, :3], balls[:, 3])
        else:
            self._state.fit(part.boxes[number], np.full(2, part.scene.typical_radius * 1e-4), 0.45)
        self._state.mark((kind, number))
