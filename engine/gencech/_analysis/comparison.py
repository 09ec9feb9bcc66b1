"""How the Rips and the alpha complex differ from the Čech complex."""

import numpy as np

from gencech import _topology
from gencech._analysis.workspace import Workspace
from gencech._base import (
    Bools,
    ComplexTooLarge,
    Floats,
    Ints,
    Level,
    Progress,
    blank_level,
    words,
)
from gencech._complexes import MEMORY_LIMIT, list_complex, listed_in
from gencech._coverage import (
    OUTSIDE,
    Coverage,
    PlaneCoverage,
    TorusCoverage,
    alpha_rows,
    find_coverage,
)
from gencech._geometry import BallIndex, exact_orthocenter, pack
from gencech._lazy import scipy
from gencech._models import holes_of
from gencech._snapshot import Comparison, Holes, Simplices

_MOST_BYTES = 40 << 20


def compare_with_rips(work: Workspace, progress: Progress) -> Comparison:
    scene, simplices, holes = work.scene, work.snapshot.simplices, work.snapshot.holes
    assert simplices is not None and holes is not None
    (index, ids), (coverage, _) = work.bare.index(), work.bare.union(progress)
    if isinstance(coverage, TorusCoverage):
        return _on_torus(work, holes, coverage, progress)
    # Alpha needs the whole triangulation, now and most likely after the next edit too.
    if scene.dimension == 2:
        work.bare.stop_patching()
    if coverage.components is None:
        coverage = find_coverage(index, progress)
        holes = holes_of(scene, coverage, ids)
    dimension, betti = scene.dimension, coverage.betti
    filled, alpha = np.zeros(betti[-1], bool), _alpha(holes, coverage)
    try:
        if not simplices.levels:
            raise ComplexTooLarge
        rips, voids = work.bare.rips_homology(progress)
        rips_only = _rips_only(index, simplices.hollow, simplices.levels[-1].rows)
    except ComplexTooLarge:
        return Comparison(scene, alpha, holes, filled, "The scene is too dense to compare.")
    filled = _under(coverage, rips_only[-1])
    # The two have the same edges, so Rips can only lose loops.
    missed = [betti[1] - rips[1]]
    if dimension == 3:
        missed.append(_voids_lost(simplices, rips_only) if filled.any() else 0)
    invented = rips[2] - betti[2] + missed[1] if dimension == 3 else voids or 0
    text = _sentence(scene.noun, list(map(len, rips_only)), betti[1:], missed, invented)
    return Comparison(scene, alpha, holes, filled, text, rips, voids)


def _on_torus(
    work: Workspace, holes: Holes, union: TorusCoverage, progress: Progress
) -> Comparison:
    """Here only the Betti numbers are compared, and no hole is marked as filled."""
    cell, block = union.torus.cell, union.block
    levels, corners = [], list[Floats]()
    for rows in union.alpha[1:]:  # Each simplex is drawn once, with corners of its own.
        first = sum(map(len, corners))
        levels.append(blank_level(np.arange(first, first + rows.size).reshape(rows.shape), 0))
        points = cell.wrapped_shapes(block.balls[rows, : cell.dimension]).reshape(
            -1, cell.dimension
        )
        corners.append(pack(points, block.balls[rows.ravel(), 3]))
    ids = work.bare.ids[block.of[np.concatenate([rows.ravel() for rows in union.alpha[1:]])]]
    alpha = Simplices(work.scene, ids, np.vstack(corners), levels, {}, None, None, 0.0, None)
    filled = np.zeros(len(holes.sizes), bool)
    try:
        rips, _ = work.bare.rips_homology(progress)
    except ComplexTooLarge:
        return Comparison(work.scene, alpha, holes, filled, "The scene is too dense to compare.")
    text = (
        f"Čech has {words.betti_in_words(union.betti)}, and Rips has {words.betti_in_words(rips)}."
    )
    return Comparison(work.scene, alpha, holes, filled, text, rips)


def holes_under_rips(index: BallIndex, coverage: Coverage) -> Bools:
    """Tell which holes or voids lie under a simplex that only Rips has."""
    levels, hollow = list_complex(index, dimension := index.dimension)
    tops = (
        levels[dimension].rows
        if len(levels) > dimension
        else np.empty((0, dimension + 1), np.int32)
    )
    return _under(coverage, _rips_only(index, hollow, tops, MEMORY_LIMIT)[-1])


def _rips_only(
    index: BallIndex, hollow: dict[int, Ints], tops: Ints, limit: int = _MOST_BYTES
) -> list[Ints]:
    """Return the triangles, and in space the tetrahedra, given the highest of those in Čech."""
    rips_only = [hollow.get(3, np.empty((0, 3), np.int32))]
    if index.dimension == 3:
        listed = list_complex(index, 3, rips=True, limit=limit).levels[3:]
        every = listed[0].rows if listed else np.empty((0, 4), np.int32)
        rips_only.append(every[~listed_in(every, tops)])
    return rips_only


def _under(coverage: Coverage, rows: Ints) -> Bools:
    if not (coverage.betti[-1] and len(rows)):
        return np.zeros(coverage.betti[-1], bool)
    return _inside_any(_hole_points(coverage), coverage.balls[rows, : rows.shape[1] - 1])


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
    listed = alpha_levels(coverage)[1:]
    return Simplices(holes.scene, holes.ids, coverage.balls, listed, {}, None, None, 0.0, None)


def alpha_levels(coverage: Coverage) -> list[Level]:
    """List the weighted alpha complex, from its vertices up, with no witnesses."""
    assert coverage.components is not None
    edges = None if isinstance(coverage, PlaneCoverage) else coverage.edges
    return [blank_level(rows, 0) for rows in alpha_rows(coverage.components, edges)]


def _hole_points(coverage: Coverage) -> Floats:
    """Return a point in each hole: the orthocenter of any of its uncovered cells."""
    if not isinstance(coverage, PlaneCoverage):
        return np.array([coverage.point_in(void) for void in range(len(coverage.sizes))])
    components = coverage.components
    assert components is not None
    cell_of = np.empty(components.holes + 1, np.int64)
    inner = np.flatnonzero(components.labels > OUTSIDE)
    cell_of[components.labels[inner]] = inner
    component_of = np.empty(components.holes + 1, np.int64)
    component_of[coverage.hole_of_loop] = coverage.loops.component
    corners = coverage.balls[components.mesh.cells[cell_of[component_of[:-1]]]]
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
