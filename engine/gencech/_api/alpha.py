"""The public alpha complex."""

from numpy.typing import ArrayLike

from gencech import _analysis
from gencech._api.balls import given_index, takes_scene
from gencech._api.listed import _Complex
from gencech._api.scene import Scene
from gencech._base import Floats, Ints, Level, blank_level
from gencech._coverage import TorusCoverage, find_coverage
from gencech._geometry import BallIndex, Torus
from gencech._models import Quotient
from gencech._scene import Cell


class AlphaComplex(_Complex):
    """The part of the regular triangulation that the balls cover. Made by `alpha_complex`."""

    _KIND = "alpha"

    def __init__(self, index: BallIndex, ids: Ints | None, cell: Cell | None) -> None:
        super().__init__(index, ids)
        if cell:
            union = TorusCoverage(Torus(index.balls, cell))
            levels = [blank_level(rows, 0) for rows in union.alpha]
            self._quotient = Quotient(union.torus, union.block, levels)
            self._listed, self._betti = self._quotient.levels(), union.betti
            return
        coverage = find_coverage(index)
        levels = _analysis.alpha_levels(coverage)
        self._listed = [level.in_order() for level in levels if len(level.rows)]
        self._betti = coverage.betti

    def betti(self) -> list[int]:
        """Return the Betti numbers, which are those of the Čech complex.

        >>> alpha_complex([[0, 0], [3, 0], [0, 4]], [1, 2, 3]).betti()
        [1, 1]
        """
        return list(self._betti)

    def _levels(self) -> list[Level]:
        return self._listed

    def _births(self, growth: str, top: int) -> list[Floats]:
        raise ValueError("alpha simplices come and go as unequal balls grow; use cech_complex")


@takes_scene
def alpha_complex(centers: ArrayLike | Scene, radii: ArrayLike | None = None) -> AlphaComplex:
    """Build the weighted alpha complex: a small part of the Čech complex with the same holes.

    A ball that others outweigh wherever it lies is not one of its vertices.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3), or a `Scene` in place of both this and `radii`
    radii : array (n,), or one number for all

    Returns
    -------
    An `AlphaComplex`.

    Examples
    --------
    >>> alpha_complex([[0, 0], [1, 0], [2, 0]], 1).counts()
    [3, 2]
    """
    return AlphaComplex(*given_index(centers, radii))
