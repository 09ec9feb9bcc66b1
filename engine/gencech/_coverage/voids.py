"""The voids and tunnels of a union of balls."""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints
from gencech._coverage.alpha3d import Alpha, alpha_complex, alpha_vertices
from gencech._coverage.components import COVERED, OUTSIDE, Components, find_components
from gencech._coverage.exposure import exposed_spheres
from gencech._coverage.surfaces import void_boxes, wall_triangles
from gencech._coverage.volumes import measure_cells
from gencech._geometry import BallIndex, exact_orthocenter
from gencech._runtime import blocks, in_threads
from gencech._topology import essential_simplices, short_loops

_FINE = 32


@dataclass(frozen=True)
class Void:
    """A bounded, connected piece of uncovered space."""

    volume: float
    balls: tuple[int, ...]  # The balls that enclose it or float in it, ascending.
    point: tuple[float, ...]  # The point in it with the greatest least power.
    # Those balls as rows, which is all that its surface needs, and which four make a cell of it.
    _lining: Floats = field(repr=False, compare=False)
    _cell: Ints = field(repr=False, compare=False)
    area: float = 0.0  # Of its walls.
    directions: int = 0  # In a periodic cell: in how many it runs without end.

    def surface(self) -> Floats:
        """Return triangles (m, 3, 3) that approximate its walls and face out of it."""
        if self.directions:
            raise ValueError("this void is a channel with no end, so it has no closed surface")
        coverage = SpaceCoverage(find_components(BallIndex(self._lining, 3)))
        return coverage.surfaces(_FINE, coverage.void_of_cell(self._cell))[0]


class Surfaces(NamedTuple):
    detail: float
    triangles: Floats
    components: Ints  # The label of each triangle's void.


class Earlier(NamedTuple):
    """What still holds from before an edit."""

    edges: Ints  # Those of the alpha complex, brought up to date.
    measures: Floats  # Of the last cells.
    last_surfaces: Surfaces | None
    same_component: Ints  # The new label for each old one, or 0 if its void has changed.


class SpaceCoverage:
    """Every void at once, in arrays. Voids are numbered from 0, largest first."""

    def __init__(self, components: Components, earlier: Earlier | None = None) -> None:
        self.balls, self.components, self._earlier = components.mesh.balls, components, earlier
        self.edges: Ints = earlier.edges if earlier else self._alpha.edges
        self._vertices = alpha_vertices(components, self.edges)
        self.last_surfaces: Surfaces | None = None  # The last that `surfaces` made for all voids.
        groups = len(self._vertices) - essential_simplices(len(self.balls), self.edges, [])[0]
        euler = len(self._vertices) - len(self.edges) + np.count_nonzero(components.barriers) // 2
        euler -= np.count_nonzero(components.labels == COVERED)
        self.betti = [groups, int(groups + components.holes - euler), components.holes]

    @property
    def covered(self) -> float:
        return max(float(self.measures[:, 1].sum()), 0.0)

    @property
    def sizes(self) -> Floats:
        return self._volumes[self._order]

    @property
    def boxes(self) -> Floats:
        """The lower and upper corner of each void."""
        return self._boxes[self._order + 1]

    def balls_around(self, void: int) -> Ints:
        return self._patches[self._patch_span(void), 0]

    def point_in(self, void: int) -> tuple[float, ...]:
        return exact_orthocenter(self.balls[self._deepest_cell(void)].tolist())

    def void_of_cell(self, corners: Ints) -> int:
        """Return the void that holds the cell with these ascending corners."""
        cell = (np.sort(self.components.mesh.cells, axis=1) == corners).all(axis=1).argmax()
        return int((self._order == self.components.labels[cell] - 1).argmax())

    def numbers_of(self, labels: Ints) -> Ints:
        """Return the void that each of some components is."""
        return np.argsort(self._order)[labels - 1]

    def borders(self) -> tuple[Ints, Ints]:
        """Return each void, once for each ball around it, and those balls."""
        return self._patches[:, 2], self._patches[:, 0]

    def _deepest_cell(self, void: int) -> Ints:
        return self.components.mesh.cells[self._patches[self._patch_span(void).start, 1]]

    def surfaces(self, detail: float, void: int | None = None) -> tuple[Floats, Ints]:
        """Return the walls of one void or of all as triangles, and the void of each triangle."""
        if void is not None:
            return self._walls(self._patches[self._patch_span(void)], detail)
        old = self._earlier and self._earlier.last_surfaces
        if self._earlier and old and old.detail == detail:
            # A void that the edit left alone keeps its triangles, under its new number.
            void_of = np.append(np.argsort(self._order), -1)[self._earlier.same_component - 1]
            voids = void_of[old.components]
            patches = self._patches[~np.isin(self._patches[:, 2], void_of)]
            triangles, others = self._walls(patches, detail)
            triangles = np.concatenate([old.triangles[voids >= 0], triangles])
            voids = np.concatenate([voids[voids >= 0], others])
        else:
            triangles, voids = self._walls(self._patches, detail)
        self.last_surfaces = Surfaces(detail, triangles, self._order[voids] + 1)
        return triangles, voids

    def _walls(self, patches: Ints, detail: float) -> tuple[Floats, Ints]:
        is_lining = np.bincount(patches[:, 0], minlength=len(self.balls)) > 0
        edges = self.edges[is_lining[self.edges[:, 0]] | is_lining[self.edges[:, 1]]]
        triangles, owners = wall_triangles(self.components, edges, patches, self._boxes, detail)
        return triangles, patches[owners, 2]

    def tunnels(self) -> list[Ints]:
        return short_loops(self.balls, self._alpha.edges, self._alpha.triangles)

    def exposed(self) -> Ints:
        """Return the balls whose sphere is not wholly covered; of duplicates, the first."""
        return exposed_spheres(self.components, self._vertices)

    def holes(self, ids: Ints | None = None) -> list[Void]:
        """Return the voids as objects. `ids` renames the balls."""
        voids, labels = [], self.components.labels
        areas = np.bincount(labels.clip(OUTSIDE), self.measures[:, 3])[self._order + 1].tolist()
        for number, volume in enumerate(self.sizes.tolist()):
            around = self.balls_around(number)
            names = tuple(sorted((around if ids is None else ids[around]).tolist()))
            cell = self._deepest_cell(number)
            lining = np.union1d(around, cell)
            own = self.balls[lining], np.searchsorted(lining, np.sort(cell))
            voids.append(Void(volume, names, self.point_in(number), *own, max(areas[number], 0.0)))
        return voids

    @cached_property
    def _alpha(self) -> Alpha:
        return alpha_complex(self.components)

    @cached_property
    def measures(self) -> Floats:
        """Each cell's volume, its covered share, the power at its orthocenter, and its area."""
        (balls, cells, _), labels = self.components.mesh, self.components.labels
        known = self._earlier.measures if self._earlier else np.empty((0, 4))
        # Rescale a scene if products of eight lengths would leave the range of floats.
        extent = np.abs(balls[-4:, :3] - balls[-1, :3]).max()
        exponent = 0 if 1e-25 < extent < 1e30 else int(np.log10(extent))
        if exponent:
            balls = np.array([[_shifted(x, -exponent) for x in ball] for ball in balls.tolist()])
        measures = np.empty((len(cells) - len(known), 4))
        parts = [slice(*block) for block in blocks(len(measures), 2000, 20_000)]
        in_threads(
            lambda part: measure_cells(balls, cells[part], labels[part], measures[part]), parts
        )
        measures[:, :2] *= 10.0 ** (3 * exponent)
        measures[:, 3] *= 10.0 ** (2 * exponent)
        return np.vstack([measures, known])

    @cached_property
    def _volumes(self) -> Floats:
        labels = self.components.labels
        inner = labels > OUTSIDE
        uncovered = self.measures[inner, 0] - self.measures[inner, 1]
        return np.maximum(np.bincount(labels[inner] - 1, uncovered, self.components.holes), 0.0)

    @cached_property
    def _order(self) -> Ints:
        return np.argsort(-self._volumes, kind="stable")

    @cached_property
    def _boxes(self) -> Floats:
        return void_boxes(self.components)

    @cached_property
    def _patches(self) -> Ints:
        """Rows (ball, the void's deepest cell, void) for each ball around each void, by void."""
        labels, cells, n = self.components.labels, self.components.mesh.cells, len(self.balls)
        inner = np.flatnonzero(labels > OUTSIDE)
        voids = self.numbers_of(labels[inner])
        by_depth = np.lexsort((-self.measures[inner, 2], voids))
        deepest = inner[by_depth][
            np.searchsorted(voids[by_depth], np.arange(self.components.holes))
        ]
        void, ball = np.divmod(np.unique(voids[:, None] * n + cells[inner]), n)
        return np.column_stack([ball, deepest[void], void])[np.isin(ball, self._vertices)]

    @cached_property
    def _patch_start(self) -> Ints:
        return np.searchsorted(self._patches[:, 2], np.arange(self.components.holes + 1))

    def _patch_span(self, void: int) -> slice:
        return slice(*self._patch_start[void : void + 2])


def _shifted(x: float, exponent: int) -> float:
    return float(Decimal(repr(x)).scaleb(exponent))
