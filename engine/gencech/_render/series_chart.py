"""Holes, groups and coverage over time."""

from collections.abc import Iterator

import numpy as np

from gencech._base import Floats, percent
from gencech._render.shapes import Area, Figure, Shape, Style, Text, polylines, rectangle
from gencech._render.theme import Theme
from gencech._scene import round_step
from gencech._snapshot import Series

_LEFT, _RIGHT, _TOP, _BELOW = 170, 62, 6, 22


class SeriesChart:
    def __init__(self, series: Series, width: int, height: int, theme: Theme) -> None:
        self._series, self._theme, self._size = series, theme, (width, height)
        self._right, self._bottom = width - _RIGHT, height - _BELOW
        self._strips = [
            ("Holes" if series.betti.shape[1] == 2 else "Voids", series.betti[:, -1], theme.hole),
            ("Groups", series.betti[:, 0], theme.edge),
            (
                "Field covered" if series.scene.parts.field else "Box covered",
                series.covered,
                theme.accent,
            ),
        ]
        self._edges = np.linspace(_TOP, self._bottom, len(self._strips) + 1).tolist()

    def figure(self) -> Figure:
        return Figure(*self._size, self._theme.canvas, list(self._shapes()))

    def cursor(self, time: float) -> list[Shape]:
        frame = int(np.abs(self._series.times - time).argmin())
        x = self._x(np.array(time))
        shapes: list[Shape] = [
            polylines([np.array([(x, _TOP), (x, self._bottom)])], Style(self._theme.text, 1.5))
        ]
        for strip, (_, values, _) in enumerate(self._strips):
            middle = sum(self._edges[strip : strip + 2]) / 2 + 4
            shapes.append(
                Text(_LEFT - 10, middle, _spelled(values[frame]), self._theme.text, 12, 1.0)
            )
        return shapes

    def time_at(self, x: float) -> float:
        return float(np.interp(x, (_LEFT, self._right), (0, self._series.times[-1])))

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
        yield Text(10, self._bottom + 15, f"Sampled every {times[1]:g} s", theme.muted, 11)
        for strip, (name, values, colour) in enumerate(self._strips):
            top, bottom = self._edges[strip : strip + 2]
            yield Area([rectangle(_LEFT, top, self._right, bottom)], Style(theme.border))
            yield Text(10, (top + bottom) / 2 + 4, name, theme.muted)
            if not (known := ~np.isnan(values)).any():
                continue
            low, high = values[known].min(), values[known].max()
            heights = np.interp(values[known], (low, high), (bottom - 5, top + 5))
            yield polylines([np.column_stack([self._x(times[known]), heights])], Style(colour, 1.4))
            for value, y in {low: bottom - 4, high: top + 12}.items():
                yield Text(self._right + 6, y, _spelled(value), theme.muted, 11)


def _spelled(value: np.generic) -> str:
    if isinstance(value, np.integer):
        return f"{value:,}"
    return "?" if np.isnan(value) else percent(value.item())
