"""The scale at which each simplex is born, as all radii grow by one factor.

It is the least, over all points, of the greatest |p - c| / r. The best point is a facet's
best point, or else the one where all the ratios agree. Every candidate is judged by its own
greatest ratio, so a badly conditioned one loses instead of misleading.
"""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints, Progress, no_progress
from gencech._geometry import DecimalPoints
from gencech._lazy import scipy

_BATCH = 100_000


class Births(NamedTuple):
    rows: Ints  # In lexicographic order.
    scales: Floats


class Growth:
    """Balls in a unit and about an origin of their own, which changes no scale."""

    def __init__(self, balls: Floats) -> None:
        self._places = DecimalPoints(balls[:, :3])
        centers = self._places.between(0, slice(None)) if len(balls) else balls[:, :3]
        self._unit = float(2.0 ** np.frexp(np.abs(centers).max(initial=0))[1])
        self._centers, self._radii = centers / self._unit, balls[:, 3] / self._unit

    def edge_scales(self, edges: Ints) -> Floats:
        offsets = self._places.between(edges[:, 0], edges[:, 1]) / self._unit
        return _ratio(offsets, self._radii[edges].sum(axis=1))

    def cone_scale(self, apexes: Ints) -> float:
        """Return the least scale at which one of these balls touches every other."""
        apexes = apexes[self._radii[apexes] > 0]
        reaches = self._radii[apexes, None] + self._radii
        return float(
            (scipy.spatial.distance.cdist(self._centers[apexes], self._centers) / reaches)
            .max(axis=1)
            .min()
        )

    def cech(self, levels: list[Ints], progress: Progress = no_progress) -> list[Births]:
        """Find the births of a complex's edges, triangles and so on, in lexicographic order."""
        edges = levels[0]
        births = [Births(edges, self.edge_scales(edges))]
        # From the smaller ball, so that a ball of radius 0 gives exactly its center.
        small, large = np.take_along_axis(edges, self._radii[edges].argsort(axis=1), axis=1).T
        share = self._radii[small] / np.maximum(self._radii[edges].sum(axis=1), 1e-300)
        points = self._centers[small] + share[:, None] * (
            self._centers[large] - self._centers[small]
        )
        for rows in levels[1:]:
            below, facets = births[-1].scales, facet_places(rows, births[-1].rows)
            scales, best = np.empty(len(rows)), np.empty((len(rows), 3))
            for low in range(0, len(rows), _BATCH):
                progress(low / len(rows))
                part = slice(low, low + _BATCH)
                scales[part], best[part] = self._best(
                    rows[part], below[facets[part]], points[facets[part]]
                )
            births.append(Births(rows, scales))
            points = best
        return births

    def _best(
        self, rows: Ints, facet_scales: Floats, facet_points: Floats
    ) -> tuple[Floats, Floats]:
        centers, radii = self._centers[rows], self._radii[rows]
        options = np.maximum(facet_scales, _ratio(facet_points - centers, radii))
        chosen = np.arange(len(rows)), options.argmin(axis=1)
        scales, points, least = options[chosen], facet_points[chosen], facet_scales.max(axis=1)
        rest = np.flatnonzero(scales > least)
        own = _equal_ratio_points(centers[rest], radii[rest])
        own_scales = _ratio(own[:, None] - centers[rest], radii[rest]).max(axis=1)
        better = own_scales < scales[rest]
        scales[rest[better]], points[rest[better]] = own_scales[better], own[better]
        return np.maximum(scales, least), points


def facet_places(rows: Ints, below: Ints) -> Ints:
    """Return where, among the sorted `below`, each row stands without each of its balls."""
    shape = (int(below.max(initial=0)) + 1,) * below.shape[1]
    keys = np.ravel_multi_index(tuple(below.T), shape)
    facets = (np.delete(rows, column, axis=1) for column in range(rows.shape[1]))
    return np.column_stack(
        [np.searchsorted(keys, np.ravel_multi_index(tuple(facet.T), shape)) for facet in facets]
    )


def _ratio(offsets: Floats, radii: Floats) -> Floats:
    distances = np.sqrt(np.einsum("...i,...i->...", offsets, offsets))
    with np.errstate(all="ignore"):
        return np.where(distances == 0, 0.0, distances / radii)


def _equal_ratio_points(centers: Floats, radii: Floats) -> Floats:
    """The orthocenter moves along a line as s = t² grows. Its power is first 0 at the birth."""
    axes = centers[:, 1:] - centers[:, :1]
    gram = axes @ axes.swapaxes(1, 2)
    gram[np.linalg.det(gram) == 0] = np.eye(gram.shape[1])
    weights = (radii / np.maximum(radii.max(axis=1, keepdims=True, initial=0), 1e-300)) ** 2
    sides = np.stack([(axes**2).sum(axis=2), weights[:, :1] - weights[:, 1:]], axis=2) / 2
    with np.errstate(all="ignore"):
        start, drift = (np.linalg.solve(gram, sides).swapaxes(1, 2) @ axes).swapaxes(0, 1)
        a, c = (drift**2).sum(axis=1), (start**2).sum(axis=1)
        b = weights[:, 0] - 2 * (start * drift).sum(axis=1)
        s = 2 * c / (b + np.sqrt(np.maximum(b * b - 4 * a * c, 0)))
        return centers[:, 0] + start + s[:, None] * drift
