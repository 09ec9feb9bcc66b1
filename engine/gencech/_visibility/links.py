"""Which sensors can talk to one another."""

from typing import Any

import numpy as np

from gencech._base import Progress, no_progress
from gencech._lazy import scipy
from gencech._scene import Scene
from gencech._visibility.regions import find_regions


def find_links(scene: Scene, reach: float, progress: Progress = no_progress) -> Any:
    """Return, for the sensors that are on, a symmetric sparse matrix of the pairs that are linked.

    Two are if their distance is at most `reach` times the transmission of the walls between them.
    Links go all round, whatever a sensor's cone.
    """
    centers, count = scene.centers[scene.enabled], int(scene.enabled.sum())
    if scene.dimension == 3:
        pairs = scipy.spatial.KDTree(centers).query_pairs(reach * (1 + 1e-9), output_type="ndarray")
        links = scipy.sparse.csr_array((np.ones(len(pairs), "i1"), tuple(pairs.T)), (count, count))
        return links + links.T
    radios = np.tile([0, 0, reach, 0, 360, 0.0], (count, 1))
    radios[:, :2], radios[:, 3] = centers, scene.cones.direction[scene.enabled]
    regions = find_regions(radios, scene.parts.walls, scene.parts.region, progress)
    hears = regions.covering(regions.viewpoints)
    # A sensor on a wall is behind it for those on the other side, which only its own region shows.
    links = scipy.sparse.triu(hears.multiply(hears.T), 1, "csr")
    return links + links.T
