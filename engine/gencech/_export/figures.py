"""Analyse a scene for a picture of it, with no window."""

from gencech import _analysis
from gencech._base import SCALE, Progress, SceneError, no_progress
from gencech._render import (
    COMPLEX,
    FILL,
    LIGHT,
    OVERLAY,
    SIDE_BY_SIDE,
    Display,
    Figure,
    FigureOptions,
    View,
    asked_layers,
    crowding_layers,
    extent_of,
    needed_parts,
    panes_of,
    usual_camera,
    usual_layers,
    usual_preset,
    view_figure,
)
from gencech._scene import Scene
from gencech._snapshot import Barcode, Pursued, Snapshot

# The names that `--view` and `Scene.save` take for a picture of the scene, and what each compares.
VIEWS = {"scene": "", "overlay": OVERLAY, "side-by-side": SIDE_BY_SIDE}
BARCODE_SIZE = 900, 300
Size = tuple[int, int]
_SIZES = {1: (1000, 750), 2: (1100, 550), 3: (1350, 500)}
_TITLES = 60  # The pixels that a title takes, and as many below the scene.
AS_USUAL = FigureOptions()


def analyzed(view: View, progress: Progress = no_progress, pursued: Pursued | None = None) -> View:
    """Return the view with a snapshot of all that it shows."""
    session, parts = _analysis.Session(view.scene), needed_parts(view.display)
    if "hiding" in parts:
        session.show_intrusion(pursued or Pursued(_analysis.intrusion_of(view.scene, progress)))
    return view._replace(snapshot=session.find(parts, progress))


def usual_view(
    scene: Scene,
    name: str = "scene",
    size: Size | None = None,
    preset: str = "",
    options: FigureOptions = AS_USUAL,
    *,
    is_vector: bool = False,
) -> View:
    """Return the whole scene as the window first shows it, with its labels. It is not analysed."""
    if name not in VIEWS:
        raise SceneError(f"the view must be one of {', '.join(VIEWS)}, barcode; not {name!r:.40}")
    scene, compares = (
        scene.counted().grown(options.time, options.growth),
        VIEWS[name] or options.panes,
    )
    scene = scene.bare() if compares else scene
    preset = preset or (COMPLEX if compares else usual_preset(scene))
    layers = usual_layers(preset) - crowding_layers(scene) | (
        {"labels"} if any(scene.labels) else set()
    )
    layers |= frozenset() if compares else asked_layers(scene)
    display = Display(layers=layers, preset=preset, comparing=VIEWS[name]).suited_to(scene)
    width, height = _SIZES[panes := min(len(options.panes or panes_of(display)), 3)]
    if size:
        # A large picture has the same marks as the usual one, only finer.
        finer = max(min(size[0] / width, size[1] / height), 1)
        width, height = round(size[0] / finer), round(size[1] / finer)
    camera = usual_camera(scene.dimension, max(width // panes, 1), height)
    fill = min(FILL, max(1 - _TITLES / height, 0.5)) if panes > 1 else FILL
    view = View(scene, Snapshot(), camera.fitted(*extent_of(scene), fill), display)
    return options.applied_to(view, is_vector=is_vector)


def checked_barcode(scene: Scene, progress: Progress = no_progress, growth: str = SCALE) -> Barcode:
    if (barcode := _analysis.barcode_of(scene, growth, progress)) is None:
        raise SceneError("there is no barcode, because the scene is empty")
    return barcode


def scene_figure(scene: Scene, name: str, options: FigureOptions, progress: Progress) -> Figure:
    """Return one of `VIEWS`, or the barcode, as a vector figure."""
    if name == "barcode":
        return options.chart(checked_barcode(scene, progress, options.growth), *BARCODE_SIZE, LIGHT)
    return view_figure(analyzed(usual_view(scene, name, options=options, is_vector=True), progress))
