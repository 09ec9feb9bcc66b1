"""Analyse a scene for a picture of it, with no window."""

from gencech import _analysis
from gencech._base import SCALE, Progress, SceneError, no_progress
from gencech._render import (
    COMPLEX,
    FILL,
    LIGHT,
    OVERLAY,
    SIDE_BY_SIDE,
    BarcodeChart,
    Display,
    Figure,
    View,
    extent_of,
    needed_parts,
    panes_of,
    plane_figure,
    usual_camera,
    usual_layers,
    usual_preset,
)
from gencech._scene import Scene
from gencech._snapshot import Barcode, Snapshot

# The names that `--view` and `Scene.save` take for a picture of the scene, and what each compares.
VIEWS = {"scene": "", "overlay": OVERLAY, "side-by-side": SIDE_BY_SIDE}
BARCODE_SIZE = 900, 300
Size = tuple[int, int]
_SIZES = {1: (1000, 750), 3: (1350, 500)}


def analyzed(view: View, progress: Progress = no_progress) -> View:
    """Return the view with a snapshot of all that it shows."""
    snapshot = _analysis.Session(view.scene).find(needed_parts(view.display), progress)
    return view._replace(snapshot=snapshot)


def usual_view(
    scene: Scene, name: str = "scene", size: Size | None = None, preset: str = ""
) -> View:
    """Return the whole scene as the window first shows it, with its labels. It is not analysed."""
    scene = scene.bare() if VIEWS[name] else scene
    preset = preset or (COMPLEX if VIEWS[name] else usual_preset(scene))
    layers = usual_layers(preset) | ({"labels"} if any(scene.labels) else set())
    display = Display(layers=layers, preset=preset, comparing=VIEWS[name]).suited_to(scene)
    width, height = _SIZES[panes := len(panes_of(display))]
    if size:
        # A large picture has the same marks as the usual one, only finer.
        finer = max(min(size[0] / width, size[1] / height), 1)
        width, height = round(size[0] / finer), round(size[1] / finer)
    camera = usual_camera(scene.dimension, max(width // panes, 1), height)
    return View(scene, Snapshot(), camera.fitted(*extent_of(scene), FILL), display)


def checked_barcode(scene: Scene, progress: Progress = no_progress, growth: str = SCALE) -> Barcode:
    if (barcode := _analysis.barcode_of(scene, growth, progress)) is None:
        raise SceneError("there is no barcode, because the scene is empty")
    return barcode


def scene_figure(scene: Scene, name: str, progress: Progress) -> Figure:
    """Return one of `VIEWS`, or the barcode, as a vector figure."""
    if name == "barcode":
        return BarcodeChart(checked_barcode(scene, progress), *BARCODE_SIZE, LIGHT).figure()
    if name not in VIEWS:
        raise SceneError(f"the view must be one of {', '.join(VIEWS)}, barcode; not {name!r:.40}")
    if scene.dimension == 3:
        raise SceneError("a vector picture needs a 2D scene; gencech-gui --export draws 3D as .png")
    return plane_figure(analyzed(usual_view(scene, name), progress))
