"""Patrols to ask about, and checks that share no code with the engine's own."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from scipy import ndimage

import gencech
from gencech._api.scene import wrapped
from gencech._scene import MOTION

SQUARE = shapely.box(0, 0, 1, 1)


def moving(scene, duration, own=(), **motion):
    """`own` has, for each ball, its own motion as the scene file has it."""
    inner = scene._inner.with_keys(motion={"duration": duration, "step": duration / 4} | motion)
    if own:
        inner = replace(inner, attributes=np.array([{MOTION: entry} for entry in own], object))
    return wrapped(inner, "")


def patrol(tracks, radii, field=SQUARE, duration=None, **parts):
    """Each track is rows of t, x and y, from time 0."""
    tracks = [np.array(track, float) for track in tracks]
    scene = gencech.Scene([track[0, 1:] for track in tracks], radii, field, **parts)
    own = [{"path": (track[1:] - [0, *track[0, 1:]]).tolist()} for track in tracks]
    return moving(scene, duration or max(float(track[-1, 0]) for track in tracks), own)


def bouncing(count, radius, duration, seed=1, side=1.0, field=None, **motion):
    chance = np.random.default_rng(seed)
    radii = radius * chance.uniform(0.7, 1.3, count)
    field = shapely.box(0, 0, side, side) if field is None else field
    scene = gencech.Scene(chance.uniform(0, side, (count, 2)), radii, field)
    motion = {"model": "bounce", "area": [[0, 0], [side, side]], "seed": seed} | motion
    return moving(scene, duration, **motion)


def grid_history(scene, duration, speed, swell, start=None, cells=110, steps=160):
    """Spread an intruder over a grid, with the disks swollen (+1) or shrunk (-1) by its error.

    Return the times, the points of the grid, and which of them it can be at, at each time.
    """
    low, high = np.reshape(scene.field.bounds, (2, 2))
    width = (high - low).max() / cells
    x, y = np.meshgrid(*(np.arange(low[k] - width, high[k] + 2 * width, width) for k in (0, 1)))
    error = swell * (0.71 * width + speed * duration / steps / 2)
    inside = shapely.contains_xy(scene.field.buffer(-swell * 0.72 * width), x, y)
    times, history = np.linspace(0, duration, steps + 1), []
    entry = np.zeros_like(inside)
    if start is not None:
        entry = shapely.contains_xy(start.buffer(-swell * 0.72 * width), x, y)
    held = inside if start is None else entry
    for time in times:
        now, free = scene.at(time), inside.copy()
        for (cx, cy), radius in zip(now.centers[now.enabled], now.radii[now.enabled], strict=True):
            free &= (x[:1] - cx) ** 2 + (y[:, :1] - cy) ** 2 > max(radius + error, 0) ** 2
        labels, count = ndimage.label(free, np.ones((3, 3)) if swell < 0 else None)
        held = (np.bincount(labels[(held | entry) & free], minlength=count + 1) > 0).take(labels)
        history.append(held)
    return times, (x, y), np.array(history)


def assert_unseen(scene, path, samples=12):
    """Check a path against the disks, the field and the walls, at many moments."""
    assert (np.diff(path[:, 0]) >= 0).all()
    line = shapely.multilinestrings(list(pairwise(path[:, 1:])))
    size = np.ptp(np.reshape(scene.field.bounds, (2, 2)), axis=0).max()
    assert scene.field.buffer(1e-9 * size).covers(
        line if line.length else shapely.Point(path[0, 1:])
    )
    for wall in scene.walls:
        assert not shapely.LineString(wall["points"]).intersects(line)
    moves = scene._inner.parts.motion is not None
    for start, end in pairwise(path):
        for time, x, y in np.linspace(start, end, samples):
            now = scene.at(min(max(time, start[0]), end[0])) if moves else scene
            assert not sees(now, np.array([x, y])), (time, x, y)


def sees(scene, point):
    """Walls are opaque here, unless they let everything through."""
    walls = [shapely.LineString(w["points"]) for w in scene.walls if w.get("transmission", 0) < 1]
    offsets = point - scene.centers
    turn = (np.degrees(np.arctan2(offsets[:, 1], offsets[:, 0])) - scene.directions + 180) % 360
    is_aside = np.abs(turn - 180) > scene.apertures / 2
    for row in np.flatnonzero(scene.enabled & (np.hypot(*offsets.T) <= scene.radii) & ~is_aside):
        if not shapely.intersects(walls, shapely.LineString([scene.centers[row], point])).any():
            return True
    return False


def weakest_link(centers, radii, height):
    """The factor at which a chain of disks first joins the two sides of a long strip."""
    count = len(radii)
    needs = np.full((count + 2, count + 2), np.inf)
    apart = np.hypot(*(centers[:, None] - centers).transpose(2, 0, 1))
    needs[:count, :count] = apart / (radii[:, None] + radii)
    needs[count, :count] = needs[:count, count] = centers[:, 1] / radii
    needs[-1, :count] = needs[:count, -1] = (height - centers[:, 1]) / radii
    for via in range(count + 2):
        needs = np.minimum(needs, np.maximum(needs[:, [via]], needs[via]))
    return needs[count, -1]
