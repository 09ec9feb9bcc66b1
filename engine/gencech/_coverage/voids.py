"""The voids and tunnels of a union of balls."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property, partial

import numpy as np

from gencech._coverage.alpha3d import alpha_complex
from gencech._coverage.exposure import exposed_spheres
from gencech._coverage.regions import OUTSIDE, Regions
from gencech._coverage.surfaces import void_boxes, wall_triangles
from gencech._coverage.volumes import measure_cells
from gencech._geometry.rational import exact_orthocentre
from gencech._topology.cycles import short_loops
from gencech._topology.homology import essential_simplices
from gencech._types import Floats, Ints

_FINE = 32


@dataclass(frozen=True)
class Void:
    """A bounded, connected piece of uncovered space."""

    volume: float
    balls: tuple[int, ...]  # The balls that enclose it or float in it, ascending.
    point: tuple[float, ...]  # The point in it with the greatest least power.
    _surface: Callable[[], Floats] = field(repr=False, compare=False)

    def surface(self) -> Floats:
        """Triangles (m, 3, 3) that approximate its walls, for drawing. They face out of it."""
        return self._surface()


class SpaceCoverage:
    """Every void at once, in arrays. Voids are numbered from 0, largest first."""

    def __init__(self, regions: Regions) -> None:
        self.balls = regions.mesh.balls
        self.regions = regions
        self._alpha = vertices, edges, triangles, tetrahedra = alpha_complex(regions)
        groups = len(vertices) - essential_simplices(len(self.balls), edges, [])[0]
        euler = len(vertices) - len(edges) + len(triangles) - tetrahedra
        self.betti = [groups, groups + regions.holes - euler, regions.holes]

    @property
    def covered(self) -> float:
        return max(float(self._measures[:, 1].sum()), 0.0)

    @property
    def sizes(self) -> Floats:
        return self._volumes[self._order]

    def box_of(self, void: int) -> Floats:
        """The lower and upper corner."""
        box: Floats = self._boxes[self._order[void] + 1]
        return box

    def balls_around(self, void: int) -> Ints:
        return self._patches[self._patch_span(void), 0]

    def point_in(self, void: int) -> tuple[float, ...]:
        cell = self._patches[self._patch_span(void).start, 1]
        return exact_orthocentre(self.balls[self.regions.mesh.cells[cell]].tolist())

    def surfaces(self, detail: float, void: int | None = None) -> tuple[Floats, Ints]:
        """The walls of one void or of all as triangles, and the void of each triangle."""
        patches = self._patches if void is None else self._patches[self._patch_span(void)]
        edges = self._alpha.edges
        triangles, owners = wall_triangles(self.regions, edges, patches, self._boxes, detail)
        return triangles, patches[owners, 2]

    def tunnels(self) -> list[Ints]:
        return short_loops(self.balls, self._alpha.edges, self._alpha.triangles)

    def exposed(self) -> Ints:
        """The balls with some boundary that no other ball covers; of duplicates, the first."""
        return exposed_spheres(self.regions, self._alpha.vertices)

    def holes(self, ids: Ints | None = None) -> list[Void]:
        """The voids as objects. `ids` renames the balls."""
        voids = []
        for number, volume in enumerate(self.sizes.tolist()):
            around = self.balls_around(number)
            names = tuple(sorted((around if ids is None else ids[around]).tolist()))
            voids.append(Void(volume, names, self.point_in(number), partial(self._walls, number)))
        return voids

    def _walls(self, void: int) -> Floats:
        return self.surfaces(_FINE, void)[0]

    @cached_property
    def _measures(self) -> Floats:
        balls, cells, _ = self.regions.mesh
        # Rescale a scene if products of eight lengths would leave the range of floats.
        extent = np.abs(balls[-4:, :3] - balls[-1, :3]).max()
        exponent = 0 if 1e-25 < extent < 1e30 else int(np.log10(extent))
        if exponent:
            balls = np.array([[_shifted(x, -exponent) for x in ball] for ball in balls.tolist()])
        measures = np.empty((len(cells), 3))
        measure_cells(balls, cells, self.regions.labels, measures)
        measures[:, :2] *= 10.0 ** (3 * exponent)
        return measures

    @cached_property
    def _volumes(self) -> Floats:
        labels = self.regions.labels
        inner = labels > OUTSIDE
        uncovered = self._measures[inner, 0] - self._measures[inner, 1]
        return np.maximum(np.bincount(labels[inner] - 1, uncovered, self.regions.holes), 0.0)

    @cached_property
    def _order(self) -> Ints:
        return np.argsort(-self._volumes, kind="stable")

    @cached_property
    def _boxes(self) -> Floats:
        return void_boxes(self.regions)

    @cached_property
    def _patches(self) -> Ints:
        """Rows (ball, the void's deepest cell, void) for each ball around each void, by void."""
        labels, cells, n = self.regions.labels, self.regions.mesh.cells, len(self.balls)
        inner = np.flatnonzero(labels > OUTSIDE)
        voids = np.argsort(self._order)[labels[inner] - 1]
        by_depth = np.lexsort((-self._measures[inner, 2], voids))
        deepest = inner[by_depth][np.searchsorted(voids[by_depth], np.arange(self.regions.holes))]
        void, ball = np.divmod(np.unique(voids[:, None] * n + cells[inner]), n)
        return np.column_stack([ball, deepest[void], void])[np.isin(ball, self._alpha.vertices)]

    @cached_property
    def _patch_start(self) -> Ints:
        return np.searchsorted(self._patches[:, 2], np.arange(self.regions.holes + 1))

    def _patch_span(self, void: int) -> slice:
        return slice(*self._patch_start[void : void + 2])


def _shifted(x: float, exponent: int) -> float:
    return float(Decimal(repr(x)).scaleb(exponent))
