"""The exact model in a periodic cell, where each ball covers with all its images."""

from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from gencech._base import OFFSET, ComplexTooLarge, Floats, Ints, Progress, no_progress
from gencech._complexes import SimplexCounts, count_simplices
from gencech._coverage import TorusCoverage, exposed_on_torus
from gencech._geometry import BallIndex, Block, Torus
from gencech._models.balls import BallModel
from gencech._models.complexes import TorusComplex
from gencech._models.indexing import affordable, enabled_balls
from gencech._models.outlines import holes_of
from gencech._models.tracker import SimplexTracker
from gencech._scene import Scene, with_images
from gencech._snapshot import Failures, Holes, Outlines, Simplices
from gencech._topology import Bars, Times, rips_betti_on_torus, rips_classes


class TorusModel(BallModel):
    """It has no field, so the scene refuses one before any question about gaps comes here."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._drawn = SimplexTracker()

    @property
    def sweeps(self) -> bool:
        return True  # Its kernels are compiled with the last.

    @property
    def torus(self) -> Torus:
        cell = self.scene.parts.cell
        assert cell is not None
        return self._once("torus", lambda: Torus(enabled_balls(self.scene), cell))

    def complex(self, max_dim: int | None) -> TorusComplex:
        return TorusComplex(self.torus, max_dim)

    def simplices(self, gesture: object, progress: Progress) -> Simplices:
        """A picture shows the complex of the balls together with their nearest images."""
        images = with_images(self.scene)
        found = self._drawn.update(images, progress, gesture)
        # A slot that is no longer in use may name any ball.
        ids = (
            self.scene.ids.take(found.ids // 3**images.dimension, mode="clip")
            if len(images)
            else 0 * found.ids
        )
        return replace(found, scene=self.scene, ids=ids, change=None, changed_box=None)

    def union(self, progress: Progress) -> tuple[TorusCoverage, Ints]:  # type: ignore[override]
        return self._once("union", lambda: (TorusCoverage(self.torus, progress), self.ids))

    def holes(self, before: Holes | None, progress: Progress) -> Holes:
        """The closed pieces are drawn, and in the plane so are their copies round the cell."""
        union, ids = self.union(progress)
        block, coverage, numbers = union.unrolled
        found, closed = holes_of(self.scene, coverage, ids[block.of]), numbers[numbers >= 0]
        renumbered = np.full(len(found.sizes), -1)
        renumbered[closed] = np.arange(len(closed))
        cell, boxes = self.torus.cell, found.boxes[closed]
        moves = cell.wrapped(boxes.mean(axis=1)) - boxes.mean(axis=1)
        outlines = surfaces = None
        if found.outlines:
            outlines = _copies(found.outlines, renumbered, moves, cell.vectors)
        if found.surfaces:
            voids = renumbered[found.surfaces[1]]
            triangles, voids = found.surfaces[0][voids >= 0], voids[voids >= 0]
            surfaces = triangles + moves[voids, None], voids
        around = renumbered[found.borders[0]]
        return replace(
            found,
            sizes=found.sizes[closed],
            boxes=boxes + moves[:, None],
            borders=(around[around >= 0], found.borders[1][around >= 0]),
            outlines=outlines,
            surfaces=surfaces,
            betti=union.betti,
            covered=union.covered,
            channels=tuple(union.directions[union.directions > 0].tolist()),
        )

    def exposed(self, progress: Progress = no_progress) -> Floats:
        return self._once("exposed", lambda: exposed_on_torus(self.torus, progress))

    def redundant(self, progress: Progress) -> Ints | None:
        if self._counted(self.report_effort, progress) is None:
            return None
        block, index = self._touching()
        images = Scene.of_arrays(block.balls[:, : index.dimension], block.balls[:, 3])
        if (covered := BallModel(images).redundant(progress)) is None:
            return None
        spare = block.of[np.intersect1d(covered, block.homes)].tolist()
        return self.ids[[ball for ball in spare if self._can_spare(ball, progress)]]

    def _can_spare(self, ball: int, progress: Progress) -> bool:
        """Other images cover this ball. If some of them are its own, it may still be needed."""
        block, index = self._touching()
        if ball not in block.of[index.touching(block.homes[ball])]:
            return True
        rest = Torus(np.delete(self.torus.balls, ball, axis=0), self.torus.cell)
        whole, without = self.union(progress)[0], TorusCoverage(rest, progress)
        return whole.betti == without.betti and without.covered > whole.covered * (1 - 1e-12)

    def rips_counts(self, effort: float, progress: Progress) -> list[int] | None:
        try:
            return [len(rows) for rows in rips_classes(self._touching()[0], None) if len(rows)]
        except ComplexTooLarge:
            return None

    def rips_homology(self, progress: Progress) -> tuple[list[int], int | None]:
        betti = rips_betti_on_torus(self._touching()[0])
        return betti, betti[2]

    def own_keys(self, progress: Progress) -> dict[str, Any]:
        self._touching()  # A ball that dwarfs its cell is likely a mistake, so it is refused.
        own = {"cell": self.torus.cell.as_json(), "pores": self.pores(progress)}
        return super().own_keys(progress) | own

    def failures(self, progress: Progress) -> Failures:
        raise ComplexTooLarge("Sensors are not judged in a periodic cell.")

    def probe_bars(self, progress: Progress) -> Bars:
        """They are found afresh, in the plane too, and in every dimension since pores need them."""
        return self._once("probe bars", lambda: self.bars("cech", Times(OFFSET), progress))

    def pores(self, progress: Progress) -> dict[str, float | None]:
        return self._once("pores", lambda: self._pores(progress))

    def _pores(self, progress: Progress) -> dict[str, float | None]:
        """A probe fits until the torus is covered, and travels until the last channel closes."""
        dimension, cell = self.scene.dimension, self.torus.cell
        bars = self.probe_bars(progress).intervals
        sizes = [each[np.isinf(each[:, 1]), 0] for each in bars[dimension : dimension - 2 : -1]]
        included, free = (2 * float(births.max()) if len(births) else None for births in sizes)
        fraction = 1 - self.union(progress)[0].covered / cell.size
        return {"largest_included": included, "largest_free": free, "void_fraction": fraction}

    def _touching(self) -> tuple[Block, BallIndex]:
        def find() -> tuple[Block, BallIndex]:
            block = self.torus.touching()
            return block, BallIndex(block.balls, self.scene.dimension)

        return self._once("touching", find)

    def _count(self, most_tests: float, progress: Progress) -> SimplexCounts | None:
        try:
            block, index = self._touching()
        except ComplexTooLarge:
            if most_tests < np.inf:
                return None
            raise
        if most_tests < np.inf and not affordable(index, most_tests):
            return None
        return count_simplices(index, progress, block.homes.astype(np.int32))


def _copies(outlines: Outlines, renumbered: Ints, moves: Floats, vectors: Floats) -> Outlines:
    """Return the outlines of the holes that have a number, in the cell and in those round it."""
    kept = np.flatnonzero(renumbered[outlines.numbers] >= 0)
    numbers = renumbered[outlines.numbers[kept]]
    shifts = np.array(list(product((0, -1, 1), repeat=2)))
    circles = np.tile(outlines.circles[kept], (len(shifts), 1, 1))
    circles[..., :2] += moves[numbers] + (shifts @ vectors)[:, None]
    loops = outlines.loops[kept] + np.arange(len(shifts))[:, None] * (
        outlines.loops.max(initial=0) + 1
    )
    angles = np.tile(outlines.angles[kept], (len(shifts), 1))
    return Outlines(circles.reshape(-1, 3), angles, loops.ravel(), np.tile(numbers, len(shifts)))
