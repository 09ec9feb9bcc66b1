"""Lattices of equal balls that cover a field: where filling starts from."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from gencech._base import Floats
from gencech._lazy import shapely
from gencech._scene import Field, PlaneField

_TRIED = 6


def lattice_points(axes: list[Floats]) -> Floats:
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))


def covering_lattices(field: Field, radius: float, most: int) -> list[Floats]:
    """Return the centers of several coverings, fewest first. Some may lie outside the field."""
    if isinstance(field, PlaneField):
        found = [
            centers[shapely.dwithin(field.shape, shapely.points(centers), radius)]
            for centers in _turned_lattices(field, radius, most)
        ]
    else:
        sides = np.ptp(field.box, axis=0) / radius
        found = [field.box[0] + radius * centers for centers in _space_lattices(sides, most)]
    return sorted(found, key=len)


def slant(field: PlaneField) -> Floats:
    """Return as rows the directions of the sides of the smallest rectangle around a field."""
    corners = shapely.multipoints(field.corners - field.box[0])
    envelope = shapely.get_coordinates(shapely.oriented_envelope(corners))
    x, y = (envelope[1] - envelope[0]) / np.linalg.norm(envelope[1] - envelope[0])
    return np.array([[x, y], [-y, x]])


def _turned_lattices(field: PlaneField, radius: float, most: int) -> Iterator[Floats]:
    """Yield lattices along both sides of the smallest rectangle around the field."""
    corners, sides = field.corners - field.box[0], slant(field)
    for axes in (sides, sides[::-1]):
        seen = corners @ axes.T / radius
        width, height = np.ptp(seen, axis=0)
        for centers in _plane_lattices(width, height, most):
            yield field.box[0] + (centers + seen.min(axis=0)) @ axes * radius


def _plane_lattices(width: float, height: float, most: int) -> Iterator[Floats]:
    """Yield staggered rows of unit disks over a rectangle, stretched to fit it."""
    if (width / 2 + 1) * (height / 2 + 1) > most:
        return
    halves = np.arange(int(width) + 1, int(1.45 * width) + 4)  # Half spacings in a row.
    reach = np.sqrt(1 - (width / halves) ** 2)  # A row covers this far either side.
    rows = np.ceil((height + 1 - reach) / (1 + reach))
    for i in np.argsort(np.floor(rows * (halves + 1) / 2), kind="stable")[:_TRIED]:
        places = lattice_points([np.arange(halves[i] + 1), np.arange(rows[i])])
        places = places[places.sum(axis=1) % 2 == 1]
        pitch, span = 1 + reach[i], 2 * reach[i] + (rows[i] - 1) * (1 + reach[i])
        heights = (reach[i] + places[:, 1] * pitch) * height / span
        yield np.column_stack([places[:, 0] * width / halves[i], heights])


def _space_lattices(sides: Floats, most: int) -> Iterator[Floats]:
    """Yield the best cubic and the best body-centered lattice of unit balls over a box."""
    if np.prod(sides / 2 + 1) > most:
        return
    ranges = [np.unique(np.ceil(side / np.linspace(0.7, 2, 40))) for side in sides]
    counts = np.array(list(product(*ranges)))
    squares = (sides / counts) ** 2
    # The furthest points of a body-centered lattice lie on the faces of its cells.
    total, least = squares.sum(axis=1, keepdims=True), squares.min(axis=1, keepdims=True)
    on_face = (total - squares) / 4
    centered = (squares / 4 + np.maximum(on_face - squares / 4, 0) ** 2 / least).max(axis=1)
    cubic = total[:, 0] / 4
    for squared, with_corners in ((cubic, False), (centered, True)):
        sizes = counts.prod(axis=1) + with_corners * (counts + 1).prod(axis=1)
        best = counts[np.argmin(np.where(squared <= 1, sizes, np.inf))]
        centers = [lattice_points([np.arange(n) + 0.5 for n in best])]
        centers += [lattice_points([np.arange(n + 1.0) for n in best])] if with_corners else []
        yield np.concatenate(centers) * sides / best
