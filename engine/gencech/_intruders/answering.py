"""Whether an intruder gets through a scene, by the method that suits the scene."""

import math
import threading
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from gencech._base import Floats, Progress, SceneError, no_progress
from gencech._intruders.breach import closing_factor
from gencech._intruders.ground import Ground, ground_of
from gencech._intruders.pursuit import Pursuit, least_width
from gencech._intruders.sampling import Sampling, sample_times
from gencech._intruders.slabs import table_of
from gencech._intruders.views import DiskView, RegionView, View
from gencech._models import simplified
from gencech._scene import BALLS, END, START, Legs, Scene, Timeline, legs_of
from gencech._snapshot import Intrusion

# A path is looked for again, among disks larger by this share, if the first all but touches one.
_COMFORT = 1e-4


def setting_of(scene: Scene) -> tuple[Ground, tuple[Any, Any]]:
    """Return the ground, with the start and the end on it, or say why nothing can be asked."""
    parts = scene.parts
    scene.parts.refuse_cell("an intruder")
    if scene.dimension != 2:
        raise SceneError("intruders are followed in the plane only, and this scene is 3D")
    for part in ("field", "walls", "motion", START, END):
        if part in parts.faults:
            raise SceneError(parts.faults[part])
    if not parts.plane_field:
        raise SceneError("an intruder needs a field to stay in, and the scene has none")
    if parts.end and not parts.start:
        raise SceneError("an intruder with an end needs a start too")
    ground = ground_of(parts.plane_field, parts.walls)
    start = parts.start and ground.place(parts.start, "the start")
    return ground, (start or None, ground.place(parts.end, "the end") if parts.end else None)


def moving_part(scene: Scene) -> tuple[Timeline, Legs] | None:
    """Return the motion of a 2D scene, unless nothing that is on ever changes."""
    if not (scene.parts.motion and scene.parts.motion.duration):
        return None
    timeline = Timeline(scene)
    legs, on = legs_of(scene, timeline), scene.enabled
    fails = (timeline.stops_at[on] <= timeline.motion.duration).any()
    return (timeline, legs) if fails or on[timeline.panning].any() or not legs.is_still else None


def are_bare(scene: Scene, legs: Legs | None = None) -> bool:
    """Tell whether the sensors cover their whole disks, wherever they go."""
    walls = scene.parts.walls
    if walls and (walls.transmission == 1).all() and not scene.cones.line_of_sight.any():
        scene = scene.with_parts(walls=None)
    if scene.model is BALLS or legs is None:
        return simplified(scene).model is BALLS
    everywhere = scene.taking(legs.balls.repeat(2))
    return simplified(replace(everywhere, centers=legs.centers.reshape(-1, 2))).model is BALLS


def view_of(scene: Scene, quick: bool = False) -> View:
    return (DiskView if are_bare(scene) else RegionView)(scene, *setting_of(scene), quick)


def find_intrusion(scene: Scene, progress: Progress = no_progress) -> Intrusion:
    ground, places = setting_of(scene)
    if (moving := moving_part(scene)) is None:
        return still_intrusion(scene, progress)
    timeline, legs = moving
    table, duration = table_of(legs, ground.origin), timeline.motion.duration
    chase: Pursuit | Sampling
    if exact := are_bare(scene, legs):
        chase = Pursuit(ground, table, legs.balls, duration, places, least_width(ground, table))
    else:
        chase = Sampling(ground, timeline, sample_times(timeline, table, legs.balls), places)
    chase.run(lambda done: progress(0.8 * done))
    path = chase.path(lambda _: progress(0.8))
    berth = _COMFORT * min(scene.typical_radius, ground.size)
    if isinstance(chase, Pursuit) and path is not None and chase.clearance(path) < berth:
        wary = Pursuit(ground, table, legs.balls, duration, places, berth)
        wary.run(lambda done: progress(0.8 + 0.2 * done), until_arrival=True)
        path = path if (better := wary.path(lambda _: progress(1.0))) is None else better
    cleared_at = math.inf if path is not None else _rounded(chase.last_moment, duration)
    return Intrusion(
        scene,
        path=_outward(ground, path),
        cleared_at=None if places[0] else cleared_at,
        exact=exact,
        moves=True,
        hiding=_remembered(ground, chase.hiding),
    )


def still_intrusion(scene: Scene, progress: Progress, quick: bool = False) -> Intrusion:
    """A `quick` answer has no critical sensors, a rough factor or none, and coarser regions."""
    (ground, places), view = setting_of(scene), view_of(scene, quick)
    scale, safest, critical = None, 1.0, np.empty(0, np.int64)
    if places[1] and math.isfinite(view.precision):
        low, high = closing_factor(view, _largest_factor(scene, ground), progress)
        scale = high if 0 < high - 1 < 1e-8 else float(f"{high:.10g}")
        safest = max(1.0, low * (1 - 1e-3) if math.isfinite(high) else 1.0)
    route = view.route(safest)
    if route is None and places[1] and not quick:
        for sensor in view.between().tolist():
            progress(0.9)
            if view.is_open(without=sensor):
                critical = np.append(critical, np.flatnonzero(scene.enabled)[sensor])
    path = None if route is None else np.column_stack([np.zeros(len(route)), route])
    if path is not None and not places[1] and scene.parts.motion:
        path[-1, 0] = scene.parts.motion.duration
    hiding = _remembered(ground, lambda _, sides: view.hiding(sides))
    return Intrusion(
        scene,
        path=_outward(ground, path),
        cleared_at=None if places[0] else 0.0 if path is None else math.inf,
        exact=True,
        moves=False,
        hiding=lambda _, sides: hiding(0.0, sides),
        scale=scale,
        critical=critical,
    )


def _largest_factor(scene: Scene, ground: Ground) -> float:
    """Return a factor at which every disk holds the field, with room for what walls take off."""
    on = scene.enabled & (scene.radii > 0)
    reach = np.hypot(*(scene.centers[on] - ground.origin).T) + ground.size
    return float((reach / scene.radii[on]).max(initial=0)) * (1 if scene.model is BALLS else 64)


def _rounded(time: float, duration: float) -> float:
    """A scout ends a hair before its gap does."""
    return min(round(time, 9 - math.ceil(math.log10(duration))), duration)


def _outward(ground: Ground, path: Floats | None) -> Floats | None:
    return None if path is None else path + np.array([0, *ground.origin])


def _remembered(ground: Ground, find: Callable[[float, int], Any]) -> Callable[[float, int], Any]:
    lock = threading.Lock()  # Prepared geometries serve one thread at a time.

    @lru_cache(maxsize=8)
    def hiding(time: float, sides: int) -> Any:
        with lock:
            return ground.outward(find(time, sides))

    return hiding
