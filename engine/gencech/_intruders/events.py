"""The events of a slab at which scouts are sent out, or looked for."""

import numpy as np

from gencech._base import Floats, Ints, next_corners, runs
from gencech._intruders import contacts
from gencech._intruders.ground import polygons_in, sides_of
from gencech._intruders.rooms import Convex, Rooms
from gencech._intruders.scouts import CLOSED, KEPT_CLEAR, SPLIT
from gencech._intruders.slabs import T1, Slab, boxes_of
from gencech._lazy import shapely


class Splits:
    """Finds a point on each side of every passage that closes."""

    def __init__(self, rooms: Rooms, fine: float) -> None:
        self._rooms, self._fine = rooms, fine
        self._sides = sides_of(shapely.get_rings(polygons_in(rooms.ground.shape)))
        self._tree = shapely.STRtree(shapely.linestrings(self._sides))

    def during(self, slab: Slab, pairs: Ints) -> Floats:
        width, legs = CLOSED * self._fine, slab.legs
        rows, sides = self._tree.query(boxes_of(legs, 2 * width))
        contacts.check_count(len(rows))
        found = [
            contacts.of_pairs(legs, pairs, width / 2),
            contacts.of_sides(legs, rows, self._sides[sides], width / 2),
            contacts.of_corners(legs, rows, self._sides[sides, 0], width / 2),
        ]
        times, points, ways, radii, closes, _ = map(np.concatenate, zip(*found, strict=True))
        # So far along the tangent, the circles have fallen away enough for a scout.
        along = ways * (np.sqrt(4 * width * radii) + 2 * width)
        points = np.concatenate([(points + along)[closes], (points - along)[closes]])
        times = np.tile(times[closes], 2)
        spots = shapely.points(points.real, points.imag)
        which, rooms = self._rooms.tree.query(spots, "dwithin", self._fine / 4)
        which, firsts = np.unique(which, return_index=True)
        kinds = np.full(len(which), SPLIT)
        return np.column_stack(
            [times[which], kinds, points.real[which], points.imag[which], rooms[firsts]]
        )


def visits(place: Convex, kind: int, slab: Slab, pairs: Ints, fine: float) -> Floats:
    """Return the moments at which a gap in a piece of a place has just opened or is about to shut.

    Those halfway between are added, since a path then has room to spare.
    """
    swell, legs, count = 2 * KEPT_CLEAR * fine, slab.legs, len(place.rooms)
    sizes = np.diff(place.starts)
    owners = np.arange(count).repeat(sizes)
    following = next_corners(np.diff(place.starts))
    sides = np.stack([place.corners, place.corners[following]], axis=1)
    boxes = boxes_of(legs, 2 * swell)
    side, rows = shapely.STRtree(boxes).query(shapely.linestrings(sides))
    contacts.check_count(len(rows))
    # Each row is given a leg of its own, by which its contacts can be told.
    passing = contacts.of_corners(legs[rows], np.arange(len(rows)), sides[side, 0], swell)
    crossed, two = _extended(side, rows[:, None], pairs, len(legs))
    which, crossings = contacts.crossing_on_sides(legs, two, sides[crossed], swell)
    ends = np.minimum(np.nextafter(legs[rows, T1], np.inf), slab.last)  # A sensor may fail.
    everywhere = np.arange(count)
    pieces = [owners[side[passing.legs]], owners[crossed[which]], owners[side]]
    times = [passing.times, crossings, ends]
    pieces += [everywhere, everywhere]
    times += [np.full(count, slab.first), np.full(count, slab.last)]
    if (areas := np.flatnonzero(sizes > 2)).size:
        inside, holes = _holes_in(place, areas, slab, pairs, swell)
        pieces, times = [*pieces, inside], [*times, holes]
    piece, time = np.unique([np.concatenate(pieces), np.concatenate(times)], axis=1)
    between = np.flatnonzero(np.diff(piece) == 0)
    time = np.concatenate([time, (time[between] + time[between + 1]) / 2])
    piece = np.concatenate([piece, piece[between]])
    return np.column_stack([time, np.full(len(time), kind), np.zeros((len(time), 2)), piece])


def _extended(owners: Ints, rows: Ints, pairs: Ints, count: int) -> tuple[Ints, Ints]:
    """Add to each row of legs every later neighbour of its last one that has the same owner."""
    firsts, lasts = (np.searchsorted(pairs[:, 0], rows[:, -1], end) for end in ("left", "right"))
    contacts.check_count((lasts - firsts).sum() // 4)
    others = pairs[runs(firsts, lasts - firsts), 1]
    source = np.arange(len(rows)).repeat(lasts - firsts)
    shared = np.isin(owners[source] * count + others, owners * count + rows[:, -1])
    return owners[source[shared]], np.column_stack([rows[source[shared]], others[shared]])


def _holes_in(
    place: Convex, areas: Ints, slab: Slab, pairs: Ints, swell: float
) -> tuple[Ints, Floats]:
    """Return the pieces in which a hole between three disks opens or shuts, and when."""
    lows, highs = (
        end.reduceat(place.corners, place.starts[:-1]) for end in (np.minimum, np.maximum)
    )
    tree = shapely.STRtree(shapely.box(*lows[areas].T, *highs[areas].T))
    near = np.unique(tree.query(boxes_of(slab.legs, 2 * swell))[0])
    triples = contacts.near_triples(slab.legs, pairs[np.isin(pairs, near).all(axis=1)])
    found = contacts.of_triples(slab.legs, triples, swell)
    spots = shapely.points(found.points.real, found.points.imag)
    untold = np.isnan(found.points)
    spots[untold] = boxes_of(slab.legs[found.legs[untold]], swell)
    which, piece = tree.query(spots)
    return areas[piece], found.times[which]
