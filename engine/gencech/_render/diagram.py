"""The square of a persistence diagram: its axes, its zoom, and where each bar falls in it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints
from gencech._render.camera import Pixel
from gencech._render.shapes import Area, Group, Shape, Style, Text, polylines, rectangle
from gencech._render.theme import Theme
from gencech._scene import decimals

_TO_INFINITY = 11  # Pixels from the square up to the line of the bars that never end.


class Viewport(NamedTuple):
    """The least birth and death that are shown, and the range of each."""

    birth: float
    death: float
    size: float


def ticks_between(low: float, high: float, most: float) -> tuple[Floats, list[str]]:
    """Return round numbers in a range, with their labels."""
    step = decimals.decade((high - low) / max(most, 2))
    step *= next(n for n in (1, 2, 5, 10, 20) if (high - low) / (n * step) <= max(most, 2))
    ticks = decimals.snap(np.arange(np.ceil(low / step), high / step + 1e-9) * step, step)
    return ticks, [f"{tick:.9g}" for tick in ticks.tolist()]


class Diagram(NamedTuple):
    corner: Pixel  # The lower left one.
    side: float
    window: Viewport

    def pixels(self, bars: Floats) -> Floats:
        shares = (bars - self.window[:2]) / self.window.size
        shares = np.where(np.isinf(shares), 1 + _TO_INFINITY / self.side, shares.clip(-1e3, 1e3))
        return shares * (self.side, -self.side) + self.corner

    def marks(self, bars: Floats) -> tuple[Ints, Floats]:
        """Return the bars in sight and their places. Of those on one pixel, the first is kept."""
        low, high = np.array(self.window[:2]), np.add(self.window[:2], self.window.size)
        seen = np.flatnonzero(((bars >= low) & ((bars <= high) | np.isinf(bars))).all(axis=1))
        points = self.pixels(bars[seen])
        first = np.sort(np.unique(points.round() @ (1, 1e5), return_index=True)[1])
        return seen[first], points[first]

    def holds(self, pixel: Pixel) -> bool:
        x, y = pixel[0] - self.corner[0], self.corner[1] - pixel[1]
        return -6 <= x <= self.side + 6 and -6 <= y <= self.side + _TO_INFINITY + 6

    def zoomed(self, factor: float, pixel: Pixel, span: float) -> Viewport:
        """Zoom about a pixel, and stay within the times from 0 to `span`."""
        size = min(max(self.window.size / factor, span * 1e-5), span)
        shares = (np.subtract(pixel, self.corner) * (1, -1) / self.side).clip(0, 1)
        low = (self.window[:2] + shares * (self.window.size - size)).clip(0, span - size)
        return Viewport(float(low[0]), float(low[1]), size)

    def panned(self, dx: float, dy: float, span: float) -> Viewport:
        size = self.window.size
        low = (self.window[:2] + np.array([-dx, dy]) * size / self.side).clip(0, span - size)
        return Viewport(float(low[0]), float(low[1]), size)

    def alive_at(self, time: float) -> list[Floats]:
        """Return the sides of the corner in which the bars that are alive at some time lie."""
        (left, bottom), (x, y) = self.corner, self.pixels(np.array([time, time]))
        right, top = left + self.side, bottom - self.side - _TO_INFINITY
        if x < left or y < top:
            return []
        sides = []
        if y <= bottom:
            sides.append(np.array([(left, y), (min(x, right), y)]))
        if x <= right:
            sides.append(np.array([(x, min(y, bottom)), (x, top)]))
        return sides

    def frame(self, theme: Theme, top_line: str, slope: float, threshold: float) -> Iterator[Shape]:
        """Bars under the line of this `slope`, or within `threshold` of the diagonal, are short."""
        (left, bottom), window = self.corner, self.window
        right, top = left + self.side, bottom - self.side
        square = rectangle(left, top, right, bottom)
        births = window.birth + np.array([0, window.size])
        diagonal, bound, least = (
            self.pixels(np.column_stack([births, deaths]))
            for deaths in (births, births * slope, births + threshold)
        )
        within: list[Shape] = [
            Area([np.vstack([diagonal, bound[::-1]])], Style(fill=theme.accent, fill_opacity=0.12)),
            polylines([diagonal], Style(theme.muted)),
            polylines([least] if threshold else [], Style(theme.muted, dashed=True)),
        ]
        yield Group("diagonal", within, [square])
        yield Area([square], Style(theme.border))
        endless = top - _TO_INFINITY
        yield polylines(
            [np.array([(left, endless), (right, endless)])], Style(theme.muted, dashed=True)
        )
        yield Text(left - 7, endless + 4, top_line, theme.muted, 12, 1.0)
        for axis, start in enumerate(window[:2]):
            ticks, labels = ticks_between(start, start + window.size, self.side / 32)
            if not axis and (widest := 7 * max(map(len, labels), default=0) + 10) > 32:
                ticks, labels = ticks_between(start, start + window.size, self.side / widest)
            places = self.pixels(np.column_stack([ticks, ticks])).tolist()
            for label, (x, y) in zip(labels, places, strict=True):
                ends = [(left - 4, y), (left, y)] if axis else [(x, bottom), (x, bottom + 4)]
                yield polylines([np.array(ends)], Style(theme.muted))
                if axis and y > top + 2:
                    yield Text(left - 7, y + 4, label, theme.muted, 11, 1.0)
                elif not axis:
                    yield Text(x, bottom + 16, label, theme.muted, 11, 0.5)
        yield Text(
            (left + right) / 2, bottom + 32, "birth (across) and death", theme.muted, 11, 0.5
        )
