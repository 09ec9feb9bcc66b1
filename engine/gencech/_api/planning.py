"""The public planning functions."""

import operator
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gencech._analysis import propose_fill
from gencech._api.balls import given_balls, takes_scene
from gencech._api.scene import Scene
from gencech._api.scene_arguments import as_field
from gencech._base import Bools, Floats, Ints, checked_k, checked_length, no_progress
from gencech._coverage import (
    FieldGaps,
    Gap,
    PlaneGaps,
    SampledGap,
    SpaceCoverage,
    failures_in_space,
    find_coverage,
    find_failure_costs,
    find_gaps,
    worst_point,
)
from gencech._geometry import BallIndex, Worst
from gencech._planning import (
    DEFAULT_SECONDS,
    Model,
    Question,
    SleepPlan,
    find_fill,
    find_sleep,
    gaps_of,
    layouts,
    sleep_in,
)
from gencech._scene import Field
from gencech._scene import Scene as InnerScene
from gencech._visibility import ObstructedGaps, least_scale, sensors_of


class _Question(NamedTuple):
    balls: Floats
    field: Field
    k: int
    ids: Ints
    enabled: Bools  # Which of the caller's balls these are.
    scene: InnerScene | None = None  # With this field, if it has walls or view cones.

    def for_each_ball(self, values: np.ndarray) -> np.ndarray:
        """Give the balls that are switched off a 0."""
        spread = np.zeros(len(self.enabled), values.dtype)
        spread[self.enabled] = values
        return spread


def _question(centers: Any, radii: Any, field: Any, k: Any) -> _Question:
    balls, dimension, ids = given_balls(centers, radii, follows_walls=True)
    scene = centers._inner if isinstance(centers, Scene) else None
    if field is not None or scene is None:
        field = as_field(field, dimension if scene is not None or len(balls) else None)
    elif (field := scene.parts.checked("field").field) is None:
        raise ValueError("the scene has no field to cover; pass one as field=")
    if k is None:
        k = 1 if scene is None else scene.parts.checked("k").k
    enabled = np.ones(len(balls), bool) if scene is None else scene.enabled
    obstructed = (
        scene.with_parts(field=field, floor_plan=None)
        if scene is not None and scene.is_obstructed
        else None
    )
    names = np.arange(len(balls)) if ids is None else ids
    return _Question(balls, field, checked_k(k), names, enabled, obstructed)


class FieldCoverage:
    """How well balls cover a field. Made by `field_coverage`."""

    def __init__(self, question: _Question) -> None:
        self._question = question
        self._gaps: FieldGaps | ObstructedGaps = (
            find_gaps(*question[:3])
            if question.scene is None
            else gaps_of(question.scene, question.k, no_progress)
        )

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
        return self._gaps.gaps(self._question.ids)

    def worst(self) -> Worst | None:
        """Return the worst-covered point, and the least factor on all radii that closes every gap.

        >>> point, scale = field_coverage([[0, 0]], 1, [[0, 0], [2, 0], [2, 2], [0, 2]]).worst()
        >>> point, round(scale, 3)
        ((2.0, 2.0), 2.828)
        """
        if isinstance(self._gaps, ObstructedGaps) and (scene := self._question.scene) is not None:
            return least_scale(sensors_of(scene), scene.parts.walls, self._gaps, no_progress)
        assert not isinstance(self._gaps, ObstructedGaps)
        return worst_point(self._question.balls, self._question.field, self._gaps)

    def sole_areas(self) -> Floats:
        """Return, for each disk, the area of the field that it covers and at most k - 1 others do.

        >>> coverage = field_coverage([[1, 1]], 1, [[0, 0], [2, 0], [2, 2], [0, 2]])
        >>> coverage.sole_areas().round(3).tolist()
        [3.142]
        """
        if (areas := self._costs[0]) is None:
            raise ValueError("sole areas are found in 2D only; in 3D, use plan_sleep()")
        return self._question.for_each_ball(areas)

    def redundant(self) -> list[int]:
        """Return the disks that have no such area, so that any one of them can go.

        In 3D they are the balls that the others cover wholly, and k must be 1.

        >>> field_coverage([[1, 1], [1, 1]], [1, 0.5], [[0, 0], [2, 0], [2, 2], [0, 2]]).redundant()
        [1]
        """
        if self.resolution is not None and self._question.k > 1:
            raise ValueError("in 3D, redundant balls are found for k = 1 only; use plan_sleep()")
        return sorted(self._question.ids[self._costs[1]].tolist())

    def critical(self) -> list[int]:
        """Return the balls whose failure opens a new hole or void, or splits the network.

        >>> field_coverage([[0, 1], [1, 1], [2, 1]], 0.6, [[0, 0], [2, 0], [2, 2]]).critical()
        [1]
        """
        return sorted(self._question.ids[self._costs[2]].tolist())

    def __repr__(self) -> str:
        return (
            f"<FieldCoverage: {self.covered_fraction:.2%} covered, gaps: {len(self._gaps.sizes)}>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        """The balls and the field are far smaller than what is measured of them."""
        return FieldCoverage, (self._question,)

    @cached_property
    def _costs(self) -> tuple[Floats | None, Bools, Bools]:
        """Each disk's sole area, whether it is redundant, and whether it is critical."""
        if isinstance(self._gaps, ObstructedGaps):
            areas, coverage = self._gaps.sole_areas, self._gaps.coverage
            return areas, areas == 0, coverage.opens_hole() | coverage.splits()
        if not isinstance(self._gaps, PlaneGaps):
            index = BallIndex(self._question.balls, 3)
            union = find_coverage(index)
            assert isinstance(union, SpaceCoverage)
            opens, splits, harmless = failures_in_space(index, union, {}, no_progress)
            return None, harmless[index.ids()], (opens | splits)[index.ids()]
        costs = find_failure_costs(self._question.balls, self._gaps)
        return costs.losses.areas, costs.losses.redundant, costs.critical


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
    return FieldCoverage(_question(centers, radii, field, k))


@takes_scene
def plan_fill(
    centers: ArrayLike | Scene,
    radii: ArrayLike | None = None,
    field: Any = None,
    radius: float | None = None,
    k: int | None = None,
) -> Floats:
    """Find few new balls of one radius that leave the field covered k times.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3), or a `Scene` in place of both this and `radii`
    radii : array (n,), or one number for all
    field : corners, a Shapely polygon, GeoJSON or a box; by default, the scene's
    radius : the radius of the new balls
    k : how many times the field is to be covered; by default, the scene's target or 1

    Returns
    -------
    The centers of the new balls, as an array (m, d).

    Examples
    --------
    >>> plan_fill([[0, 0]], 1, [[0, 0], [2, 0], [2, 2], [0, 2]], radius=2).shape
    (1, 2)
    """
    if radius is None:
        raise ValueError("give the radius of the new balls as radius=")
    balls, covered, target, _, _, scene = _question(centers, radii, field, k)
    radius = checked_length(radius, "the radius")
    if scene is None:
        return find_fill(balls, covered, radius, target)
    awake = scene.taking(scene.enabled)
    return (
        propose_fill(awake, Question((Model(radius),), target)).scene.centers[len(awake) :].copy()
    )


@takes_scene
def plan_sleep(
    centers: ArrayLike | Scene,
    radii: ArrayLike | None = None,
    field: Any = None,
    k: int | None = None,
    time_limit: float = DEFAULT_SECONDS,
) -> SleepPlan:
    """Find the fewest balls that keep every part of the field covered as often as it is, up to k.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3), or a `Scene` in place of both this and `radii`
    radii : array (n,), or one number for all
    field : corners, a Shapely polygon, GeoJSON or a box; by default, the scene's
    k : how many times the field is to be covered; by default, the scene's target or 1
    time_limit : how many seconds the search may take

    Returns
    -------
    A plan. Its `awake` has a flag for each ball, `at_least` is a bound on how many must stay on,
    and `proven` says whether the two agree.

    Examples
    --------
    >>> plan = plan_sleep([[0, 0], [1, 1]], [1, 2], [[0, 0], [2, 0], [2, 2], [0, 2]])
    >>> plan.awake.tolist(), plan.proven
    ([False, True], True)
    """
    seconds = checked_length(time_limit, "time_limit")
    question = _question(centers, radii, field, k)
    if question.scene is None:
        plan = find_sleep(*question[:3], seconds)
    else:
        plan = sleep_in(question.scene, question.k, None, seconds)
    return replace(plan, awake=question.for_each_ball(plan.awake))


def generate_layout(
    kind: str,
    field: Any,
    radius: float | tuple[float, float],
    *,
    count: int | None = None,
    spacing: float | None = None,
    seed: int = 0,
) -> tuple[Floats, Floats]:
    """Place balls inside a field, at random or on a grid.

    Parameters
    ----------
    kind : "uniform", "poisson", "square" or "hexagonal"
    field : corners, a Shapely polygon, GeoJSON or a box
    radius : one radius for all, or the least and the greatest
    count : how many balls a uniform layout has
    spacing : how far apart the balls of the other kinds are
    seed : the same seed gives the same layout

    Returns
    -------
    The centers (n, d) and the radii (n,).

    Examples
    --------
    >>> centers, radii = generate_layout("square", [[0, 0], [2, 0], [2, 2], [0, 2]], 0.5, spacing=1)
    >>> centers.tolist()
    [[0.5, 0.5], [0.5, 1.5], [1.5, 0.5], [1.5, 1.5]]
    """
    name, amount = ("count", count) if kind == "uniform" else ("spacing", spacing)
    if kind in layouts.KINDS and (amount is None or None not in (count, spacing)):
        raise ValueError(f"a {kind} layout takes {name}=, and only that")
    ends: Any = radius if np.shape(radius) == (2,) else (radius, radius)
    low, high = (checked_length(end, "the radius") for end in ends)
    size = checked_length(amount or 0, f"the {name}")
    return layouts.generate(kind, as_field(field, None), size, (low, high), operator.index(seed))
