"""A whole view as a figure, with its scale bar and the titles of its panes."""

import numpy as np

from gencech._base import words
from gencech._render.layer_table import plane_shapes
from gencech._render.projecting import space_shapes
from gencech._render.shapes import Area, Figure, Group, Shape, Style, Text, polylines, rectangle
from gencech._render.tile import Tile
from gencech._render.view import COVERAGE, View, panes_of, shown_title
from gencech._scene import decimals


def view_figure(view: View) -> Figure:
    """Draw every pane of a view."""
    width, height, theme = view.camera.width, view.camera.height, view.display.theme
    kinds, groups = panes_of(view.display), []
    for number, kind in enumerate(kinds):
        pane, is_flat = view.for_pane(kind), view.scene.dimension == 2
        shapes: list[Shape] = [*(plane_shapes(Tile.whole(pane)) if is_flat else space_shapes(pane))]
        shapes.append(Group("scale", scale_bar(view, 8) if is_flat else []))
        if view.scene.bare_note and view.display.annotated and not number:
            shapes.append(Text(8, height - 8, view.scene.bare_note, theme.muted, 11))
        if title := shown_title(kind, view):
            shapes.append(Text(width / 2, 22, title, theme.text, 15, 0.5))
        groups.append(Group(kind, shapes, [rectangle(0, 0, width, height)], number * width))
    return Figure(width * len(kinds), height, theme.canvas, groups)


def axes(view: View) -> list[Shape]:
    """Return ticks with their coordinates along the lower and the left edge of a 2D view."""
    camera, theme = view.camera, view.display.theme
    step, shapes = decimals.round_step(170 / camera.scale), list[Shape]()
    box = camera.flat_points(np.array([[0, camera.height], [camera.width, 0]], float))
    for axis, (low, high) in enumerate(box.T / step):
        for value in decimals.snap(np.arange(np.ceil(low), high) * step, step).tolist():
            x, y = camera.flat_pixels(np.array([value, value])).tolist()
            text = words.length(value, view.scene.units[:16], 12)
            if axis == 0 and 60 < x < camera.width - 30:
                shapes.append(
                    polylines([[(x, camera.height - 6), (x, camera.height)]], Style(theme.muted))
                )
                shapes.append(Text(x, camera.height - 9, text, theme.muted, 11, 0.5))
            elif axis == 1 and 12 < y < camera.height - 30:
                shapes += [
                    polylines([[(0, y), (6, y)]], Style(theme.muted)),
                    Text(8, y + 4, text, theme.muted, 11),
                ]
    return shapes


def scale_bar(view: View, rise: int) -> list[Shape]:
    """The coverage preset has a bar in the lower right corner, `rise` pixels up."""
    if view.display.preset != COVERAGE or not view.display.annotated:
        return []
    camera = view.camera
    theme = view.display.theme
    step = decimals.round_step(160 / view.camera.scale)
    text, half = words.length(step, view.scene.units[:16] or "units"), step * camera.scale / 2
    reach, bottom = max(half, 3.6 * len(text)) + 8, camera.height - rise
    middle = camera.width - 8 - reach
    plate = rectangle(middle - reach, bottom - 26, middle + reach, bottom)
    bar = rectangle(middle - half, bottom - 10, middle + half, bottom - 5)[[0, 3, 2, 1]]
    return [
        Area([plate], Style(fill=theme.canvas, fill_opacity=0.85)),
        polylines([bar], Style(theme.text, 1.5)),
        Text(middle, bottom - 12, text, theme.text, 12, 0.5),
    ]
