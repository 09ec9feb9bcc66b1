"""Holes, groups, coverage and the area left to hide in, over time."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, harmless, percent
from gencech._render.shapes import Area, Figure, Shape, Style, Text, polygons, polylines, rectangle
from gencech._render.theme import Theme
from gencech._scene import round_step
from gencech._snapshot import HidingArea, Series

_LEFT, _RIGHT, _TOP, _BELOW = 170, 62, 6, 22
_LEAK_REACH = 7
_LEAK_MARK = np.array([(-4.5, 0), (4.5, 0), (0, 8)])


class _Strip(NamedTuple):
    name: str
    times: Floats
    values: Any
    colour: str
    spelled: Callable[[Any], str]


class SeriesChart:
    def __init__(
        self,
        series: Series,
        width: int,
        height: int,
        theme: Theme,
        hiding: HidingArea | None = None,
    ) -> None:
        self._series, self._theme, self._size = series, theme, (width, height)
        self._right, self._bottom = width - _RIGHT, height - _BELOW
        self._leaks = hiding.leaks if hiding else np.empty(0)
        (times, betti), count = _counts(series), "{:,}".format
        covered = "Field covered" if series.scene.parts.field else "Box covered"
        self._strips = [
            _Strip(
                "Holes" if betti.shape[1] == 2 else "Voids", times, betti[:, -1], theme.hole, count
            ),
            _Strip("Groups", times, betti[:, 0], theme.edge, count),
            _Strip(covered, series.times, series.covered, theme.accent, _share),
        ]
        if hiding:
            name = f"To hide in ({units}²)" if (units := series.scene.units) else "Area to hide in"
            self._strips.insert(
                0, _Strip(harmless(name), hiding.times, hiding.areas, theme.intruder, _area)
            )
        self._edges = np.linspace(_TOP, self._bottom, len(self._strips) + 1).tolist()

    def figure(self) -> Figure:
        return Figure(*self._size, self._theme.canvas, list(self._shapes()))

    def cursor(self, time: float) -> list[Shape]:
        x, colour = self._x(np.array(time)), self._theme.text
        shapes: list[Shape] = [
            polylines([np.array([(x, _TOP), (x, self._bottom)])], Style(colour, 1.5))
        ]
        for number, strip in enumerate(self._strips):
            middle = sum(self._edges[number : number + 2]) / 2 + 4
            value = strip.values[np.abs(strip.times - time).argmin()]
            shapes.append(Text(_LEFT - 10, middle, strip.spelled(value), colour, 12, 1.0))
        return shapes

    def time_at(self, x: float) -> float:
        return float(np.interp(x, (_LEFT, self._right), (0, self._series.times[-1])))

    def leak_at(self, x: float, y: float) -> float | None:
        """Return the time of the leak whose mark is at a pixel."""
        distances = np.abs(self._x(self._leaks) - x)
        if y > self._edges[1] or distances.min(initial=np.inf) > _LEAK_REACH:
            return None
        return float(self._leaks[distances.argmin()])

    def _x(self, times: Floats) -> Floats:
        return _LEFT + times / self._series.times[-1] * (self._right - _LEFT)

    def _shapes(self) -> Iterator[Shape]:
        theme, times = self._theme, self._series.times
        ticks = np.arange(
            0, times[-1] * (1 + 1e-9), round_step(times[-1] * min(130 / (self._right - _LEFT), 1))
        )
        for time, x in zip(ticks.tolist(), self._x(ticks).tolist(), strict=True):
            yield polylines([np.array([(x, _TOP), (x, self._bottom)])], Style(theme.grid))
            yield Text(x, self._bottom + 15, f"{time:.6g}", theme.muted, 11, 0.5)
        method = (
            "Holes at every change" if self._series.changes else f"Sampled every {times[1]:g} s"
        )
        yield Text(10, self._bottom + 15, method, theme.muted, 11)
        for number, strip in enumerate(self._strips):
            yield from self._strip(strip, *self._edges[number : number + 2])
        marks = [_LEAK_MARK + np.array([x, _TOP]) for x in self._x(self._leaks)]
        yield polygons(marks, Style(theme.canvas, fill=theme.intruder))

    def _strip(self, strip: _Strip, top: float, bottom: float) -> Iterator[Shape]:
        theme = self._theme
        yield Area([rectangle(_LEFT, top, self._right, bottom)], Style(theme.border))
        yield Text(10, (top + bottom) / 2 + 4, strip.name, theme.muted)
        if not (known := ~np.isnan(strip.values)).any():
            return
        low, high = strip.values[known].min(), strip.values[known].max()
        heights = np.interp(strip.values[known], (low, high), (bottom - 5, top + 5))
        line = np.column_stack([self._x(strip.times[known]), heights])
        yield polylines([line], Style(strip.colour, 1.4))
        for value, y in {low: bottom - 3, high: top + 11}.items():
            yield Text(self._right + 6, y, strip.spelled(value), theme.muted, 11)


def _counts(series: Series) -> tuple[Floats, Any]:
    """Return the corners of the line of Betti numbers. At a step, its sample comes first."""
    if series.changes is None:
        return series.times, series.betti
    starts, betti = series.changes
    ends = np.append(starts[1:], series.times[-1])
    times = np.concatenate([series.times, np.nextafter(starts, ends), np.nextafter(ends, starts)])
    order = np.argsort(times, kind="stable")
    return times[order], np.concatenate([series.betti, betti, betti])[order]


def _share(value: float) -> str:
    return "?" if np.isnan(value) else percent(float(value))


def _area(value: float) -> str:
    return f"{value:,.0f}" if 1e3 <= value < 1e6 else f"{value:.3g}"
