"""A field to be filled with balls of one radius: what is still lacking, and a way to meet it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gencech._base import Floats, Ints, Progress, SceneError, runs
from gencech._coverage import Arrangement, Grid, bounds_gap, points_along
from gencech._geometry import pack, uncovered_points
from gencech._lazy import scipy, shapely
from gencech._planning.lattices import lattice_points, slant
from gencech._scene import Field, PlaneField, decimals

MOST_NEW = 20_000
# New centers keep this many radii from the edge, so that rounding leaves them in the field.
_INSET = 1e-3
_CORNER_WEIGHT = 4.0


@dataclass(frozen=True)
class FillProblem:
    fixed: Floats  # The balls that are there already.
    field: Field
    radius: float
    k: int
    progress: Progress  # Its fraction means nothing; it is called so that it can cancel.

    @cached_property
    def allowed(self) -> Field:
        return self.field.shrunk(_INSET * self.radius)

    def balls(self, new: Floats, scale: float = 1.0) -> Floats:
        return np.concatenate([self.fixed, pack(new, np.full(len(new), scale * self.radius))])

    def rounded(self, centers: Floats, fraction: float = _INSET) -> Floats:
        """Round centers to short decimals, unless that would leave the field."""
        short = decimals.snap(centers, decimals.decade(fraction * self.radius))
        return np.where(self.field.holds(short)[:, None], short, centers)

    def around(self, free: Floats, others: Floats) -> "FillProblem | None":
        """Return the part of the field that some new balls reach, with the other new ones fixed."""
        box = np.array([free.min(axis=0), free.max(axis=0)])
        box += np.array([[-1.01], [1.01]]) * self.radius
        field, balls = self.field.within(box), self.balls(others)
        centers, radii = balls[:, : self.field.dimension], balls[:, 3:]
        near = ((centers + radii >= box[0]) & (centers - radii <= box[1])).all(axis=1)
        return replace(self, fixed=balls[near], field=field) if field else None

    def is_met(self, new: Floats) -> bool:
        """Tell whether some new balls leave no gap. The answer is exact in the plane."""
        if isinstance(self.field, PlaneField):
            whole = Arrangement(self.balls(new), self.field, self.progress)
            return not (whole.in_field & (whole.depth < self.k)).any()
        return not len(
            uncovered_points(self.balls(new), self.field.simplices(), self.k, 1, self.progress)
        )

    def samples(self, new: Floats, below: int) -> Floats:
        """Return points of a grid in the field that are covered fewer than `below` times."""
        axes, grid, cells, points = self._sampling
        balls = self.balls(new)
        balls[:, : len(axes)] = balls[:, : len(axes)] @ axes.T
        return points[grid.summed(balls, None, self.progress).ravel()[cells] < below]

    @cached_property
    def _sampling(self) -> tuple[Floats, Grid, Ints, Floats]:
        """The grid's axes, the grid, its cells whose middles are in the field, and those middles.

        The grid runs along a slanting field, whose upright box would be mostly empty.
        """
        field, axes = self.field, np.eye(self.field.dimension)
        if isinstance(field, PlaneField):
            turned = field.corners @ (along := slant(field)).T
            box = np.array([turned.min(axis=0), turned.max(axis=0)])
            if 0 < np.ptp(box, axis=0).prod() < np.ptp(field.box, axis=0).prod() / 2:
                field, axes = PlaneField(shapely.box(*box.ravel())), along
        grid = Grid(field, finest=self.radius / (6 - field.dimension))
        points = grid.middles(np.arange(math.prod(grid.shape))) @ axes
        cells = np.flatnonzero(self.field.holds(points))
        return axes, grid, cells, points[cells]

    def outline(self, new: Floats) -> tuple[Floats, Floats]:
        """Return the corners of the gaps in the plane, and points along their sides."""
        assert isinstance(self.field, PlaneField)
        whole = Arrangement(self.balls(new), self.field, self.progress)
        pieces = np.flatnonzero(bounds_gap(whole, self.k))
        start, end = whole.points[whole.tail[pieces]], whole.points[whole.head[pieces]]
        arcs = whole.radii[whole.curve[pieces]] * whole.sweep[pieces]
        lengths = np.maximum(np.hypot(*(end - start).T), arcs) / self.radius
        if lengths.sum() > 20 * MOST_NEW:
            raise self.too_small()
        steps = 1 + (5 * lengths).astype(np.int64)
        fractions = (runs(0 * steps, steps) + 0.5) / steps.repeat(steps)
        sides = points_along(whole, pieces.repeat(steps), fractions)
        corners = np.where(whole.is_edge[pieces, None], start, end)
        return whole.origin + corners, whole.origin + sides

    def completed(self, new: Floats) -> Floats:
        """Add balls in rounds, each against what is covered already, until nothing is lacking."""
        while True:
            inside = self.samples(new, self.k)
            if self.field.dimension == 2:
                corners, sides = self.outline(new)
            else:
                corners = uncovered_points(
                    self.balls(new), self.field.simplices(), self.k, 4000, self.progress
                )
                sides = inside[:0]
            if not len(corners):
                return new
            if len(new) > MOST_NEW:
                raise self.too_small()
            new = np.concatenate([new, self._next_round(corners, np.vstack([sides, inside]))])

    def pruned(self, new: Floats) -> Floats:
        """Leave out the balls that a finished covering can spare."""
        scarce = scipy.spatial.KDTree(self.samples(new, self.k + 1))
        kept = np.ones(len(new), bool)
        for i in np.flatnonzero(scarce.query(new)[0] > 0.999 * self.radius)[::-1]:
            kept[i] = False
            part = self.around(new[i : i + 1], new[kept])
            kept[i] = part is not None and not part.is_met(new[:0])
        return new[kept]

    def too_small(self) -> SceneError:
        return SceneError(
            f"covering the field with radius {decimals.spell(self.radius)} would take more than "
            f"{MOST_NEW:,} new sensors; use a larger radius or a smaller field"
        )

    def _next_round(self, corners: Floats, others: Floats) -> Floats:
        """Return balls that each cover a corner and as much else as they can, and do not overlap.

        What two overlapping ones would leave between them shows only in the next round.
        """
        radius, dimension = self.radius, self.field.dimension
        points = np.concatenate([corners, others])
        weights = np.where(np.arange(len(points)) < len(corners), _CORNER_WEIGHT, 1.0)
        tree, taken = scipy.spatial.KDTree(points), np.zeros(len(points), bool)
        offsets = lattice_points([np.linspace(-1, 1, 15 if dimension == 2 else 9)] * dimension)
        offsets *= 0.98 * radius / np.maximum(np.linalg.norm(offsets, axis=1, keepdims=True), 1)
        chosen = []
        for i in np.lexsort(corners.T).tolist():
            if taken[i]:
                continue
            self.progress(0.0)
            near = np.array(tree.query_ball_point(points[i], 2 * radius))
            near = near[~taken[near]][:: 1 + len(near) // 1500]
            near = np.append(near, i)
            options = self.allowed.nearest(points[i] + offsets)
            distances = scipy.spatial.distance.cdist(options, points[near]) / radius
            held = distances <= 0.99
            # Among equals, take the one with most room to spare.
            gains = (held @ weights[near] - (distances * held).max(axis=1)) * held[:, -1]
            chosen.append(options[gains.argmax()] if gains.max() > 0 else points[i])
            taken[tree.query_ball_point(chosen[-1], 2 * radius)] = taken[i] = True
        return self.rounded(np.array(chosen))
