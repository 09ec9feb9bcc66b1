"""Holes, groups and coverage at each time step of a motion."""

from dataclasses import replace

import numpy as np

from gencech import _intruders
from gencech._analysis.workspace import Workspace
from gencech._base import ComplexTooLarge, Progress, no_progress
from gencech._models import model_of
from gencech._scene import Field, Timeline, box_field
from gencech._snapshot import Series

_MOST_EVENTS, _MOST_WORK = 20_000, 2_000_000  # The work is the events times the disks.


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


def with_every_change(series: Series, progress: Progress) -> Series:
    """Add the holes and groups between the steps, which bare disks have from their events."""
    scene = series.scene
    moving = _intruders.moving_part(scene) if scene.dimension == 2 else None
    if moving is None or not _intruders.are_bare(scene, moving[1]):
        return series
    timeline, legs = moving
    most = min(_MOST_EVENTS, _MOST_WORK // len(scene))
    try:
        events = _intruders.hole_events(timeline, legs, most, lambda done: progress(0.2 * done))
    except ComplexTooLarge:
        return series
    times = np.union1d(events, series.times[[0, -1]])
    model = model_of(scene.bare())
    betti: list[list[int]] = []
    for time in ((times[:-1] + times[1:]) / 2).tolist():
        progress(0.2 + 0.8 * len(betti) / len(times))
        model.follow(replace(timeline.at(time).bare(), parts=model.scene.parts))
        betti.append(model.union(no_progress)[0].betti)
    return replace(series, changes=(times[:-1], np.array(betti)))


def _box_of(timeline: Timeline) -> Field | None:
    area = np.array(timeline.motion.area)
    boxes = []
    if timeline.motion.model != "none" and area.shape[1] == timeline.scene.dimension:
        boxes.append(area)
    if len(timeline.scene):
        boxes.append(timeline.box())
    return next((box_field(box) for box in boxes if np.ptp(box, axis=0).min() > 1e-80), None)
