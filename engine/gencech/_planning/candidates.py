"""The sensors that a plan may choose from: each kind, at each allowed place, aimed each way."""

import math
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, Ints, SceneError, runs
from gencech._lazy import scipy
from gencech._planning.question import ANYWHERE, SITES, WALLS, NewSensor, Question
from gencech._scene import (
    DIRECTION,
    PlaneField,
    Scene,
    box_field,
    counted_zones,
    decimals,
    sites_under,
)

_USUAL_PLACES, _MOST_PLACES, _MOST_CANDIDATES = 3000, 60_000, 400_000


class Candidates(NamedTuple):
    scene: Scene
    costs: Floats
    places: Ints  # Those at one place have the same number.
    sites: Ints  # As `Cover` takes them.

    def joined(self, more: "Candidates") -> "Candidates":
        return Candidates(
            scene=self.scene.adding(more.scene),
            costs=np.append(self.costs, more.costs),
            places=np.append(self.places, more.places + self.places.max(initial=-1) + 1),
            sites=np.append(self.sites, more.sites + self.sites.max(initial=-1) + 1),
        )

    def taking(self, rows: Ints) -> "Candidates":
        places, sites = _renumbered(self.places[rows]), _renumbered(self.sites[rows])
        return Candidates(self.scene.taking(rows), self.costs[rows], places, sites)


def _renumbered(numbers: Ints) -> Ints:
    return np.unique(numbers, return_inverse=True)[1]


def usual_candidates(scene: Scene, question: Question, wanted: Floats) -> Candidates:
    """Return those that the question allows. Only places near the `wanted` points matter."""
    radii = [new.radius * question.range_kept for new in question.new_sensors]
    radius, facing = min(*radii, scene.parts.link or math.inf), None
    if question.mount == SITES:
        assert scene.parts.sites is not None
        places = scene.parts.sites.corners
    elif question.mount == WALLS:
        places, facing = _along_walls(scene, radius)
        if any(new.aperture_in(scene) < 360 for new in question.new_sensors):
            places, facing = _with_corners(scene, places, facing, radius)
    else:
        places = _anywhere(scene, question, radius, wanted)
    if not scene.parts.link:
        near = scipy.spatial.KDTree(wanted).query(places)[0] <= 1.3 * max(radii)
        places, facing = places[near], None if facing is None else facing[near]
    found = candidates_at(scene, question, places, facing)
    if question.mount == SITES and (sites := scene.parts.sites) and sites.costs.any():
        found = found._replace(costs=found.costs + sites.costs[sites_under(found.scene, sites)])
    if question.mount != SITES or not len(scene):
        return found
    # A site that has a sensor already takes only a larger one.
    apart, nearest = scipy.spatial.KDTree(scene.centers).query(found.scene.centers)
    is_taken = (apart <= 1e-9 * radius) & (found.scene.radii <= scene.radii[nearest])
    return found.taking(np.flatnonzero(~is_taken | (found.scene.cones.aperture < 360)))


def candidates_at(
    scene: Scene, question: Question, places: Floats, facing: Floats | None = None
) -> Candidates:
    """`facing` has, for each place on a wall, the middle and half the width of its open angle."""
    count, is_on_wall = len(places), facing is not None
    kinds = [(new, turn) for new in question.new_sensors for turn in _turns(scene, new, is_on_wall)]
    if count * len(kinds) > _MOST_CANDIDATES:
        raise SceneError(f"there would be more than {_MOST_CANDIDATES:,} ways to place a sensor")
    sensors = scene.taking(slice(0))
    for new, turn in kinds:
        aims: Any = turn
        if facing is not None:
            room = np.maximum(facing[:, 1] - new.aperture_in(scene) / 2, 0)
            aims = ((facing[:, 0] + (turn or 0) * room) % 360).round(6)
        placed = new.placed(places, scene)
        sensors = sensors.adding(placed.with_column(DIRECTION, np.arange(count), aims))
    place = np.tile(np.arange(count), len(kinds))
    # Several cones may share a mast, but a listed site takes only one sensor that sees all round.
    takes_the_site = (sensors.cones.aperture == 360) & (question.mount == SITES)
    sites = np.where(takes_the_site, place, count + np.arange(len(place)))
    costs = np.repeat([float(new.cost) for new, _ in kinds], count)
    return Candidates(sensors, costs, place, _renumbered(sites))


def lattice_in(field: PlaneField, spacing: float) -> Floats:
    """Return points of a hexagonal lattice in a field, set off so that few lie on a wall."""
    low, high = field.box
    rows = np.arange(
        low[1] + min(0.437 * spacing, (high[1] - low[1]) / 2), high[1], spacing * 0.75**0.5
    )
    columns = np.arange(low[0] + min(0.263 * spacing, (high[0] - low[0]) / 2), high[0], spacing)
    x = columns + spacing / 2 * (np.arange(len(rows)) % 2)[:, None]
    points = np.column_stack([x.ravel(), rows.repeat(len(columns))])
    return points[field.holds(points)]


def _turns(scene: Scene, new: NewSensor, is_on_wall: bool) -> list[float | None]:
    """Return the directions to try: from +x, or on a wall as shares of the room to either side."""
    aperture = new.aperture_in(scene)
    if not is_on_wall:
        count = min(4 * math.ceil(180 / aperture), 24)
        return [None] if aperture == 360 else [360 * i / count for i in range(count)]
    count = min(2 * math.ceil(max(90 - aperture / 2, 0) / aperture * 1.5) + 1, 13)
    return [*np.linspace(-1, 1, count).tolist()] if count > 1 else [0.0]


def _along_walls(scene: Scene, radius: float) -> tuple[Floats, Floats]:
    """Return places on those sides of the walls that are in the field, and their directions."""
    assert scene.parts.walls is not None
    starts, ends = scene.parts.walls.segments.swapaxes(0, 1)
    lengths = np.hypot(*(ends - starts).T)
    spacing = max(
        min(radius / 5, lengths.sum() / 100),
        min(radius, 2 * lengths.sum() / _USUAL_PLACES),
        2 * lengths.sum() / _MOST_PLACES,
    )
    counts = np.where(
        lengths > spacing / 2, np.ceil(lengths / spacing) + 1, lengths > 1e-3 * spacing
    ).astype(np.int64)
    wall = np.arange(len(counts)).repeat(counts)
    inset = np.minimum(spacing / 20 / lengths[wall], 0.5)  # A corner would leave the side unclear.
    share = np.where(
        counts[wall] > 1,
        inset + (1 - 2 * inset) * runs(0 * counts, counts) / np.maximum(counts[wall] - 1, 1),
        0.5,
    )
    steps = (ends - starts)[wall]
    places = np.tile(starts[wall] + share[:, None] * steps, (2, 1))
    normals = np.concatenate([steps @ (1j, -1), steps @ (-1j, 1)])  # As complex numbers.
    probes = places + (1e-3 * spacing * normals / np.abs(normals)).view(float).reshape(-1, 2)
    kept = field.holds(probes) if (field := scene.parts.plane_field) else np.ones(len(places), bool)
    return places[kept], np.column_stack(
        [np.angle(normals[kept], deg=True), np.full(kept.sum(), 90)]
    )


def _with_corners(
    scene: Scene, places: Floats, facing: Floats, radius: float
) -> tuple[Floats, Floats]:
    """Add the corners of the rooms, from which a cone can see along both walls."""
    assert scene.parts.walls is not None
    if len(scene.parts.walls) > 4 * _USUAL_PLACES:
        return places, facing
    corners, middles, halves = scene.parts.walls.inner_corners()
    ways = np.exp(1j * np.radians(middles)).view(float).reshape(-1, 2)
    kept = halves > 10
    if field := scene.parts.plane_field:
        kept &= field.holds(corners + 2e-4 * min(radius, field.size**0.5) * ways)
    # The solver takes the first of equally good candidates, so the corners go first.
    return (
        np.vstack([corners[kept], places]),
        np.vstack([np.column_stack([middles, halves])[kept], facing]),
    )


def _anywhere(scene: Scene, question: Question, radius: float, wanted: Floats) -> Floats:
    """Return a lattice, the places just past the walls' ends, and those that suit the demand."""
    assert question.mount == ANYWHERE
    points = np.vstack([wanted, scene.centers])
    field = scene.parts.plane_field or box_field(
        np.array([points.min(axis=0) - radius / 4, points.max(axis=0) + radius / 4])
    )
    assert isinstance(field, PlaneField)
    ways = sum(len(_turns(scene, new, False)) for new in question.new_sensors)
    even = (field.size * ways**0.5 / _USUAL_PLACES) ** 0.5
    spacing = max(
        np.clip(even, min(radius / 8, field.size**0.5 / 20), radius / 2),
        (np.ptp(field.box, axis=0).prod() / _MOST_PLACES) ** 0.5,
    )
    parts = [lattice_in(field, spacing)]
    if (walls := scene.parts.walls) and len(walls) < 4 * _USUAL_PLACES:
        # From a doorway a sensor sees into both rooms, and from a corner all of one.
        ends = np.vstack([walls.segments, walls.segments[:, ::-1]]) @ (1, 1j)
        ends = ends[ends[:, 0] != ends[:, 1]]
        onward = np.exp(1j * np.angle(ends[:, 1] - ends[:, 0])) * spacing / 3
        parts += [
            (ends[:, 1] + onward * turn).view(float).reshape(-1, 2) for turn in (1, -0.2 + 0.2j)
        ]
    places = np.unique(decimals.snap(np.vstack(parts), decimals.decade(spacing / 100)), axis=0)
    if zones := counted_zones(scene):
        places = np.vstack([places, *(lattice_in(x.area, x.area.size**0.5 / 8) for x in zones)])
    if question.covers_demand:
        places = np.vstack([places, _for_demand(wanted, question)])
    return places[field.holds(places)] if scene.parts.plane_field else places


def _for_demand(points: Floats, question: Question) -> Floats:
    """Church (1984): some best disk has a demand point at its center, or two on its rim."""
    tree, places = scipy.spatial.KDTree(points), [points[:: 1 + len(points) // _USUAL_PLACES]]
    for new in question.new_sensors:
        radius = new.radius * question.range_kept * (1 - 1e-7)
        if tree.count_neighbors(tree, 2 * radius) <= 2 * _USUAL_PLACES:
            a, b = (points @ (1, 1j))[tree.query_pairs(2 * radius, output_type="ndarray")].T
            a, b = a[a != b], b[a != b]
            out = 1j * (b - a) * np.sqrt(np.maximum((radius / np.abs(b - a)) ** 2 - 0.25, 0))
            places += [((a + b) / 2 + side * out).view(float).reshape(-1, 2) for side in (1, -1)]
    return np.vstack(places)
