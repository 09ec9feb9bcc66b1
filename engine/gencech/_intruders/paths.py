"""Making a path short and simple, without letting it be seen."""

from collections.abc import Callable

import numpy as np

from gencech._base import Bools, Floats, Progress
from gencech._intruders.ground import Ground
from gencech._lazy import shapely

# Takes the starts and the ends of moves, and a clearance that is enough to know of.
Clearances = Callable[[Floats, Floats, float], Floats]
_LEAPS = np.unique(np.geomspace(1, 400, 24).astype(np.int64))
_MOST_TO_PULL = 40


def shortened(path: Floats, are_allowed: Callable[[int, np.ndarray], Bools]) -> Floats:
    """From each row that is kept, go straight to the furthest allowed of some later ones."""
    kept = [0]
    while (row := kept[-1]) < len(path) - 1:
        aims = np.unique(np.minimum(row + _LEAPS, len(path) - 1))
        kept.append(int(aims[are_allowed(row, aims)].max(initial=row + 1)))
    return path[kept]


def straightened(
    path: Floats, ground: Ground, clearances: Clearances, progress: Progress, quick: bool = False
) -> Floats:
    """Cut corners where that keeps most of the clearance, and verify the result."""
    for _ in range(2):
        path = _without_repeats(path)
        if len(path) > 2:
            path = _cut(path, ground, clearances, progress)
    path = _without_repeats(path)
    if 2 < len(path) <= _MOST_TO_PULL and not quick:
        path = _pulled(path, ground, clearances, progress)
    if len(path) == 1:
        path = path[[0, 0]]
    if not (clearances(path[:-1], path[1:], 0.0) > 0).all():
        raise ArithmeticError("an intruder's path failed its check against the sensors")
    return path


def _pulled(path: Floats, ground: Ground, clearances: Clearances, progress: Progress) -> Floats:
    """Cut between the rows too, which takes out a detour that turns at a single row."""
    shares = np.arange(4)[:, None] / 4

    def backwards(ends: Floats, starts: Floats, enough: float) -> Floats:
        return clearances(starts, ends, enough)

    for _ in range(3):
        between = path[:-1, None] + shares * np.diff(path, axis=0)[:, None]
        finer = np.vstack([between.reshape(-1, 3), path[-1:]])
        onward = _cut(finer, ground, clearances, progress)
        back = _cut(finer[::-1], ground, backwards, progress)[::-1]
        cut = _without_repeats(min(onward, back, key=_length))
        if _length(cut) > 0.99 * _length(path) or len(cut) > 2 * _MOST_TO_PULL:
            break
        if (clearances(cut[:-1], cut[1:], 0.0) > 0).all():
            path = cut
    return path


def _length(path: Floats) -> float:
    return float(np.linalg.norm(np.diff(path[:, 1:], axis=0), axis=1).sum())


def _without_repeats(path: Floats) -> Floats:
    return path[np.append(True, np.diff(path, axis=0).any(axis=1))]


def _cut(path: Floats, ground: Ground, clearances: Clearances, progress: Progress) -> Floats:
    own = np.minimum(clearances(path[:-1], path[1:], 0.0), ground.size)
    usual = min(float(np.median(own)), ground.size / 100)

    def are_allowed(row: int, aims: np.ndarray) -> Bools:
        progress(1.0)
        starts, ends = path[np.full(len(aims), row)], path[aims]
        needed = np.minimum(np.minimum.accumulate(own[row : aims[-1]])[aims - row - 1], usual)
        allowed = clearances(starts, ends, 0.0) >= 0.999 * needed
        lines = shapely.linestrings(np.stack([starts, ends], axis=1)[allowed, :, 1:])
        allowed[allowed] = shapely.covers(ground.with_rim, lines)
        return allowed

    return shortened(path, are_allowed)
