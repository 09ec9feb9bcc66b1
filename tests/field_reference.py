"""Fields to test on, and coverage by Shapely's polygons, which shares no code with the engine."""

import numpy as np
import shapely

from tests import oracle

SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]
CUBE = {"type": "Box", "min": [0, 0, 0], "max": [1, 1, 1]}
# An L with a slanted side and a pillar, and a second room. Corners are on the 0.1 grid.
OFFICE = shapely.MultiPolygon(
    [
        (
            [(0, 0), (1.2, 0), (1.2, 0.6), (0.6, 0.6), (0.3, 1.0), (0, 1.0)],
            [[(0.2, 0.2), (0.5, 0.2), (0.5, 0.4), (0.2, 0.4)]],
        ),
        ([(0.8, 0.8), (1.2, 0.8), (1.2, 1.1)], []),
    ]
)


def disks(centers, radii, segments=512):
    radii = np.broadcast_to(radii, len(centers))
    return shapely.buffer(shapely.points(centers), radii, quad_segs=segments)


def covered(shapes, field, deepest):
    """The parts of the field covered at least 0, 1, ... `deepest` times."""
    levels = [field] + [shapely.Polygon()] * deepest
    for shape in shapes:
        for k in range(deepest, 0, -1):
            parts = shapely.get_parts(levels[k - 1] & shape)
            levels[k] = shapely.union_all([levels[k], *parts[shapely.area(parts) > 0]])
    return levels


def depths(points, centers, radii):
    distances = np.linalg.norm(points[:, None] - np.asarray(centers), axis=2)
    return (distances <= radii).sum(axis=1)


def new_holes(centers, radii, i):
    """β1 of ball i's link: the holes of the others that lie inside it."""
    simplices = oracle.cech(centers, radii)
    link = {tuple(j for j in s if j != i) for s in simplices if i in s and len(s) > 1}
    return oracle.betti(link, 2)[1]
