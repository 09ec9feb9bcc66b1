"""How the Rips and the alpha complex differ from the Čech complex."""

import numpy as np
from scipy.spatial import KDTree

from gencech._analysis import words
from gencech._analysis.shapes import faces_of
from gencech._analysis.snapshot import Comparison, Holes, Simplices
from gencech._complex.build import list_complex
from gencech._complex.level import blank_level
from gencech._complex.rowset import listed_in
from gencech._coverage.alpha3d import alpha_complex
from gencech._coverage.holes import PlaneCoverage
from gencech._coverage.regions import COVERED, OUTSIDE
from gencech._errors import ComplexTooLarge
from gencech._geometry.index import BallIndex
from gencech._geometry.rational import exact_orthocentre
from gencech._topology.rips import rips_betti
from gencech._types import Bools, Floats, Ints, Progress

_MOST_BYTES = 40 << 20


def compare(simplices: Simplices, holes: Holes, index: BallIndex, progress: Progress) -> Comparison:
    scene, coverage = simplices.scene, holes.coverage
    dimension, betti = scene.dimension, coverage.betti
    filled, alpha = np.zeros(betti[-1], bool), _alpha(holes)
    try:
        if not simplices.levels:
            raise ComplexTooLarge
        rips = rips_betti(index, progress)
        extra = [simplices.hollow.get(3, np.empty((0, 3), np.int32))]
        if dimension == 3:
            listed = list_complex(index, 3, rips=True, limit=_MOST_BYTES).levels[3:]
            every = listed[0].rows if listed else np.empty((0, 4), np.int32)
            extra.append(every[~listed_in(every, simplices.levels[2].rows)])
    except ComplexTooLarge:
        return Comparison(scene, alpha, holes, filled, "The scene is too dense to compare.")
    if betti[-1] and len(extra[-1]):
        filled = _inside_any(_hole_points(holes), simplices.balls[extra[-1], :dimension])
    # The two have the same edges, so Rips can only lose loops.
    missed = [betti[1] - rips[1]]
    if dimension == 3:
        missed.append(_voids_lost(simplices, extra) if filled.any() else 0)
    invented = rips[2] - betti[2] + missed[1] if dimension == 3 else 0
    text = _sentence(scene.noun, list(map(len, extra)), betti[1:], missed, invented)
    return Comparison(scene, alpha, holes, filled, text, rips)


def _sentence(
    noun: str, extra: list[int], real: list[int], missed: list[int], invented: int
) -> str:
    kinds = zip(extra, ("triangle", "tetrahedron"), strict=False)
    if not (fills := [words.plural(count, name) for count, name in kinds if count]):
        return f"Rips and Čech are the same here: all {noun}s that touch in pairs share a point."
    names = ["hole"] if len(real) == 1 else ["tunnel", "void"]
    effects = [
        f"misses {f'the only {name}' if total == 1 else f'{lost:,} of {total:,} {name}s'}"
        for lost, total, name in zip(missed, real, names, strict=True)
        if lost
    ]
    effects += [f"invents {words.plural(invented, 'void')}"] * bool(invented)
    outcome = (
        f"and so {' and '.join(effects)}" if effects else f"but misses no {' or '.join(names)}"
    )
    return f"Rips fills {' and '.join(fills)} whose {noun}s share no point, {outcome}."


def _alpha(holes: Holes) -> Simplices:
    coverage = holes.coverage
    regions = coverage.regions
    assert regions is not None
    cells = regions.mesh.cells
    cell, corner = np.nonzero(regions.walls)
    others = (corner[:, None] + np.arange(1, cells.shape[1])) % cells.shape[1]
    facets = faces_of(np.sort(cells[cell[:, None], others], axis=1), cells.shape[1] - 1)
    levels = [facets, np.sort(cells[regions.labels == COVERED], axis=1)]
    if not isinstance(coverage, PlaneCoverage):
        levels.insert(0, alpha_complex(regions).edges)
    listed = [blank_level(rows, 0) for rows in levels]
    return Simplices(holes.scene, holes.ids, coverage.balls, listed, {}, None, None, 0.0, None)


def _hole_points(holes: Holes) -> Floats:
    """The orthocentre of any uncovered cell lies in that cell's hole."""
    coverage = holes.coverage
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
    return np.array([exact_orthocentre(balls)[:2] for balls in corners.tolist()])


def _inside_any(points: Floats, simplices: Floats) -> Bools:
    middles = simplices.mean(axis=1)
    reach = np.linalg.norm(simplices - middles[:, None], axis=2).max(axis=1)
    near = KDTree(points).query_ball_point(middles, reach)
    point = np.array([i for own in near for i in own], np.int64)
    offsets = simplices.repeat([len(own) for own in near], axis=0) - points[point, None]
    offsets /= np.abs(offsets).max(initial=1e-300)
    corners = range(simplices.shape[1])
    sides = np.array([(-1) ** i * np.linalg.det(np.delete(offsets, i, axis=1)) for i in corners])
    # A point on a face that two simplices share is in both.
    slack = 1e-12 * np.abs(sides).max(axis=0)
    inside = (sides >= -slack).all(axis=0) | (sides <= slack).all(axis=0)
    return np.bincount(point[inside & (slack > 0)], minlength=len(points)) > 0


def _voids_lost(simplices: Simplices, extra: list[Ints]) -> int:
    """The voids that die in the two-step filtration from Čech to Rips."""
    from gencech._topology.simplex_tree import simplex_tree

    parts = [(level.rows, 0.0) for level in simplices.levels] + [(rows, 1.0) for rows in extra]
    tree = simplex_tree(parts)
    tree.compute_persistence(2)
    return int(np.isfinite(tree.persistence_intervals_in_dimension(2)).all(axis=-1).sum())
