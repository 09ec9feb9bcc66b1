"""Redraw the manual's pictures and the gallery's thumbnails, with the app itself.

Run `python -m docs.make_pictures` from the top of the checkout.
"""

import contextlib
import doctest
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

import gencech
from gencech._formats.files import load_scene
from gencech._render import FigureOptions
from gencech._scene import motion_edits
from gencech_gui import resources
from gencech_gui.export.batch import export_picture
from gencech_gui.features.teaching.gallery import THUMBNAIL
from tests.display import application
from tests.gui.driver import Driver, as_array
from tests.gui.walkthroughs import WALKS
from tests.page.student import LESSONS
from tests.periodic.test_files import MOLECULES

PICTURES = Path(__file__).parent / "pictures"


def grabbed(app: Driver) -> Image.Image:
    app.settle()
    return Image.fromarray(as_array(app.window.grab().toImage()).astype(np.uint8))


def drag_a_disk(app: Driver) -> None:
    app.open(resources.examples()["sensor-field"])
    centers = app.scene.centers
    start = app.at(*centers[np.linalg.norm(centers - centers.mean(axis=0), axis=1).argmin()])
    app.press(start)
    frames = []
    for angle in np.linspace(0, 2 * np.pi, 36, endpoint=False):
        app.move(start + 75 * np.array([1 - np.cos(angle), np.sin(angle)]) + 4)
        frames.append(grabbed(app))
    app.keys("Esc")
    app.release(start)
    # One palette lets each frame store only what has changed.
    palette = frames[0].quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(PICTURES / "editing.gif", save_all=True, append_images=rest, duration=110, loop=0)


def night_patrol() -> None:
    scene = load_scene(resources.examples()["night-patrol"])
    motion = motion_edits.usual_motion(scene)._replace(step=0.4)
    scene = motion_edits.with_motion(scene, motion)
    export_picture(
        scene, PICTURES / "intruder.gif", "playback", FigureOptions(grid=False), (760, 520)
    )


def heat_map(app: Driver) -> None:
    app.open(resources.examples()["wi-fi-office"])
    app.move(app.at(*app.scene.parts.field.box.mean(axis=0)))
    grabbed(app).save(PICTURES / "heat-map.png", optimize=True)


def crystal(app: Driver) -> None:
    if (path := MOLECULES / "IRMOF-1.cif").exists():
        app.open(path)
        app.window.legend.boxes["tunnels"].click()
        grabbed(app).save(PICTURES / "crystal.png", optimize=True)


def web_page(folder: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1100, "height": 700})
        gencech.load(LESSONS[7]).save(folder / "lesson.html")
        page.goto((folder / "lesson.html").as_uri())
        page.wait_for_selector("#bars *")
        page.screenshot(path=PICTURES / "web-page.png")


def main() -> None:
    application()
    with TemporaryDirectory() as folder:
        app = Driver(Path(folder, "settings.ini"))
        app.window.set_theme("light")
        app.window.resize(1180, 700)
        drag_a_disk(app)
        app.open(resources.examples()["3d-sealed-void"])
        grabbed(app).save(PICTURES / "editor-3d.png", optimize=True)
        crystal(app)
        heat_map(app)
        for walk in (WALKS["planning"], WALKS["first-lesson"]):
            app.document.history.setClean()
            for name in filter(None, walk(app, Path(folder))):
                grabbed(app).save(PICTURES / f"{name}.png", optimize=True)
        app.close()
        web_page(Path(folder))
        with contextlib.chdir(folder):
            doctest.testfile(str(PICTURES.with_name("first-script.md")), False, encoding="utf-8")
            shutil.copy("sensors.svg", PICTURES)
    night_patrol()
    for name, source in (resources.lessons() | resources.examples()).items():
        path = resources.thumbnail(name)
        export_picture(load_scene(source), path, size=(2 * THUMBNAIL[0], 2 * THUMBNAIL[1]))
        Image.open(path).quantize(255).save(path, optimize=True)


if __name__ == "__main__":
    main()
