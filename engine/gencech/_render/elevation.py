"""A camera seen from the side: its view, its blind area, and where it has enough pixels."""

import numpy as np

from gencech._base import words
from gencech._render.shapes import (
    Area,
    Figure,
    Group,
    Shape,
    Style,
    Text,
    circles,
    polylines,
    rectangle,
)
from gencech._render.theme import Theme
from gencech._scene import CameraSheet, Scene


def side_view(camera: Scene, sheet: CameraSheet, width: int, height: int, theme: Theme) -> Figure:
    """`camera` is a scene with that one sensor in it."""
    levels, units, target = camera.levels, camera.units, camera.parts.target_height
    near, radius, mounted = float(levels.near[0]), float(levels.radius[0]), target + levels.drop[0]
    low, high = min(0.0, mounted, target), max(0.0, mounted, target)
    scale = min((width - 70) / (1.08 * radius), (height - 46) / max(high - low, 1e-9 * radius))

    def pixel(x: float, y: float) -> tuple[float, float]:
        return 52 + scale * x, height - 24 - scale * (y - low)

    eye, ground, level = np.array(pixel(0, mounted)), pixel(0, 0)[1], pixel(0, target)[1]
    shapes: list[Shape] = []
    if not np.isnan(tilt := levels.tilt[0]):
        half = float(sheet.half_height(camera.cones.aperture)[0])
        rays = np.exp(1j * np.radians(np.linspace(tilt - half, tilt + half, 9)))
        wedge = np.vstack([eye, eye + 2 * width * rays.view(float).reshape(-1, 2)])
        view = Area([wedge], Style(theme.rim, fill=theme.disk, fill_opacity=0.35))
        shapes.append(Group("view", [view], [rectangle(0, 0, width, max(ground, level))]))
    first, last = pixel(near, target), pixel(radius, target)
    shapes += [
        polylines([[(52, level), (width, level)]], Style(theme.muted, dashed=True)),
        polylines([np.array([eye, (52, ground), (width, ground)])], Style(theme.text, 1.5)),
        polylines([[first, last]], Style(theme.accent, 4)),
        circles(eye, 4, Style(fill=theme.text)),
        Text(44, eye[1] + 4, words.length(mounted, units, 3), theme.text, 11, 1.0),
        Text(
            min(last[0], width - 28),
            height - 8,
            words.length(radius, units, 3),
            theme.accent,
            11,
            0.5,
        ),
    ]
    if near:
        shapes.append(polylines([[(52, level), first]], Style(theme.gap, 4)))
        shapes.append(
            Text(52, height - 8, f"blind to {words.length(near, units, 2)}", theme.gap_edge, 11)
        )
    return Figure(width, height, theme.canvas, shapes)
