"""The 3D view: the scene after real mouse events, and the pixels on the screen."""

import numpy as np
import pytest
import pyvista as pv
from PyQt6.QtGui import QImage

import gencech
from gencech._render.theme import LIGHT
from gencech_gui import resources
from gencech_gui.views import view_area
from gencech_gui.views.handles import find_handles
from gencech_gui.views.view3d import space_view
from tests.gui.driver import SHIFT, as_array, like


def orange(pixels):
    red, green, blue = np.moveaxis(pixels, -1, 0)
    return (red > 100) & (blue < 50) & (np.abs(green - 0.44 * red) < 20)


def open_example(app, name):
    app.window.files.open(resources.examples()[f"3d-{name}"])
    app.settle()
    app.focus()
    return app


@pytest.fixture
def cluster(app):
    return open_example(app, "sealed-void")


@pytest.mark.parametrize("embedded", [False, True])
def test_dragging_a_ball_opens_the_void_and_leaves_the_camera(app, monkeypatch, embedded):
    if embedded:
        monkeypatch.setattr(space_view, "SOFTWARE_RENDERERS", ())
    open_example(app, "sealed-void")
    assert app.betti == [1, 0, 1]
    assert orange(app.patch(0, 0, 0)).mean() > 0.5
    camera, start = app.state.camera, app.at(0, 0, 2)
    end = start + np.array([260, -40])
    app.drag(start, end)
    assert app.at(*app.scene.centers[2]) == pytest.approx(end, abs=2)
    assert (app.scene.centers[2] - [0, 0, 2]) @ camera.axes[2] == pytest.approx(0, abs=0.02)
    assert (app.state.camera, app.betti[2]) == (camera, 0)
    assert not orange(app.patch(0, 0, 0)).any()
    app.keys("Ctrl+Z")
    assert orange(app.patch(0, 0, 0)).mean() > 0.5


@pytest.mark.parametrize("keys", [(), ("O",), ("2",), ("3", "O")])
@pytest.mark.parametrize("offset", [0, 5412345.0])
def test_balls_are_drawn_where_the_camera_says(app, keys, offset):
    centers = np.array([[0, 0, 0], [4, 2.5, 3]]) + offset
    app.load(centers, 1)
    app.keys(*keys, "F")
    for center in centers:
        assert like(app.patch(*center, reach=1), LIGHT.text, 40).any()
        inside, outside = (center + app.state.camera.axes[0] * reach for reach in (0.93, 1.07))
        assert np.median(app.patch(*inside, reach=2)[..., 0]) < 235
        assert np.median(app.patch(*outside, reach=2)[..., 0]) > 240


def test_clicks_place_on_the_work_plane_and_against_a_ball(app):
    app.keys("Ctrl+Shift+N")
    app.settle()
    app.focus()
    app.type_into(app.window.section_bar.height_field, "1.5")
    app.click(app.at(1, -2, 1.5))
    assert app.scene.centers[0] == pytest.approx([1, -2, 1.5], abs=0.05)
    assert app.scene.centers[0, 2] == 1.5
    app.keys("Esc")
    app.double_click(app.at(*app.scene.centers[0]) + np.array([-16, 14]))
    assert np.linalg.norm(np.diff(app.scene.centers, axis=0)) == pytest.approx(2, abs=0.004)
    assert app.betti == [1, 0, 0]


@pytest.mark.parametrize("axis", range(3))
def test_an_arrow_moves_along_its_axis_only(cluster, axis):
    cluster.click(cluster.at(0, 0, 2))
    handles = find_handles(cluster.document, cluster.state.camera)
    tip = handles.axes[axis]
    cluster.drag(tip, tip + (tip - handles.center) + 9)
    moved = cluster.scene.centers[2] - [0, 0, 2]
    assert moved[axis] > 0.3
    assert not np.delete(moved, axis).any()


def test_resize_nudge_band_and_clipboard(cluster):
    cluster.click(cluster.at(0, 0, 2))
    handles = find_handles(cluster.document, cluster.state.camera)
    cluster.drag(handles.resize, (handles.resize + handles.center) / 2)
    assert cluster.scene.radii[2] == pytest.approx(0.85, abs=0.03)
    cluster.keys("G", "Up", "Right")
    assert cluster.scene.centers[2].tolist() == [0.2, 0, 2.2]
    cluster.drag((5, 5), (cluster.view.width() - 5, cluster.view.height() - 5), modifiers=SHIFT)
    cluster.keys("Ctrl+C", "Ctrl+V")
    assert len(cluster.scene) == 12


def test_a_drag_on_empty_space_orbits(cluster):
    before, azimuth = cluster.screen(), cluster.state.camera.azimuth
    cluster.drag((40, 40), (100, 60))
    assert cluster.state.camera.azimuth != azimuth
    assert (cluster.screen() != before).any(axis=2).mean() > 0.1
    assert cluster.document.history.count() == 0


def test_each_layer_is_one_actor_and_shows(app):
    open_example(app, "underwater-network")
    space = app.window.views.space
    assert space.plotter.renderer.GetActors().GetNumberOfItems() == len(space.stage.layers)
    for layer, box in app.window.legend.boxes.items():
        if box.isHidden():
            continue
        before = app.screen()
        box.click()
        assert (app.screen() != before).any(axis=2).sum() > 100, layer
        box.click()


def test_selecting_a_simplex_shows_its_crease_and_witness(app):
    app.load([[0, 0, 0], [3, 0, 0]], 2)
    on_crease = 1.5, 0, np.sqrt(4 - 1.5**2)
    assert not like(app.patch(*on_crease), LIGHT.text, 60).any()
    app.click(app.at(0.7, 0, 0))
    assert app.document.selection == {0, 1}
    assert like(app.patch(*on_crease), LIGHT.text, 60).any()
    assert like(app.patch(1.5, 0, 0), LIGHT.witness).sum() > 30


def test_the_section_shows_the_slice_with_its_hole(cluster):
    bar = cluster.window.section_bar
    assert like(cluster.patch(0, 0, 3.3), LIGHT.canvas, 6).mean() < 0.5
    bar.axis.setCurrentIndex(3)
    cluster.type_into(bar.position, "0")
    assert like(cluster.patch(0, 0, 3.3), LIGHT.canvas, 6).mean() > 0.5
    section = cluster.document.snapshot.section.holes
    assert (section.scene.ids.tolist(), section.betti) == ([0, 1, 3, 4], [1, 1])
    assert like(cluster.patch(0, 0, 0), LIGHT.hole, 70).any()
    cluster.click((bar.slider.width() - 4, bar.slider.height() / 2), widget=bar.slider)
    assert cluster.document.plane.position > 0


def test_the_list_measures_the_void(cluster):
    (void,) = gencech.cech_complex(cluster.scene.centers, cluster.scene.radii).holes()
    cluster.open_tab(1)
    cluster.focus()
    cluster.keys(*["Ctrl+-"] * 5)
    table, scale = cluster.window.holes.table, cluster.state.camera.scale
    assert table.model().index(0, 1).data() == f"{void.volume:.4g} units³"
    cluster.click(cluster.cell(table, 0, 0), widget=table.viewport())
    assert cluster.state.camera.scale > 2 * scale


def test_lifting_a_flat_scene_turns_its_hole_into_a_tunnel(trio):
    trio.window.menus.actions["lift"].trigger()
    assert trio.betti == [1, 1, 0]
    assert orange(trio.screen()).sum() > 200
    trio.focus()
    trio.keys("Ctrl+Z")
    assert trio.betti == [1, 1]
    assert like(trio.patch(1.9, 1.1), LIGHT.hole, 50).any()


def test_exports(app, tmp_path):
    open_example(app, "underwater-network")
    app.window.exports.write_view(tmp_path / "a.png")
    assert orange(as_array(QImage(str(tmp_path / "a.png")))).sum() > 2000
    counts = app.document.snapshot.totals.counts
    for name, top in (("a.vtu", 4), ("a.vtp", 3)):
        app.window.exports.write_mesh(tmp_path / name)
        mesh = pv.read(tmp_path / name)
        assert np.bincount(mesh["layer"])[:top].tolist() == counts[:top]
        assert mesh["radius"][:36].tolist() == app.scene.radii.tolist()
        walls = mesh.extract_cells((mesh["layer"] == 4) & (mesh["number"] == 1))
        assert set(walls.celltypes) == {pv.CellType.TRIANGLE}


def test_without_opengl_the_rest_keeps_working(app, monkeypatch):
    monkeypatch.setattr(view_area, "missing_opengl", lambda: "Install Mesa.")
    open_example(app, "sealed-void")
    assert "Install Mesa." in app.window.views.pages.currentWidget().text()
    assert app.window.summary.headline.text() == "1 void, no tunnels, all connected"
    app.open_tab(2)
    table = app.window.balls.table
    app.click(app.cell(table, 2, 0, across=0.2), widget=table.viewport())
    assert app.betti == [1, 0, 0]


def test_with_snap_a_click_over_a_ball_lands_on_the_grid_of_the_work_plane(cluster):
    cluster.type_into(cluster.named("The work plane's height"), "-1.2")
    cluster.view.setFocus()
    cluster.keys("G", "A")
    cluster.click(cluster.at(0, 0, 2))
    *flat, height = cluster.scene.centers[6] / [*[cluster.state.display.grid_step] * 2, 1]
    assert (flat, height) == (pytest.approx(np.round(flat)), -1.2)
