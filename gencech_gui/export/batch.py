"""`gencech-gui --export`: draw a scene and write it, with no window."""

from pathlib import Path

from gencech._analysis.snapshot import Snapshot
from gencech._errors import SceneError
from gencech._scene.scene import Scene
from gencech._types import no_progress
from gencech_gui.export.picture import check_suffix, draw_plane, write_png
from gencech_gui.interaction.state import ViewState
from gencech_gui.view3d.opengl import missing_offscreen_opengl

_SIZE = 1000, 750


def export(scene: Scene, path: Path) -> None:
    check_suffix(path, ".png", *((".vtu", ".vtp") if scene.dimension == 3 else ()))
    from gencech._analysis.warmup import warm_up

    warm_up(scene.dimension)
    from gencech._analysis.tracker import Tracker

    tracker = Tracker()
    snapshot = Snapshot(tracker.simplices(scene, no_progress), tracker.holes(no_progress))
    state = ViewState()
    state.resize(*_SIZE)
    state.start_on(scene)
    if path.suffix.lower() != ".png":
        from gencech_gui.export.mesh import write_mesh

        write_mesh(snapshot, path)
    elif scene.dimension == 2:
        write_png(draw_plane(scene, snapshot, state.lens, state.look), path)
    elif advice := missing_offscreen_opengl():
        raise SceneError(advice)
    else:
        from gencech_gui.view3d.offscreen import draw_space

        write_png(draw_space(scene, snapshot, state.lens, state.look), path)
