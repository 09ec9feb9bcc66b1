"""Each layer, as an independent renderer draws its SVG, against the same layer on the screen."""

import io

import numpy as np
import pytest
import resvg_py
from PIL import Image
from scipy.ndimage import gaussian_filter

from gencech._formats.files import load_scene
from gencech._render.layer_table import LAYERS
from gencech._render.view import COMPLEX
from gencech._scene import parse_zones
from gencech._scene.scene import Scene
from gencech_gui import resources
from gencech_gui.export.figure_files import write_view
from gencech_gui.export.picture import draw_plane

# Figures leave out the grid. The rest cannot be shown with all others, and are tested apart.
APART = "grid", "intruder", "heat", "aims", "cell"
DRAWN = [name for name, layer in LAYERS.items() if layer.plane and name not in APART]


def scene_with_every_layer(has_walls):
    """A hole that Rips fills, one that it does not, and a pile, on the office's floor plan."""
    office = load_scene(resources.examples()["office"])
    hollow, square = [[0, 0], [3.8, 0], [1.9, 3.3]], [[7.5, 0], [11, 0], [7.5, 3.5], [11, 3.5]]
    pile = [[14.5, 0], [15.5, 0.5], [15, 1.5], [16.3, 1.2], [15.4, 2.6]]
    centers = np.array([*hollow, *square, *pile]) + office.parts.field.box[0] + 3
    points = [{"point": (center + 2.2).tolist()} for center in centers]
    scene = Scene.of(centers, 2, labels=["Mill"] * len(centers), stored=office.parts.stored)
    scene = scene.with_keys(demand=points[::2], sites=points[1::2]).with_parts(link=4.0)
    lines = [[each["point"] for each in points]]
    scene = scene.with_keys(underlay={"lines": lines, "labels": [points[0] | {"text": "Hall"}]})
    scene = scene.with_parts(zones=parse_zones([{"area": office.parts.field.shrunk(1).as_json()}]))
    return scene if has_walls else scene.with_parts(walls=None)


def both_pictures(app, layers, path):
    app.state.set_layers(COMPLEX, frozenset(layers))
    screen = app.screen()
    write_view(app.state.view_of(app.document), path, draw_plane)
    font = app.window.fontInfo().family()
    drawn = resvg_py.svg_to_bytes(svg_path=str(path), sans_serif_family=font)
    return np.array([screen, Image.open(io.BytesIO(drawn)).convert("RGB")], float)


@pytest.mark.parametrize(
    "drawn", [[name for name in DRAWN if name != "walls"], ["walls", "disks", "depth", "gaps"]]
)
def test_each_layer_alone_and_all_together_look_the_same(app, tmp_path, drawn):
    app.document.load(scene_with_every_layer("walls" in drawn))
    app.state.use_preset(COMPLEX)
    blank, errors = both_pictures(app, [], tmp_path / "a.svg"), {}
    for name, layers in {**{name: [name] for name in drawn}, "all": drawn}.items():
        # The blur forgives half a pixel. A layer missing from the SVG has an error of 1.
        marks = both_pictures(app, layers, tmp_path / "a.svg") - blank
        canvas, svg = gaussian_filter(marks, (0, 2, 2, 0))
        assert canvas.any(), f"the scene does not show {name}"
        errors[name] = np.abs(svg - canvas).sum() / np.abs(canvas).sum()
    assert {name: error for name, error in errors.items() if error > 0.25} == {}


def test_a_periodic_cell_and_its_images_look_the_same(app, tmp_path):
    app.document.load(Scene.of([[1, 1], [3, 2]], 1.2, stored={"cell": [[4, 0], [1, 3]]}))
    marks = both_pictures(app, ["disks", "cell"], tmp_path / "a.svg")
    marks = marks - both_pictures(app, ["disks"], tmp_path / "a.svg")
    canvas, svg = gaussian_filter(marks, (0, 2, 2, 0))
    assert np.abs(canvas - svg).sum() < 0.3 * np.abs(canvas).sum()
