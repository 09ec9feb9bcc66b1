"""The public figures of a field."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gencech._analysis import Session
from gencech._api.balls import given_scene, takes_scene, warn_if_bare
from gencech._api.scene import Scene
from gencech._api.scene_arguments import as_field
from gencech._base import ComplexTooLarge, Floats, checked_k
from gencech._coverage import Gap, SampledGap
from gencech._geometry import Worst
from gencech._scene import Scene as InnerScene
from gencech._snapshot import Failures

NO_FIELD = "the scene has no field to cover; pass one as field="


def scene_with_field(centers: Any, radii: Any, field: Any, k: Any) -> InnerScene:
    """Return the given balls or scene, with the field and the target that are given beside them."""
    scene = given_scene(centers, radii).scene
    scene.parts.refuse_cell("a field or a plan")
    if isinstance(centers, Scene):
        scene = centers._inner
        if field is not None:
            scene = scene.with_parts(field=as_field(field, scene.dimension))
    else:
        area = as_field(field, scene.dimension if len(scene) else None)
        scene = (scene if len(scene) else InnerScene.empty(area.dimension)).with_parts(field=area)
    scene = scene if k is None else scene.with_parts(k=checked_k(k))
    scene.parts.usable().checked("k")
    warn_if_bare(scene, stacklevel=5)
    return scene


class FieldCoverage:
    """How well balls cover a field. Made by `field_coverage`."""

    def __init__(self, scene: InnerScene) -> None:
        self._session = Session(scene)
        self._model = self._session.model
        self._gaps = self._model.field_gaps()

    @property
    def size(self) -> float:
        """The field's area or volume."""
        return self._gaps.size

    @property
    def covered_fraction(self) -> float:
        """The fraction of the field that is covered at least once."""
        return float(self._gaps.fractions[0])

    @property
    def k_coverage(self) -> list[float]:
        """The fractions covered at least once, at least twice, and so on."""
        return self._gaps.fractions.tolist()

    @property
    def resolution(self) -> float | None:
        """In 3D, the spacing of the points that were sampled. None in 2D, which is exact."""
        return self._gaps.resolution

    def gaps(self) -> list[Gap] | list[SampledGap]:
        """Return the connected parts that are covered fewer than k times, largest first.

        >>> len(field_coverage([[1, 1]], 1.2, [[0, 0], [2, 0], [2, 2], [0, 2]]).gaps())
        4
        """
        return self._gaps.gaps(self._model.ids)

    def worst(self) -> Worst | None:
        """Return the worst-covered point, and the least factor on all radii that closes every gap.

        >>> point, scale = field_coverage([[0, 0]], 1, [[0, 0], [2, 0], [2, 2], [0, 2]]).worst()
        >>> point, round(scale, 3)
        ((2.0, 2.0), 2.828)
        """
        return self._model.worst()

    def sole_areas(self) -> Floats:
        """Return, for each disk, the area of the field that it covers and at most k - 1 others do.

        Where types have purposes, only the others of the same purpose count.

        >>> coverage = field_coverage([[1, 1]], 1, [[0, 0], [2, 0], [2, 2], [0, 2]])
        >>> coverage.sole_areas().round(3).tolist()
        [3.142]
        """
        if self._model.scene.dimension == 3:
            raise ValueError("sole areas are found in 2D only; in 3D, use plan_sleep()")
        areas = np.zeros(len(self._model.scene))
        areas[self._model.scene.enabled] = self._failures().lost_areas
        return areas

    def redundant(self) -> list[int]:
        """Return the disks that no part of the field, and no demand, depends on.

        In 3D they are the balls that the others cover wholly, and k must be 1.

        >>> field_coverage([[1, 1], [1, 1]], [1, 0.5], [[0, 0], [2, 0], [2, 2], [0, 2]]).redundant()
        [1]
        """
        if self.resolution is not None and self._gaps.k > 1:
            raise ValueError("in 3D, redundant balls are found for k = 1 only; use plan_sleep()")
        return sorted(self._failures().redundant.tolist())

    def critical(self) -> list[int]:
        """Return the balls whose failure opens a new hole or void, or splits the network.

        That is the network of the scene's links or, with no link range, of the balls that touch.

        >>> field_coverage([[0, 1], [1, 1], [2, 1]], 0.6, [[0, 0], [2, 0], [2, 2]]).critical()
        [1]
        """
        return sorted(self._failures().critical.tolist())

    def __repr__(self) -> str:
        return (
            f"<FieldCoverage: {self.covered_fraction:.2%} covered, gaps: {len(self._gaps.sizes)}>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        """The balls and the field are far smaller than what is measured of them."""
        return FieldCoverage, (self._model.scene,)

    def _failures(self) -> Failures:
        if (failures := self._session.find(["failures"]).failures) is None:
            raise ComplexTooLarge("The balls overlap too densely to judge each one's failure.")
        return failures


@takes_scene
def field_coverage(
    centers: ArrayLike | Scene,
    radii: ArrayLike | None = None,
    field: Any = None,
    k: int | None = None,
) -> FieldCoverage:
    """Measure a field against the target of being covered k times.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3), or a `Scene` in place of both this and `radii`
    radii : array (n,), or one number for all
    field : corners, a Shapely polygon, GeoJSON or a box; by default, the scene's
    k : how many times the field is to be covered; by default, the scene's target or 1

    Returns
    -------
    A `FieldCoverage`. It is exact in 2D, within 0.1% among a scene's walls, and sampled in 3D.

    Examples
    --------
    >>> round(field_coverage([[1, 1]], 1, [[0, 0], [2, 0], [2, 2], [0, 2]]).covered_fraction, 4)
    0.7854
    """
    scene = scene_with_field(centers, radii, field, k)
    if scene.parts.field is None:
        raise ValueError(NO_FIELD)
    return FieldCoverage(scene)
