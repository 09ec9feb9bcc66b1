"""Holes, groups and coverage at each time step of a motion."""

from dataclasses import replace

import numpy as np

from gencech._analysis.indexing import index_scene
from gencech._analysis.workspace import Workspace
from gencech._base import ComplexTooLarge, Floats, Progress
from gencech._coverage import Arrangement, Grid, areas_by_depth, find_coverage
from gencech._scene import Field, Region, Timeline, box_field
from gencech._snapshot import Series

_CELLS = 125_000


def analyze_series(work: Workspace, progress: Progress) -> Series:
    timeline = Timeline(work.scene)
    scene, times = timeline.scene, timeline.motion.times
    field = scene.parts.field or _box_of(timeline)
    betti, covered = np.empty((len(times), scene.dimension), np.int64), np.empty(len(times))
    moving = Workspace(scene.with_parts(field=field, k=1) if scene.is_obstructed else scene)
    for frame, time in enumerate(times.tolist()):

        def waiting(_: float, done: float = frame / len(times)) -> None:
            progress(done)

        waiting(0)
        if scene.is_obstructed:
            moving.move_to(replace(timeline.at(time), parts=moving.scene.parts))
            betti[frame] = moving.obstructed(waiting).betti
            covered[frame] = moving.obstructed_gaps(waiting).fractions[0]
            continue
        index = index_scene(timeline.at(time))[0]
        betti[frame] = find_coverage(index, waiting).betti
        covered[frame] = _covered(index.balls, field, waiting) if field else 0.0
    return Series(scene, times, betti, covered)


def _box_of(timeline: Timeline) -> Field | None:
    area = np.array(timeline.motion.area)
    boxes = (
        [area]
        if timeline.motion.model != "none" and area.shape[1] == timeline.scene.dimension
        else []
    )
    boxes += [timeline.box()] if len(timeline.scene) else []
    return next((box_field(box) for box in boxes if np.ptp(box, axis=0).min() > 1e-80), None)


def _covered(balls: Floats, field: Field, progress: Progress) -> float:
    if not isinstance(field, Region):
        return float((Grid(field, _CELLS).summed(balls, None, progress) > 0).mean())
    try:
        areas = areas_by_depth(Arrangement(balls, field, progress))
    except ComplexTooLarge:
        return np.nan
    return float(areas[1:2].sum() / areas[0])
