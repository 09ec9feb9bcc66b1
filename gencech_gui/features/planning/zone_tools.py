"""Draw a zone, and say what the zones need."""

from collections.abc import Callable

from PyQt6.QtWidgets import QGridLayout, QLineEdit, QScrollArea, QSpinBox, QWidget

from gencech._base import LARGEST_K, Floats, SceneError
from gencech._scene import Scene, Zone, Zones, decimals, plane_field_of, with_derived_radii
from gencech_gui.model import Document, ViewState
from gencech_gui.views import OutlineTool
from gencech_gui.widgets import ask_form, plain_label

_HEADINGS = "Name", "Times covered", "Required level"


class ZoneTool(OutlineTool):
    fewest_corners = 3
    hint = "Outline a zone: drag a rectangle, or click corners and press Enter. Esc cancels."

    def __init__(self, document: Document, state: ViewState, ask: Callable[[Zone], None]) -> None:
        super().__init__(document, state)
        self._ask = ask

    def finish(self, corners: Floats, *, closed: bool) -> None:
        try:
            area = plane_field_of([[corners]])
        except SceneError as error:
            raise SceneError(str(error).replace("the field", "the zone")) from None
        count = len(self.document.scene.parts.checked("zones").zones or ())
        self.state.use(None)
        self._ask(Zone(f"Zone {count + 1}", area))


def ask_zones(parent: QWidget, scene: Scene, new: Zone | None = None) -> Scene | None:
    zones = [*(scene.parts.checked("zones").zones or ()), *([new] if new else [])]
    body, area = QWidget(), QScrollArea()
    grid, rows = QGridLayout(body), []
    for column, heading in enumerate(_HEADINGS):
        grid.addWidget(plain_label(heading, "muted"), 0, column)
    for number, zone in enumerate(zones, 1):
        name, k = QLineEdit(zone.name), QSpinBox()
        level = QLineEdit("" if zone.required is None else decimals.spell(zone.required))
        k.setRange(0, LARGEST_K)
        k.setSpecialValueText("as the field")
        k.setValue(zone.k or 0)
        level.setPlaceholderText("as the type")
        for column, widget in enumerate((name, k, level)):
            widget.setAccessibleName(_HEADINGS[column])
            grid.addWidget(widget, number, column)
        rows.append((zone, name, k, level))
    grid.setRowStretch(len(zones) + 1, 1)
    area.setWidget(body)
    area.setWidgetResizable(True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    if new:
        rows[-1][1].selectAll()
        rows[-1][1].setFocus()

    def read() -> Scene:
        kept = []
        for zone, name, k, level in rows:
            if title := name.text().strip():
                text = level.text().lower().replace("dbm", "").replace("px/m", "").strip()
                required = decimals.parse(text, f"the level of {title!r:.40}") if text else None
                kept.append(zone._replace(name=title, k=k.value() or None, required=required))
        return with_derived_radii(scene.with_parts(zones=Zones(kept)))

    question = (
        "A level below 0 is in dBm, for radios; one above 0 is in pixels a metre, for cameras. "
        "Where zones overlap, the smaller counts. Clear a name to remove its zone."
    )
    return ask_form(parent, "Zones", question, {"": area}, read)
