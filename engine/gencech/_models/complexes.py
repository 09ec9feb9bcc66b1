"""A model's complex, as scripts and files ask for it: whole, and listed only when needed."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, Protocol

from gencech._base import Floats, Ints, Level, words
from gencech._complexes import (
    RowWriter,
    count_simplices,
    list_complex,
    list_if_small,
    list_rows,
    witness_tolerance,
)
from gencech._coverage import (
    Coverage,
    Hole,
    TorusCoverage,
    Void,
    exposed_on_torus,
    exposed_sizes,
    find_coverage,
)
from gencech._geometry import BallIndex, Torus
from gencech._models.indexing import index_scene
from gencech._models.quotient import Quotient
from gencech._scene import Scene
from gencech._topology import Growth
from gencech._visibility import RegionCoverage, Sensors, find_regions

_BYTES_PER_ENTRY = 20


class Union(Protocol):
    """All that the sensors cover."""

    @property
    def betti(self) -> list[int]: ...

    @property
    def covered(self) -> float:
        """Its area or volume."""

    def holes(self, ids: Ints | None = None) -> list[Hole] | list[Void]: ...


class Complex(ABC):
    """The sets of sensors that cover a point together. Its vertices are the slots of `index`."""

    # What must be said of an answer that comes from `index` alone, such as a birth.
    bare_note = ""
    # The scene to draw, if its balls alone would not show it.
    scene: Scene | None = None

    torus: Torus | None = None

    def __init__(self, index: BallIndex, max_dim: int | None) -> None:
        self.index, self.max_dim = index, max_dim

    @abstractmethod
    def levels(self) -> list[Level]:
        """List the simplices. Their witnesses may not be filled in yet."""

    @abstractmethod
    def witnessed(self, most_bytes: int | None = None) -> list[Level]:
        """List the simplices with their witnesses."""

    @property
    @abstractmethod
    def union(self) -> Union: ...

    @cached_property
    def bare_union(self) -> Coverage:
        return find_coverage(self.index)

    @property
    def quotient(self) -> Quotient | None:
        """On a torus, it tells which images each simplex uses."""
        return None

    def births(self, growth: str, levels: list[Level]) -> list[Floats]:
        """Return the births of the simplices of its lowest few levels."""
        rows = [level.rows for level in levels]
        return Growth(self.index.balls, growth).of_listing(rows, self.index.dimension + 1)

    def exposed(self) -> Floats:
        return exposed_sizes(self.index, self.index.ids())

    def reserve(self) -> None:
        """Raise `ComplexTooLarge` now, if the simplices could not be listed later."""
        self.levels()

    def counts(self) -> list[int]:
        return [len(level.rows) for level in self.levels()]

    def betti(self) -> tuple[list[int], str]:
        """Return its Betti numbers, and a warning if those of the union are others."""
        return list(self.union.betti), ""

    def witness_tolerance(self) -> float:
        return witness_tolerance(self.index.balls)

    def __getstate__(self) -> dict[str, Any]:
        """The unions are larger than the listing, and are soon found again."""
        self.witnessed()
        return {name: value for name, value in vars(self).items() if not name.endswith("union")}


class BallComplex(Complex):
    """A large one is listed when its simplices are first read, since its holes need no listing."""

    def __init__(
        self, index: BallIndex, max_dim: int | None, levels: list[Level] | None = None
    ) -> None:
        super().__init__(index, max_dim)
        self._levels = levels
        self._unwitnessed: RowWriter | None = None  # Witnesses cost as much as the rest.

    def reserve(self) -> None:
        if (writer := list_if_small(self.index, self.max_dim)) is not None:
            self._levels, self._unwitnessed = writer.listing.levels, writer

    def levels(self) -> list[Level]:
        if self._levels is None:
            self._unwitnessed = list_rows(self.index, self.max_dim, is_known_to_fit=True)
            self._levels = self._unwitnessed.listing.levels
        return self._levels

    def witnessed(self, most_bytes: int | None = None) -> list[Level]:
        if most_bytes is not None:
            return list_complex(self.index, self.max_dim, limit=most_bytes).levels
        levels = self.levels()
        if (writer := self._unwitnessed) is not None:
            writer.add_witnesses()
            self._unwitnessed = None
        return levels

    def counts(self) -> list[int]:
        if self._levels is None and self.max_dim is None:
            return count_simplices(self.index).counts
        return super().counts()

    @property
    def union(self) -> Coverage:
        return self.bare_union


class TorusComplex(Complex):
    """The Čech complex in a periodic cell. A simplex may name a ball more than once."""

    torus: Torus

    def __init__(self, torus: Torus, max_dim: int | None) -> None:
        super().__init__(BallIndex(torus.balls, torus.dimension), max_dim)
        self.torus, self._block = torus, torus.touching()
        self._of_images = BallComplex(BallIndex(self._block.balls, torus.dimension), max_dim)
        self._levels: list[Level] | None = None
        self._is_witnessed = False

    def reserve(self) -> None:
        self._of_images.reserve()

    @cached_property
    def quotient(self) -> Quotient:
        return Quotient(self.torus, self._block, self._of_images.levels())

    def levels(self) -> list[Level]:
        if self._levels is None:
            self._levels = self.quotient.levels()
        return self._levels

    def witnessed(self, most_bytes: int | None = None) -> list[Level]:
        if most_bytes is not None:
            return Quotient(self.torus, self._block, self._of_images.witnessed(most_bytes)).levels()
        if not self._is_witnessed:
            self._of_images.witnessed()
            self._levels, self._is_witnessed = None, True
        return self.levels()

    def births(self, growth: str, levels: list[Level]) -> list[Floats]:
        return self.quotient.births(growth, len(levels), self.torus.dimension + 1)

    def exposed(self) -> Floats:
        return exposed_on_torus(self.torus)

    def witness_tolerance(self) -> float:
        return (
            super().witness_tolerance()
            + self._of_images.witness_tolerance()
            + 20 * self.torus.cell.step
        )

    @cached_property
    def union(self) -> TorusCoverage:
        return TorusCoverage(self.torus)


class RegionComplex(Complex):
    """The nerve of the regions that walls and cones leave."""

    scene: Scene

    def __init__(self, scene: Scene, max_dim: int | None) -> None:
        super().__init__(index_scene(scene)[0], max_dim)
        self.scene, self.bare_note = scene, scene.bare().bare_note
        self._levels: list[Level] | None = None

    def levels(self) -> list[Level]:
        if self._levels is None:
            self._levels = self.union.nerve.levels(self.max_dim)
        return self._levels

    def witnessed(self, most_bytes: int | None = None) -> list[Level]:
        if most_bytes is None:
            return self.levels()
        return self.union.nerve.levels(self.max_dim, most_bytes // _BYTES_PER_ENTRY)

    def betti(self) -> tuple[list[int], str]:
        own = self.union.nerve.betti()
        return own, words.nerve_failure(self.union.betti, own)

    def witness_tolerance(self) -> float:
        # A point on the rim of a region is accepted within a billionth of its radius.
        return super().witness_tolerance() + 2e-9 * float(self.scene.radii.max(initial=0))

    @cached_property
    def union(self) -> RegionCoverage:
        walls, field = self.scene.parts.walls, self.scene.parts.plane_field
        return RegionCoverage(find_regions(Sensors.of(self.scene), walls, field), field)
