"""The tunnels of a union of balls, by width.

A probe of radius t passes through a tunnel for as long as the balls, each grown by t, leave it
open. So the tunnels are the bars of dimension 1 that are born at 0 under offset growth.
"""

from functools import cache

import numpy as np

from gencech._analysis.workspace import Workspace
from gencech._base import ComplexTooLarge, Floats, Ints, Progress
from gencech._runtime import prepare
from gencech._snapshot import Tunnels

_MOST_DRAWN = 60


def analyze_tunnels(work: Workspace, progress: Progress) -> Tunnels:
    scene, holes = work.scene, work.snapshot.holes
    assert holes is not None
    none = Tunnels(scene, np.empty(0), [], lambda _: np.empty((0, 2), np.int64))
    if scene.dimension == 2 or not holes.betti[1]:
        return none
    prepare(3, len(scene), progress)
    try:
        bars = work.bare.probe_bars(progress)
    except ComplexTooLarge:
        return none
    births, deaths = bars.intervals[1].T
    # A loop round a torus is never filled, and so is no tunnel.
    widest_first = np.flatnonzero((births == 0) & (deaths < np.inf))[::-1]
    rows = np.flatnonzero(scene.enabled)

    @cache
    def loop(tunnel: int) -> Ints:
        return rows[bars.cycle(1, int(widest_first[tunnel]))]

    drawn = list[Ints]()
    for tunnel in reversed(range(min(len(widest_first), _MOST_DRAWN))):  # This order is quickest.
        progress(1.0)
        drawn.insert(0, loop(tunnel))
    if (cell := scene.parts.cell) is None:
        return Tunnels(scene, 2 * deaths[widest_first], drawn, loop)

    @cache
    def ends(tunnel: int) -> Floats:
        return cell.wrapped_shapes(bars.cycle_corners(1, int(widest_first[tunnel])))

    return Tunnels(scene, 2 * deaths[widest_first], drawn, loop, ends)
