"""The barcode beside the persistence diagram, Čech against Rips."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints
from gencech._render.camera import Pixel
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
from gencech._scene import round_step
from gencech._snapshot import Barcode

_MOST_BARS = 300
_LEFT, _TOP, _BELOW, _BETWEEN = 112, 24, 22, 46
_KINDS = {"cech": "Čech", "rips": "Rips"}


class Bar(NamedTuple):
    kind: str
    k: int
    number: int
    birth: float
    death: float


class _Band(NamedTuple):
    kind: str
    k: int
    top: float
    bottom: float
    numbers: Ints  # The longest, if there are too many to draw.
    bars: Floats
    lines: Floats
    points: Floats

    def bar(self, i: int) -> Bar:
        return Bar(self.kind, self.k, int(self.numbers[i]), *self.bars[i].tolist())


class BarcodeChart:
    def __init__(self, barcode: Barcode, width: int, height: int, theme: Theme) -> None:
        self.barcode, self._theme, self._size = barcode, theme, (width, height)
        self._span, self._bottom = barcode.span, height - _BELOW
        self._side = min(self._bottom - _TOP, 0.3 * width)
        self._corner = width - 14 - self._side
        self._right = self._corner - _BETWEEN
        # Groups depend only on edges, so the two kinds share those bars.
        parts = [
            ("cech", 0),
            *((kind, k) for k in range(1, barcode.scene.dimension) for kind in _KINDS),
        ]
        edges = np.linspace(_TOP, self._bottom, len(parts) + 1).tolist()
        self._bands = [self._band(*part, *edges[i : i + 2]) for i, part in enumerate(parts)]

    def figure(self) -> Figure:
        parts = [Group("barcode", list(self._bars())), Group("diagram", list(self._diagram()))]
        return Figure(*self._size, self._theme.canvas, parts)

    def cursor(self, scale: float, lit: Bar | None = None) -> list[Shape]:
        """Return the scale, with the stretch after it in which Čech catches up with Rips."""
        theme, shapes = self._theme, list[Shape]()
        for band in self._bands:
            if lit and lit[:2] == band[:2]:
                own = band.numbers == lit.number
                shapes.append(polylines(band.lines[own], Style(theme.glow, 4)))
                shapes.append(circles(band.points[own], 6, Style(theme.glow, 2)))
        if scale <= self._span:
            start, end = self._x(np.array([scale, scale * self.barcode.interleaving]))
            x, y = self._point(np.array([[scale, scale]]))[0]
            band_style = Style(fill=theme.accent, fill_opacity=0.12)
            shapes.append(Area([rectangle(start, _TOP, end, self._bottom)], band_style))
            upright = np.array([(start, _TOP), (start, self._bottom)])
            corner = np.array([(self._corner, y), (x, y), (x, self._bottom - self._side)])
            shapes.append(polylines([upright, corner], Style(theme.accent, 1.5)))
        return shapes

    def scale_at(self, pixel: Pixel) -> float | None:
        share = (pixel[0] - _LEFT) / (self._right - _LEFT)
        return min(max(share, 0.0), 1.0) * self._span if -0.03 < share < 1.03 else None

    def bars(self) -> list[Bar]:
        return [band.bar(i) for band in self._bands for i in range(len(band.bars))]

    def bar_at(self, pixel: Pixel) -> Bar | None:
        nearest: tuple[float, Bar | None] = 6.0, None
        for band in self._bands:
            start, end = band.lines[:, 0], band.lines[:, 1]
            beside = np.maximum(np.maximum(start[:, 0] - pixel[0], pixel[0] - end[:, 0]), 0)
            apart = np.minimum(
                np.hypot(beside, start[:, 1] - pixel[1]), np.hypot(*(band.points - pixel).T)
            )
            if len(apart) and apart.min() < nearest[0]:
                nearest = apart.min(), band.bar(int(apart.argmin()))
        return nearest[1]

    def name(self, kind: str, k: int) -> str:
        nouns = (
            ("groups", "holes")
            if self.barcode.scene.dimension == 2
            else ("groups", "tunnels", "voids")
        )
        return f"{_KINDS[kind]} {nouns[k]}" if k else "Groups"

    def _x(self, scales: Floats) -> Floats:
        return _LEFT + np.minimum(scales / self._span, 1) * (self._right - _LEFT)

    def _point(self, bars: Floats) -> Floats:
        return np.minimum(bars / self._span, 1) * (self._side, -self._side) + (
            self._corner,
            self._bottom,
        )

    def _band(self, kind: str, k: int, top: float, bottom: float) -> _Band:
        bars = self.barcode.intervals[kind][k]
        numbers = np.sort(np.argsort(bars[:, 0] - bars[:, 1], kind="stable")[:_MOST_BARS])
        bars, pitch = bars[numbers], min((bottom - top - 6) / max(len(numbers), 1), 9)
        heights = (top + bottom) / 2 + (np.arange(len(bars)) - (len(bars) - 1) / 2) * pitch
        lines = np.stack([self._x(bars), np.column_stack([heights, heights])], axis=2)
        return _Band(kind, k, top, bottom, numbers, bars, lines, self._point(bars))

    def _colour(self, band: _Band) -> str:
        theme = self._theme
        return theme.rips if band.kind == "rips" else theme.depths[-1] if band.k else theme.muted

    def _ticks(self, room: float) -> Floats:
        return np.arange(0, self._span * (1 + 1e-9), round_step(self._span * min(110 / room, 0.9)))

    def _bars(self) -> Iterator[Shape]:
        theme, ticks = self._theme, self._ticks(self._right - _LEFT)
        for scale, x in zip(ticks.tolist(), self._x(ticks).tolist(), strict=True):
            yield polylines([np.array([(x, _TOP), (x, self._bottom)])], Style(theme.grid))
            yield Text(x, self._bottom + 15, f"{scale:.6g}", theme.muted, 11, 0.5)
        yield Text(10, self._bottom + 15, "Scale", theme.muted, 11)
        yield Text(10, 15, self._heading(), theme.muted, 11)
        for band in self._bands:
            yield Area([rectangle(_LEFT, band.top, self._right, band.bottom)], Style(theme.border))
            yield Text(10, (band.top + band.bottom) / 2 + 4, self.name(*band[:2]), theme.text)
            width = min(max(0.6 * (band.bottom - band.top - 6) / max(len(band.bars), 1), 0.7), 4)
            yield polylines(band.lines, Style(self._colour(band), width))
            tips = band.lines[np.isinf(band.bars[:, 1]), 1:] + np.array([(0, -4), (7, 0), (0, 4)])
            yield polygons(tips, Style(fill=self._colour(band)))

    def _heading(self) -> str:
        barcode = self.barcode
        text = f"Rips at any scale lies inside Čech at {barcode.interleaving:.3f} × that scale."
        if np.isfinite(barcode.limit):
            text = f"A large scene: computed up to scale {barcode.limit:g} only. {text}"
        text = barcode.scene.bare_note or text
        longest = max(len(part) for parts in barcode.intervals.values() for part in parts)
        return text + (f" The {_MOST_BARS} longest of each." if longest > _MOST_BARS else "")

    def _diagram(self) -> Iterator[Shape]:
        theme, span, left, bottom = self._theme, self._span, self._corner, self._bottom
        top, right = bottom - self._side, left + self._side
        diagonal, bound = (
            self._point(np.array([(0, 0), (span / slope, span)]))
            for slope in (1, self.barcode.interleaving)
        )
        yield Area([np.vstack([diagonal, bound[1:]])], Style(fill=theme.accent, fill_opacity=0.12))
        yield Area([rectangle(left, top, right, bottom)], Style(theme.border))
        yield polylines([diagonal], Style(theme.muted))
        ticks = self._ticks(self._side)
        for scale, (x, y) in zip(ticks, self._point(np.column_stack([ticks, ticks])), strict=True):
            yield Text(left - 6, y + 4, f"{scale:.6g}", theme.muted, 11, 1.0)
            if x < right - 45:
                yield Text(x, bottom + 15, f"{scale:.6g}", theme.muted, 11, 0.5)
        yield Text(right, bottom + 15, "birth", theme.muted, 11, 1.0)
        yield Text(left, top - 8, "death", theme.muted, 11)
        for band in self._bands:
            yield self._marks(band, band.points)
        for row, band in enumerate([*self._bands[4:], *self._bands[2:0:-1]]):
            y = bottom - 9 - 13 * row
            yield self._marks(band, np.array([(right - 8, y)]))
            name = "voids" if band.k == 2 else _KINDS[band.kind]
            yield Text(right - 16, y + 4, name, theme.muted, 11, 1.0)

    def _marks(self, band: _Band, points: Floats) -> Shape:
        """Čech is solid and Rips open; voids are square."""
        colour = self._colour(band)
        style, size = (
            (Style(colour, 1.2), 3.6) if band.kind == "rips" else (Style(fill=colour), 2.4)
        )
        if band.k == 2:
            return polygons(points[:, None] + rectangle(-size, -size, size, size), style)
        return circles(points, size if band.k else 1.6, style)
