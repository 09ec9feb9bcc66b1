"""Rewrite shapes with only what every vector format has: circles, lines, areas and text."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from gencech._base import Floats, runs
from gencech._lazy import contourpy, shapely
from gencech._render.curves import large_circle
from gencech._render.markers import marker_shapes
from gencech._render.shapes import (
    PERIOD,
    Area,
    Bands,
    Circles,
    DepthCount,
    Group,
    Labels,
    Markers,
    Pair,
    Pattern,
    Polygons,
    Segments,
    Shape,
    Style,
    Text,
    polygons,
    polylines,
    printable,
    rectangle,
)

# TeX cannot reckon with lengths much beyond this many pixels.
_REACH = 6000
_LABEL_SIZE = 12


def as_vectors(shapes: Iterable[Shape]) -> list[Shape]:
    return [plain for shape in shapes for plain in _plain(shape)]


def _plain(shape: Shape) -> Iterator[Shape]:
    match shape:
        case Group(name, members, clip, shift):
            if inside := as_vectors(members):
                yield Group(name, inside, _clipped(clip, closed=True), shift)
        case Circles(centers, radii, style):
            small = radii < _REACH / 2
            if small.any():
                yield Circles(centers[small], radii[small], style)
            for (x, y), radius in zip(centers[~small], radii[~small], strict=True):
                yield from _plain(Area([large_circle(x, y, radius, 2 * _REACH)], style))
        case Segments(ends, style):
            yield from _plain(polylines(ends, style))
        case Polygons(style=style, closed=closed):
            if lines := _clipped(shape.each(), closed=closed):
                yield polygons(lines, style, closed=closed)._replace(convex=shape.convex)
        case Area(rings, style, origin):
            if rings := _clipped(rings, closed=True):
                yield Area(rings, style._replace(pattern=None))
                if style.pattern:
                    yield from _plain(_pattern_lines(rings, style.pattern, origin))
        case Markers(points, kinds, size, theme):
            for kind in np.unique(kinds).tolist():
                places = np.unique(points[kinds == kind], axis=0)
                yield from as_vectors(marker_shapes(places, kind, size, theme))
        case DepthCount(
            (x, y, width, height), centers, radii, everywhere, colour, opacities, regions
        ):
            style = Style(fill=colour, fill_opacity=opacities[0])
            whole = [rectangle(x, y, x + width, y + height)] * everywhere
            yield from as_vectors([polygons(whole, style), Circles(centers, radii, style)])
            yield from _plain(regions._replace(style=style)) if regions else ()
        case Bands():
            yield from as_vectors(_contours(shape))
        case Labels(points, texts, colour, plate, type_scale):
            size = _LABEL_SIZE * type_scale
            for (x, y), text in zip(points.tolist(), texts, strict=True):
                # The font is the reader's, so the text's width is a guess.
                right = x + 12 + 0.58 * size * len(line := printable(text[:200]))
                backing = rectangle(x + 6, y - 3 - 1.2 * size, min(right, _REACH), y - 3)
                yield Area([backing], Style(fill=plate, fill_opacity=0.8))
                yield Text(x + 9, y - 3 - size / 4, line, colour, size)
        case _:
            yield shape


def _contours(bands: Bands) -> Iterator[Area]:
    (x, y, width, height), classes = bands.rect, np.pad(bands.classes, 1, "edge")
    down, across = (np.clip((np.arange(n + 2) - 0.5) / n, 0, 1) for n in bands.classes.shape)
    for number, colour in enumerate(bands.colours, 1):
        is_in = (classes == number).astype(float)
        finder = contourpy.contour_generator(x + width * across, y + height * down, is_in)
        rings = [
            shapely.get_coordinates(
                shapely.simplify(shapely.linearrings(ring), 0.6 * width / len(across))
            )
            for points, starts in zip(*finder.filled(0.5, 2), strict=True)
            for ring in np.split(points, starts[1:-1])
        ]
        yield Area(rings, Style(fill=colour, fill_opacity=bands.opacity))


def _clipped(lines: Sequence[Floats], *, closed: bool) -> list[Floats]:
    """Cut off the parts of polygons or polylines that lie far outside the picture."""
    kept = []
    for line in lines:
        if np.abs(line).max() <= _REACH:
            kept.append(line)
        elif len(line) > 1 + closed:
            shape = shapely.make_valid((shapely.Polygon if closed else shapely.LineString)(line))
            parts = shapely.get_parts(shape & shapely.box(-_REACH, -_REACH, _REACH, _REACH))
            parts = shapely.get_rings(parts) if closed else parts[~shapely.is_empty(parts)]
            kept += [shapely.get_coordinates(part) for part in parts]
    return kept


def _pattern_lines(rings: Sequence[Floats], pattern: Pattern, origin: Pair) -> Segments:
    """Return the diagonal lines that fill some rings, leaving the openings in them."""
    tails = np.concatenate(rings) - origin
    heads = np.concatenate([np.roll(ring, -1, axis=0) for ring in rings]) - origin
    start, end = (points @ (1, -1 if pattern.dotted else 1) / PERIOD for points in (tails, heads))
    first = np.ceil(np.minimum(start, end)).astype(np.int64)
    counts = np.ceil(np.maximum(start, end)).astype(np.int64) - first
    side, line = np.arange(len(first)).repeat(counts), runs(first, counts)
    along = (line - start[side]) / (end - start)[side]
    crossings = tails[side] + along[:, None] * (heads - tails)[side]
    ends = crossings[np.lexsort((crossings[:, 1], line))].reshape(-1, 2, 2)
    if not pattern.dotted:
        return Segments(ends + origin, Style(pattern.colour, 1.4))
    ends[:, 0] += (PERIOD / 4 - ends[:, 0, :1]) % (PERIOD / 2)  # On to the first dot.
    dots = Style(pattern.colour, 1.25, dot_spacing=PERIOD / math.sqrt(2))
    return Segments(ends[ends[:, 0, 0] < ends[:, 1, 0]] + origin, dots)
