"""Coverage against cost, with a dot for each plan."""

from collections.abc import Iterator

import numpy as np

from gencech._base import Floats, money, percent
from gencech._render.shapes import Figure, Shape, Style, Text, circles, polylines
from gencech._render.theme import Theme
from gencech._scene import round_step

_LEFT, _RIGHT, _TOP, _BELOW = 86, 40, 12, 24


class CostChart:
    """`points` has a cost and a covered fraction for each plan, cheapest first."""

    def __init__(self, points: Floats, width: int, height: int, theme: Theme) -> None:
        self._points, self._size, self._theme = points, (width, height), theme
        self._most = float(points[:, 0].max()) or 1.0
        # The scale starts just below the worst plan, so that the knee is plain.
        self._step = round_step(max(1 - points[:, 1].min(), 1e-3) / 1.5)
        self._floor = max(1 - self._step * np.ceil((1 - points[:, 1].min()) / self._step + 1e-9), 0)
        self._pixels = self._at(points)

    def figure(self) -> Figure:
        return Figure(*self._size, self._theme.canvas, list(self._shapes()))

    def cursor(self, plan: int) -> list[Shape]:
        (x, y), (cost, share) = self._pixels[plan], self._points[plan]
        text, is_late = f"{percent(share)} for {money(cost)}", x > self._size[0] - 150
        label = Text(
            x + (-4 if is_late else 10),
            min(y + 20, self._size[1] - _BELOW - 4),
            text,
            self._theme.text,
            12,
            is_late * 1.0,
        )
        return [circles((x, y), 6, Style(self._theme.glow, 2.4)), label]

    def plan_at(self, x: float, y: float) -> int:
        return int(np.hypot(self._pixels[:, 0] - x, (self._pixels[:, 1] - y) / 5).argmin())

    def _at(self, points: Floats) -> Floats:
        width, height = self._size
        sides = (width - _LEFT - _RIGHT) / self._most, (_TOP + _BELOW - height) / (1 - self._floor)
        return (points - (0, self._floor)) * sides + (_LEFT, height - _BELOW)

    def _shapes(self) -> Iterator[Shape]:
        theme, (width, height) = self._theme, self._size
        for share in np.arange(1, self._floor - 1e-9, -self._step).round(9).tolist():
            ends = self._at(np.array([[0, share], [self._most, share]]))
            yield polylines([ends], Style(theme.border))
            yield Text(_LEFT - 8, ends[0, 1] + 4, f"{100 * share + 0:g}%", theme.muted, 11, 1.0)
        step = round_step(self._most * min(170 / width, 1))
        for cost in np.arange(0, self._most * (1 + 1e-9), step).tolist():
            yield Text(
                self._at(np.array([cost, 0]))[0], height - 8, money(cost), theme.muted, 11, 0.5
            )
        yield Text(10, height - 8, "Cost", theme.muted, 11)
        yield polylines([self._pixels], Style(theme.accent, 1.8))
        yield circles(self._pixels, 3.2, Style(fill=theme.accent))
