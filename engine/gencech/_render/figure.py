"""A whole view as a figure, with its scale bar and the titles of its panes."""

from dataclasses import replace

import numpy as np

from gencech._base import words
from gencech._render.layer_table import drawn_layers, plane_shapes
from gencech._render.layers.aims import arrows
from gencech._render.layers.heat import band_key, opacity_over
from gencech._render.projecting import space_shapes
from gencech._render.shapes import Area, Figure, Group, Shape, Style, Text, polylines, rectangle
from gencech._render.tile import Tile
from gencech._render.view import COVERAGE, View, panes_of, shown_title
from gencech._scene import Scene, decimals, geography, requirement_of, with_bearings


def view_figure(view: View) -> Figure:
    """Draw every pane of a view."""
    width, height, theme = view.camera.width, view.camera.height, view.display.theme
    kinds, groups = panes_of(view.display), []
    for number, kind in enumerate(kinds):
        pane, is_flat = view.for_pane(kind), view.scene.dimension == 2
        shapes: list[Shape] = [*(plane_shapes(Tile.whole(pane)) if is_flat else space_shapes(pane))]
        shapes.append(Group("scale", annotations(view, 8) if is_flat else []))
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
            elif axis == 1 and 18 < y < camera.height - 30:
                # Beside its number, a tick would read as a minus sign. So it underlines it.
                shapes += [
                    polylines([[(0, y), (10 + 6.4 * len(text), y)]], Style(theme.muted, 0.7)),
                    Text(4, y - 4, text, theme.muted, 11),
                ]
    return shapes


def annotations(view: View, rise: int) -> list[Shape]:
    """Return what lies over a 2D view, `rise` pixels up: the scale bar and a heat map's key."""
    return [*scale_bar(view, rise), *_heat_key(view, rise)]


def _heat_key(view: View, rise: int) -> list[Shape]:
    display, theme = view.display, view.display.theme
    is_drawn = display.annotated and "heat" in drawn_layers(display.layers, view.scene)
    if not (is_drawn and (requirement := requirement_of(view.scene.counted()))):
        return []
    key = band_key(requirement, theme)
    widths = [34 + 6.3 * len(name) for _, name in key]
    # It stands in a row beside the scale bar, or in a narrow view as a column.
    in_a_row = sum(widths) + 250 < view.camera.width
    left, bottom = 48.0, view.camera.height - rise
    size = (sum(widths) + 4, 26) if in_a_row else (max(widths) + 4, 18 * len(key) + 8)
    plate = rectangle(left, bottom - size[1], left + size[0], bottom)
    shapes: list[Shape] = [Area([plate], Style(fill=theme.canvas, fill_opacity=0.9))]
    for (colour, name), width in zip(key, widths, strict=True):
        square = rectangle(left + 6, bottom - 19, left + 18, bottom - 7)
        shapes.append(
            Area([square], Style(theme.border, fill=colour, fill_opacity=opacity_over(view.scene)))
        )
        shapes.append(Text(left + 22, bottom - 9, name, theme.text, 11))
        left, bottom = (left + width, bottom) if in_a_row else (left, bottom - 18)
    return shapes


def north_arrow(view: View) -> list[Shape]:
    """On a map, point to true north from the upper right corner."""
    scene, camera, theme = view.scene, view.camera, view.display.theme
    if not geography.is_mapped(scene):
        return []
    middle = camera.flat_points(np.array([[camera.width / 2, camera.height / 2]]))
    north = with_bearings(replace(Scene.of(middle, 1, scene.units), parts=scene.parts), np.zeros(1))
    foot = np.array([[camera.width - 28.0, 56.0]])
    return [
        Area([rectangle(camera.width - 48, 8, camera.width - 8, 58)], Style(fill=theme.canvas)),
        *arrows(foot, north.cones.direction, theme),
        Text(camera.width - 28, 23, "N", theme.text, 13, 0.5),
    ]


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
