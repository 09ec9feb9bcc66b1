"""The dialog that gives a scene a periodic cell, or takes it away."""

from PyQt6.QtWidgets import QLineEdit, QWidget

from gencech._base import SceneError
from gencech._scene import Scene, decimals, parse_cell
from gencech_gui.widgets import ask_form

_QUESTION = (
    "Space repeats along these vectors. One number is a length along that vector's own axis.\n"
    "Leave them all empty for open space."
)


def ask_cell(parent: QWidget, scene: Scene) -> Scene | None:
    dimension, cell = scene.dimension, scene.parts.cell
    rows = cell.vectors.tolist() if cell else [[]] * dimension
    boxes = {
        f"Vector {name}": QLineEdit(", ".join(map(decimals.spell, row)))
        for name, row in zip("abc", rows, strict=False)
    }

    def read() -> Scene:
        vectors = []
        for axis, (name, box) in enumerate(boxes.items()):
            numbers = [decimals.parse(word, name) for word in box.text().replace(", ", " ").split()]
            if len(numbers) == 1:
                numbers = [numbers[0] * (each == axis) for each in range(dimension)]
            vectors.append(numbers)
        if any(vectors) and any(len(vector) != dimension for vector in vectors):
            raise SceneError(
                f"each vector needs one length, or {dimension} numbers apart by spaces"
            )
        return scene.with_parts(cell=parse_cell(vectors, dimension) if any(vectors) else None)

    return ask_form(parent, "Periodic Cell", _QUESTION, dict(boxes), read)
