"""Place demand points or sites by clicking."""

from collections.abc import Callable

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QLineEdit, QWidget

from gencech._render import Pixel, Style, circles, pick_point
from gencech._scene import MOUNTING_COST, PLACE_NOUNS, Places, Scene, decimals
from gencech_gui.model import Document, Tool, ViewState
from gencech_gui.painting import paint_shapes
from gencech_gui.widgets import ask_form, number_box, read_number


class PlaceTool(Tool):
    """`part` is "demand" or "sites"."""

    def __init__(
        self, part: str, document: Document, state: ViewState, describe: Callable[[str, int], None]
    ) -> None:
        self._part, self._document, self._state, self._describe = part, document, state, describe
        self._pixel: Pixel = (-100, -100)
        what = "weight" if part == "demand" else "name and cost"
        self.hint = (
            f"Click to add a {PLACE_NOUNS[part]}. A click on one sets its {what}. "
            "Delete removes the one under the pointer. Esc finishes."
        )

    def move(self, pixel: Pixel) -> None:
        self._pixel = pixel

    def release(self, pixel: Pixel) -> None:
        self._pixel = pixel
        if (row := self._under()) is None:
            entry = {"point": self._state.point_at(pixel).tolist()}
            self._edit("add", Places([*self._places().entries, entry]))
        else:
            self._describe(self._part, row)

    def key(self, key: int) -> bool:
        if key not in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete) or (row := self._under()) is None:
            return False
        self._edit("remove", self._places().without(np.array([row])))
        return True

    def paint(self, painter: QPainter) -> None:
        if (row := self._under()) is not None:
            pixel = self._state.camera.flat_pixels(self._places().corners[row])
            paint_shapes(painter, [circles(pixel, 9, Style(self._state.display.theme.glow, 2))])

    def _places(self) -> Places:
        return getattr(self._document.scene.parts, self._part) or Places(())

    def _under(self) -> int | None:
        return pick_point(self._state.camera, self._places().corners, self._pixel)

    def _edit(self, verb: str, places: Places) -> None:
        scene: Scene = self._document.scene
        scene.parts.checked(self._part)
        self._document.edit(
            f"{verb} a {PLACE_NOUNS[self._part]}", scene.with_parts(**{self._part: places})
        )


def ask_place(parent: QWidget, scene: Scene, part: str, row: int) -> Scene | None:
    """Ask for a demand point's weight, or for a site's name and mounting cost."""
    places: Places = getattr(scene.parts, part)
    entries, is_site = list(places.entries), part == "sites"
    name = QLineEdit(str(entries[row].get("label") or ""))
    number = number_box((places.costs if is_site else places.weights)[row])

    def read() -> Scene:
        if is_site:
            cost = decimals.parse_money(number.text(), "the mounting cost")
            given = {"label": name.text().strip(), MOUNTING_COST: cost}
            kept = {key: x for key, x in entries[row].items() if key not in given}
            entries[row] = kept | {key: x for key, x in given.items() if x}
        else:
            entries[row] = {**entries[row], "weight": read_number(number, "the weight")}
        return scene.with_parts(**{part: Places(entries)})

    if is_site:
        question = "A sensor at this site takes its name, and costs this much more."
        return ask_form(parent, "Site", question, {"Name": name, "Mounting cost": number}, read)
    question = f"How much does demand point {places.name(row)} matter?"
    return ask_form(parent, "Demand", question, {"Weight": number}, read)
