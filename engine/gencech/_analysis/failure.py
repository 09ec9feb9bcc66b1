"""What the failure of one sensor would cost, in words and as a shape."""

import numpy as np

from gencech._analysis import words
from gencech._analysis.curves import sample_arcs
from gencech._analysis.snapshot import Weakness
from gencech._types import Floats


def describe_failure(weakness: Weakness, row: int) -> str:
    scene, spots = weakness.scene, weakness.spots
    if spots is None or not scene.enabled[row]:
        return ""
    slot = int(scene.enabled[:row].sum())
    harms = ["opens a hole"] * bool(spots.opens_hole[slot])
    harms += ["splits the network"] * bool(spots.splits[slot])
    if spots.losses.redundant[slot]:
        loss = "loses no coverage"
    else:
        area = words.amount(spots.losses.areas[slot], scene.units, 2)
        k = scene.site.k
        loss = f"uncovers {area}" if k == 1 else f"leaves {area} covered less than {words.times(k)}"
    verdict = "Critical: its" if harms else "Redundant: its" * bool(spots.losses.redundant[slot])
    return f"{verdict or 'Its'} failure {', '.join([*harms, loss])}."


def failure_lines(weakness: Weakness, row: int, scale: float) -> list[Floats]:
    """The boundary of what would be lost, as polylines in no order."""
    scene, spots = weakness.scene, weakness.spots
    whole = getattr(weakness.survey.gaps, "whole", None)
    if spots is None or whole is None or not scene.enabled[row]:
        return []
    pieces = spots.losses.pieces[spots.losses.circles == whole.circle_of[scene.enabled[:row].sum()]]
    curves = whole.curve[pieces]
    circles = np.column_stack([whole.starts[curves], whole.radii[curves]])
    angles = np.column_stack([whole.angle[pieces], whole.sweep[pieces]])
    points, owner = sample_arcs(circles, angles, scale)
    return [
        whole.origin + np.vstack([whole.points[tail], points[owner == i][1:], whole.points[head]])
        for i, (tail, head) in enumerate(zip(whole.tail[pieces], whole.head[pieces], strict=True))
    ]
