"""The barcode beside the persistence diagram, Čech against Rips."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gencech._base import GROWTHS, Floats, Ints
from gencech._render.camera import Pixel
from gencech._render.diagram import Diagram, Viewport, ticks_between
from gencech._render.shapes import (
    Area,
    Figure,
    Group,
    Shape,
    Style,
    Text,
    circles,
    polygons,
    polylines,
    rectangle,
)
from gencech._render.theme import Theme
from gencech._snapshot import Barcode

_LEFT, _TOP, _BELOW, _BETWEEN = 132, 6, 40, 64
CHART_PANES = "bars", "diagram"
_KINDS = {"cech": "Čech", "rips": "Rips"}
# In pixels: the least room for each bar, and the height of the summary of those left out.
_CLOSEST, _PITCH, _SUMMARY = 2.0, 4.0, 14


class Bar(NamedTuple):
    kind: str
    k: int
    number: int
    birth: float
    death: float


class _Band(NamedTuple):
    """The bars of one kind and dimension that pass the threshold, longest first."""

    kind: str
    k: int
    top: float
    bottom: float
    numbers: Ints
    bars: Floats
    lines: Floats  # For as many of the first as fit.
    marked: Ints  # Those with a mark in the diagram,
    points: Floats  # and its place.

    def bar(self, i: int) -> Bar:
        return Bar(self.kind, self.k, int(self.numbers[i]), *self.bars[i].tolist())


def time_axis(width: float, height: float) -> tuple[float, float]:
    """Return where the bars' axis starts and ends, in a chart of some size."""
    side = min(height - _BELOW - 18, 0.3 * width)
    return _LEFT, max(width - 14 - side - _BETWEEN, _LEFT + 20)


class BarcodeChart:
    """Bars no longer than `threshold` are left out. `window` is the diagram's zoom."""

    def __init__(
        self,
        barcode: Barcode,
        width: int,
        height: int,
        theme: Theme,
        threshold: float = 0.0,
        window: Viewport | None = None,
        panes: tuple[str, ...] = CHART_PANES,
    ) -> None:
        self.barcode, self._theme, self._size = barcode, theme, (width, height)
        self._span, self._bottom, self._threshold = barcode.span, height - _BELOW, threshold
        self._right = time_axis(width, height)[1]
        self._last = max(own.limit for own in barcode.bars.values())
        corner = self._right + _BETWEEN, self._bottom
        self._panes, start = panes, barcode.start
        if "diagram" not in panes:
            self._right = max(width - 16, _LEFT + 20)
        if "bars" not in panes:
            corner = width - 14 - min(height - _BELOW - 18, width - 58), self._bottom
        self.diagram = Diagram(
            corner,
            max(width - 14 - corner[0], 10),
            window or Viewport(start, start, self._span - start),
        )
        # Components depend only on edges, so the two kinds share those bars.
        parts = [(next(iter(barcode.bars)), 0)] + [
            (kind, k)
            for k in (1, 2, 3)
            for kind, own in barcode.bars.items()
            if k < len(own.intervals) and (k < barcode.dimension or len(own.intervals[k]))
        ]
        edges = np.linspace(_TOP, self._bottom, len(parts) + 1).tolist()
        self._bands = [self._band(*part, *edges[i : i + 2]) for i, part in enumerate(parts)]

    def figure(self, *, annotated: bool = True) -> Figure:
        parts = {"bars": ("barcode", self._bars()), "diagram": ("diagram", self._diagram())}
        chosen = map(parts.__getitem__, self._panes)
        shapes: list[Shape] = [Group(name, list(members)) for name, members in chosen]
        if annotated and "bars" in self._panes:
            shapes.append(Text(10, self._size[1] - 7, self.note(), self._theme.muted, 11))
        return Figure(*self._size, self._theme.canvas, shapes)

    def cursor(self, time: float, lit: Bar | None = None) -> list[Shape]:
        """Return the time, with the stretch after it in which Čech catches up with Rips."""
        theme, shapes = self._theme, list[Shape]()
        if lit and any(band[:2] == lit[:2] for band in self._bands):
            shapes.append(polylines([self.line_of(lit)], Style(theme.glow, 4)))
            shapes.append(circles(self.mark_of(lit), 6, Style(theme.glow, 2)))
        if "diagram" in self._panes:
            shapes.append(polylines(self.diagram.alive_at(time), Style(theme.accent, 1.5)))
        if time <= self._span and "bars" in self._panes:
            start, end = self._x(np.array([time, time * self.barcode.interleaving]))
            band_style = Style(fill=theme.accent, fill_opacity=0.12)
            shapes.append(Area([rectangle(start, _TOP, end, self._bottom)], band_style))
            upright = np.array([(start, _TOP), (start, self._bottom)])
            shapes.append(polylines([upright], Style(theme.accent, 1.5)))
        return shapes

    def scale_at(self, pixel: Pixel) -> float | None:
        share = (pixel[0] - _LEFT) / (self._right - _LEFT)
        return min(max(share, 0.0), 1.0) * self._span if -0.03 < share < 1.03 else None

    def bars(self) -> list[Bar]:
        """Return those that are drawn one by one."""
        return [band.bar(i) for band in self._bands for i in range(len(band.lines))]

    def line_of(self, bar: Bar) -> Floats:
        """Return the ends of a bar. One that is only summarised lies on the summary."""
        band = next(band for band in self._bands if band[:2] == bar[:2])
        own = np.flatnonzero(band.numbers[: len(band.lines)] == bar.number)
        summarised = self._lines(np.array([bar[3:]]), band, band.bottom - 7)
        return (band.lines[own] if len(own) else summarised)[0]

    def mark_of(self, bar: Bar) -> Floats:
        """Return a bar's place in the diagram as one row, or no row if it has none."""
        is_known = bar.death < math.inf or self.barcode.bars[bar.kind].limit == self._last
        return self.diagram.marks(np.array([bar[3:]]))[1][: int(is_known)]

    @property
    def axis(self) -> tuple[float, float, float, float]:
        """The left, top, right and bottom of the bars."""
        return _LEFT, _TOP, self._right, self._bottom

    def bar_at(self, pixel: Pixel) -> Bar | None:
        nearest: tuple[float, Bar | None] = 6.0, None
        for band in self._bands:
            start, end = band.lines[:, 0], band.lines[:, 1]
            beside = np.maximum(np.maximum(start[:, 0] - pixel[0], pixel[0] - end[:, 0]), 0)
            apart = np.append(
                np.hypot(beside, start[:, 1] - pixel[1]), np.hypot(*(band.points - pixel).T)
            )
            if len(apart) and apart.min() < nearest[0]:
                which = np.append(np.arange(len(start)), band.marked)[apart.argmin()]
                nearest = apart.min(), band.bar(int(which))
        return nearest[1]

    def name(self, kind: str, k: int) -> str:
        nouns = "components", "holes" if self.barcode.dimension == 2 else "tunnels", "voids"
        noun = (
            ("components", "loops", "surfaces", "solid")[k]
            if self.barcode.is_periodic
            else nouns[k]
        )
        return f"H{'₀₁₂₃'[k]} {_KINDS[kind]} {noun}" if k else f"H₀ {noun}"

    def note(self) -> str:
        barcode, notes = self.barcode, []
        if barcode.scene and barcode.scene.bare_note:
            notes.append(barcode.scene.bare_note)
        notes += [
            f"{_KINDS[kind]} is computed only up to t = {own.limit:g}."
            for kind, own in barcode.bars.items()
            if own.limit < math.inf
        ]
        if barcode.scene and "rips" not in barcode.bars:
            on_torus = "In a periodic cell Rips grows without end, so its bars are left out."
            notes.append(on_torus if barcode.is_periodic else "The scene is too large for Rips.")
        if self._threshold:
            notes.append(f"Bars up to {self._threshold:g} long are hidden.")
        if not notes and barcode.interleaving > 1:
            return f"Rips at any scale lies inside Čech at {barcode.interleaving:.3f} × that scale."
        return " ".join(notes)

    def _x(self, times: Floats) -> Floats:
        start = self.barcode.start
        return _LEFT + np.minimum((times - start) / (self._span - start), 1) * (self._right - _LEFT)

    def _lines(self, bars: Floats, band: _Band, heights: Floats | float) -> Floats:
        ends = self._x(np.minimum(bars, self.barcode.bars[band.kind].limit))
        return np.stack([ends, np.broadcast_to(np.reshape(heights, (-1, 1)), ends.shape)], axis=2)

    def _band(self, kind: str, k: int, top: float, bottom: float) -> _Band:
        bars = self.barcode.bars[kind].intervals[k]
        lengths = bars[:, 1] - bars[:, 0]
        numbers = np.argsort(-lengths, kind="stable")[: np.count_nonzero(lengths > self._threshold)]
        bars, room, count = bars[numbers], bottom - top - 6, len(numbers)
        if count * _CLOSEST > room:
            room -= _SUMMARY - 2
            count = max(int(room / _PITCH), 1)
        pitch = min(room / max(count, 1), 9)
        heights = top + 3 + room / 2 + (np.arange(count) - (count - 1) / 2) * pitch
        band = _Band(kind, k, top, bottom, numbers, bars, bars, *self.diagram.marks(bars))
        # A bar that outlives a bounded Rips filtration has no known place in the diagram.
        known = (bars[band.marked, 1] < math.inf) | (self.barcode.bars[kind].limit == self._last)
        lines = self._lines(bars[:count], band, heights)
        return band._replace(lines=lines, marked=band.marked[known], points=band.points[known])

    def _colour(self, band: _Band) -> str:
        theme = self._theme
        if band.k == 0:
            return theme.muted
        return (
            theme.rips
            if band.kind == "rips"
            else (theme.depths[-1], theme.hole, theme.accent)[band.k - 1]
        )

    def _bars(self) -> Iterator[Shape]:
        theme, bottom = self._theme, self._bottom
        ticks, labels = ticks_between(self.barcode.start, self._span, (self._right - _LEFT) / 70)
        for label, x in zip(labels, self._x(ticks).tolist(), strict=True):
            yield polylines([np.array([(x, _TOP), (x, bottom)])], Style(theme.grid))
            yield polylines([np.array([(x, bottom), (x, bottom + 4)])], Style(theme.muted))
            yield Text(x, bottom + 16, label, theme.muted, 11, 0.5)
        law = GROWTHS[self.barcode.growth].formula
        yield Text(10, bottom + 16, f"t, for radii {law}", theme.muted, 11)
        for band in self._bands:
            if (limit := self.barcode.bars[band.kind].limit) < self._span:
                unknown = rectangle(
                    self._x(np.array([limit]))[0], band.top, self._right, band.bottom
                )
                yield Area([unknown], Style(fill=theme.border, fill_opacity=0.45))
            yield Area([rectangle(_LEFT, band.top, self._right, band.bottom)], Style(theme.border))
            yield Text(10, (band.top + band.bottom) / 2 + 4, self.name(*band[:2]), theme.text)
            yield from self._drawn(band)
            yield from self._summary(band)

    def _drawn(self, band: _Band) -> Iterator[Shape]:
        """The longer a bar is, the thicker."""
        lines, colour = band.lines, self._colour(band)
        if not len(lines):
            return
        pitch = lines[1, 0, 1] - lines[0, 0, 1] if len(lines) > 1 else 9
        lengths, is_endless = lines[:, 1, 0] - lines[:, 0, 0], np.isinf(band.bars[: len(lines), 1])
        shares = np.minimum(lengths / max(lengths[~is_endless].max(initial=0), 1e-9), 1)
        for line, share in zip(lines.tolist(), shares.tolist(), strict=True):
            (left, y), (right, _) = line
            half = min(0.8 * pitch, 5) * (0.2 + 0.3 * share)
            yield Area(
                [rectangle(left, y - half, max(right, left + 1.5), y + half)], Style(fill=colour)
            )
        tips = lines[is_endless, 1:] + np.array([(0, -4), (7, 0), (0, 4)]) * min(pitch / 5, 1)
        yield polygons(tips, Style(fill=colour))

    def _summary(self, band: _Band) -> Iterator[Shape]:
        """The bars that do not fit are one shape, as high as the number of them that are alive."""
        if not len(rest := band.bars[len(band.lines) :]):
            return
        columns = np.arange(_LEFT, math.ceil(self._right) + 1)
        births, deaths = np.sort(self._lines(rest, band, 0.0)[..., 0], axis=0).T
        alive = np.searchsorted(births, columns + 1) - np.searchsorted(deaths, columns)
        heights = band.bottom - np.sqrt(alive / alive.max()) * (_SUMMARY - 2)
        outline = [
            (columns[0], band.bottom),
            *zip(columns, heights, strict=True),
            (columns[-1], band.bottom),
        ]
        yield Area([np.array(outline)], Style(fill=self._colour(band), fill_opacity=0.4))
        text = f"and {len(rest):,} shorter"
        is_late = np.median(rest[:, 0]) > self._span / 2  # The words go to the emptier side.
        x, anchor = (_LEFT + 5, 0.0) if is_late else (self._right - 5, 1.0)
        yield Text(x, band.bottom - 4, text, self._theme.muted, 10, anchor)

    def _diagram(self) -> Iterator[Shape]:
        theme, diagram = self._theme, self.diagram
        top_line = "∞" if self._last == math.inf else "later"
        yield from diagram.frame(theme, top_line, self.barcode.interleaving, self._threshold)
        for band in sorted(self._bands, key=lambda band: band.kind == "cech"):
            yield self._marks(band, band.points)
        if diagram.window.size < self._span:
            return
        right, bottom = diagram.corner[0] + diagram.side, diagram.corner[1]
        for row, band in enumerate(self._bands[::-1]):
            y = bottom - 9 - 12 * row
            yield self._marks(band, np.array([(right - 8, y)]))
            name = f"H{'₀₁₂₃'[band.k]} {_KINDS[band.kind]}" if band.k else "H₀"
            yield Text(right - 16, y + 4, name, theme.muted, 10, 1.0)

    def _marks(self, band: _Band, points: Floats) -> Shape:
        """Čech is solid and Rips open; voids are square."""
        colour, size = self._colour(band), 1.0 if len(points) < 300 else 0.55
        style = Style(colour, 1.2 * size) if band.kind == "rips" else Style(fill=colour)
        size *= 1.6 if band.k == 0 else 3.6 if band.kind == "rips" else 2.4
        if band.k == 2:
            return polygons(points[:, None] + rectangle(-size, -size, size, size), style)
        return circles(points, size, style)
