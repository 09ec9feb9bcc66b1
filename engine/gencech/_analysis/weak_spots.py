"""A scene's worst-covered point, and its critical and redundant sensors."""

from dataclasses import replace

import numpy as np

from gencech._analysis.gaps import measured_field
from gencech._analysis.workspace import Workspace
from gencech._base import ComplexTooLarge, Ints, Progress
from gencech._coverage import cut_vertices
from gencech._scene import Scene
from gencech._snapshot import Failures, LostOutlines, WeakSpots


def analyze_failures(work: Workspace, progress: Progress) -> Failures | None:
    """Judge each sensor among those of its own purpose, even where there is no field."""
    scene, service = work.scene, work.snapshot.service
    assert service is not None
    groups = scene.purpose_groups()
    try:
        found = [work.model_for(name, group).failures(progress) for name, group in groups.items()]
    except ComplexTooLarge:
        return None
    failures = found[0] if len(found) == 1 else _joined(scene, found)
    if service.sole_weights is not None:
        serves_none = service.sole_weights == 0
        failures = replace(failures, loses_nothing=failures.loses_nothing & serves_none)
    if service.links is not None:  # With no link range, the network is of regions that touch.
        splits = cut_vertices(service.links, len(failures.ids))
        failures = replace(failures, splits_network=splits)
    return failures


def analyze_weak_spots(work: Workspace, progress: Progress) -> WeakSpots:
    worst = work.model.worst(progress) if measured_field(work.model, progress) else None
    point, scale = worst or (None, None)
    return WeakSpots(work.scene, point, scale, work.snapshot.failures)


def _joined(scene: Scene, groups: list[Failures]) -> Failures:
    """Put the failures of groups that have no sensor in common into the scene's order."""
    order = np.argsort(np.concatenate([np.flatnonzero(each.scene.enabled) for each in groups]))

    def column(name: str) -> np.ndarray:
        return np.concatenate([getattr(each, name) for each in groups])[order]

    joined = Failures(
        scene, column("opens_hole"), column("splits_network"), column("loses_nothing")
    )
    outlines = [each.outlines for each in groups if each.outlines]
    if not outlines:
        return joined
    return replace(
        joined, lost_areas=column("lost_areas"), outlines=_joined_outlines(outlines, order)
    )


def _joined_outlines(groups: list[LostOutlines], order: Ints) -> LostOutlines:
    renumbered, first = [], 0
    for each in groups:
        outline_of = np.where(each.outline_of < 0, -1, each.outline_of + first)
        renumbered.append(each._replace(outline_of=outline_of, owners=each.owners + first))
        first += len(each.outline_of)
    joined = LostOutlines._make(map(np.concatenate, zip(*renumbered, strict=True)))
    return joined._replace(outline_of=joined.outline_of[order])
