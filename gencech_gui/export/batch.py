"""`gencech-gui --export` and `--report`: draw a scene and write it, with no window."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from gencech._errors import SceneError
from gencech._scene.scene import Scene, box_corners
from gencech._scene.timeline import Timeline
from gencech._types import no_progress
from gencech_gui.export import figure_files as files
from gencech_gui.export.picture import Camera, check_suffix, draw_panes, draw_plane
from gencech_gui.export.report import write_report
from gencech_gui.interaction.panes import Shot, panes_of
from gencech_gui.interaction.state import OVERLAY, SIDE_BY_SIDE, ViewState
from gencech_gui.theme import LIGHT
from gencech_gui.view3d.opengl import missing_offscreen_opengl

_MESHES = (".vtu", ".vtp")
_SIZES = {1: (1000, 750), 3: (1350, 500)}


def export(
    scene: Scene,
    path: Path,
    view: str = "scene",
    scale: float = 1.0,
    size: files.Size | None = None,
) -> None:
    suffix = path.suffix.lower()
    if view == "barcode":
        check_suffix(path, ".png", *files.VECTOR)
        files.write_barcode(files.checked_barcode(scene, no_progress), scale, LIGHT, path, size)
        return
    check_suffix(path, ".png", ".gif", *(files.VECTOR if scene.dimension == 2 else _MESHES))
    frames, framed = [], scene.grown(scale)
    if view == "playback":
        check_suffix(path, ".gif")
        frames = files.playback_frames(timeline := Timeline(scene))
    elif suffix == ".gif":
        span = files.checked_barcode(scene, no_progress).span
        frames, framed = files.growth_frames(scene, span), scene.grown(span)
    shot = _shot(framed, view, size, growing=suffix == ".gif" and view != "playback")
    if view == "playback" and len(scene):
        shot = shot._replace(lens=shot.lens.fitted(box_corners(timeline.box()), 0, 0.95))
    if suffix in _MESHES:
        from gencech_gui.export.mesh import write_mesh

        write_mesh(shot.snapshot, path)
        return
    with _camera(scene) as camera:
        if frames:
            files.write_gif(shot, frames, path, camera, size, no_progress)
        else:
            files.write_view(shot, path, camera, size)


def report(scene: Scene, name: str, path: Path) -> None:
    check_suffix(path, ".pdf")
    picture = None
    if scene.dimension == 3 and scene.site.field and not missing_offscreen_opengl():
        with _camera(scene) as camera:
            picture = draw_panes(_shot(scene, "scene", None), camera)
    write_report(scene, name, path, picture)


def _shot(scene: Scene, view: str, size: files.Size | None, *, growing: bool = False) -> Shot:
    state, comparing = ViewState(), {"overlay": OVERLAY, "side-by-side": SIDE_BY_SIDE}.get(view, "")
    panes = len(panes_of(replace(state.look, comparing=comparing)))
    width, height = _SIZES[panes]
    if size:
        # A large picture has the same marks as the usual one, only finer.
        finer = max(min(size[0] / width, size[1] / height), 1)
        width, height = round(size[0] / finer), round(size[1] / finer)
    state.resize(width // panes, height)
    state.start_on(scene)
    state.set_planning(state.look.planning and not comparing and not growing)
    labels = {"labels"} if any(scene.labels) else set()
    look = replace(state.look, comparing=comparing, layers=state.look.layers | labels)
    return Shot(scene, files.analysed(scene, look, no_progress), state.lens, look)


@contextmanager
def _camera(scene: Scene) -> Iterator[Camera]:
    if scene.dimension == 2:
        yield draw_plane
    elif advice := missing_offscreen_opengl():
        raise SceneError(advice)
    else:
        from gencech_gui.view3d.offscreen import space_camera

        with space_camera(scene) as camera:
            yield camera
