"""The fewest balls that keep the coverage of a field, up to k.

Each cell between the circles asks that min(k, its depth) of its disks stay on. A cell is known
by its *signature*, the sum of a random number for each of its disks.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, no_progress
from gencech._coverage import Arrangement, Grid, PlaneGaps, field_around
from gencech._lazy import scipy
from gencech._planning.cover import Cover, Network
from gencech._planning.measuring import balls_of, gaps_of
from gencech._planning.solver import smallest_cover
from gencech._scene import Field, Region, Scene
from gencech._visibility import find_links, regions_of

DEFAULT_SECONDS = 10.0


@dataclass(frozen=True, eq=False)
class SleepPlan:
    awake: Bools  # For each ball.
    at_least: int  # No fewer can keep the coverage.
    resolution: float | None  # In 3D, the spacing of the points whose coverage is kept.

    @property
    def proven(self) -> bool:
        """Whether no smaller set exists."""
        return int(self.awake.sum()) <= self.at_least


def find_sleep(
    balls: Floats,
    field: Field,
    k: int,
    seconds: float = DEFAULT_SECONDS,
    progress: Progress = no_progress,
) -> SleepPlan:
    def waiting(_: float) -> None:
        progress(0.0)

    if isinstance(field, Region):
        cells, resolution = _plane_cells(Arrangement(balls, field, waiting), k), None
    else:
        grid = Grid(field)
        cells, resolution = _space_cells(balls, grid, k, waiting), float(grid.step.max())
    return _fewest(cells, k, None, seconds, progress, resolution)


def sleep_in(
    scene: Scene, k: int, link: float | None, seconds: float, progress: Progress = no_progress
) -> SleepPlan:
    """As `find_sleep`, for a scene's sensors that are on.

    It keeps the demand covered too, each group of linked sensors whole, and installed ones on.
    """
    parts, balls, rows, resolution = scene.parts, balls_of(scene), [], None

    def waiting(_: float) -> None:
        progress(0.0)

    if scene.dimension == 3:
        grid = Grid(parts.field or field_around(balls, 3))
        rows, resolution = [_space_cells(balls, grid, k, waiting)], float(grid.step.max())
    elif parts.field or not parts.demand:
        gaps = gaps_of(scene, k, waiting)
        rows = [
            _plane_cells(gaps.whole, k) if isinstance(gaps, PlaneGaps) else gaps.demanding_cells()
        ]
    if parts.demand and scene.dimension == 2:
        rows.append(regions_of(scene).covering(parts.demand.corners[parts.demand.weights > 0]))
    rows.append(
        scipy.sparse.eye_array(len(balls), format="csr")[
            np.flatnonzero(scene.installed[scene.enabled])
        ]
    )
    network = None
    if link:
        links = find_links(scene, link, waiting)
        zones = scipy.sparse.csgraph.connected_components(links, False)[1]
        network = Network(links, np.arange(len(balls)), np.zeros(len(balls), bool), zones)
    return _fewest(scipy.sparse.vstack(rows, "csr"), k, network, seconds, progress, resolution)


def _fewest(
    cells: Any,
    k: int,
    network: Network | None,
    seconds: float,
    progress: Progress,
    resolution: float | None,
) -> SleepPlan:
    cover = replace(Cover.plain(cells, np.minimum(np.diff(cells.indptr), k)), network=network)
    awake, bound = smallest_cover(cover, seconds, progress)
    return SleepPlan(awake, int(bound), resolution)


def _random_marks(count: int) -> Ints:
    """Return numbers whose sums wrap around. Two cells share a sum once in 2⁶⁴."""
    return np.random.default_rng(0).integers(-(2**63), 2**63, count)


def _matrix(rows: Ints, columns: Ints, shape: tuple[int, int]) -> Any:
    return scipy.sparse.coo_array((np.ones(len(rows), np.int64), (rows, columns)), shape).tocsr()


def _plane_cells(whole: Arrangement, k: int) -> Any:
    """Return a row for each cell that asks more than its neighbours, and a column for each ball."""
    marks = _random_marks(len(whole.circles))
    outer = whole.summed(marks)
    arcs = np.flatnonzero(whole.in_field & ~whole.is_edge)
    # Every cell is beside a piece, or else on the inner side of an arc.
    pieces = np.concatenate([np.flatnonzero(whole.in_field), arcs])
    signatures = np.concatenate([outer[whole.in_field], outer[arcs] + marks[whole.curve[arcs]]])
    inner = np.arange(len(pieces)) >= len(pieces) - len(arcs)
    implied = signatures[inner & (whole.depth[pieces] >= k)]
    distinct, first = np.unique(signatures, return_index=True)
    first = first[~np.isin(distinct, implied)]
    pieces, inner = pieces[first], inner[first]

    chosen = np.zeros(len(outer), bool)
    chosen[pieces] = True
    circles = len(whole.circles)
    cells = _matrix(*whole.covering(chosen), (len(outer), circles))[pieces]
    cells += _matrix(np.flatnonzero(inner), whole.curve[pieces[inner]], cells.shape)
    disks = np.flatnonzero(whole.circle_of >= 0)
    return cells @ _matrix(whole.circle_of[disks], disks, (circles, len(whole.circle_of)))


def _space_cells(balls: Floats, grid: Grid, k: int, progress: Progress) -> Any:
    marks = _random_marks(len(balls))
    signatures, depth = grid.summed(balls, marks, progress), grid.summed(balls, None, progress)
    implied = [np.empty(0, np.int64)]
    for axis in range(3):
        for step in (1, -1):
            progress(0.0)
            # One ball more than a neighbour that already asks for k.
            beside = np.roll(depth, step, axis)
            deeper = (depth == beside + 1) & (beside >= k)
            added = signatures[deeper] - np.roll(signatures, step, axis)[deeper]
            implied.append(signatures[deeper][np.isin(added, marks)])
    distinct, first = np.unique(signatures, return_index=True)
    points = grid.middles(first[~np.isin(distinct, np.concatenate(implied))])
    tree, held = scipy.spatial.KDTree(points), [np.empty(0, np.int64)] * len(balls)
    for i in np.flatnonzero(balls[:, 3] > 0):
        progress(0.0)
        held[i] = np.array(tree.query_ball_point(balls[i, :3], balls[i, 3]), np.int64)
    rows = np.concatenate([np.empty(0, np.int64), *held])
    columns = np.arange(len(balls)).repeat([len(own) for own in held])
    return _matrix(rows, columns, (len(points), len(balls)))
