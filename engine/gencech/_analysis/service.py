"""Which demand is covered, and which sensors are linked."""

import numpy as np

from gencech._analysis.workspace import Workspace
from gencech._base import Progress
from gencech._lazy import scipy
from gencech._snapshot import Service
from gencech._visibility import find_links, sensors_of


def analyze_service(work: Workspace, progress: Progress) -> Service:
    scene, parts = work.scene, work.scene.parts
    missed = sole = links = groups = None
    if parts.demand and scene.dimension == 2:
        walls = parts.walls if scene.is_obstructed else None
        sensors = sensors_of(scene)
        sensors[:, 4] = sensors[:, 4] if scene.is_obstructed else 360
        holders = work.regions.regions(sensors, walls, parts.region, progress).covering(
            parts.demand.corners
        )
        depth = np.bincount(holders.indices, minlength=len(parts.demand))
        missed, sole = depth < parts.k, holders.T @ (parts.demand.weights * (depth <= parts.k))
    if parts.link:
        matrix = find_links(scene, parts.link, progress)
        links = np.column_stack(scipy.sparse.triu(matrix).nonzero())
        labels = scipy.sparse.csgraph.connected_components(matrix, False)[1]
        groups = np.argsort(np.argsort(-np.bincount(labels), kind="stable"))[labels]
    before = work.snapshot.service
    is_idle = before and all(x is None for x in (missed, links, before.missed, before.links))
    nowhere = np.array([[1.0, 1.0], [0.0, 0.0]])
    return Service(scene, missed, sole, links, groups, nowhere if is_idle else None)
