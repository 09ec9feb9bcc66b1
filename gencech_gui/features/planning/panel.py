"""The Plan tab: the steps of planning, in order."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QScrollArea,
    QSizePolicy,
    QSlider,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from gencech._base import LARGEST_K, harmless
from gencech._render import COVERAGE
from gencech._scene import Scene, field_edits, purposes_of
from gencech_gui.features.planning.actions import PlanActions
from gencech_gui.features.planning.improving import Improving
from gencech_gui.features.planning.place_forms import units_box
from gencech_gui.features.planning.type_row import colour_icon
from gencech_gui.features.planning.wall_forms import material_box
from gencech_gui.features.planning.wall_tools import WallTool
from gencech_gui.shell import Shell
from gencech_gui.widgets import NumberField, plain_label


class PlanPanel(QScrollArea):
    def __init__(
        self, window: Shell, planner: PlanActions, improving: Improving, material: QComboBox
    ) -> None:
        super().__init__()
        self._document, self._state = window.document, window.state
        self._planner, self._actions = planner, window.menus.actions
        self._is_asking = False
        self.buttons: dict[str, QToolButton] = {}
        self.opacity = QSlider(Qt.Orientation.Horizontal)
        self.opacity.setRange(0, 100)
        self.opacity.setAccessibleName("Floor plan opacity")
        self.units, self.kind, self.target = units_box(""), QComboBox(), QSpinBox()
        self.kind.setAccessibleName("Sensor type")
        self.target.setRange(1, LARGEST_K)
        self.target.setKeyboardTracking(False)
        self.target.setAccessibleName("How many times the field is to be covered")
        self.seconds = NumberField("the time limit of a search", length=True)
        self.seconds.show_value(improving.seconds)

        body = QWidget()
        self._column = QVBoxLayout(body)
        self._column.setContentsMargins(12, 4, 10, 6)
        self._column.setSpacing(4)
        self._flat_only = [
            self._heading("Floor plan"),
            self._row(floor="Load…", scale="Scale", lock="Lock"),
            self._row("Opacity", self.opacity, measure="Measure"),
        ]
        self._material, self.purpose = material, QComboBox()
        self.purpose.setAccessibleName("Purpose")
        for box in (self.kind, material, self.purpose):  # A long name must not widen the panel.
            box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._flat_only += [
            self._heading("Walls"),
            self._row(wall="Draw", walls="Edit", door="Door", drawing="Load…"),
        ]
        self._material_row = self._row(material, materials="Materials…")
        self._heading("Field")
        self._flat_only.append(
            self._row(outline="Draw", exclude="Exclude", corners="Corners", zone="Zone")
        )
        self._row(field="Load…", box="Numbers…", no_field="Clear", zones="Zones…")
        self._row("Units", self.units, closed="Omit Closed Spaces")
        self._heading("Sensors")
        self._row(self.kind, types="Types…")
        self._purpose_row = self._row("Count only", self.purpose)
        self._row("Cover k times", self.target, generate="Generate…")
        self._heading("Improve")
        self._row(fill="Fill Gaps", sleep="Sleep Spares")
        self._flat_only.append(self._row(question="With Options…", shrink="Shrink"))
        self.seconds.setFixedWidth(44)
        self._row("Search for", self.seconds, "s", report="Export Report…")
        self._column.addStretch()
        self.setWidget(body)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)

        self.opacity.valueChanged.connect(self._set_opacity)
        self.target.valueChanged.connect(self._set_target)
        self.kind.activated.connect(self._choose_type)
        self.purpose.activated.connect(
            lambda: self._document.set_purpose(self.purpose.currentData())
        )
        for signal in (self._state.tool_changed, self._document.snapshot_changed):
            signal.connect(self._show_rows)
        self.units.activated.connect(self._set_units)
        if typed := self.units.lineEdit():
            typed.setPlaceholderText("units")
            typed.editingFinished.connect(self._set_units)
        self.seconds.entered.connect(lambda value: setattr(improving, "seconds", value))
        self.seconds.refused.connect(self._state.said)
        self._document.scene_changed.connect(self._follow_edit)
        for signal in (self._document.replaced, self._state.new_ball_changed):
            signal.connect(self._refresh)

    def _heading(self, text: str) -> QWidget:
        label = plain_label(text, "heading")
        self._column.addWidget(label)
        return label

    def _row(self, *items: QWidget | str, **buttons: str) -> QWidget:
        """Add a row of labels and widgets, then a button for each named command."""
        row = QWidget()
        layout = QHBoxLayout(row)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        for item in items:
            layout.addWidget(
                *((plain_label(item, "muted"), 0) if isinstance(item, str) else (item, 1))
            )
        for name, text in buttons.items():
            button = self.buttons[name] = QToolButton()
            self._actions[name].setIconText(text)
            button.setDefaultAction(self._actions[name])
            if len(buttons) < 4:  # Four have no room for their icons.
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            else:
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
            button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            layout.addWidget(button, 0 if items else 1)
        if not buttons:
            layout.addStretch(1)
        self._column.addWidget(row)
        return row

    def _follow_edit(self, before: Scene) -> None:
        scene = self._document.scene
        if scene.parts.differs_beyond_moved_walls(before.parts) or scene.units != before.units:
            self._refresh()

    def _show_rows(self) -> None:
        """Rows that few plans need appear only with what they are about."""
        scene, gaps = self._document.scene, self._document.snapshot.gaps
        is_drawing = isinstance(self._state.tool, WallTool)
        self._material_row.setVisible(
            scene.dimension == 2 and bool(scene.parts.walls or is_drawing)
        )
        self.buttons["closed"].setVisible(scene.dimension == 2 and bool(scene.parts.walls))
        self.buttons["closed"].setEnabled(
            bool(gaps and gaps.closed_spaces is not None and len(gaps.closed_spaces))
        )
        self._purpose_row.setVisible(self.purpose.count() > 1)
        self.purpose.setCurrentIndex(max(self.purpose.findData(scene.parts.purpose), 0))

    def _refresh(self) -> None:
        scene, chosen = self._document.scene, self._planner.new_type
        plan, types = scene.parts.floor_plan, scene.parts.types
        for widget in self._flat_only:
            widget.setVisible(scene.dimension == 2)
        for control, value in (
            (self.opacity, round(100 * plan.opacity) if plan else 0),
            (self.target, scene.parts.k),
        ):
            control.blockSignals(True)
            control.setValue(value)
            control.blockSignals(False)
        self.opacity.setEnabled(plan is not None)
        self.units.setCurrentText(scene.units)
        material_box(scene, self._material)
        self.purpose.clear()
        for purpose in ["", *purposes_of(types)]:
            self.purpose.addItem(harmless(purpose) or "Every purpose", purpose)
        self._show_rows()
        self.kind.clear()
        self.kind.addItem("No type")
        for kind in types.values():
            self.kind.addItem(
                colour_icon(kind.color), f"{harmless(kind.name)} ({kind.radius:.4g})", kind.name
            )
        self.kind.setCurrentIndex(max(self.kind.findData(chosen.name), 0) if chosen else 0)

    def _set_opacity(self, percent: int) -> None:
        scene = field_edits.with_floor_plan(self._document.scene, opacity=percent / 100)
        self._document.edit("fade the floor plan", scene, gesture="opacity")

    def _set_target(self, k: int) -> None:
        self._state.use_preset(COVERAGE)
        self._document.edit("set the target", self._document.scene.with_parts(k=k), gesture="k")

    def _set_units(self) -> None:
        # The question takes the focus from the box, which would ask it again.
        if not self._is_asking:
            self._is_asking = True
            self._planner.set_units(self.units.currentText().strip())
            self.units.setCurrentText(self._document.scene.units)
            self._is_asking = False

    def _choose_type(self) -> None:
        self._planner.choose_type(self._document.scene.parts.types.get(self.kind.currentData()))
