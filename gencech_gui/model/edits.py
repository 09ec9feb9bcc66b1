"""The edits that menus, keys, the table and both views share."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from gencech._base import plural
from gencech._formats import write_scene
from gencech._scene import Scene, with_site_names
from gencech_gui.model.document import Document


def describe(document: Document, verb: str, count: int | None = None) -> str:
    return (
        f"{verb} {plural(len(document.selection) if count is None else count, document.scene.noun)}"
    )


def add(document: Document, balls: Scene, verb: str = "add", *, selects: bool = True) -> None:
    """Add balls that are in the scene's own coordinates."""
    scene = document.scene.adding(balls)
    scene = with_site_names(scene, np.arange(len(document.scene), len(scene)))
    new_ids = scene.ids[len(document.scene) :].tolist() if selects else []
    document.edit(describe(document, verb, len(balls)), scene, new_ids)


def bring_in(document: Document, scene: Scene, verb: str) -> None:
    """Take a scene that is the present one with more balls or a field, from another source."""
    new_ids = scene.ids[len(document.scene) :].tolist()
    step = describe(document, verb, len(new_ids)) if new_ids else f"{verb} a field"
    document.edit(step, scene, new_ids)


def delete(document: Document) -> None:
    document.check_unlocked(document.selected_rows)
    document.edit(describe(document, "delete"), document.scene.without(document.selected_rows), ())


def duplicate(document: Document, step: float) -> None:
    add(document, _shifted(document.scene.taking(document.selected_rows), step), "duplicate")


def copied_text(document: Document) -> str:
    """The text says the balls' units, map and types, so that another scene can take them."""
    chosen = document.scene.taking(document.selected_rows)
    copy = replace(Scene.empty(chosen.dimension).adding(chosen), units=chosen.units)
    kinds = {kind.name: kind for kind in chosen.types() if kind}
    target_height = chosen.parts.target_height or None
    copy = copy.with_parts(
        projection=chosen.parts.projection, types=kinds, target_height=target_height
    )
    return "".join(write_scene(copy))


def paste(document: Document, scene: Scene, step: float) -> None:
    """As `bring_in`. Copies are shifted for as long as they would hide behind other balls."""
    taken = {tuple(center) for center in document.scene.centers.tolist()}
    rows = np.arange(len(document.scene), len(scene))
    for _ in range(100):
        if not len(rows) or tuple(scene.centers[rows[0]].tolist()) not in taken:
            break
        scene = scene.moving(rows, [step, -step, 0][: scene.dimension])
    bring_in(document, scene, "paste")


def switch(document: Document) -> None:
    """Switch the selection off, or on if it is all off."""
    rows = document.selected_rows
    on = not document.scene.enabled[rows].any()
    verb = "switch on" if on else "switch off"
    document.edit(describe(document, verb), document.scene.setting("enabled", rows, on))


def set_radius(document: Document, radius: float) -> None:
    document.check_unlocked(document.selected_rows)
    scene = document.scene.setting("radii", document.selected_rows, radius)
    document.edit(describe(document, "resize"), scene)


def nudge(document: Document, offset: ArrayLike) -> None:
    document.check_unlocked(document.selected_rows)
    scene = document.scene.moving(document.selected_rows, offset)
    document.edit(describe(document, "nudge"), scene, gesture=("nudge", document.selection))


def lift(document: Document) -> None:
    document.edit("lift into 3D", document.scene.lifted())


def _shifted(balls: Scene, step: float) -> Scene:
    return balls.moving(np.arange(len(balls)), [step, -step, 0][: balls.dimension])
