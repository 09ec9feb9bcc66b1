import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from PyQt6.QtGui import QImage

from gencech._base.errors import SceneError
from gencech._formats.files import load_scene
from gencech._render.theme import LIGHT
from gencech._scene.scene import Scene
from gencech_gui import resources
from gencech_gui.export.batch import export_picture
from gencech_gui.main import main
from tests.gui.driver import as_array, like

LABELS = ["a<b>&c", r"50%_\input{x}", "$#~^ Čβ中\x00\n}"]
TRIO = Scene.of([[0, 0], [3, 0], [0, 4]], [1, 2, 3], labels=LABELS)
GIANT = Scene.of([[-1e7, 0], [1, 0], [0.5, 1.6]], [1e7 + 0.05, 1, 0.8])
SVG = "{http://www.w3.org/2000/svg}"

pytestmark = pytest.mark.usefixtures("qapp")


def example(name):
    return load_scene(resources.examples()[name])


def test_svg_is_shapes_and_text(tmp_path):
    export_picture(TRIO, tmp_path / "a.svg")
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert [text.text for text in root.iter(f"{SVG}text")] == [*LABELS[:2], "$#~^ Čβ中\ufffd }"]
    assert not list(root.iter(f"{SVG}image"))
    radii = sorted({float(circle.get("r")) for circle in root.iter(f"{SVG}circle")})[-3:]
    assert np.divide(radii, radii[0]) == pytest.approx([1, 2, 3], rel=1e-3)


@pytest.mark.parametrize("view", ["scene", "overlay", "side-by-side", "barcode"])
def test_pdf_has_text_and_no_pictures(tmp_path, view):
    export_picture(TRIO, tmp_path / "a.pdf", view)
    (page,) = PdfReader(tmp_path / "a.pdf").pages
    wanted = {"barcode": "1.155", "side-by-side": "Rips: no holes", "overlay": "by Rips"}
    assert wanted.get(view, LABELS[1]) in " ".join(page.extract_text().split())
    assert not page.images


@pytest.mark.parametrize(
    ("scene", "view"),
    [(TRIO, "side-by-side"), (TRIO, "barcode"), ("office", "scene"), ("giant", "scene")],
)
def test_tikz_compiles_and_labels_stay_text(tmp_path, scene, view):
    if shutil.which("pdflatex") is None:
        pytest.skip("pdflatex is not installed")
    if scene == "giant":
        scene = GIANT.with_keys(field={"type": "Box", "min": [0, 0], "max": [2, 2]})
    export_picture(example(scene) if isinstance(scene, str) else scene, tmp_path / "a.tex", view)
    command = [
        "pdflatex",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "a.tex",
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    if view == "side-by-side":
        text = "".join(PdfReader(tmp_path / "a.pdf").pages[-1].extract_text().split())
        assert all(part in text for part in ("a<b>&c", "50%", r"\input{x}", "[U+4E2D]"))


def test_tikz_escapes_without_needing_tex(tmp_path):
    export_picture(TRIO, tmp_path / "a.tex")
    text = (tmp_path / "a.tex").read_text("utf-8")
    assert r"{a\textless{}b\textgreater{}\&c}" in text
    assert r"{50\%\_\textbackslash{}input\{x\}}" in text


@pytest.mark.parametrize("view", ["scene", "side-by-side", "barcode"])
@pytest.mark.parametrize("size", [(321, 123), (3001, 1777)])
def test_png_has_exactly_the_size_asked_for(tmp_path, view, size):
    export_picture(TRIO, tmp_path / "a.png", view, size=size)
    pixels = as_array(QImage(str(tmp_path / "a.png")))
    assert (pixels.shape[1::-1], pixels.std() > 5) == (size, True)


def test_the_gif_shows_a_hole_open_and_close(tmp_path):
    export_picture(TRIO, tmp_path / "a.gif", size=(400, 300))
    with Image.open(tmp_path / "a.gif") as gif:
        hatched = []
        for frame in range(gif.n_frames):
            gif.seek(frame)
            hatched.append(like(np.array(gif.convert("RGB"), int), LIGHT.hole, 45).sum() > 15)
    assert (len(hatched), hatched[5], any(hatched), hatched[-1]) == (40, False, True, False)


def test_what_cannot_be_drawn_is_refused(tmp_path, capsys):
    with pytest.raises(SceneError, match=r"use \.png or \.gif"):
        export_picture(TRIO, tmp_path / "a.vtu")
    with pytest.raises(SceneError, match="at most 16,000"):
        export_picture(TRIO, tmp_path / "a.png", size=(20_000, 100))
    with pytest.raises(SystemExit, match="2"):
        main(["--export", "a.png", "--size", "big"])
    assert "1600x900" in capsys.readouterr().err and not list(tmp_path.iterdir())
