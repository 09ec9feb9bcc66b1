"""A table with a time column: each id is one ball, and its rows are where it is when."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from gencech._base import Floats, Ints, SceneError
from gencech._scene import MOTION, Motion, Scene, decimals

_CLOCK = re.compile(r"(\d{1,6}):(\d\d)(?::(\d\d(?:\.\d+)?))?", re.ASCII)
_USUAL_STEPS = 600


def read_times(cells: Iterable[str], refuse: Callable[[int, str], None]) -> Floats:
    """Read numbers as they are, and h:mm, h:mm:ss and ISO 8601 dates as seconds."""
    times = []
    for position, cell in enumerate(cells):
        try:
            times.append(_time(cell))
        except ValueError:
            refuse(position, f"the time is {cell!r:.40}, not a number, h:mm:ss or an ISO 8601 date")
            times.append(np.nan)
    return np.array(times)


def _time(cell: str) -> float:
    if decimals.is_number(plain := cell.replace(",", ".")):
        return decimals.parse(plain, "the time")
    if clock := _CLOCK.fullmatch(cell):
        return 3600 * int(clock[1]) + 60 * int(clock[2]) + float(clock[3] or 0)
    moment = datetime.fromisoformat(cell)
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def in_motion(samples: Scene, balls: Ints, times: Floats) -> tuple[Scene, Ints]:
    """Join the rows of each of `balls` into one moving ball, and return the rows kept too.

    Time starts at the earliest row. Until its own first row, a ball waits there.
    """
    times = decimals.add(times, -times.min())
    if not times.any():
        raise SceneError("every row has the same time, so nothing moves")
    order = np.lexsort((times, balls))
    tracks = sorted(np.split(order, np.flatnonzero(np.diff(balls[order])) + 1), key=min)
    firsts = np.array([rows[0] for rows in tracks])
    attributes = samples.attributes[firsts]
    for number, rows in enumerate(tracks):
        later, first = rows[times[rows] > 0], rows[0]
        own: dict[str, object] = {}
        for key, values in (("path", samples.centers), ("growth", samples.radii)):
            if (changes := decimals.add(values[later], -values[first])).any() or key == "path":
                own[key] = np.column_stack([times[later], changes]).tolist()
        if samples.enabled[first] and len(off := later[~samples.enabled[later]]):
            own["fails_at"] = float(times[off[0]])
        if (
            samples.enabled[rows][np.argmin(samples.enabled[rows]) :].any()
            and not samples.enabled[rows].all()
        ):
            raise SceneError(
                f"ball {samples.name(first)} is switched back on; a ball can only fail"
            )
        attributes[number] = (attributes[number] or {}) | {MOTION: own}
    duration, closest = float(times.max()), float(np.diff(np.unique(times)).min())
    step = decimals.round_step(max(min(duration / _USUAL_STEPS, closest), duration / 3000))
    scene = replace(samples.taking(firsts), attributes=attributes)
    return scene.with_parts(motion=Motion(duration, step)), firsts
