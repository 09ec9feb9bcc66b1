"""The gaps and the holes or voids, and in 3D a list of the tunnels. Choosing one zooms to it."""

from dataclasses import replace
from typing import Any

import numpy as np
from PyQt6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PyQt6.QtWidgets import QAbstractItemView, QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from gencech._base import words
from gencech._render import COVERAGE, Isolation
from gencech._scene import geography
from gencech._snapshot import Gaps, Holes, Service, Tunnels
from gencech_gui.model import Document, ViewState
from gencech_gui.widgets.controls import NumberField, Throttle, plain_label, row_table

_ROOT = QModelIndex()


class _Model(QAbstractTableModel):
    holes: Holes | None = None
    gaps: Gaps | None = None
    service: Service | None = None
    tunnels: Tunnels | None = None
    least_width = 0.0
    missed = np.empty(0, np.int64)  # Demand points, heaviest first.

    @property
    def _gap_rows(self) -> int:
        """The slivers share one row."""
        return min(self.gaps.listed + 1, len(self.gaps.sizes)) if self.gaps else 0

    def entry(self, row: int) -> tuple[str, int, Any]:
        """Return a row's kind, its number among that kind, and the part that holds it."""
        if row < len(self.missed):
            return "demand", int(self.missed[row]), self.service
        row -= len(self.missed)
        if self.gaps and row < self._gap_rows:
            return "gaps" if row < self.gaps.listed else "slivers", row, self.gaps
        row -= self._gap_rows
        return ("tunnels", row, self.tunnels) if self.tunnels else ("holes", row, self.holes)

    def rowCount(self, parent: QModelIndex = _ROOT) -> int:
        part = self.tunnels or self.holes
        holes = len(self.missed) + (part.count_from(self.least_width) if part else 0)
        return holes + self._gap_rows if parent == _ROOT else 0

    def columnCount(self, parent: QModelIndex = _ROOT) -> int:
        return 3

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        return (
            ("", "Width" if self.tunnels else "Size", "Between")[section]
            if role == 0 and section < 3
            else None
        )

    def data(self, index: QModelIndex, role: int = 0) -> Any:
        if role != Qt.ItemDataRole.DisplayRole or not 0 <= index.row() < self.rowCount():
            return None
        kind, number, part = self.entry(index.row())
        if kind == "slivers":
            count, _, size = part.slivers_in_words.partition(", ")
            return (count, size, "")[index.column()]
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
            rows = part.loops[number] if number < len(part.loops) else []
            around = np.unique(part.scene.ids[rows]).tolist()
            noun, size = "tunnel", words.length(part.widths[number], part.scene.units, 4)
        else:
            scene, around = part.scene, part.ids_around(number) if index.column() == 2 else []
            noun = "gap" if kind == "gaps" else words.HOLE_NOUN[scene.dimension]
            size = words.handy_amount(part.sizes[number], scene.units, scene.dimension)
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
        self.kind, self._choices = QComboBox(), QWidget()
        self.kind.addItems(["Voids", "Tunnels"])
        self.kind.setAccessibleName("What is listed")
        self.least = NumberField("the least width shown", length=True, unit=document.units)
        self.least.setToolTip("Hide the voids and the tunnels that are smaller across than this")
        row = QHBoxLayout(self._choices)
        row.setContentsMargins(10, 6, 6, 0)
        row.addWidget(self.kind, 1)
        row.addWidget(plain_label("Hide under", "muted"))
        row.addWidget(self.least)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._choices)
        layout.addWidget(self.table)
        throttle = Throttle(self, self._refresh)
        document.snapshot_changed.connect(throttle.request)
        document.replaced.connect(throttle.request)
        state.display_changed.connect(throttle.request)
        document.scene_changed.connect(self._unmark)
        self.kind.currentIndexChanged.connect(self._refresh)
        self.least.entered.connect(self._hide_under)
        self.least.refused.connect(state.said)
        document.replaced.connect(lambda: self._hide_under(0.0))

    def _hide_under(self, width: float) -> None:
        self.least.show_value(width)
        self._state.set_display(replace(self._state.display, least_width=width))

    def _unmark(self) -> None:
        """An edit may renumber the holes."""
        if self._state.marked and self._state.marked[0] != "bar":
            self._state.mark(None)

    def _refresh(self) -> None:
        snapshot, display, model = self._document.snapshot, self._state.display, self._model
        in_space = self._document.scene.dimension == 3
        self._choices.setVisible(in_space)
        shown: Any = snapshot.holes, None, None, None
        if in_space and self.kind.currentIndex():
            shown = None, None, None, snapshot.tunnels
        elif display.preset == COVERAGE:
            # With a field, every hole that matters is listed as a gap.
            holes = None if self._document.scene.parts.plane_field else snapshot.holes
            shown = holes, snapshot.gaps, snapshot.service, None
        service, shown = shown[2], (*shown, display.least_width)
        if (model.holes, model.gaps, model.service, model.tunnels, model.least_width) != shown:
            model.beginResetModel()
            model.holes, model.gaps, model.service, model.tunnels, model.least_width = shown
            model.missed = model.missed[:0]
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
        scene, isolation, kind = part.scene, None, kind.replace("slivers", "gaps")
        if kind == "tunnels":
            lining = scene.taking(np.unique(part.loop(number)))
            isolation = Isolation(frozenset(lining.ids.tolist()))
        elif kind == "holes" and scene.dimension == 3:
            isolation = Isolation(frozenset(part.ids_around(number)), number)
            lining = scene.taking(scene.rows(isolation.ids))
        if isolation:
            self._state.fit(lining.centers, lining.radii)
            self._state.said.emit("Esc shows the whole scene again.")
        else:
            self._state.fit(part.boxes[number], np.full(2, scene.typical_radius * 1e-4), 0.45)
        self._state.mark((kind, number), isolation)
