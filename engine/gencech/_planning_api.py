"""The public planning functions. `gencech` exports them."""

import operator
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gencech._arguments import checked_balls, checked_k, checked_length
from gencech._geometry.balls import pack
from gencech._planning import layouts, survey
from gencech._planning.fill import find_fill
from gencech._planning.gaps import Gap
from gencech._planning.samples import SampledGap
from gencech._planning.sleep import DEFAULT_SECONDS, SleepPlan, find_sleep
from gencech._planning.worst import Worst
from gencech._scene.field import Field
from gencech._scene.field_parsing import parse_field, region_of
from gencech._types import Floats


class FieldCoverage:
    """How well balls cover a field. Made by `field_coverage`."""

    def __init__(self, balls: Floats, field: Field, k: int) -> None:
        self._balls, self._field = balls, field
        self._gaps = survey.find_gaps(balls, field, k)

    @property
    def size(self) -> float:
        """The field's area or volume."""
        return self._gaps.size

    @property
    def covered_fraction(self) -> float:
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
        """The connected parts that are covered fewer than k times, largest first."""
        return self._gaps.gaps(np.arange(len(self._balls)))

    def worst(self) -> Worst | None:
        """The worst-covered point, and the least factor on all radii that would close every gap."""
        return survey.worst_point(self._balls, self._field, self._gaps)

    def sole_areas(self) -> Floats:
        """For each disk, the area of the field that it covers and at most k - 1 others do."""
        return self._weak.losses.areas.copy()

    def redundant(self) -> list[int]:
        """The disks that have no such area, so that any one of them can go."""
        return np.flatnonzero(self._weak.losses.redundant).tolist()

    def critical(self) -> list[int]:
        """The disks whose failure opens a new hole or splits the network."""
        return np.flatnonzero(self._weak.critical).tolist()

    def __repr__(self) -> str:
        return (
            f"<FieldCoverage: {self.covered_fraction:.2%} covered, gaps: {len(self._gaps.sizes)}>"
        )

    @cached_property
    def _weak(self) -> survey.WeakSpots:
        if (weak := survey.find_weak_spots(self._balls, self._gaps)) is None:
            raise ValueError("weak spots are found in 2D only; in 3D, use plan_sleep()")
        return weak


def field_coverage(centers: ArrayLike, radii: ArrayLike, field: Any, k: int = 1) -> FieldCoverage:
    """Measure a field against the target of being covered k times.

    >>> round(field_coverage([[0, 0]], 1, [[0, 0], [1, 0], [1, 1], [0, 1]]).covered_fraction, 6)
    0.785398
    """
    return FieldCoverage(*_checked(centers, radii, field), checked_k(k))


def plan_fill(
    centers: ArrayLike, radii: ArrayLike, field: Any, radius: float, k: int = 1
) -> Floats:
    """The centres of few new balls of one radius that leave the field covered k times."""
    size = checked_length(radius, "the radius")
    return find_fill(*_checked(centers, radii, field), size, checked_k(k))


def plan_sleep(
    centers: ArrayLike,
    radii: ArrayLike,
    field: Any,
    k: int = 1,
    time_limit: float = DEFAULT_SECONDS,
) -> SleepPlan:
    """The fewest balls found in `time_limit` seconds that keep the coverage, up to k."""
    seconds = checked_length(time_limit, "time_limit")
    return find_sleep(*_checked(centers, radii, field), checked_k(k), seconds)


def generate_layout(
    kind: str,
    field: Any,
    radius: float | tuple[float, float],
    *,
    count: int | None = None,
    spacing: float | None = None,
    seed: int = 0,
) -> tuple[Floats, Floats]:
    """Centres inside a field, and radii. "uniform" takes a count; the other kinds a spacing."""
    name, amount = ("count", count) if kind == "uniform" else ("spacing", spacing)
    if kind in layouts.KINDS and (amount is None or None not in (count, spacing)):
        raise ValueError(f"a {kind} layout takes {name}=, and only that")
    ends: Any = radius if np.shape(radius) == (2,) else (radius, radius)
    low, high = (checked_length(end, "the radius") for end in ends)
    size = checked_length(amount or 0, f"the {name}")
    return layouts.generate(kind, _as_field(field, None), size, (low, high), operator.index(seed))


def _checked(centers: ArrayLike, radii: ArrayLike, field: Any) -> tuple[Floats, Field]:
    points, sizes = checked_balls(centers, radii)
    return pack(points, sizes), _as_field(field, points.shape[1] if len(points) else None)


def _as_field(field: Any, dimension: int | None) -> Field:
    field = getattr(field, "__geo_interface__", field)
    if isinstance(field, Mapping):
        is_space = field.get("type") == "Box" and np.shape(field.get("min", ())) == (3,)
        return parse_field(field, dimension or 2 + is_space)
    return parse_field(field, 3) if dimension == 3 else region_of([[field]])
