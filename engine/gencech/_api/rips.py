"""The public Rips complex."""

from numpy.typing import ArrayLike

from gencech._api.balls import given_index, takes_scene
from gencech._api.listed import _Complex
from gencech._api.scene import Scene
from gencech._base import Ints, Level, checked_max_dim
from gencech._complexes import list_complex
from gencech._geometry import BallIndex, Torus
from gencech._models import Quotient
from gencech._scene import Cell
from gencech._topology import rips_betti, rips_betti_on_torus


class RipsComplex(_Complex):
    """The sets of balls that touch in pairs. Made by `rips_complex`."""

    _KIND = "rips"

    def __init__(
        self, index: BallIndex, ids: Ints | None, cell: Cell | None, max_dim: int | None
    ) -> None:
        super().__init__(index, ids, max_dim)
        if cell is None:
            self._listed = list_complex(index, max_dim, rips=True).levels
            return
        block = (torus := Torus(index.balls, cell)).touching()
        listing = list_complex(BallIndex(block.balls, cell.dimension), max_dim, rips=True)
        self._quotient = Quotient(torus, block, listing.levels)
        self._listed = self._quotient.levels()

    def betti(self, up_to: int | None = None) -> list[int]:
        """Return the first d Betti numbers, modulo 2, whatever `max_dim` was.

        Rips can have homology above that, so `up_to` may name the last dimension, from 0 to 2.
        In a periodic cell there are d + 1 numbers.

        >>> rips_complex([[0, 0], [3, 0], [0, 4]], [1, 2, 3]).betti()
        [1, 0]
        >>> hexagon = [[2, 0], [1, 1.7], [-1, 1.7], [-2, 0], [-1, -1.7], [1, -1.7]]
        >>> rips_complex(hexagon, 1.8).betti(up_to=2)
        [1, 0, 1]
        """
        if up_to not in (None, 0, 1, 2):
            raise ValueError(f"up_to must be 0, 1 or 2, not {up_to!r:.40}")
        top = None if up_to is None else int(up_to) + 1
        if self._quotient:
            return rips_betti_on_torus(self._quotient.torus.touching())[:top]
        return rips_betti(self._index, top=top)

    def _levels(self) -> list[Level]:
        return self._listed


@takes_scene
def rips_complex(
    centers: ArrayLike | Scene, radii: ArrayLike | None = None, max_dim: int | None = None
) -> RipsComplex:
    """Build the Rips complex of closed balls: the sets of them that touch in pairs.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3), or a `Scene` in place of both this and `radii`
    radii : array (n,), or one number for all
    max_dim : the highest dimension to list; by default, all

    Returns
    -------
    A `RipsComplex`. A listing that would pass 2 GiB raises `ComplexTooLarge`.

    Examples
    --------
    >>> rips_complex([[0, 0], [2, 0], [1, 1.7]], 1.0).counts()
    [3, 3, 1]
    """
    return RipsComplex(*given_index(centers, radii), checked_max_dim(max_dim))
