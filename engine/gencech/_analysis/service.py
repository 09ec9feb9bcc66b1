"""Which demand is covered, and which sensors are linked."""

from dataclasses import replace

import numpy as np

from gencech._analysis.workspace import Workspace
from gencech._base import NOWHERE, Progress
from gencech._lazy import scipy
from gencech._models import Model
from gencech._snapshot import Service


def analyze_service(work: Workspace, progress: Progress) -> Service:
    service = demand_service(work.model, progress)
    if reach := work.scene.parts.link:
        matrix = work.model.links(reach, progress)
        labels = scipy.sparse.csgraph.connected_components(matrix, directed=False)[1]
        largest_first = np.argsort(-np.bincount(labels), kind="stable")
        service = replace(
            service,
            links=np.column_stack(scipy.sparse.triu(matrix).nonzero()),
            groups=np.argsort(largest_first)[labels],
        )
    before = work.snapshot.service
    if before and before.is_empty and service.is_empty:
        return replace(service, changed_box=NOWHERE)
    return service


def demand_service(model: Model, progress: Progress) -> Service:
    scene, demand = model.scene, model.scene.parts.demand
    if not demand or scene.dimension == 3:
        return Service(scene)
    holders, k = model.covering(demand.corners, progress=progress), model.needs_at(demand.corners)
    sole_weights = np.zeros(holders.shape[1])
    for group in scene.purpose_groups().values():
        sensors = np.flatnonzero(group[scene.enabled])
        own = holders[:, sensors]
        is_scarce = own.sum(axis=1) <= k
        sole_weights[sensors] = own.T @ np.where(is_scarce, demand.weights, 0.0)
    return Service(scene, missed=holders.sum(axis=1) < k, sole_weights=sole_weights)
