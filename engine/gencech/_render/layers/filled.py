"""Rings around the real holes that Rips fills in."""

from collections.abc import Iterator

import numpy as np

from gencech._render.layer import Layer
from gencech._render.layers.labels import labels_at
from gencech._render.shapes import Circles, Shape, Style
from gencech._render.tile import Tile
from gencech._render.view import View

_MOST = 400


def _rings(view: Tile | View) -> Iterator[Shape]:
    comparison, camera, theme = view.snapshot.comparison, view.camera, view.display.theme
    if comparison is None or not view.display.annotated:
        return
    boxes = comparison.holes.boxes[comparison.filled]
    centers, scales, _ = camera.project(boxes.mean(axis=1))
    radii = 0.55 * np.ptp(boxes, axis=1).max(axis=1) * scales + 11
    seen = ((centers > 0) & (centers < (camera.width, camera.height))).all(axis=1) & (radii < 1000)
    centers, radii = centers[seen][:_MOST], radii[seen][:_MOST]
    yield Circles(centers, radii, Style(theme.canvas, 4.4))
    yield Circles(centers, radii, Style(theme.rips, 2.4))
    if len(centers):
        yield labels_at(
            centers[:1] + radii[:1, None] * (0.6, -0.75), ["filled by Rips"], view.display
        )


FILLED = Layer("filled", plane={180: _rings}, over_space=_rings, needs="comparison", shown_in=())
