"""The area that is left to hide in over time, and the moments at which it leaks."""

import numpy as np

from gencech._base import Progress
from gencech._snapshot import HidingArea, Intrusion

_SAMPLES = 121
_SIDES = 32
_MOST_LEAKS = 6
_LEAST_LEAK = 0.002  # Of the field.
_HALVINGS = 14


def hiding_area(found: Intrusion, progress: Progress) -> HidingArea:
    parts = found.scene.parts
    assert parts.motion
    assert parts.field
    areas: dict[float, float] = {}

    def area_at(time: float) -> float:
        progress(min(len(areas) / (_SAMPLES + _MOST_LEAKS * _HALVINGS), 1))
        if time not in areas:
            areas[time] = float(found.hiding(time, _SIDES).area)
        return areas[time]

    times = np.linspace(0, parts.motion.duration, _SAMPLES).tolist()
    rises, least = np.diff(list(map(area_at, times))), _LEAST_LEAK * parts.field.size
    leaks = []
    for step in np.argsort(-rises)[:_MOST_LEAKS]:
        # A leak is a jump, so it outlasts the halving of its step. Steady growth does not.
        low, high = times[step], times[step + 1]
        for _ in range(_HALVINGS):
            if area_at(high) - area_at(low) < least:
                break
            middle = (low + high) / 2
            is_early = 2 * area_at(middle) > area_at(low) + area_at(high)
            low, high = (low, middle) if is_early else (middle, high)
        else:
            leaks.append(high)
    if found.cleared_at is not None and found.cleared_at < times[-1]:
        areas[found.cleared_at] = 0.0
    table = np.array(sorted(areas.items()))
    return HidingArea(found.scene, table[:, 0], table[:, 1], np.sort(leaks))
