"""Record how a scene's complexes grow, so that a web page can replay it with no engine.

The page's slider has a list of stops. The exact engine runs at each, and every simplex is
recorded with the stop at which it first appears. Balls only grow, so its witness there stays valid.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from gencech import _topology
from gencech._analysis.quantities import measure_quantities
from gencech._analysis.session import Session
from gencech._base import (
    GROWTHS,
    ComplexTooLarge,
    Ints,
    Level,
    Progress,
    SceneError,
    empty_level,
    no_progress,
)
from gencech._complexes import count_simplices, list_complex
from gencech._models import index_scene
from gencech._scene import Scene, Start, decimals
from gencech._snapshot import Holes, Replay, ReplayedLevel, Stop, Totals

MOST_SIMPLICES = 25_000
_STOPS = 150


def replay_of(scene: Scene, span: float, wanted: Iterable[float], progress: Progress) -> Replay:
    """Follow bare, enabled balls up to the time `span`, or for as long as their simplices fit.

    The stops are round numbers, and the times that are `wanted`.
    """
    start = scene.parts.lesson.start if scene.parts.lesson else Start()
    growth, musts = start.growth, [start.scale, GROWTHS[start.growth].own_time]
    end = _last_time(scene, growth, max(musts), max(span, *musts))
    step = decimals.round_step(end / _STOPS * 2) if end else 1.0
    rounds = decimals.snap(np.arange(0, end / step + 1e-9) * step, step).tolist()
    times = sorted({*musts, *(t for t in (*rounds, *wanted) if t <= end)})
    rips = _rips_levels(scene.grown(times[-1], growth))
    assert rips is not None
    keys = [_keys(level.rows, len(scene)) for level in rips]
    levels = [ReplayedLevel.unborn(level.rows, scene.dimension) for level in rips]
    stops = []
    for number, time in enumerate(times):
        progress(number / len(times))
        grown = scene.grown(time, growth)
        index, _ = index_scene(grown)
        cech = list_complex(index, scene.dimension).levels[1:]
        for level, own, listed in zip(levels, keys, cech, strict=False):
            places = np.searchsorted(own, _keys(listed.rows, len(scene)))
            new = level.cech_stop[places] < 0
            level.cech_stop[places[new]] = number
            level.witnesses[places[new]], level.origins[places[new]] = (
                listed.points[new],
                listed.origins[new],
            )
        for level, own, listed in zip(levels, keys, _rips_levels(grown) or (), strict=True):
            places = np.searchsorted(own, _keys(listed.rows, len(scene)))
            level.rips_stop[places[level.rips_stop[places] < 0]] = number
        stops.append(_stop(scene, grown, time))
    balls = index_scene(scene)[0].balls
    growing = _topology.Growth(balls, growth)
    for level in levels:
        if len(born := np.flatnonzero(level.cech_stop >= 0)):
            level.births[born] = growing.with_faces(level.rows[born])[-1][2]
    return Replay(scene, growth, times.index(start.scale), stops, levels)


def _stop(scene: Scene, grown: Scene, time: float) -> Stop:
    lesson, session, (index, _) = scene.parts.lesson, Session(grown), index_scene(grown)
    holes, (betti, voids) = (
        session.find(["holes"]).holes,
        session.bare_model.rips_homology(no_progress),
    )
    assert holes is not None
    is_solved = False
    if lesson and lesson.conditions:
        totals = Totals(grown, count_simplices(index).counts, None, betti, rips_voids=voids)
        snapshot = replace(session.find(["simplices"]), totals=totals)
        values = measure_quantities(scene, scene, time, snapshot)
        is_solved = all(each.is_met(values.get(each.quantity)) for each in lesson.conditions)
        is_solved &= not lesson.is_grown_away(time, lesson.start.growth)
    cech, rips = [*holes.betti, 0][:3], [*betti[:2], voids]
    return Stop(time, cech, rips, _loops(holes), holes.boxes.mean(axis=1), holes.sizes, is_solved)


def _loops(holes: Holes) -> list[Ints]:
    """Return the disks around each hole and island. A hole is what they leave of their polygon."""
    if holes.outlines is None or not len(holes.sizes):
        return []
    return np.split(holes.borders[1], np.flatnonzero(np.diff(holes.outlines.loops)) + 1)


def _keys(rows: Ints, count: int) -> Ints:
    return rows.astype(np.int64) @ count ** np.arange(rows.shape[1], dtype=np.int64)[::-1]


def _rips_levels(scene: Scene) -> list[Level] | None:
    """Return the edges and so on up to dimension d, or None if they are too many."""
    try:
        index, _ = index_scene(scene)
        levels = list_complex(index, scene.dimension, rips=True, limit=50 * MOST_SIMPLICES).levels[
            1:
        ]
    except ComplexTooLarge:
        return None
    levels += [empty_level(size, 0) for size in range(len(levels) + 2, scene.dimension + 2)]
    return levels if sum(len(level.rows) for level in levels) <= MOST_SIMPLICES else None


def _last_time(scene: Scene, growth: str, low: float, high: float) -> float:
    if _rips_levels(scene.grown(low, growth)) is None:
        raise SceneError(
            f"a web page holds at most {MOST_SIMPLICES:,} Rips simplices up to dimension "
            f"{scene.dimension}, and this scene has more; use fewer or smaller {scene.noun}s"
        )
    if _rips_levels(scene.grown(high, growth)) is not None:
        return high
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (middle, high) if _rips_levels(scene.grown(middle, growth)) else (low, middle)
    return low
