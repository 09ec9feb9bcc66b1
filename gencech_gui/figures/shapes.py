"""What a figure is made of. Lengths are pixels, from the top left corner."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gencech._types import Floats

DASH = 2.5  # The length of a dash and of a space, in line widths.


class Style(NamedTuple):
    stroke: str | None = None
    width: float = 1.0
    fill: str | None = None
    opacity: float = 1.0
    dashed: bool = False


class Circles(NamedTuple):
    centres: Floats
    radii: Floats
    style: Style


class Lines(NamedTuple):
    """Each array of points is a shape of its own."""

    lines: Sequence[Floats] | Floats
    style: Style
    closed: bool = False


class Area(NamedTuple):
    """One shape, in which a ring inside a ring is an opening."""

    rings: Sequence[Floats]
    style: Style


class Text(NamedTuple):
    x: float
    y: float  # Of the baseline.
    text: str
    colour: str
    size: float = 12.0
    anchor: float = 0.0  # 0 at its start, 0.5 in its middle, 1 at its end.


class Picture(NamedTuple):
    box: tuple[float, float, float, float]
    url: str
    opacity: float


class Group(NamedTuple):
    name: str
    shapes: Sequence["Shape"]
    clip: Sequence[Floats] = ()
    shift: float = 0.0  # To the right.


Shape = Circles | Lines | Area | Text | Picture | Group


class Figure(NamedTuple):
    width: int
    height: int
    background: str
    shapes: Sequence[Shape]


def rectangle(left: float, top: float, right: float, bottom: float) -> Floats:
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom)], float)


def printable(text: str) -> str:
    """One line, without the characters that no format can hold."""
    return "".join(c for c in " ".join(text.split()) if c.isprintable())
