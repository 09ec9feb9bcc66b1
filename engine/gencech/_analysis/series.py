"""Holes, groups and coverage at each time step of a motion."""

from typing import NamedTuple

import numpy as np

from gencech._analysis.totals import index_scene
from gencech._coverage.union import find_coverage
from gencech._errors import ComplexTooLarge
from gencech._planning.arrangement import Arrangement
from gencech._planning.gaps import areas_by_depth
from gencech._planning.samples import Grid
from gencech._scene.field import Field, Region
from gencech._scene.field_parsing import box_field
from gencech._scene.timeline import Timeline
from gencech._types import Floats, Ints, Progress

_CELLS = 125_000


class Series(NamedTuple):
    times: Floats
    betti: Ints
    covered: Floats  # The fraction of the field. NaN where that is too dense to measure.
    of_field: bool  # Or else of the box that the balls move in.

    def as_csv(self) -> str:
        names = ("groups", "holes") if self.betti.shape[1] == 2 else ("groups", "tunnels", "voids")
        rows = zip(self.times.tolist(), self.betti.tolist(), self.covered.tolist(), strict=True)
        cells = [
            ["time", *names, "covered_fraction"],
            *([t, *b, c if c == c else ""] for t, b, c in rows),
        ]
        return "".join(",".join(map(str, row)) + "\n" for row in cells)


def find_series(timeline: Timeline, progress: Progress) -> Series:
    scene, times = timeline.scene, timeline.motion.times
    field = scene.site.field or _box_of(timeline)
    betti, covered = np.empty((len(times), scene.dimension), np.int64), np.empty(len(times))
    for frame, time in enumerate(times.tolist()):

        def waiting(_: float, done: float = frame / len(times)) -> None:
            progress(done)

        waiting(0)
        index = index_scene(timeline.at(time))[0]
        betti[frame] = find_coverage(index, waiting).betti
        covered[frame] = _covered(index.balls, field, waiting) if field else 0.0
    return Series(times, betti, covered, scene.site.field is not None)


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
