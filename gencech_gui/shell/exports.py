"""The File menu's exports of what is shown."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PyQt6.QtCore import QMimeData, QTimer
from PyQt6.QtGui import QImage
from PyQt6.QtWidgets import QApplication, QComboBox, QLineEdit, QSpinBox, QWidget

from gencech._base import Progress, SceneError, no_progress
from gencech._export import WRITERS, Size, Writing, checked_barcode, export_scene, losses_in
from gencech._render import View, panes_of
from gencech._scene import Projection, Scene, Timeline, decimals, geography
from gencech_gui.export import (
    LONGEST_SIDE,
    VECTOR,
    Frame,
    Renderer,
    draw_panes,
    draw_plane,
    growth_frames,
    playback_frames,
    write_barcode,
    write_gif,
    write_mesh,
    write_view,
)
from gencech_gui.model import Document, ViewState
from gencech_gui.shell.command import Command, Entry
from gencech_gui.shell.files import Files
from gencech_gui.views import ViewArea
from gencech_gui.widgets import Cancelled, UiThread, ask_form, run_task

_PNG = "PNG (*.png)"
_FIGURES = ";;".join([_PNG, *(f"{name} (*{suffix})" for suffix, name in VECTOR.items())])
_DATA = ";;".join(sorted(f"{each.name} (*{each.suffixes[0]})" for each in WRITERS if each.write))


class Exports:
    def __init__(
        self, window: QWidget, document: Document, state: ViewState, files: Files, views: ViewArea
    ) -> None:
        self._window, self._document, self._state = window, document, state
        self._files, self._views = files, views
        self._ui_thread = UiThread(window)

    def entries(self) -> list[Entry]:
        export = self._files.export

        def picture() -> None:
            kinds = _FIGURES if self._document.scene.dimension == 2 else _PNG
            export("Export Picture", ".png", kinds, self.write_view)

        barcode = partial(export, "Export Barcode", ".png", _FIGURES, self.write_barcode)
        growth = partial(export, "Export Growth", ".gif", "GIF (*.gif)", self.write_growth)
        mesh = partial(export, "Export Mesh", ".vtu", "ParaView (*.vtu *.vtp)", self.write_mesh)
        data = partial(export, "Export Data", ".csv", _DATA, self.write_data)
        return [
            Command("data", "Export &Data…",
                    "Write the balls as CSV or GeoJSON, or the analysis as JSON", data),
            Command("picture", "Export &Picture…", "Write the view as PNG, SVG, PDF or TikZ",
                    picture, "Ctrl+Shift+E"),
            Command("sized", "Export PNG at Any Si&ze…",
                    "Write the view or the barcode at a chosen size", self._export_sized),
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

    def write_view(self, path: Path, size: Size | None = None) -> None:
        view = self._view()
        self._write(path, lambda p: write_view(view, path, self._renderer(p), size))

    def write_barcode(self, path: Path, size: Size | None = None) -> None:
        scene, scale, theme = self._document.moment, self._document.scale, self._state.display.theme
        self._write(
            path,
            lambda p: write_barcode(checked_barcode(scene, p), scale, theme, path, size),
        )

    def write_growth(self, path: Path) -> None:
        scene = self._document.moment
        self._animate(path, lambda p: growth_frames(scene, checked_barcode(scene, p).span))

    def write_playback(self, path: Path) -> None:
        scene = self._document.scene
        self._animate(path, lambda _: playback_frames(Timeline(scene)))

    def _animate(self, path: Path, frames: Callable[[Progress], list[Frame]]) -> None:
        self._document.set_playing(False)
        view, renderer = self._state.view_of(self._document), self._renderer(no_progress)
        self._write(path, lambda p: write_gif(view, frames(p), path, renderer, None, p))

    def write_mesh(self, path: Path) -> None:
        snapshot = self._view().snapshot
        self._write(path, lambda _: write_mesh(snapshot, path))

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

    def _export_sized(self) -> None:
        subject, width, height, camera = QComboBox(), QSpinBox(), QSpinBox(), self._state.camera
        subject.addItems(["The view", "The barcode"])
        panes = len(panes_of(self._state.display))
        for box, pixels in ((width, 3 * camera.width * panes), (height, 3 * camera.height)):
            box.setRange(16, LONGEST_SIDE[self._document.scene.dimension])
            box.setValue(pixels)
        rows: dict[str, QWidget] = {"Picture of": subject, "Width": width, "Height": height}

        def read() -> Callable[[Path], None]:
            write = self.write_barcode if subject.currentIndex() else self.write_view
            return partial(write, size=(width.value(), height.value()))

        if write := ask_form(self._window, "Export PNG", "The size, in pixels.", rows, read):
            self._files.export("Export PNG", ".png", _PNG, write)

    def _write(self, path: Path, work: Callable[[Progress], None]) -> None:
        run_task(self._window, f"Writing {path.name}", work)

    def _view(self) -> View:
        self._document.set_playing(False)
        if not self._document.is_drawable:
            raise SceneError("The analysis has not finished. Export again when it has.")
        return self._state.view_of(self._document)

    def _renderer(self, progress: Progress) -> Renderer:
        if self._document.scene.dimension == 2:
            return partial(draw_plane, progress=progress)
        if (space := self._views.space) is None:
            raise SceneError("A picture of a 3D scene needs OpenGL.")
        return lambda view, ratio: self._ui_thread.call(partial(space.picture, view, ratio))
