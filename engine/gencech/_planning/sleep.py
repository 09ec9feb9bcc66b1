"""The fewest sensors that keep the coverage, up to k.

Each cell between the regions, and each demand point, asks that min(k, its depth) of its sensors
stay on. It asks that of each purpose apart, since a camera cannot stand in for an access point.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gencech._base import Bools, Ints, Progress, no_progress
from gencech._lazy import scipy
from gencech._models import Model, model_of
from gencech._planning.cover import Cover, Network
from gencech._planning.solver import smallest_cover
from gencech._scene import Scene


@dataclass(frozen=True, eq=False)
class SleepPlan:
    awake: Bools  # For each ball.
    at_least: int  # No fewer can keep the coverage.
    resolution: float | None  # In 3D, the spacing of the points whose coverage is kept.

    @property
    def proven(self) -> bool:
        """Whether no smaller set exists."""
        return int(self.awake.sum()) <= self.at_least


def find_sleep(scene: Scene, seconds: float, progress: Progress = no_progress) -> SleepPlan:
    """Choose among the sensors that are on. Installed ones stay, and linked groups stay whole."""

    def waiting(_: float) -> None:
        progress(0.0)

    count = int(scene.enabled.sum())
    each_alone = scipy.sparse.eye_array(count, format="csr", dtype=np.int32)
    rows, needs, resolution = [], [], None
    for group in scene.purpose_groups().values():
        own, wanted, resolution = _rows_of(model_of(scene.only(group)), waiting)
        needs.append(wanted)
        rows.append(own @ each_alone[np.flatnonzero(group[scene.enabled])])
    rows.append(each_alone[np.flatnonzero(scene.installed[scene.enabled])])
    needs.append(np.ones(rows[-1].shape[0], np.int64))
    matrix = scipy.sparse.vstack(rows, "csr").sorted_indices()
    cover = Cover.plain(matrix, needs=np.minimum(np.diff(matrix.indptr), np.concatenate(needs)))
    if scene.parts.link:
        links = model_of(scene).links(scene.parts.link, waiting)
        zones = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
        network = Network(links, nodes=np.arange(count), fixed=np.zeros(count, bool), zones=zones)
        cover = replace(cover, network=network)
    awake, bound = smallest_cover(cover, seconds, progress)
    return SleepPlan(awake, int(bound), resolution)


def _rows_of(model: Model, progress: Progress) -> tuple[Any, Ints, float | None]:
    """With no field and no demand, all that is covered must stay so."""
    parts, rows, needs, resolution = model.scene.parts, [], [], None
    demand = parts.demand if model.scene.dimension == 2 else None
    if parts.field or not demand:
        cells, wanted, resolution = model.cells(progress)
        rows.append(cells)
        needs.append(wanted)
    if demand:
        rows.append(model.covering(points := demand.corners[demand.weights > 0]))
        needs.append(model.needs_at(points))
    return scipy.sparse.vstack(rows, "csr"), np.concatenate(needs), resolution
