"""Lay the regions' polygons and the field over one another.

The plane is cut into horizontal `bands`, and each band into `trapezoids`. A *cell* is all the
trapezoids that the same sensors cover. A trapezoid thinner than `thinnest` is passed over, so sides
that coincide, as they do along every wall, leave no slivers.
"""

from functools import cache, cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from gencech._base import Bools, ComplexTooLarge, Floats, Ints, Progress, runs
from gencech._lazy import scipy
from gencech._scene import PlaneField
from gencech._visibility.bands import LAST_EDGE, Bands, cut_into_bands
from gencech._visibility.clipping import clipped
from gencech._visibility.regions import RegionPolygons
from gencech._visibility.trapezoids import AREA, CLEARANCE, POINT_X, Line, Tables, sweep_bands

# An upright side would have no slope. Sheared by this odd amount, no wall of a real plan is one.
_SHEAR = 0.3819660112501051
_MOST_SIDES, _MOST_CELLS = 3_000_000, 4_000_000
_PIECES_AT_ONCE = 20_000


class Overlay:
    """The cells, and the edges between them."""

    # These have a row for each cell.
    depth: Ints  # How many sensors cover it.
    in_field: Bools
    area: Floats
    points: Floats  # One inside it.
    clearance: Floats  # About how much room that point has.
    # These have an entry for each edge.
    below: Ints  # The cells on its two sides.
    above: Ints
    is_one_rim: Bools  # Whether it is the rim of one sensor's region, and of nothing else.

    def __init__(
        self,
        polygons: RegionPolygons,
        field: PlaneField,
        size: float,
        progress: Progress,
        window: Floats | None = None,
    ) -> None:
        """`size` is a length on the scale of the regions. A `window` is a box to keep within."""
        self._origin = field.box[0]
        corners = np.vstack([polygons.corners, field.corners])
        if len(corners) > _MOST_SIDES:
            raise _too_large()
        scale = min(np.ptp(field.box, axis=0).max(), 10 * size)
        self.thinnest = float(max(1e-7 * scale, 100 * np.spacing(np.abs(corners).max())))

        # The field is one more polygon, after those of the sensors.
        sensors = len(polygons.starts) - 1
        ring_sizes = np.concatenate([np.diff(polygons.starts), list(map(len, field.rings))])
        owners = np.minimum(np.arange(len(ring_sizes)), sensors)
        if window is not None:
            corners, ring_sizes = clipped(corners, ring_sizes, window)
            # A ring with no area, along one side, leaves something to sweep in an empty window.
            corners = np.vstack([corners, window[0], (window[0, 0], window[1, 1])])
            owners = np.append(owners[ring_sizes > 0], sensors)
            ring_sizes = np.append(ring_sizes[ring_sizes > 0], 2)
        bands = cut_into_bands(self._sheared(corners), ring_sizes, owners.repeat(ring_sizes))
        tables = _swept(bands, sensors + 1, self.thinnest, progress)

        cells, members, edges = tables.used.tolist()
        ends, is_field = tables.ends[: cells + 1], tables.members[:members] == sensors
        fields_before = np.searchsorted(np.flatnonzero(is_field), ends).astype(np.int32)
        self.sensors, self._starts = sensors, ends - fields_before
        self._holders = tables.members[:members][~is_field]
        self.depth, self.in_field = np.diff(self._starts), np.diff(fields_before) > 0
        self.area = tables.measures[:cells, AREA]
        self.clearance = tables.measures[:cells, CLEARANCE]
        self.points = self._unsheared(tables.measures[:cells, POINT_X:])
        self._ends = tables.edges[:edges].reshape(-1, 2, 2)
        self.below, self.above, between = tables.beside[:edges].T
        self.is_one_rim = (between >= 0) & (between < sensors)

    @cached_property
    def members(self) -> Any:
        """A sparse matrix of the sensors that cover each cell."""
        entries = np.ones(len(self._holders), np.int8), self._holders, self._starts
        return scipy.sparse.csr_array(entries, (len(self.depth), self.sensors), copy=True)

    def gained(self, before: Ints, after: Ints) -> tuple[Ints, Ints]:
        """For some steps from cell to cell, return pairs of a step and a sensor that it enters."""
        old, new = (
            np.arange(len(cells)).repeat(self.depth[cells]) * self.sensors
            + self._holders[runs(self._starts[cells], self.depth[cells])]
            for cells in (before, after)
        )
        return divmod(np.setdiff1d(new, old, assume_unique=True), max(self.sensors, 1))

    def edges(self, rows: Ints) -> Floats:
        """Return the ends of some edges. Going from the first, the cell `above` is on the left."""
        return self._unsheared(self._ends[rows])

    @cached_property
    def steps(self) -> tuple[Ints, Ints]:
        """Pairs of neighbouring cells, where the second has the same sensors and one more."""
        below, above = self.below[self.is_one_rim], self.above[self.is_one_rim]
        rises = self.depth[below] < self.depth[above]
        return np.where(rises, below, above), np.where(rises, above, below)

    def _sheared(self, points: Floats) -> Floats:
        sheared = points - self._origin
        sheared[:, 0] += _SHEAR * sheared[:, 1]
        return sheared

    def _unsheared(self, points: Floats) -> Floats:
        unsheared = self._origin + points
        unsheared[..., 0] -= _SHEAR * points[..., 1]
        return unsheared


def _swept(bands: Bands, polygons: int, thinnest: float, progress: Progress) -> Tables:
    """Sweep all the bands, and start again with larger tables whenever they fill up."""
    marks, pieces = _random_marks(1 << polygons.bit_length()), len(bands.lines)
    firsts = np.unique(bands.starts[:-1] // _PIECES_AT_ONCE, return_index=True)[1].tolist()
    batches = list(pairwise([*firsts, len(bands.limits)]))

    def fill(tables: Tables) -> bool:
        bands.facts[:, LAST_EDGE] = -1
        line = Line.with_room_for(pieces, polygons)
        for first, end in batches:
            progress(bands.starts[first] / pieces)
            if not sweep_bands(bands, first, end, marks, thinnest, line, tables):
                return False
        return True

    room = min(2 << pieces.bit_length(), 1 << _MOST_CELLS.bit_length())
    while room <= 2 * _MOST_CELLS:
        if fill(tables := Tables.with_room_for(room)):
            return tables
        room *= 4
    raise _too_large()


@cache
def _random_marks(count: int) -> Ints:
    return np.random.default_rng(0).integers(-(2**63), 2**63, count)


def _too_large() -> ComplexTooLarge:
    return ComplexTooLarge(
        "There are too many sensors, or they overlap too densely, to follow walls and view cones."
    )
