"""The line above the canvas: what to try, or what is under the pointer."""

from gencech._base import Floats, listing, simplex_name
from gencech._render import Part, SimplexHit, as_plain_text
from gencech._scene import Scene, geography, in_words, spell
from gencech_gui.model import Document, ViewState


def resting_hint(scene: Scene, *, deselects: bool = False) -> str:
    if isinstance(description := scene.parts.stored.get("description"), str):
        return description
    if lesson := scene.parts.lesson:
        return as_plain_text(lesson.task)
    if deselects:
        return "Drag the selection to move it. Click empty space to deselect."
    if scene.dimension == 3:
        return "Click to place a ball, drag a ball to move it, drag empty space to orbit."
    if not len(scene):
        return "Click anywhere to place a disk."
    return "Drag a disk to move it, drag its rim to resize it, click empty space to add one."


def hint(document: Document, state: ViewState) -> str:
    scene, pointing = document.shown, state.pointing
    if state.tool is not None:
        return state.tool.hint
    if pointing.axis is not None:
        return f"Drag to move along {'xyz'[pointing.axis]} only."
    if pointing.simplex is not None:
        return explain(scene, pointing.simplex)
    if pointing.ghost is not None and geography.is_mapped(scene):
        return f"{_on_the_map(scene, pointing.ghost)} {resting_hint(scene)}"
    if pointing.ball is None:
        return resting_hint(scene, deselects=bool(document.selection) and not state.adding)
    row, part = pointing.ball
    if part in (Part.AIM, Part.SPREAD):
        return f"Drag to {'aim' if part is Part.AIM else 'widen or narrow'} the view cone."
    action = "Drag to resize it." if part is Part.RIM else "Drag to move it."
    if part is Part.BODY:
        where = "here" if scene.dimension == 2 else "against it"
        where = "on the grid" if state.display.snap else where
        action = f"Drag to move it; double-click to add one {where}."
    action = "Installed, so locked." if scene.installed[row] else action
    off = "" if scene.enabled[row] else ", switched off"
    name = f"{scene.noun.capitalize()} {scene.name(row)}"
    if kind := scene.type_at(row):
        name += f" ({kind.name})"
    for describe in state.hooks.ball_hints:
        action = describe(row) or action
    if geography.is_mapped(scene):
        action = f"{_on_the_map(scene, scene.centers[row])} {action}"
    digits = 4 if kind and kind.sheet else 7
    radius = spell(float(f"{scene.radii[row]:.{digits}g}"))
    return f"{name}, radius {radius}{off}. {action}"


def _on_the_map(scene: Scene, point: Floats) -> str:
    return f"At {in_words(geography.degrees_of(scene, point[None])[0])}."


def explain(scene: Scene, simplex: SimplexHit) -> str:
    size, noun = len(simplex.ids), scene.noun
    name = f"{simplex_name(size)} of {noun}s {listing(simplex.ids, 12)}"
    if simplex.hollow:
        parts = "in pairs" if size == 3 else "three at a time"
        return f"{name}: in Rips only. They meet {parts}, but share no point."
    if simplex.witness is None:
        return f"{name}: all {size} share a point."
    makers = listing(simplex.makers)
    face = [i for i in simplex.ids if i not in simplex.makers]
    source = f"the centre of {noun}" if len(face) == 1 else "the witness of"
    crossing = f"where {'circles' if scene.dimension == 2 else 'spheres'} {makers} cross"
    if len(simplex.makers) < scene.dimension:
        crossing = f"the centre of the crease of balls {makers}"
    origin = (
        f"the centre of {noun} {makers}, which lies inside the rest",
        f"inherited: {source} {listing(face)} lies in {noun} {makers} too",
        crossing,
        "solved exactly, because they barely touch",
        "a point that all of them cover, in spite of walls and cones",
    )[simplex.kind]
    return f"{name}. Its witness is {origin}."
