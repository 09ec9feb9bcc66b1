"""Show a scene, a complex or a barcode in a notebook, or in Matplotlib axes."""

from dataclasses import replace
from html import escape
from typing import Any, NamedTuple

from gencech._export.figures import analyzed, checked_barcode, usual_view
from gencech._export.matplotlib_axes import draw_into, size_of
from gencech._export.svg import svg_element
from gencech._render import (
    ALPHA,
    CECH,
    COMPLEX,
    LIGHT,
    RIPS,
    Figure,
    FigureOptions,
    View,
    view_figure,
)
from gencech._scene import Scene
from gencech._snapshot import Barcode

# More would make a notebook slow to open.
_MOST_BALLS, _MOST_CHARACTERS = 3000, 4_000_000
_WIDE = 1.8  # Axes of at least this shape have room for the bars beside the diagram.
_FROM_DIMENSION = {"edges": 1, "witnesses": 1, "triangles": 2, "rips": 2, "higher": 3}


class Shown(NamedTuple):
    """A scene as the window shows it or, with a `kind`, one complex of it."""

    scene: Scene
    kind: str = ""
    max_dim: int | None = None

    def view(self, name: str, size: tuple[int, int], options: FigureOptions) -> View:
        if self.kind in (RIPS, ALPHA) and not options.panes:
            options = options._replace(panes=(self.kind,), annotations=False)
        preset = COMPLEX if self.kind else ""
        view = usual_view(self.scene, name, size, preset, options, is_vector=True)
        if self.kind and options.layers is None:
            top = 3 if self.max_dim is None else self.max_dim
            unlisted = {layer for layer, k in _FROM_DIMENSION.items() if k > top}
            unlisted |= {"rips"} if self.kind == CECH else set()
            view = view._replace(
                display=replace(view.display, layers=view.display.layers - unlisted)
            )
        return analyzed(view)


def notebook_html(caption: str, subject: Shown | Barcode) -> str:
    """A still picture needs no script, so it also shows where a notebook is not trusted."""
    picture = ""
    if isinstance(subject, Barcode):
        picture = svg_element(FigureOptions().chart(subject, 760, 250, LIGHT))
    elif len(subject.scene) <= _MOST_BALLS:
        view = subject.view("scene", (560, 380), FigureOptions(crop="scene"))
        picture = svg_element(view_figure(view))
    if not 0 < len(picture) <= _MOST_CHARACTERS:
        picture = "<p>It is too large to show here. gencech.plot draws it.</p>"
    picture = picture.replace("<svg ", '<svg style="max-width: 100%; height: auto" ', 1)
    return f"<div>{picture}<pre>{escape(caption)}</pre></div>"


def plot_into(axes: Any, subject: Shown | Barcode, name: str, options: FigureOptions) -> None:
    """One pane of a 2D scene keeps the scene's coordinates. Other figures hide the axes."""
    width, height = size_of(axes)
    figure: Figure
    if isinstance(subject, Shown) and name == "barcode":
        subject = checked_barcode(subject.scene, growth=options.growth)
    if isinstance(subject, Barcode):
        if not options.panes and width < _WIDE * height:
            options = options._replace(panes=("diagram",))
        figure = options._replace(growth=subject.growth).chart(subject, width, height, LIGHT)
    else:
        view = subject.view(name, (width, height), options)
        figure = view_figure(view)
        if view.scene.dimension == 2 and figure.width == view.camera.width:
            draw_into(axes, figure, view.camera.flat_points)
            return
    draw_into(axes, figure, lambda pixels: pixels * (1, -1))
    axes.set_axis_off()
