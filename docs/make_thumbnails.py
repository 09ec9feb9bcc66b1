"""Redraw the gallery's thumbnails. Run it after changing an example or a lesson."""

from PIL import Image
from PyQt6.QtGui import QGuiApplication

from gencech._formats.files import load_scene
from gencech_gui import resources
from gencech_gui.export.batch import export
from gencech_gui.teaching.gallery import THUMBNAIL

if __name__ == "__main__":
    application = QGuiApplication(["thumbnails", "-platform", "offscreen"])
    width, height = (2 * side for side in THUMBNAIL)
    for name, source in (resources.lessons() | resources.examples()).items():
        path = resources.thumbnail(name)
        export(load_scene(source), path, size=(width, height))
        Image.open(path).quantize(255).save(path, optimize=True)
