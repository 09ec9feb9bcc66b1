"""Each ball's label, or else its id."""

from collections.abc import Iterator, Sequence

import numpy as np

from gencech._base import Floats
from gencech._render.layer import Layer
from gencech._render.shapes import Labels, Shape, Text
from gencech._render.solids import kept_by
from gencech._render.tile import Detail, Tile
from gencech._render.view import COVERAGE, Display, View
from gencech._scene import sensor_name

_REACH = 250
_MOST_IN_PLANE, _MOST_IN_SPACE = 1500, 250


def labels_at(points: Floats, texts: Sequence[str], display: Display) -> Labels:
    return Labels(points, texts, display.theme.text, display.theme.canvas, display.type_scale)


def _in_plane(tile: Tile) -> Iterator[Shape]:
    if tile.detail > Detail.COARSE:
        scene = tile.scene
        rows = np.flatnonzero(tile.reaches(scene.centers, _REACH / tile.camera.scale))[
            :_MOST_IN_PLANE
        ]
        # A plan calls its sensors what its report does.
        is_plan = tile.display.preset == COVERAGE and scene.parts.types
        names = [sensor_name(scene, row) if is_plan else scene.name(row) for row in rows]
        yield labels_at(tile.pixels(scene.centers[rows]), names, tile.display)


def _over_space(view: View) -> Iterator[Shape]:
    scene, snapshot, camera, display = view
    if Detail.of(scene, camera) > Detail.COARSE:
        pixels, _, depths = camera.project(scene.centers)
        rows = np.flatnonzero(((pixels > 0) & (pixels < (camera.width, camera.height))).all(axis=1))
        rows = rows[
            kept_by(snapshot.section.plane if snapshot.section else None, scene.centers[rows])
        ]
        rows = rows[np.argsort(depths[rows])][:_MOST_IN_SPACE][::-1]
        yield labels_at(pixels[rows], [scene.name(row) for row in rows.tolist()], display)


LABELS = Layer(
    "labels",
    ("Labels", "Labels"),
    "Each one's label, or else its id",
    plane={190: _in_plane},
    over_space=_over_space,
    swatch=lambda theme, _: [Text(10, 14, "a1", theme.text, 12, 0.5)],
    reach=_REACH,
    shown_in=(),
)
