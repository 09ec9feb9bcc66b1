"""Draw a 3D view with flat shapes, for the vector formats and for Matplotlib.

As in the window, the layers are blended from the lowest up, whatever their depth.
"""

from collections.abc import Iterator

import numpy as np

from gencech._base import Floats
from gencech._render.layer_table import shapes_over_space, space_solids
from gencech._render.shapes import (
    Circles,
    Group,
    Markers,
    Segments,
    Shape,
    Style,
    circles,
    polygons,
)
from gencech._render.solids import Solid, SolidKind, Space, Spots, kept_by, rgba
from gencech._render.view import View

_SHADES, _SLICES = 8, 12


def space_shapes(view: View) -> Iterator[Shape]:
    space = Space(*view, False, view.scene.box())
    for (_, name), solid in sorted(space_solids(space).items(), key=lambda item: item[0]):
        if solid.kind not in (SolidKind.PICTURE, SolidKind.SHELL):
            built = solid.build(*solid.sources)
            draw = _spots if isinstance(built, Spots) else _cells
            yield Group(name, list(draw(built, solid, space)))
    yield from shapes_over_space(view)


def _spots(spots: Spots, solid: Solid, space: Space) -> Iterator[Shape]:
    pixels, scales, _ = space.camera.project(spots.points)
    colours = np.broadcast_to(np.array(spots.colours), (len(pixels), 4))
    if solid.kind is SolidKind.WITNESSES:
        yield Markers(pixels, (255 - colours[:, 3]) // 16, 0.8 * solid.size, space.theme)
        return
    for *rgb, alpha in np.unique(colours, axis=0).tolist():
        own, colour = (colours == [*rgb, alpha]).all(axis=1), f"#{bytes(rgb).hex()}"
        if spots.radii is None:
            yield circles(
                pixels[own], 0.7 * solid.size, Style(fill=colour, fill_opacity=alpha / 255)
            )
        else:
            style = Style(colour, 1.0, 0.7 * alpha / 255, fill=colour, fill_opacity=alpha / 1800)
            yield Circles(pixels[own], (spots.radii * scales)[own], style)


def _cells(corners: Floats, solid: Solid, space: Space) -> Iterator[Shape]:
    corners = corners[kept_by(space.plane if solid.is_cut else None, corners.mean(axis=1))]
    pixels, _, depths = space.camera.project(corners)
    if solid.kind is SolidKind.LINES:
        yield Segments(pixels, Style(solid.colour, solid.size, solid.opacity))
    elif solid.kind is SolidKind.FACES:
        yield polygons(pixels, Style(fill=solid.colour, fill_opacity=solid.opacity))
    else:
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        light = -normals @ space.camera.axes[2] / (np.linalg.norm(normals, axis=1) + 1e-300)
        facing, shades = np.flatnonzero(light > 0), np.ceil(light * _SHADES)
        for near in np.array_split(facing[np.argsort(-depths[facing].sum(axis=1))], _SLICES):
            for shade in np.unique(shades[near]).tolist():
                share = min(0.55 + 0.45 * shade / _SHADES, 1)
                colour = f"#{bytes(round(x * share) for x in rgba(solid.colour)[:3]).hex()}"
                # The outline closes the hairlines between triangles.
                yield polygons(pixels[near[shades[near] == shade]], Style(colour, 0.5, fill=colour))
