"""Algorithms 1 to 4 of Chu, Vejdemo-Johansson and Ji, as they stand in the paper.

The paper is *An improved algorithm for Generalized Čech complex construction*. This code is plain
and exact, and Explain shows its steps. `build` makes the same complex far faster, and
docs/algorithm.md says what it does differently.
"""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from itertools import combinations
from typing import NamedTuple

from gencech._geometry import (
    ExactBall,
    ExactPoint,
    balls_touch,
    circle_crossings,
    crease_of,
    difference,
    holds,
    lies_inside,
    slice_of,
)

Simplex = tuple[int, ...]  # The numbers of its balls, ascending.
# The simplices of one dimension with their cached witnesses. Helly's rule gives no witness.
WitnessCache = dict[Simplex, ExactPoint | None]


class Source(Enum):
    """Where a point that Verify tries comes from."""

    SMALLEST_CENTER = auto()
    CACHED_WITNESS = auto()
    CROSSING = auto()
    CREASE_CENTER = auto()


class Trial(NamedTuple):
    """The record of one point that Verify tried as the witness."""

    source: Source
    makers: Simplex  # The balls that define the point.
    point: ExactPoint
    succeeded: bool


Recorder = Callable[[Trial], object]


def generate_candidate(simplex: Simplex, neighbours: Sequence[set[int]]) -> list[int]:
    """Algorithm 1, GenerateCandidate: return the balls that neighbour every ball of a simplex.

    `neighbours` holds only the higher balls that each one touches, so no candidate comes twice.
    """
    return list(set.intersection(*(neighbours[i] for i in simplex)))


def verify(
    balls: Sequence[ExactBall],
    simplex: Simplex,
    new: int,
    cached: ExactPoint,
    record: Recorder = lambda trial: None,
) -> ExactPoint | None:
    """Algorithm 2, Verify: return a point in a simplex's balls and a new one, if there is any.

    `cached` is the simplex's own witness. In the plane this takes O(k²) tests.
    """
    members = (*simplex, new)

    # Step 1: if the smallest ball lies inside all the others, its center is a witness.
    smallest = min(members, key=lambda i: balls[i].weight)
    point = ExactPoint(balls[smallest].center)
    nested = all(lies_inside(balls[smallest], balls[i]) for i in members)
    record(Trial(Source.SMALLEST_CENTER, (smallest,), point, nested))
    if nested:
        return point

    # Step 2: the cached witness serves again if the new ball holds it.
    inherited = holds(balls[new], cached)
    record(Trial(Source.CACHED_WITNESS, simplex, cached, inherited))
    if inherited:
        return cached

    # Step 3: otherwise any common region reaches the new ball's boundary.
    if len(balls[new].center) == 3:
        return verify_3d(balls, simplex, new, record)
    for i in simplex:
        for point in circle_crossings(balls[i], balls[new]):
            held = all(holds(balls[j], point) for j in simplex)
            record(Trial(Source.CROSSING, (i, new), point, held))
            if held:
                return point
    return None


def k_simplex(
    balls: Sequence[ExactBall],
    neighbours: Sequence[set[int]],
    levels: Sequence[WitnessCache],
    helly: int = 2,
    test: Callable[..., ExactPoint | None] = verify,
) -> WitnessCache:
    """Algorithm 3, KSimplex: build the next level from the last, and cache its witnesses.

    Above dimension d, Helly's theorem replaces Verify. With option 1 a candidate holds when all its
    subsets of d + 1 balls do, and with option 2 when all its facets do. Option 0 always verifies.
    """
    dimension, level = len(balls[0][0]), WitnessCache()
    by_helly = helly > 0 and len(levels) > dimension
    size = dimension + 1 if helly == 1 else len(levels)
    for simplex, cached in levels[-1].items():
        for new in generate_candidate(simplex, neighbours):
            if by_helly:
                if all(
                    (*rest, new) in levels[size - 1] for rest in combinations(simplex, size - 1)
                ):
                    level[(*simplex, new)] = None
            elif witness := test(balls, simplex, new, cached):
                level[(*simplex, new)] = witness
    return level


def verify_3d(
    balls: Sequence[ExactBall], simplex: Simplex, new: int, record: Recorder
) -> ExactPoint | None:
    """Algorithm 4, Verify3D: step 3 in space, as a 2D problem in the plane of each crease.

    A crease is the circle where the new ball's sphere meets another. This takes O(k³) tests.
    """

    def succeeds(source: Source, makers: Simplex, point: ExactPoint) -> bool:
        held = all(holds(balls[j], point) for j in simplex)
        record(Trial(source, makers, point, held))
        return held

    for position, i in enumerate(simplex):
        if (crease := crease_of(balls[i], balls[new])) is None:
            continue
        if succeeds(Source.CREASE_CENTER, (i, new), point := ExactPoint(crease.center)):
            return point
        # With the normal towards the smaller ball, crossings come in the fast build's order.
        smaller, larger = sorted([balls[i], balls[new]], key=lambda ball: ball.weight)
        normal = difference(smaller.center, larger.center)
        # The crossings with an earlier ball were tried on that ball's own crease.
        for j in simplex[position + 1 :]:
            disk = slice_of(balls[j], crease.center, normal)
            for point in circle_crossings(disk, crease, normal):
                if succeeds(Source.CROSSING, (i, new, j), point):
                    return point
    return None


def build_complex(balls: Sequence[ExactBall], helly: int = 2) -> list[WitnessCache]:
    """Return the whole Čech complex by dimension, by applying KSimplex until a level is empty."""
    neighbours = [
        {j for j in range(i + 1, len(balls)) if balls_touch(ball, balls[j])}
        for i, ball in enumerate(balls)
    ]
    levels: list[WitnessCache] = [{(i,): ExactPoint(ball.center) for i, ball in enumerate(balls)}]
    while levels[-1]:
        levels.append(k_simplex(balls, neighbours, levels, helly))
    return levels[:-1]
