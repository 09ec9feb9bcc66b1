"""How a scene maps to pixels. The 2D canvas is an orthographic camera that looks straight down."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gencech._base import Floats
from gencech._scene import decimals

FIELD_OF_VIEW = 24.0  # Degrees, from top to bottom.
Pixel = tuple[float, float]


class Projected(NamedTuple):
    pixels: Floats
    scales: Floats  # Pixels per unit of length at each point; 0 behind the eye.
    depths: Floats


@dataclass(frozen=True)
class Camera:
    width: int = 800
    height: int = 600
    focus: tuple[float, ...] = (0.0, 0.0, 0.0)  # The point in the middle of the view.
    scale: float = 50.0  # Pixels per unit of length at the focus.
    azimuth: float = 0.0  # Degrees about z. At 0 the eye is on the side of negative y.
    elevation: float = 90.0
    perspective: bool = False

    @cached_property
    def axes(self) -> Floats:
        """Rows: the directions right, up and into the view."""
        turn, tilt = math.radians(self.azimuth), math.radians(self.elevation)
        c, s, flat, steep = math.cos(turn), math.sin(turn), math.cos(tilt), math.sin(tilt)
        axes = np.array([[c, s, 0], [-s * steep, c * steep, flat], [-s * flat, c * flat, -steep]])
        return np.where(np.abs(axes) < 1e-15, 0.0, axes)

    @property
    def distance(self) -> float:
        """From the eye to the focus."""
        return self.height / 2 / self.scale / math.tan(math.radians(FIELD_OF_VIEW / 2))

    def project(self, points: Floats) -> Projected:
        dimension = points.shape[-1]
        seen = (points - self.focus[:dimension]) @ self.axes[:, :dimension].T
        scales = np.full(seen.shape[:-1], self.scale)
        if self.perspective:
            ahead = 1 + seen[..., 2] / self.distance
            scales = np.where(ahead > 0.02, self.scale / np.maximum(ahead, 0.02), 0.0)
        pixels = seen[..., :2] * scales[..., None] * (1, -1) + (self.width / 2, self.height / 2)
        pixels[scales == 0] = -1e6
        return Projected(pixels, scales, seen[..., 2])

    def flat_pixels(self, points: Floats) -> Floats:
        """Do what `project` does, several times quicker, for a camera that looks straight down."""
        focus, stretch, middle = self._flat
        pixels = np.empty((*points.shape[:-1], 2))
        for axis in range(2):  # NumPy is slow to work along short rows.
            pixels[..., axis] = (points[..., axis] - focus[axis]) * stretch[axis] + middle[axis]
        return pixels

    def flat_points(self, pixels: Floats) -> Floats:
        focus, stretch, middle = self._flat
        points: Floats = (pixels - middle) / stretch + focus
        return points

    @cached_property
    def _flat(self) -> Floats:
        return np.array(
            [self.focus[:2], (self.scale, -self.scale), (self.width / 2, self.height / 2)]
        )

    def ray(self, pixel: Pixel) -> tuple[Floats, Floats]:
        """Return the point under a pixel at the depth of the focus, and the unit direction through
        it.
        """
        right, up, forward = self.axes
        offset = (pixel[0] - self.width / 2) * right - (pixel[1] - self.height / 2) * up
        offset = offset / self.scale
        direction = forward + offset / self.distance if self.perspective else forward
        return self.focus + offset, direction / np.linalg.norm(direction)

    def on_view_plane(self, pixel: Pixel, through: Floats) -> Floats:
        """Return the point under a pixel that is as deep as `through`, with as many coordinates."""
        point, direction = self.ray(pixel)
        if len(through) == 2:
            return point[:2]
        forward = self.axes[2]
        result: Floats = point + direction * ((through - point) @ forward) / (direction @ forward)
        return result

    def on_level(self, pixel: Pixel, height: float) -> Floats | None:
        """Return the point under a pixel at a height, unless that plane is seen edge-on or is
        behind.
        """
        point, direction = self.ray(pixel)
        if abs(direction[2]) < 0.05:
            return None
        along = (height - point[2]) / direction[2]
        if self.perspective and along < -self.distance:
            return None
        return np.array([*(point + along * direction)[:2], height])

    def along_axis(self, pixel: Pixel, through: Floats, axis: int) -> float:
        """Return how far along an axis from `through` is closest to the line under a pixel."""
        point, direction = self.ray(pixel)
        offset, slope = point - through, direction[axis]
        return float((offset[axis] - slope * (offset @ direction)) / max(1 - slope**2, 1e-3))

    def against_ball(self, pixel: Pixel, center: Floats, radius: float, other: float) -> Floats:
        """Return where a ball of radius `other` touches the near side of a ball under a pixel.

        It sinks in by a thousandth, so that rounding to short decimals cannot part them.
        """
        point, direction = self.ray(pixel)
        aside = point - center - direction * ((point - center) @ direction)
        outward = aside - direction * math.sqrt(max(radius**2 - float(aside @ aside), 0.0))
        if not outward.any() or radius + other == 0:
            outward = -direction
        offset = outward / np.linalg.norm(outward) * (radius + other) * 0.999
        return decimals.add(
            center, decimals.snap(offset, decimals.decade((radius + other or 1) / 2e3))
        )

    def nearest_axes(self) -> Floats:
        """Return as rows the signed coordinate axes nearest to right, up and into the view."""
        order = max(permutations(range(3)), key=lambda p: np.abs(self.axes[range(3), p]).sum())
        nearest: Floats = np.eye(3)[list(order)] * np.where(self.axes < 0, -1, 1)
        return nearest

    def panned(self, dx: float, dy: float) -> "Camera":
        return self._looking_at(
            self.ray((self.width / 2 - dx, self.height / 2 - dy))[0], self.scale
        )

    def zoomed(self, factor: float, pixel: Pixel) -> "Camera":
        """Zoom, keeping the point under a pixel where it is."""
        fixed = self.ray(pixel)[0]
        scale = self._limited(self.scale * factor, fixed)
        return self._looking_at(fixed + (self.focus - fixed) * self.scale / scale, scale)

    def orbited(self, dx: float, dy: float) -> "Camera":
        elevation = min(max(self.elevation + 0.4 * dy, -90.0), 90.0)
        return replace(self, azimuth=(self.azimuth - 0.4 * dx) % 360, elevation=elevation)

    def fitted(self, centers: Floats, radii: ArrayLike, fill: float = 0.86) -> "Camera":
        """Return a camera that is turned the same way, and just shows some balls."""
        points = np.pad(centers, ((0, 0), (0, 3 - centers.shape[1])))
        seen, reach = (points - points[0]) @ self.axes.T, np.reshape(radii, (-1, 1))
        middle = ((seen - reach).min(axis=0) + (seen + reach).max(axis=0)) / 2
        if centers.shape[1] == 2:
            middle[2] = 0
        room = fill * np.array([self.width, self.height]) / 2
        needed = ((np.abs(seen - middle)[:, :2] + reach) / room).max(axis=1)
        if self.perspective:
            needed += (middle - seen)[:, 2] / (self.distance * self.scale)
        focus = points[0] + middle @ self.axes
        scale = 1 / needed.max() if needed.max() > 1e-200 else self.scale
        return self._looking_at(focus, self._limited(scale, focus))

    def _looking_at(self, focus: Floats, scale: float) -> "Camera":
        return replace(self, focus=tuple(focus.tolist()), scale=float(scale))

    @staticmethod
    def _limited(scale: float, point: Floats) -> float:
        """Limit a scale to what floats can place to a pixel."""
        return float(min(max(scale, 1e-98), 1e12 / max(np.abs(point).max(), 1e-80)))
