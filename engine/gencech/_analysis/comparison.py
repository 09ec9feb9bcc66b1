"""How the Rips and the alpha complex differ from the Čech complex."""

import numpy as np

from gencech import _topology
from gencech._analysis.holes import holes_of
from gencech._analysis.workspace import Workspace
from gencech._base import (
    Bools,
    ComplexTooLarge,
    Floats,
    Ints,
    Progress,
    blank_level,
    faces_of,
    words,
)
from gencech._complexes import list_complex, listed_in
from gencech._coverage import (
    COVERED,
    OUTSIDE,
    Coverage,
    PlaneCoverage,
    find_coverage,
)
from gencech._geometry import exact_orthocenter
from gencech._lazy import scipy
from gencech._snapshot import Comparison, Holes, Simplices
from gencech._topology import rips_betti

_MOST_BYTES = 40 << 20


def compare_with_rips(work: Workspace, progress: Progress) -> Comparison:
    scene, simplices, holes = work.scene, work.snapshot.simplices, work.snapshot.holes
    assert simplices is not None and holes is not None
    (index, ids), (coverage, _) = work.index(), work.coverage(progress)
    # Alpha needs the whole triangulation, now and most likely after the next edit too.
    if scene.dimension == 2:
        work.patchable = None
    if coverage.regions is None:
        coverage = find_coverage(index, progress)
        holes = holes_of(scene, coverage, ids)
    dimension, betti = scene.dimension, coverage.betti
    filled, alpha = np.zeros(betti[-1], bool), _alpha(holes, coverage)
    try:
        if not simplices.levels:
            raise ComplexTooLarge
        rips = rips_betti(index, progress)
        rips_only = [simplices.hollow.get(3, np.empty((0, 3), np.int32))]
        if dimension == 3:
            listed = list_complex(index, 3, rips=True, limit=_MOST_BYTES).levels[3:]
            every = listed[0].rows if listed else np.empty((0, 4), np.int32)
            rips_only.append(every[~listed_in(every, simplices.levels[2].rows)])
    except ComplexTooLarge:
        return Comparison(scene, alpha, holes, filled, "The scene is too dense to compare.")
    if betti[-1] and len(rips_only[-1]):
        filled = _inside_any(_hole_points(coverage), simplices.balls[rips_only[-1], :dimension])
    # The two have the same edges, so Rips can only lose loops.
    missed = [betti[1] - rips[1]]
    if dimension == 3:
        missed.append(_voids_lost(simplices, rips_only) if filled.any() else 0)
    invented = rips[2] - betti[2] + missed[1] if dimension == 3 else 0
    text = _sentence(scene.noun, list(map(len, rips_only)), betti[1:], missed, invented)
    return Comparison(scene, alpha, holes, filled, text, rips)


def _sentence(
    noun: str, rips_only: list[int], real: list[int], missed: list[int], invented: int
) -> str:
    kinds = zip(rips_only, ("triangle", "tetrahedron"), strict=False)
    if not (fills := [words.plural(count, name) for count, name in kinds if count]):
        return f"Rips and Čech are the same here: all {noun}s that touch in pairs share a point."
    names = ["hole"] if len(real) == 1 else ["tunnel", "void"]
    effects = [
        f"misses {f'the only {name}' if total == 1 else f'{lost:,} of {total:,} {name}s'}"
        for lost, total, name in zip(missed, real, names, strict=True)
        if lost
    ]
    effects += [f"invents {words.plural(invented, 'void')}"] if invented else []
    outcome = (
        f"and so {' and '.join(effects)}" if effects else f"but misses no {' or '.join(names)}"
    )
    return f"Rips fills {' and '.join(fills)} whose {noun}s share no point, {outcome}."


def _alpha(holes: Holes, coverage: Coverage) -> Simplices:
    regions = coverage.regions
    assert regions is not None
    cells = regions.mesh.cells
    cell, corner = np.nonzero(regions.barriers)
    others = (corner[:, None] + np.arange(1, cells.shape[1])) % cells.shape[1]
    facets = faces_of(np.sort(cells[cell[:, None], others], axis=1), cells.shape[1] - 1)
    levels = [facets, np.sort(cells[regions.labels == COVERED], axis=1)]
    if not isinstance(coverage, PlaneCoverage):
        levels.insert(0, coverage.edges)
    listed = [blank_level(rows, 0) for rows in levels]
    return Simplices(holes.scene, holes.ids, coverage.balls, listed, {}, None, None, 0.0, None)


def _hole_points(coverage: Coverage) -> Floats:
    """Return a point in each hole: the orthocenter of any of its uncovered cells."""
    if not isinstance(coverage, PlaneCoverage):
        return np.array([coverage.point_in(void) for void in range(len(coverage.sizes))])
    regions = coverage.regions
    assert regions is not None
    cell_of = np.empty(regions.holes + 1, np.int64)
    inner = np.flatnonzero(regions.labels > OUTSIDE)
    cell_of[regions.labels[inner]] = inner
    region_of = np.empty(regions.holes + 1, np.int64)
    region_of[coverage.hole_of_loop] = coverage.loops.region
    corners = coverage.balls[regions.mesh.cells[cell_of[region_of[:-1]]]]
    return np.array([exact_orthocenter(balls)[:2] for balls in corners.tolist()])


def _inside_any(points: Floats, simplices: Floats) -> Bools:
    middles = simplices.mean(axis=1)
    reach = np.linalg.norm(simplices - middles[:, None], axis=2).max(axis=1)
    near = scipy.spatial.KDTree(points).query_ball_point(middles, reach)
    point = np.array([i for own in near for i in own], np.int64)
    offsets = simplices.repeat([len(own) for own in near], axis=0) - points[point, None]
    offsets /= np.abs(offsets).max(initial=1e-300)
    corners = range(simplices.shape[1])
    sides = np.array([(-1) ** i * np.linalg.det(np.delete(offsets, i, axis=1)) for i in corners])
    # A point on a face that two simplices share is in both.
    slack = 1e-12 * np.abs(sides).max(axis=0)
    inside = (sides >= -slack).all(axis=0) | (sides <= slack).all(axis=0)
    return np.bincount(point[inside & (slack > 0)], minlength=len(points)) > 0


def _voids_lost(simplices: Simplices, rips_only: list[Ints]) -> int:
    """Return the voids that die in the two-step filtration from Čech to Rips."""
    parts = [(level.rows, 0.0) for level in simplices.levels] + [(rows, 1.0) for rows in rips_only]
    tree = _topology.simplex_tree(parts)
    tree.compute_persistence(2)
    return int(np.isfinite(tree.persistence_intervals_in_dimension(2)).all(axis=-1).sum())
