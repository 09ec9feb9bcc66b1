"""The dialog for what heads the report: the project, the client, the currency and a logo."""

from collections.abc import Callable
from pathlib import Path

from PyQt6.QtWidgets import QLineEdit, QPushButton, QWidget

from gencech._scene import Scene
from gencech_gui.painting import floor_image
from gencech_gui.widgets import ask_form, run_task


def ask_project(
    parent: QWidget, scene: Scene, choose: Callable[[str, str, Callable[[Path], None]], None]
) -> Scene | None:
    """`choose` asks for a file, and reads it with the function that it is given."""
    parts, logo, button = scene.parts, [scene.parts.logo], QPushButton()
    boxes = {
        name: QLineEdit(getattr(parts, name.lower())) for name in ("Project", "Client", "Currency")
    }
    boxes["Currency"].setPlaceholderText("such as € or USD")

    def set_logo(url: str) -> None:
        logo[0] = url
        button.setText("Remove the Logo" if url else "Choose a Picture…")

    def take(path: Path) -> None:
        set_logo(run_task(parent, f"Reading {path.name}", lambda _: floor_image.read_image(path)))

    def read() -> Scene:
        texts = {name.lower(): box.text().strip() or None for name, box in boxes.items()}
        return scene.with_parts(**texts, logo=logo[0] or None)

    set_logo(parts.logo)
    button.setAutoDefault(False)
    button.clicked.connect(
        lambda: set_logo("") if logo[0] else choose("Logo", floor_image.KINDS, take)
    )
    return ask_form(parent, "Project", "These go into the report.", {**boxes, "Logo": button}, read)
