"""Notebooks, Matplotlib and the options of a figure."""

import re
from pathlib import Path
from xml.etree import ElementTree

import nbformat
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from nbclient import NotebookClient

import gencech
from gencech._cli.main import main
from gencech._render import LIGHT, Bar, BarcodeChart, Viewport, as_inline_html
from tests import layouts

TRIO = gencech.Scene([[0, 0], [3.8, 0], [1.9, 3.3]], 2, labels=["$a_1$", "<b>", "c"])
TETRAHEDRON = gencech.Scene([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]], 1.66)


def pixels_of(axes):
    (canvas := FigureCanvasAgg(axes.figure)).draw()
    return np.array(canvas.buffer_rgba())[..., :3] / 255


def colour_at(axes, *point):
    pixels = pixels_of(axes)  # Drawing settles the axes' place.
    x, y = axes.transData.transform(point).round().astype(int)
    return pixels[-y, x]


def svg_of(scene, tmp_path, **options):
    scene.save(path := tmp_path / "a.svg", **options)
    root = ElementTree.parse(path).getroot()
    groups = {each.get("class") for each in root.iter()}
    return root, groups, [each.text for each in root.iter() if each.tag.endswith("text")]


def test_the_example_notebook_runs(tmp_path):
    notebook = nbformat.read(Path(__file__).parents[2] / "docs" / "example.ipynb", 4)
    NotebookClient(notebook, timeout=280, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", ())]
    assert sum("<svg" in each.get("text/html", "") for each in shown) == 3
    assert (tmp_path / "ring.pdf").stat().st_size > 5000


@pytest.mark.parametrize("scene", [TRIO, TETRAHEDRON], ids=["2D", "3D"])
@pytest.mark.parametrize(
    "make",
    [
        lambda x: x,
        gencech.cech_complex,
        gencech.rips_complex,
        gencech.alpha_complex,
        gencech.barcode,
    ],
)
def test_each_thing_shows_itself_and_is_plotted(scene, make):
    root = ElementTree.fromstring((thing := make(scene))._repr_html_())
    assert root.find("pre").text == repr(thing)
    assert len(list(root.iter())) > 20
    assert len(gencech.plot(thing, Figure().subplots()).collections) > 3


def test_a_plot_is_in_the_scenes_coordinates_and_labels_stay_text():
    cech, rips = (
        gencech.plot(make(TRIO), Figure(dpi=200).subplots())
        for make in (gencech.cech_complex, gencech.rips_complex)
    )
    red, _, blue = colour_at(cech, 1.9, 1.1)
    assert red > blue + 0.2
    assert colour_at(rips, 1.9, 1.1) == pytest.approx(to_rgb(LIGHT.rips_fill), abs=0.02)
    assert colour_at(cech, -1.5, 4).tolist() == [1, 1, 1]
    texts = gencech.plot(TRIO, Figure().subplots()).texts
    assert [(text.get_text(), text.get_parse_math()) for text in texts[:1]] == [("$a_1$", False)]


def test_an_island_is_an_opening_in_its_hole():
    turns = np.arange(12) * np.pi / 6
    ring = gencech.Scene([*4 * np.column_stack([np.cos(turns), np.sin(turns)]), [0, 0]], 1.2)
    axes = gencech.plot(ring, Figure().subplots(), layers="holes")
    assert colour_at(axes, 0.5, 0).tolist() == [1, 1, 1] != colour_at(axes, 2, 0).tolist()


def test_a_figure_has_what_was_chosen(tmp_path):
    _, usual, _ = svg_of(TRIO, tmp_path)
    assert {"edges", "labels", "witnesses"} <= usual and "grid" not in usual
    _, groups, texts = svg_of(TRIO, tmp_path, layers=["disks"], grid=True, panes="rips,cech")
    assert groups & {"disks", "grid", "edges", "alpha"} == {"disks", "grid"}
    assert texts == ["filled by Rips", "Rips: no holes", "Čech: 1 hole"]
    assert svg_of(TRIO, tmp_path, layers=[], view="side-by-side", annotations=False)[2] == []
    root, _, _ = svg_of(TRIO, tmp_path, crop=(0, 0, 4, 1))
    assert int(root.get("width")) == 4 * int(root.get("height"))
    root, _, _ = svg_of(gencech.Scene([[0, 0]], 1), tmp_path, crop="scene")
    assert root.get("width") == root.get("height")
    assert "holes" in svg_of(TETRAHEDRON, tmp_path)[1]


def test_the_command_takes_the_same_options(tmp_path, capsys):
    TRIO.save(source := tmp_path / "a.json")
    flags = ["--view", "barcode", "--growth", "offset", "--panes", "bars", "--scale", "0.1"]
    figures = []
    for more in ([], ["--no-cursor"]):
        assert main(["convert", str(source), str(tmp_path / "a.svg"), *flags, *more]) == 0
        figures.append((tmp_path / "a.svg").read_text("utf-8"))
    assert [LIGHT.accent in each for each in figures] == [True, False]
    assert "r + t" in figures[0] and "death" not in figures[0]
    for wrong, cause in (
        ("--layers=roofs", "no layer 'roofs'"),
        ("--crop=1,2", "left,bottom"),
        ("--panes=bars", "panes of a scene"),
    ):
        assert main(["convert", str(source), str(tmp_path / "b.svg"), wrong]) == 2
        assert cause in capsys.readouterr().err


def test_the_chart_draws_the_longest_bars_and_counts_the_rest():
    bars = gencech.barcode(*layouts.scattered(np.random.default_rng(0), 3000))
    chart = BarcodeChart(bars._shown(), 900, 300, LIGHT)
    drawn = [bar.death - bar.birth for bar in chart.bars() if bar.k == 1]
    lengths = np.sort(np.ptp(bars.diagram(1), axis=1))[::-1]
    assert drawn == lengths[: len(drawn)].tolist()
    assert f"and {len(lengths) - len(drawn):,} shorter" in str(chart.figure())
    few = BarcodeChart(bars._shown(), 900, 300, LIGHT, threshold=lengths[3])
    assert sum(bar.k == 1 for bar in few.bars()) == 3
    short = Bar("cech", 1, 900, *bars.diagram(1)[900])
    close = BarcodeChart(
        bars._shown(),
        900,
        300,
        LIGHT,
        window=Viewport(short.birth - 1e-4, short.death - 1e-4, 2e-4),
    )
    assert close.bar_at(close.mark_of(short)[0]) == short


def test_an_endless_bar_lies_on_the_line_for_infinity_above_the_square():
    chart = BarcodeChart(gencech.barcode(TRIO)._shown(), 900, 300, LIGHT)
    ((_, y),) = chart.mark_of(chart.bars()[0])
    label = next(
        shape for shape in chart.figure().shapes[1].shapes if getattr(shape, "text", "") == "∞"
    )
    assert label.y - 4 == pytest.approx(y)
    assert y < chart.diagram.corner[1] - chart.diagram.side - 5


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"$\beta_1 \le x^2$", "β<sub>1</sub> ≤ x<sup>2</sup>"),
        (r"$\check{C}$ *a*", "C\u030c <em>a</em>"),
        ("$5 and $6, <b>", "$5 and $6, &lt;b&gt;"),
        ("$<x_$", "$&lt;x_$"),
    ],
)
def test_markdown_with_mathematics(text, expected):
    assert re.sub("</?(i|span)[^>]*>", "", as_inline_html(text)) == expected


def test_side_by_side_panes_are_plotted_from_left_to_right():
    axes = gencech.plot(TRIO, Figure(dpi=200).subplots(), panes="cech,rips")
    pixels = pixels_of(axes)
    _, columns = np.nonzero(np.abs(pixels - to_rgb(LIGHT.rips_fill)).max(axis=2) < 0.01)
    assert len(columns) > 1000 and np.quantile(columns, 0.1) > axes.bbox.intervalx.mean()
