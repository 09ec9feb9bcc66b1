"""Holes, groups and coverage at each time step of a motion."""

from dataclasses import replace

import numpy as np

from gencech._analysis.workspace import Workspace
from gencech._base import ComplexTooLarge, Progress
from gencech._models import model_of
from gencech._scene import Field, Timeline, box_field
from gencech._snapshot import Series


def analyze_series(work: Workspace, progress: Progress) -> Series:
    timeline = Timeline(work.scene)
    scene, times = timeline.scene, timeline.motion.times
    field = scene.parts.field or _box_of(timeline)
    betti, covered = np.empty((len(times), scene.dimension), np.int64), np.zeros(len(times))
    model = model_of(scene.with_parts(field=field, k=1))
    for frame, time in enumerate(times.tolist()):

        def waiting(_: float, done: float = frame / len(times)) -> None:
            progress(done)

        waiting(0)
        model.follow(replace(timeline.at(time), parts=model.scene.parts))
        betti[frame] = model.union(waiting)[0].betti
        if field:
            try:
                covered[frame] = model.covered_fraction(waiting)
            except ComplexTooLarge:
                covered[frame] = np.nan
    return Series(scene, times, betti, covered)


def _box_of(timeline: Timeline) -> Field | None:
    area = np.array(timeline.motion.area)
    boxes = []
    if timeline.motion.model != "none" and area.shape[1] == timeline.scene.dimension:
        boxes.append(area)
    if len(timeline.scene):
        boxes.append(timeline.box())
    return next((box_field(box) for box in boxes if np.ptp(box, axis=0).min() > 1e-80), None)
