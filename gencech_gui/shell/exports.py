"""The File menu's exports of what is shown."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PyQt6.QtCore import QMimeData, QTimer
from PyQt6.QtGui import QImage
from PyQt6.QtWidgets import QApplication, QLineEdit, QWidget

from gencech._base import Progress, SceneError, no_progress
from gencech._export import (
    AS_USUAL,
    WRITERS,
    Size,
    Writing,
    analyzed,
    checked_barcode,
    export_scene,
    lessons_in,
    losses_in,
    write_page,
)
from gencech._render import FigureOptions, View
from gencech._scene import Projection, Scene, Timeline, decimals, geography
from gencech_gui.export import (
    VECTOR,
    Frame,
    Renderer,
    draw_panes,
    draw_plane,
    fitting,
    growth_frames,
    playback_frames,
    write_barcode,
    write_gif,
    write_mesh,
    write_view,
)
from gencech_gui.model import Document, ViewState
from gencech_gui.shell.command import Command, Entry
from gencech_gui.shell.figure_dialog import ask_figure
from gencech_gui.shell.files import Files
from gencech_gui.views import ViewArea
from gencech_gui.widgets import Cancelled, UiThread, ask_form, dialogs, run_task

_FIGURES = ";;".join(["PNG (*.png)", *(f"{name} (*{suffix})" for suffix, name in VECTOR.items())])
_DATA = ";;".join(
    sorted(
        f"{each.name} (*{each.suffixes[0]})"
        for each in WRITERS
        if each.write and ".html" not in each.suffixes
    )
)


class Exports:
    def __init__(
        self, window: QWidget, document: Document, state: ViewState, files: Files, views: ViewArea
    ) -> None:
        self._window, self._document, self._state = window, document, state
        self._files, self._views = files, views
        self._ui_thread = UiThread(window)

    def entries(self) -> list[Entry]:
        export = self._files.export

        picture = partial(export, "Export Picture", ".png", _FIGURES, self.write_view)
        barcode = partial(export, "Export Barcode", ".png", _FIGURES, self.write_barcode)
        growth = partial(export, "Export Growth", ".gif", "GIF (*.gif)", self.write_growth)
        mesh = partial(export, "Export Mesh", ".vtu", "ParaView (*.vtu *.vtp)", self.write_mesh)
        data = partial(export, "Export Data", ".csv", _DATA, self.write_data)
        return [
            Command("data", "Export &Data…",
                    "Write the balls as CSV or GeoJSON, or the analysis as JSON", data),
            Command("picture", "Export &Picture…", "Write the view as PNG, SVG, PDF or TikZ",
                    picture, "Ctrl+Shift+E"),
            Command("sized", "Export &Figure…",
                    "Choose the layers, panes, crop and size of a picture", self._export_figure),
            Command("page", "Export a &Web Page…", "Write the scene as HTML",
                    self._export_page),
            Command("barcode", "Export &Barcode…", "Write the barcode and the persistence diagram",
                    barcode),
            Command("growth", "Export &Growth as a GIF…",
                    "Write an animation of the radii growing", growth),
            Command("mesh", "Export &Mesh…", "Write the complex and the voids for ParaView",
                    mesh, needs="3d"),
            Command("copy_picture", "&Copy Picture", "Put a picture of the view on the clipboard",
                    self.copy_picture, "Ctrl+Shift+C"),
        ]  # fmt: skip

    def write_data(self, path: Path) -> None:
        """JSON gets the simplices that are drawn."""
        is_json = path.suffix.lower() == ".json"
        writing = Writing(True, self._document.scene.dimension) if is_json else Writing()
        writing.check(path)
        if path.suffix.lower() == ".geojson" and self._document.scene.parts.projection is None:
            self._put_on_the_map()
        self._write(path, partial(export_scene, self._document.scene, path, writing))
        if lost := losses_in(self._document.scene, path):
            QTimer.singleShot(0, partial(self._state.said.emit, f"Exported. {lost}"))

    def _put_on_the_map(self) -> None:
        boxes = {"Longitude": QLineEdit(), "Latitude": QLineEdit()}

        def read() -> Scene:
            lon, lat = (decimals.parse(box.text(), name) for name, box in boxes.items())
            geography.checked_degrees(np.array([lon, lat]))
            return self._document.scene.with_parts(projection=Projection(lon, lat))

        question = (
            "GeoJSON is in degrees. Where is the scene's point (0, 0)? Its y axis points north."
        )
        if (
            scene := ask_form(self._window, "Put It on the Map", question, dict(boxes), read)
        ) is None:
            raise Cancelled
        self._document.edit("put the scene on the map", scene)

    def write_view(
        self, path: Path, size: Size | None = None, options: FigureOptions = AS_USUAL
    ) -> None:
        shown = self._view()
        view = options.applied_to(shown, is_vector=path.suffix.lower() in VECTOR)
        size = fitting(size, view) if options.crop or options.panes else size

        def write(progress: Progress) -> None:
            ready = view
            if options.panes and not shown.display.comparing:
                display = replace(view.display, layers=view.display.layers - {"intruder"})
                ready = analyzed(view._replace(scene=view.scene.bare(), display=display), progress)
            write_view(ready, path, self._renderer(progress), size)

        self._write(path, write)

    def write_barcode(
        self, path: Path, size: Size | None = None, options: FigureOptions = AS_USUAL
    ) -> None:
        document, theme = self._document, self._state.display.theme
        scene, options = (
            document.moment,
            options._replace(scale=document.scale, growth=document.growth),
        )
        self._write(
            path,
            lambda p: write_barcode(
                checked_barcode(scene, p, options.growth), options, theme, path, size
            ),
        )

    def write_growth(self, path: Path) -> None:
        scene, law = self._document.moment, self._document.growth
        self._animate(
            path, lambda p: growth_frames(scene, checked_barcode(scene, p, law).span, law)
        )

    def write_playback(self, path: Path) -> None:
        scene = self._document.scene
        self._animate(path, lambda _: playback_frames(Timeline(scene)))

    def _animate(self, path: Path, frames: Callable[[Progress], list[Frame]]) -> None:
        self._document.set_playing(False)
        view, renderer = self._state.view_of(self._document), self._renderer(no_progress)
        self._write(path, lambda p: write_gif(view, frames(p), path, renderer, None, p))

    def write_mesh(self, path: Path) -> None:
        snapshot = self._view().snapshot
        self._write(path, lambda p: write_mesh(snapshot, path, p))

    def picture(self) -> QImage:
        view = self._view()
        return run_task(
            self._window, "Drawing the picture", lambda p: draw_panes(view, self._renderer(p))
        )

    def copy_picture(self) -> None:
        data, clipboard = QMimeData(), QApplication.clipboard()
        assert clipboard is not None
        data.setImageData(self.picture())
        clipboard.setMimeData(data)
        self._state.said.emit("Copied the picture")

    def _export_figure(self) -> None:
        if choice := ask_figure(self._window, self._state.view_of(self._document)):
            write = self.write_barcode if choice.is_barcode else self.write_view
            chosen = partial(write, size=choice.size, options=choice.options)
            self._files.export("Export Figure", ".png", _FIGURES, chosen)

    def _export_page(self) -> None:
        document, folder = self._document, None
        scene, name = document.moment, document.name
        if scene.parts.lesson and document.source:
            question = "The page may hold this lesson, or every scene that is saved in its folder."
            if (
                answer := dialogs.choose(self._window, question, "This Lesson", "The Whole Folder")
            ) is None:
                return
            folder = document.source.parent if answer else None

        def write(path: Path) -> None:
            self._write(
                path, lambda p: write_page(lessons_in(folder) if folder else {name: scene}, path, p)
            )

        self._files.export("Export a Web Page", ".html", "Web page (*.html)", write)

    def _write(self, path: Path, work: Callable[[Progress], None]) -> None:
        run_task(self._window, f"Writing {path.name}", work)

    def _view(self) -> View:
        self._document.set_playing(False)
        hiding, layers = self._document.snapshot.hiding, self._state.display.layers
        is_rough = hiding and not (hiding.is_final or hiding.fault) and self._document.is_as_built
        if not self._document.is_drawable or ("intruder" in layers and is_rough):
            raise SceneError("The analysis has not finished. Export again when it has.")
        return self._state.view_of(self._document)

    def _renderer(self, progress: Progress) -> Renderer:
        if self._document.scene.dimension == 2:
            return partial(draw_plane, progress=progress)
        if (space := self._views.space) is None:
            raise SceneError("A picture of a 3D scene needs OpenGL.")
        return lambda view, ratio: self._ui_thread.call(partial(space.picture, view, ratio))
