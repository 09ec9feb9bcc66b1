"""The points by which a barrier is planned: in the open, along the obstacles and on the places."""

from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, Ints, runs
from gencech._intruders import Ground, polygons_in, sides_of
from gencech._lazy import scipy, shapely
from gencech._planning.candidates import lattice_in
from gencech._scene import PlaneField, Scene

_MOST_POINTS = 100_000


class BarrierPoints(NamedTuple):
    """They are in the coordinates of the ground."""

    seen: Floats  # Each is on the ground.
    reached: Floats  # The same, but those along an obstacle are just inside it.
    rings: Ints  # The outline of the obstacle that each lies along, or -1.


def spacing_for(field: PlaneField, radius: float) -> float:
    finest = (np.ptp(field.box, axis=0).prod() / _MOST_POINTS) ** 0.5
    return float(max(min(radius / 4, field.size**0.5 / 30), finest))


def points_on(shape: Any, spacing: float) -> Floats:
    return shapely.get_coordinates(shapely.segmentize(shape, spacing))


def barrier_points(
    ground: Ground, places: tuple[Any, Any], spacing: float, fixed: Scene, more: Floats
) -> BarrierPoints:
    """The `fixed` sensors get a point wherever they may touch each other or an obstacle."""
    assert fixed.parts.plane_field is not None
    lattice = lattice_in(fixed.parts.plane_field, spacing) - ground.origin
    around = [
        points_on(shapely.buffer(each, spacing / 100, quad_segs=2), spacing / 2) for each in places
    ]
    centers = fixed.centers - ground.origin
    free = np.vstack([lattice, *around, _between(centers, fixed.radii), more])
    free = free[shapely.contains_xy(ground.shape, free)]

    outlines = shapely.get_rings(shapely.orient_polygons(polygons_in(ground.shape)))
    sides = sides_of(outlines)
    ring_of = np.arange(len(outlines)).repeat(shapely.get_num_coordinates(outlines) - 1)
    side, share = _along(sides, spacing, centers, fixed.radii)
    steps = sides[side, 1] - sides[side, 0]
    on_rim = sides[side, 0] + share[:, None] * steps
    inward = steps[:, ::-1] * (-1, 1) / np.hypot(*steps.T)[:, None]
    return BarrierPoints(
        seen=np.vstack([free, on_rim + 1e3 * ground.hair * inward]),
        reached=np.vstack([free, on_rim - ground.hair / 2 * inward]),
        rings=np.append(np.full(len(free), -1), ring_of[side]),
    )


def _between(centers: Floats, radii: Floats) -> Floats:
    """Return the middle of the overlap of each two disks, unless there are too many."""
    tree, reach = scipy.spatial.KDTree(centers), 2 * radii.max(initial=0)
    if not len(centers) or tree.count_neighbors(tree, reach) > 2 * _MOST_POINTS:
        return np.empty((0, 2))
    a, b = tree.query_pairs(reach, output_type="ndarray").T
    apart = np.hypot(*(centers[a] - centers[b]).T)
    meet = (apart <= radii[a] + radii[b]) & (apart > np.abs(radii[a] - radii[b]))
    a, b, apart = a[meet], b[meet], apart[meet]
    shares = (apart + radii[a] - radii[b]) / (2 * apart)
    return centers[a] + shares[:, None] * (centers[b] - centers[a])


def _along(sides: Floats, spacing: float, centers: Floats, radii: Floats) -> tuple[Ints, Floats]:
    """Return sides and shares of them: evenly spaced, and nearest to each disk that reaches one."""
    steps = sides[:, 1] - sides[:, 0]
    lengths = np.hypot(*steps.T)
    counts = np.where(lengths > 1e-4 * spacing, np.ceil(2 * lengths / spacing) + 1, 0).astype(int)
    even = np.arange(len(sides)).repeat(counts)
    tree = shapely.STRtree(shapely.linestrings(sides))
    disk, near = tree.query(shapely.points(centers), "dwithin", radii)[:, :_MOST_POINTS]
    disk, near = disk[counts[near] > 0], near[counts[near] > 0]
    feet = ((centers[disk] - sides[near, 0]) * steps[near]).sum(axis=1) / lengths[near] ** 2
    side = np.append(even, near)
    shares = np.append(runs(0 * counts, counts) / (counts[even] - 1), feet)
    inset = 4e-5 * spacing / lengths[side]  # A corner has no one direction inward.
    return side, np.clip(shares, inset, 1 - inset)
