"""The edits that menus, keys, the table and both views share."""

import numpy as np
from numpy.typing import ArrayLike

from gencech._base import plural
from gencech._formats import write_scene
from gencech._scene import Scene, merged
from gencech_gui.model.document import Document


def describe(document: Document, verb: str, count: int | None = None) -> str:
    return (
        f"{verb} {plural(len(document.selection) if count is None else count, document.scene.noun)}"
    )


def add(document: Document, balls: Scene, verb: str = "add") -> None:
    scene = merged(document.scene, balls)
    new_ids = scene.ids[len(document.scene) :].tolist()
    document.edit(describe(document, verb, len(balls)), scene, new_ids)


def delete(document: Document) -> None:
    document.edit(describe(document, "delete"), document.scene.without(document.selected_rows), ())


def duplicate(document: Document, step: float) -> None:
    add(document, _shifted(document.scene.taking(document.selected_rows), step), "duplicate")


def copied_text(document: Document) -> str:
    chosen = document.scene.taking(document.selected_rows)
    return "".join(write_scene(Scene.empty(chosen.dimension).adding(chosen)))


def paste(document: Document, balls: Scene, step: float) -> None:
    """The balls are shifted for as long as they would hide behind others."""
    taken = {tuple(center) for center in document.scene.centers.tolist()}
    for _ in range(100):
        if (
            not len(balls)
            or balls.parts.projection
            or tuple(balls.centers[0].tolist()) not in taken
        ):
            break
        balls = _shifted(balls, step)
    add(document, balls, "paste")


def switch(document: Document) -> None:
    """Switch the selection off, or on if it is all off."""
    rows = document.selected_rows
    on = not document.scene.enabled[rows].any()
    verb = "switch on" if on else "switch off"
    document.edit(describe(document, verb), document.scene.setting("enabled", rows, on))


def set_radius(document: Document, radius: float) -> None:
    scene = document.scene.setting("radii", document.selected_rows, radius)
    document.edit(describe(document, "resize"), scene)


def nudge(document: Document, offset: ArrayLike) -> None:
    scene = document.scene.moving(document.selected_rows, offset)
    document.edit(describe(document, "nudge"), scene, gesture=("nudge", document.selection))


def lift(document: Document) -> None:
    document.edit("lift into 3D", document.scene.lifted())


def _shifted(balls: Scene, step: float) -> Scene:
    return balls.moving(np.arange(len(balls)), [step, -step, 0][: balls.dimension])
