"""All that a picture depends on: a scene, its snapshot, a camera, and the choices of display."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gencech._base import Floats, words
from gencech._render.camera import Camera
from gencech._render.theme import LIGHT, Theme
from gencech._scene import Scene, decimals
from gencech._snapshot import Snapshot

# The presets of layers. Each keeps its own choice of them.
COMPLEX, COVERAGE = "complex", "coverage"
OVERLAY, SIDE_BY_SIDE = "overlay", "side_by_side"
CECH, RIPS, ALPHA = "cech", "rips", "alpha"
FILL = 0.88  # How much of a view the whole scene takes.
PANE_NAMES = {CECH: "Čech", RIPS: "Rips", ALPHA: "Alpha"}


@dataclass(frozen=True)
class Display:
    """What is drawn, and in which colours."""

    theme: Theme = LIGHT
    layers: frozenset[str] = frozenset()
    preset: str = COMPLEX
    comparing: str = ""  # Or OVERLAY, or SIDE_BY_SIDE.
    panes: tuple[str, ...] = (CECH, RIPS, ALPHA)  # Those that stand side by side.
    annotated: bool = True  # Whether a picture has its titles, notes and scale bar.
    writes_names: bool = True  # False where the names of rooms and zones are placed afterwards.
    type_scale: float = 1.0  # It enlarges type, lines and marks.
    least_width: float = 0.0  # Voids and tunnels that are smaller across are hidden.
    hurried: bool = False  # Whether rims may be jagged, which is much quicker.
    grid_step: float = 0.1
    snap: bool = False
    work_height: float = 0.0

    def suited_to(self, scene: Scene) -> "Display":
        """Choose the grid and the work plane for a scene."""
        step, height = decimals.round_step(usual_radius(scene) / 4), 0.0
        if scene.dimension == 3 and len(scene):
            height = float(decimals.snap(scene.centers[:, 2].min(), step))
        return replace(self, grid_step=step, work_height=height)


class View(NamedTuple):
    scene: Scene
    snapshot: Snapshot
    camera: Camera
    display: Display

    def for_pane(self, kind: str) -> "View":
        """Return one pane's view. Rips is drawn as Čech plus its hollow triangles."""
        snapshot, layers, comparison = self.snapshot, self.display.layers, self.snapshot.comparison
        flat = self.scene.dimension == 2
        if self.display.comparing == OVERLAY:
            layers |= {"rips", "rips_fill", "filled"}
        elif self.display.comparing != SIDE_BY_SIDE:
            return self
        elif kind == CECH:
            layers -= {"rips"}
        elif kind == ALPHA:
            layers -= {"rips", "witnesses"}
            snapshot = replace(snapshot, simplices=comparison.alpha if comparison else None)
        else:
            layers = layers - {"witnesses", "tunnels"} | {"rips", "rips_fill", "filled"}
            if flat and "holes" in layers:
                layers = layers - {"holes"} | {"holes_below"}
            if not flat:
                snapshot = replace(snapshot, holes=comparison.unfilled if comparison else None)
        if flat and self.display.comparing == SIDE_BY_SIDE:
            layers -= {"higher"}  # Its shades are those of Čech.
        return self._replace(snapshot=snapshot, display=replace(self.display, layers=layers))


def panes_of(display: Display) -> tuple[str, ...]:
    return display.panes if display.comparing == SIDE_BY_SIDE else (CECH,)


def pane_title(kind: str, snapshot: Snapshot) -> str:
    comparison, name = snapshot.comparison, PANE_NAMES[kind]
    betti = comparison and (comparison.rips_betti if kind == RIPS else comparison.holes.betti)
    if not (comparison and betti):
        return name
    if comparison.scene.parts.cell:
        return f"{name}: {words.betti_in_words(betti)}"
    voids = comparison.rips_voids if kind == RIPS and len(betti) == 2 else 0
    return f"{name}: {words.holes_in(betti)}" + (
        f", {words.plural(voids, 'void')}" if voids else ""
    )


def shown_title(kind: str, view: View) -> str:
    """Return what stands over a pane of a picture."""
    display, hiding = view.display, view.snapshot.hiding
    if not display.annotated:
        return ""
    if display.comparing == SIDE_BY_SIDE:
        return pane_title(kind, view.snapshot)
    found = hiding.intrusion if hiding and "intruder" in display.layers else None
    return found.verdict if found else ""


def teaches_intruders(scene: Scene) -> bool:
    lesson = scene.parts.lesson
    return bool(lesson and any(each.quantity == "intruders" for each in lesson.conditions))


def usual_preset(scene: Scene) -> str:
    parts = scene.parts
    if teaches_intruders(scene):
        return COMPLEX
    return (
        COVERAGE
        if parts.field or parts.floor_plan or (parts.located and not parts.lesson)
        else COMPLEX
    )


def usual_radius(scene: Scene) -> float:
    """Return a round radius that suits new balls in a scene."""
    if (extent := scene.parts.field or scene.parts.walls or scene.parts.demand) and not len(scene):
        return decimals.round_step((np.ptp(extent.box, axis=0).max() or 6) / 6)
    return float(f"{scene.typical_radius:.2g}")


def usual_camera(dimension: int, width: int, height: int) -> Camera:
    if dimension == 2:
        return Camera(width, height)
    return Camera(width, height, azimuth=28.0, elevation=24.0, perspective=True)


def extent_of(scene: Scene, radius: float = 1.0) -> tuple[Floats, Floats]:
    """Return centers and radii that span the balls, the field, the floor plan and all else.

    With none of those, they leave room for a few balls of the given radius.
    """
    field, plan = scene.parts.field, scene.parts.floor_plan
    corners = [part for part in (field and field.corners, plan and plan.box()) if part is not None]
    # An underlay may reach as far as its drawing's frame and title.
    located = {name: x for name, x in scene.parts.located.items() if name != "underlay"}
    located = located or scene.parts.located
    corners += [part.box for part in located.values() if scene.dimension == 2]
    if cell := scene.parts.cell:
        ends = cell.edges.reshape(-1, scene.dimension)
        corners.append(ends + 0.3 * (ends - ends.mean(axis=0)))
    points = np.concatenate([scene.centers, *corners])
    if not len(points):
        return np.zeros((1, scene.dimension)), np.array([5 * radius])
    # Walls cut the disks short, and a building matters more than what spills out of it.
    is_building = field and "walls" in scene.parts.located and not scene.is_bare
    radii = np.zeros(len(scene)) if is_building and scene.dimension == 2 else scene.radii
    return points, np.pad(radii, (0, len(points) - len(scene)))
