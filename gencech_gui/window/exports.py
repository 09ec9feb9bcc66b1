"""The File menu's exports of what is shown."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PyQt6.QtCore import QMimeData
from PyQt6.QtGui import QImage
from PyQt6.QtWidgets import QApplication, QComboBox, QLineEdit, QSpinBox, QWidget

from gencech._analysis import exporting
from gencech._errors import SceneError
from gencech._scene import decimals
from gencech._scene.projection import Projection
from gencech._scene.scene import Scene
from gencech._scene.timeline import Timeline
from gencech._types import Progress, no_progress
from gencech_gui.export import figure_files as files
from gencech_gui.export.picture import LONGEST_SIDE, Camera, draw_panes, draw_plane
from gencech_gui.interaction.panes import Shot, panes_of
from gencech_gui.window.command import Command, Entry
from gencech_gui.window.dialogs import ask_form
from gencech_gui.window.tasks import Cancelled, UiThread, run_task

if TYPE_CHECKING:
    from gencech_gui.window.window import Window

_PNG = "PNG (*.png)"
_FIGURES = f"{_PNG};;SVG (*.svg);;PDF (*.pdf);;TikZ (*.tex)"
_DATA = "Balls (*.csv);;Balls, holes and gaps (*.geojson);;Scene with its analysis (*.json)"


class Exports:
    def __init__(self, window: Window) -> None:
        self._window, self._document, self._state = window, window.document, window.state
        self._ui_thread = UiThread(window)

    def entries(self) -> list[Entry]:
        export = self._window.files.export

        def picture() -> None:
            kinds = _FIGURES if self._document.scene.dimension == 2 else _PNG
            export("Export Picture", ".png", kinds, self.write_view)

        barcode = partial(export, "Export Barcode", ".png", _FIGURES, self.write_barcode)
        growth = partial(export, "Export Growth", ".gif", "GIF (*.gif)", self.write_growth)
        mesh = partial(export, "Export Mesh", ".vtu", "ParaView (*.vtu *.vtp)", self.write_mesh)
        data = partial(export, "Export Data", ".csv", _DATA, self.write_data)
        return [
            Command("data", "Export &Data…", data),
            Command("picture", "Export &Picture…", picture, "Ctrl+Shift+E"),
            Command("sized", "Export PNG at Any Si&ze…", self._export_sized),
            Command("barcode", "Export &Barcode…", barcode),
            Command("growth", "Export &Growth as a GIF…", growth),
            Command("mesh", "Export &Mesh…", mesh, needs="3d"),
            Command("copy_picture", "&Copy Picture", self.copy_picture, "Ctrl+Shift+C"),
        ]

    def write_data(self, path: Path) -> None:
        """JSON gets the simplices that are drawn."""
        exporting.check_destination(path)
        if path.suffix.lower() == ".geojson" and self._document.scene.site.projection is None:
            self._put_on_the_map()
        scene = self._document.scene

        def work(progress: Progress) -> None:
            analysed = path.suffix.lower() == ".json"
            full = exporting.with_analysis(scene, scene.dimension, progress) if analysed else scene
            exporting.export_scene(full, path, progress)

        self._write(path, work)

    def _put_on_the_map(self) -> None:
        boxes = {"Longitude": QLineEdit(), "Latitude": QLineEdit()}

        def read() -> Scene:
            lon, lat = (decimals.parse(box.text(), name) for name, box in boxes.items())
            if abs(lon) > 180 or abs(lat) > 90:
                raise SceneError("longitude goes to ±180°, and latitude to ±90°")
            return self._document.scene.with_keys(projection=Projection(lon, lat).as_json())

        question = (
            "GeoJSON is in degrees. Where is the scene's point (0, 0)? Its y axis points north."
        )
        if (
            scene := ask_form(self._window, "Put It on the Map", question, dict(boxes), read)
        ) is None:
            raise Cancelled
        self._document.edit("put the scene on the map", scene)

    def write_view(self, path: Path, size: files.Size | None = None) -> None:
        shot = self._shot()
        self._write(path, lambda p: files.write_view(shot, path, self._camera(p), size))

    def write_barcode(self, path: Path, size: files.Size | None = None) -> None:
        scene, scale, theme = self._document.moment, self._document.scale, self._state.look.theme
        self._write(
            path,
            lambda p: files.write_barcode(
                files.checked_barcode(scene, p), scale, theme, path, size
            ),
        )

    def write_growth(self, path: Path) -> None:
        scene = self._document.moment
        self._animate(
            path, lambda p: files.growth_frames(scene, files.checked_barcode(scene, p).span)
        )

    def write_playback(self, path: Path) -> None:
        scene = self._document.scene
        self._animate(path, lambda _: files.playback_frames(Timeline(scene)))

    def _animate(self, path: Path, frames: Callable[[Progress], list[files.Frame]]) -> None:
        self._window.motion.pause()
        shot, camera = Shot.of(self._document, self._state), self._camera(no_progress)
        self._write(path, lambda p: files.write_gif(shot, frames(p), path, camera, None, p))

    def write_mesh(self, path: Path) -> None:
        from gencech_gui.export.mesh import write_mesh

        snapshot = self._shot().snapshot
        self._write(path, lambda _: write_mesh(snapshot, path))

    def picture(self) -> QImage:
        shot = self._shot()
        return run_task(
            self._window, "Drawing the picture", lambda p: draw_panes(shot, self._camera(p))
        )

    def copy_picture(self) -> None:
        data, clipboard = QMimeData(), QApplication.clipboard()
        assert clipboard is not None
        data.setImageData(self.picture())
        clipboard.setMimeData(data)
        self._state.said.emit("Copied the picture")

    def _export_sized(self) -> None:
        subject, width, height, lens = QComboBox(), QSpinBox(), QSpinBox(), self._state.lens
        subject.addItems(["The view", "The barcode"])
        panes = len(panes_of(self._state.look))
        for box, pixels in ((width, 3 * lens.width * panes), (height, 3 * lens.height)):
            box.setRange(16, LONGEST_SIDE[self._document.scene.dimension])
            box.setValue(pixels)
        rows: dict[str, QWidget] = {"Picture of": subject, "Width": width, "Height": height}

        def read() -> Callable[[Path], None]:
            write = self.write_barcode if subject.currentIndex() else self.write_view
            return partial(write, size=(width.value(), height.value()))

        if write := ask_form(self._window, "Export PNG", "The size, in pixels.", rows, read):
            self._window.files.export("Export PNG", ".png", _PNG, write)

    def _write(self, path: Path, work: Callable[[Progress], None]) -> None:
        run_task(self._window, f"Writing {path.name}", work)

    def _shot(self) -> Shot:
        self._window.motion.pause()
        if not self._document.is_drawable:
            raise SceneError("The analysis has not finished. Export again when it has.")
        return Shot.of(self._document, self._state)

    def _camera(self, progress: Progress) -> Camera:
        if self._document.scene.dimension == 2:
            return partial(draw_plane, progress=progress)
        if (space := self._window.views.space) is None:
            raise SceneError("A picture of a 3D scene needs OpenGL.")
        return lambda shot, ratio: self._ui_thread.call(partial(space.picture, shot, ratio))
