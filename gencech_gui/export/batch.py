"""`gencech-gui --export` and `--report`: draw a scene and write it, with no window."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from pathlib import Path

import numpy as np
from PyQt6.QtGui import QGuiApplication

from gencech._base import SceneError, box_corners, no_progress
from gencech._export import AS_USUAL, Size, analyzed, checked_barcode, usual_view
from gencech._render import COMPLEX, LIGHT, FigureOptions, asked_layers
from gencech._scene import Scene, Timeline
from gencech_gui.export.animation import growth_frames, playback_frames, write_gif
from gencech_gui.export.figure_files import VECTOR, write_barcode, write_view
from gencech_gui.export.mesh import write_mesh
from gencech_gui.export.picture import Renderer, check_suffix, draw_panes, draw_plane, fitting
from gencech_gui.export.report import write_report
from gencech_gui.views import missing_offscreen_opengl, view3d

_MESHES = (".vtu", ".vtp")


def export_picture(
    scene: Scene,
    path: Path,
    name: str = "scene",
    options: FigureOptions = AS_USUAL,
    size: Size | None = None,
) -> None:
    """Write the view that `name` stands for in `--view`."""
    _start_qt()
    suffix = path.suffix.lower()
    if name == "barcode":
        check_suffix(path, ".png", *VECTOR)
        write_barcode(checked_barcode(scene, growth=options.growth), options, LIGHT, path, size)
        return
    check_suffix(path, ".png", ".gif", *VECTOR, *(_MESHES if scene.dimension == 3 else ()))
    if name == "playback":
        check_suffix(path, ".gif")
        frames = playback_frames(timeline := Timeline(scene))
        view = usual_view(scene, size=size, options=options)
        if len(scene):
            boxes = [timeline.box(), *([field.box] if (field := scene.parts.field) else [])]
            view = view._replace(
                camera=view.camera.fitted(np.vstack(list(map(box_corners, boxes))), 0, 0.9)
            )
    elif suffix == ".gif":
        span = checked_barcode(scene, growth=options.growth).span
        frames = growth_frames(scene, span, options.growth)
        view = usual_view(scene, name, size, COMPLEX, options._replace(scale=span))
    else:
        frames, view = (
            [],
            analyzed(usual_view(scene, name, size, "", options, is_vector=suffix in VECTOR)),
        )
    if suffix in _MESHES:
        write_mesh(view.snapshot, path)
        return
    size = fitting(size, view) if options.crop else size
    with nullcontext(draw_plane) if suffix in VECTOR else _renderer(scene) as renderer:
        if frames:
            write_gif(view, frames, path, renderer, size, no_progress)
        else:
            write_view(view, path, renderer, size)


def export_report(scene: Scene, name: str, path: Path) -> None:
    _start_qt()
    check_suffix(path, ".pdf")
    picture = None
    if scene.dimension == 3 and scene.parts.field and not missing_offscreen_opengl():
        with _renderer(scene) as renderer:
            picture = draw_panes(analyzed(usual_view(scene)), renderer)
    write_report(scene, name, path, picture, guarded=scene if asked_layers(scene) else None)


@cache
def _start_qt() -> object:
    """Text needs an application, but no display. The cache keeps it alive."""
    platform = ["-platform", "offscreen"] if sys.platform == "linux" else []
    return QGuiApplication.instance() or QGuiApplication(["gencech-gui", *platform])


@contextmanager
def _renderer(scene: Scene) -> Iterator[Renderer]:
    if scene.dimension == 2:
        yield draw_plane
    elif advice := missing_offscreen_opengl():
        raise SceneError(advice)
    else:
        with view3d.space_renderer(scene) as renderer:
            yield renderer
