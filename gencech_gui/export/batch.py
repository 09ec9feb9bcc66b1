"""`gencech-gui --export` and `--report`: draw a scene and write it, with no window."""

from dataclasses import replace
from pathlib import Path

from PyQt6.QtGui import QImage

from gencech._analysis.snapshot import Snapshot
from gencech._errors import SceneError
from gencech._scene.scene import Scene
from gencech._types import no_progress
from gencech_gui.export.picture import check_suffix, draw_plane, write_png
from gencech_gui.export.report import write_report
from gencech_gui.interaction.state import ViewState
from gencech_gui.view3d.opengl import missing_offscreen_opengl

_SIZE = 1000, 750


def export(scene: Scene, path: Path) -> None:
    check_suffix(path, ".png", *((".vtu", ".vtp") if scene.dimension == 3 else ()))
    if path.suffix.lower() == ".png":
        write_png(_draw(scene), path)
    else:
        from gencech_gui.export.mesh import write_mesh

        write_mesh(_analysed(scene, planning=False), path)


def report(scene: Scene, name: str, path: Path) -> None:
    check_suffix(path, ".pdf")
    drawable = scene.dimension == 3 and scene.site.field and not missing_offscreen_opengl()
    write_report(scene, name, path, _draw(scene) if drawable else None)


def _analysed(scene: Scene, *, planning: bool) -> Snapshot:
    from gencech._analysis.warmup import warm_up

    warm_up(scene.dimension)
    from gencech._analysis.tracker import Tracker

    tracker = Tracker()
    snapshot = Snapshot(tracker.simplices(scene, no_progress), tracker.holes(no_progress))
    if not planning:
        return snapshot
    survey = tracker.survey(no_progress)
    return replace(snapshot, survey=survey, weakness=tracker.weakness(no_progress))


def _draw(scene: Scene) -> QImage:
    state = ViewState()
    state.resize(*_SIZE)
    state.start_on(scene)
    snapshot = _analysed(scene, planning=state.look.planning)
    if scene.dimension == 2:
        return draw_plane(scene, snapshot, state.lens, state.look)
    if advice := missing_offscreen_opengl():
        raise SceneError(advice)
    from gencech_gui.view3d.offscreen import draw_space

    return draw_space(scene, snapshot, state.lens, state.look)
