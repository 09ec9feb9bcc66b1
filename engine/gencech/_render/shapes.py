"""What pictures are made of. Each shape is a whole batch. Lengths are pixels, from the top left."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gencech._base import Floats, Ints
from gencech._render.theme import Theme

Rect = tuple[float, float, float, float]  # The left, top, width and height.
Pair = tuple[float, float]
PERIOD = 7  # Of a pattern.
_DASH = 2.5  # The length of a dash and of a space, in line widths.


class Pattern(NamedTuple):
    """Diagonal lines, or dots, over a fill."""

    colour: str
    dotted: bool = False


class Style(NamedTuple):
    stroke: str | None = None
    width: float = 1.0
    opacity: float = 1.0  # Of the stroke.
    dashed: bool = False
    fill: str | None = None
    fill_opacity: float = 1.0
    pattern: Pattern | None = None
    smooth: bool = True  # False allows jagged edges, which are several times quicker.
    dot_spacing: float = 0.0  # Makes the stroke a row of dots.

    @property
    def dashes(self) -> tuple[float, ...]:
        """The lengths of a dash and a space, or nothing for a solid line."""
        if self.dot_spacing:
            return 0.01, self.dot_spacing - 0.01
        return (_DASH * self.width,) * 2 if self.dashed else ()


class Circles(NamedTuple):
    centers: Floats
    radii: Floats
    style: Style


class Segments(NamedTuple):
    ends: Floats  # (m, 2, 2).
    style: Style


class Polygons(NamedTuple):
    """Polygons or polylines, packed: each has `counts[i]` points from `starts[i]` on."""

    points: Floats
    starts: Ints
    counts: Ints
    style: Style
    closed: bool = True
    convex: bool = True  # Convex ones are filled more quickly.

    def each(self) -> list[Floats]:
        return [self.points[i : i + n] for i, n in zip(self.starts, self.counts, strict=True)]


class Area(NamedTuple):
    """One shape, in which a ring inside a ring is an opening."""

    rings: Sequence[Floats]
    style: Style
    origin: Pair = (0.0, 0.0)  # Of its pattern.


class Markers(NamedTuple):
    """Small signs, which a screen stamps as sprites. `size` is about their radius."""

    points: Floats
    kinds: Ints
    size: float
    theme: Theme


class DepthCount(NamedTuple):
    """A rectangle, shaded by how many of some circles or polygons cover each point."""

    rect: Rect
    centers: Floats
    radii: Floats
    everywhere: int  # How many more cover all of it.
    colour: str
    opacities: tuple[float, ...]  # For a depth of one, two, and so on. The last serves the rest.
    regions: Polygons | None = None


class Bands(NamedTuple):
    """A rectangle of cells, each with a class. Class 0 is clear, and 1 has the first colour."""

    rect: Rect
    classes: np.ndarray  # (rows, columns), from the top left.
    colours: tuple[str, ...]
    opacity: float


class Labels(NamedTuple):
    """Texts on plates, each above and to the right of its point."""

    points: Floats
    texts: Sequence[str]
    colour: str
    plate: str
    type_scale: float = 1.0


class Text(NamedTuple):
    x: float
    y: float  # Of the baseline.
    text: str
    colour: str
    size: float = 12.0
    anchor: float = 0.0  # 0 at its start, 0.5 in its middle, 1 at its end.


class Picture(NamedTuple):
    rect: Rect
    url: str
    opacity: float
    on_dark: bool = False  # Whether ink on white paper had better be inverted.


class Group(NamedTuple):
    name: str
    shapes: Sequence["Shape"]
    clip: Sequence[Floats] = ()
    shift: float = 0.0  # To the right.


Shape = (
    Circles
    | Segments
    | Polygons
    | Area
    | Markers
    | DepthCount
    | Bands
    | Labels
    | Text
    | Picture
    | Group
)


class Figure(NamedTuple):
    width: int
    height: int
    background: str
    shapes: Sequence[Shape]


def circles(centers: ArrayLike, radius: float, style: Style) -> Circles:
    points = np.reshape(centers, (-1, 2))
    return Circles(points, np.full(len(points), radius), style)


def polygons(lines: Sequence[ArrayLike] | Floats, style: Style, *, closed: bool = True) -> Polygons:
    """Pack a list of point lists, or an array (m, corners, 2)."""
    if isinstance(lines, np.ndarray):
        points, counts = lines.reshape(-1, 2), np.full(len(lines), lines.shape[1])
    else:
        points = np.concatenate([np.empty((0, 2)), *lines])
        counts = np.array([np.shape(line)[0] for line in lines], int)
    return Polygons(points, counts.cumsum() - counts, counts, style, closed)


def polylines(lines: Sequence[ArrayLike] | Floats, style: Style) -> Polygons:
    return polygons(lines, style, closed=False)


def rectangle(left: float, top: float, right: float, bottom: float) -> Floats:
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom)], float)


def enlarged(shape: Shape, factor: float) -> Shape:
    """Thicken a shape's lines, or enlarge its markers."""
    if factor != 1 and isinstance(shape, Markers):
        return shape._replace(size=shape.size * factor)
    if factor != 1 and isinstance(shape, Circles | Segments | Polygons | Area):
        return shape._replace(style=shape.style._replace(width=shape.style.width * factor))
    return shape


def pattern_tile(style: Style) -> list[Shape]:
    """Return the square of side `PERIOD` that a patterned fill repeats."""
    assert style.pattern is not None
    colour, dotted = style.pattern
    ground = Style(fill=style.fill, fill_opacity=style.fill_opacity)
    dots = circles(PERIOD * np.array([(0.25, 0.25), (0.75, 0.75)]), 0.7, Style(fill=colour))
    lines = PERIOD * np.array([[(shift + 1, -1), (shift - 2, 2)] for shift in range(3)], float)
    marks = dots if dotted else Segments(lines, Style(colour, 1.4))
    return [Area([rectangle(0, 0, PERIOD, PERIOD)], ground), marks]


def printable(text: str) -> str:
    """Return one line, without the characters that no format can hold."""
    return "".join(c for c in " ".join(text.split()) if c.isprintable())
