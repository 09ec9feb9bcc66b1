"""The level of radios or cameras: at any points, and as a heat map that follows edits."""

import numpy as np

from gencech._analysis.workspace import Workspace
from gencech._base import NOWHERE, Floats, Progress, no_progress
from gencech._models import Signal, raise_signal
from gencech._runtime import prepare
from gencech._scene import Scene, checked_requirement, from_decibels, in_decibels, requirement_of
from gencech._snapshot import Grid, Heat, band_floors

_CELLS = 300_000
# A map of very many sensors is coarser, since each cell looks at each of them.
_MOST_PAIRS, _FEWEST_CELLS = 300_000_000, 10_000


def levels_at(scene: Scene, points: Floats, progress: Progress = no_progress) -> Floats:
    """Return the best level at each point, in dBm or in pixels a metre."""
    scene = scene.counted()
    kind, signal = checked_requirement(scene).kind, Signal.none(len(points))
    prepare(2, len(scene), progress)
    raise_signal(scene, points, signal, progress)
    return from_decibels(kind, signal.decibels)


def analyze_heat(work: Workspace, progress: Progress) -> Heat | None:
    scene, before = work.scene, work.snapshot.heat
    parts = scene.parts
    extent = parts.field or parts.walls
    if (requirement := requirement_of(scene)) is None:
        return None
    box = extent.box if extent else scene.box() if len(scene) else np.array([(0.0, 0), (1, 1)])
    floors = in_decibels(requirement.kind, np.array(band_floors(requirement)))
    is_alike = before and before.scene.parts is parts and before.requirement == requirement
    if not (before and is_alike and before.scene.units == scene.units and extent):
        grid = Grid.over(box, int(np.clip(_MOST_PAIRS // (len(scene) + 1), _FEWEST_CELLS, _CELLS)))
        signal = Signal.none(len(grid.points))
        raise_signal(scene, grid.points, signal, progress)
        return Heat(scene, requirement, grid, *signal, _bands(floors, signal.decibels))

    # A cell can lose only if its own sensor has changed, and gain only from one that has.
    grid, (new, old) = before.grid, scene.differences(before.scene)
    signal = Signal(before.decibels.copy(), before.servers.copy(), before.crossed.copy())
    lost = np.flatnonzero(
        np.isin(before.servers, before.scene.ids[old]) & (before.decibels > -np.inf)
    )
    afresh = Signal.none(len(lost))
    raise_signal(scene, grid.points[lost], afresh, progress)
    for column, values in zip(signal, afresh, strict=True):
        column[lost] = values
    raise_signal(scene.taking(new), grid.points, signal, progress)
    bands, changed = before.bands.copy(), np.flatnonzero(signal.decibels != before.decibels)
    bands[changed] = _bands(floors, signal.decibels[changed])
    points = grid.points[changed[bands[changed] != before.bands[changed]]]
    cell = 2 * np.ptp(grid.box, axis=0)[0] / grid.shape[1]
    box = (
        np.array([points.min(axis=0) - cell, points.max(axis=0) + cell]) if len(points) else NOWHERE
    )
    return Heat(scene, requirement, grid, *signal, bands, box)


def _bands(floors: Floats, decibels: Floats) -> np.ndarray:
    return np.searchsorted(floors, decibels, "right").astype(np.uint8)
