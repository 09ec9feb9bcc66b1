"""Draw a figure's shapes into Matplotlib axes, as vectors."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from gencech._base import Floats
from gencech._export.floor_pictures import as_rgba
from gencech._lazy import Deferred
from gencech._render import Figure, Shape, Style, as_vectors, printable, shapes

collections, colors, patches, paths = (
    Deferred(f"matplotlib.{name}") for name in ("collections", "colors", "patches", "path")
)
_POINTS = 0.75  # To a pixel.
_ANCHORS = {0.0: "left", 0.5: "center", 1.0: "right"}

ToData = Callable[[Floats], Floats]


def size_of(axes: Any) -> tuple[int, int]:
    """Return the room that some axes have, in a figure's pixels."""
    inches = axes.get_position(original=True).transformed(axes.figure.transSubfigure).size
    width, height = np.maximum(inches / axes.figure.dpi * 72 / _POINTS, 60).round().tolist()
    return int(width), int(height)


def draw_into(axes: Any, figure: Figure, to_data: ToData) -> None:
    """`to_data` gives the axes' coordinates of a pixel. It must keep circles round."""
    for order, artist in enumerate(_artists(axes, as_vectors(figure.shapes), to_data)):
        artist.set_zorder(1 + order * 1e-6)  # Below whatever lines and text the user adds.
    (left, bottom), (right, top) = to_data(np.array([(0, figure.height), (figure.width, 0)], float))
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")


def _artists(axes: Any, members: Any, to_data: ToData) -> Iterator[Any]:
    for shape in members:
        if not isinstance(shape, shapes.Group):
            yield from _drawn(axes, shape, to_data)
            continue

        def moved(pixels: Floats, shift: float = shape.shift) -> Floats:
            return to_data(pixels + np.array([shift, 0]))

        for artist in _artists(axes, shape.shapes, moved):
            artist.set_gid(artist.get_gid() or shape.name)
            if shape.clip and artist.get_clip_path() is None:
                artist.set_clip_path(_compound(shape.clip, moved), axes.transData)
            yield artist


def _drawn(axes: Any, shape: Shape, to_data: ToData) -> Iterator[Any]:
    match shape:
        case shapes.Circles(centers, radii, style):
            unit = np.diff(to_data(np.array([(0.0, 0.0), (1.0, 0.0)]))[:, 0])[0]
            disks = zip(to_data(centers), radii * unit, strict=True)
            yield _collection(axes, [paths.Path.circle(*disk) for disk in disks], style)
        case shapes.Polygons(style=style, closed=closed):
            lines = [_path(to_data(line), closed) for line in shape.each()]
            yield _collection(axes, lines, style if closed else style._replace(fill=None))
        case shapes.Area(rings, style):
            yield _collection(axes, [_compound(rings, to_data)], style)
        case shapes.Text(x, y, text, colour, size, anchor):
            font = {"color": colour, "fontsize": size * _POINTS, "ha": _ANCHORS[anchor]}
            place = to_data(np.array([x, y], float))
            yield axes.text(
                *place, printable(text), parse_math=False, usetex=False, clip_on=True, **font
            )
        case shapes.Picture((x, y, width, height), url, opacity):
            corners = to_data(np.array([(x, y + height), (x + width, y)], float))
            yield axes.imshow(as_rgba(url), extent=corners.T.ravel(), alpha=opacity)


def _path(points: Floats, closed: bool) -> Any:
    return paths.Path(np.vstack([points, points[:1]]) if closed else points, closed=closed)


def _compound(rings: Any, to_data: ToData) -> Any:
    """Matplotlib fills by winding, so a ring inside an odd number of others must run backwards."""
    own = [_path(to_data(ring), True) for ring in rings]
    boxes = np.array([(path.vertices.min(axis=0), path.vertices.max(axis=0)) for path in own])
    turned = []
    for path, (low, high) in zip(own, boxes, strict=True):
        around = np.flatnonzero(((boxes[:, 0] < low) & (boxes[:, 1] > high)).all(axis=1))
        is_opening = sum(own[i].contains_point(path.vertices[0]) for i in around) % 2 == 1
        x, y = (path.vertices - low).T
        is_clockwise = bool(x[:-1] @ y[1:] < x[1:] @ y[:-1])
        turned.append(_path(path.vertices[:-1][:: 1 if is_opening == is_clockwise else -1], True))
    return paths.Path.make_compound_path(*turned)


def _collection(axes: Any, lines: list[Any], style: Style) -> Any:
    dashes = tuple(length / style.width for length in style.dashes)
    collection = collections.PathCollection(
        lines,
        facecolors=colors.to_rgba(style.fill, style.fill_opacity) if style.fill else "none",
        edgecolors=colors.to_rgba(style.stroke, style.opacity) if style.stroke else "none",
        linewidths=style.width * _POINTS,
        linestyles=[(0, dashes)] if dashes else "solid",
        joinstyle="round",
        capstyle="projecting" if style.dot_spacing else "butt",
    )
    return axes.add_collection(collection, autolim=False)
