"""Scouts: unseen points that move, with at least one in every gap where an intruder can be.

A scout is an intruder itself, so its track is the path. It moves to wherever there is most room,
and ends when its gap vanishes or when it meets another. A gap that joins its own needs nothing
done. Where a passage closes, a new scout is put on each side, if an old one can get there.

Lengths are in units of `fine`, the least width that counts. Scouts keep 4 from every disk, and so
need a passage of 8. A passage closes at a width of 6, and the search that joins both sides needs 2.
"""

import numpy as np

from gencech._base import Floats, Ints
from gencech._intruders.clearance import move_clearance, position_at
from gencech._intruders.roadmap import (
    Move,
    Stop,
    clearance,
    disks_in,
    move_in_sight,
    search,
    vertices_of,
)
from gencech._intruders.rooms import Convex
from gencech._intruders.slabs import Slab
from gencech._runtime import kernel, subroutine

# A node is a time, an x, a y, a room, and the node before it.
Node = tuple[float, float, float, int, int]
KEPT_CLEAR, CLOSED = 4, 6
# What is done at an event, in the order in which it is done when the times are equal. An event is
# a row of its time, its kind, an x, a y, and a room or a piece of the start or the end.
CARRY_ON, ENTER, SPLIT, ARRIVE = range(4)
# The number of a node of this slab is its row. Earlier ones are -2, -3 and so on.
NO_NODE = -1


@subroutine
def _follow(
    rooms: Convex, slab: Slab, fine: float, nodes: list[Node], moves: list[Move], latest: Ints
) -> int:
    """Move the scout at the last node on. Return its node at the end of the slab, if it lasts."""
    node, swell = len(nodes) - 1, KEPT_CLEAR * fine
    step, tick = slab.last - slab.first, 2 * np.spacing(slab.last)
    while nodes[node][0] < slab.last:
        time, x, y, room, _ = nodes[node]
        disks = disks_in(slab, room, time, swell)
        if move_in_sight(disks, moves, latest[room], time, x, y, True) >= 0:
            return NO_NODE
        until = min(time + max(step, tick), slab.last)
        members = slab.members[slab.starts[room] : slab.starts[room + 1]]
        later = disks_in(slab, room, until, swell)
        aims = vertices_of(rooms, room, later, fine / 8)
        aims.append((x, y, clearance(later, x, y), 0))
        most, best = 0.0, (time, x, y)
        for aim in aims:
            end = until, aim[0], aim[1]
            if (
                aim[2] >= most
                and move_clearance(slab.legs, members, (time, x, y), end, swell) > swell
            ):
                most, best = aim[2], end
        if best[0] > time:
            moves.append(((time, x, y), best, node, latest[room]))
            latest[room] = len(moves) - 1
            nodes.append((until, best[1], best[2], room, node))
            node, step = len(nodes) - 1, 2 * (until - time)
            continue
        step, here = (until - time) / 4, max(clearance(disks, x, y), 0.0)
        stops = [(x, y, room, -1, 0)]
        stop, met = search(
            rooms, slab, time, swell, fine / 8, stops, 1.3 * here + fine / 8, moves, latest, True
        )
        if met >= 0 or (stop < 0 and (here < fine or step < tick)):
            return NO_NODE
        if stop >= 0:
            way = [stop]
            while stops[way[-1]][3] > 0:
                way.append(stops[way[-1]][3])
            for each in way[::-1]:
                nodes.append((time, stops[each][0], stops[each][1], stops[each][2], node))
                node = len(nodes) - 1
    return node


@subroutine
def _fetch(
    rooms: Convex,
    slab: Slab,
    fine: float,
    time: float,
    stops: list[Stop],
    nodes: list[Node],
    moves: list[Move],
    latest: Ints,
) -> bool:
    """Bring a scout to one of the stops, if any can get there now. The last node is then there."""
    stop, met = search(rooms, slab, time, fine, fine / 8, stops, np.inf, moves, latest, False)
    if met < 0:
        return False
    start, end, node, _ = moves[met]
    x, y = position_at(start, end, time)
    nodes.append((time, x, y, stops[stop][2], node))
    while stop >= 0:
        x, y, room, stop, _ = stops[stop]
        nodes.append((time, x, y, room, len(nodes) - 1))
    return True


@kernel
def advance(
    rooms: Convex, start: Convex, end: Convex, slab: Slab, fine: float, events: Floats
) -> tuple[Floats, Ints, int]:
    """Follow the scouts through a slab. Events that carry one on come first.

    Return the nodes, those at which scouts last, and the first one that is in the end.
    """
    nodes = [(0.0, 0.0, 0.0, 0, 0) for _ in range(0)]
    moves = [((0.0, 0.0, 0.0), (0.0, 0.0, 0.0), 0, 0) for _ in range(0)]
    latest, lasting, arrival = np.full(len(rooms.rooms), -1), [0 for _ in range(0)], NO_NODE
    swell = KEPT_CLEAR * fine
    for event in range(len(events)):
        time, kind, where = events[event, 0], int(events[event, 1]), int(events[event, 4])
        if kind == ARRIVE and arrival != NO_NODE:
            continue
        if kind in (ENTER, ARRIVE):
            place = start if kind == ENTER else end
            room = place.rooms[where]
            points = vertices_of(place, where, disks_in(slab, room, time, swell), fine / 8)
        else:
            room, points = where, [(events[event, 2], events[event, 3], 0.0, 0)]
        for x, y, _, _ in points:
            if kind in (CARRY_ON, ENTER):
                nodes.append((time, x, y, room, NO_NODE if kind == ENTER else -2 - event))
            elif clearance(disks_in(slab, room, time, swell), x, y) <= 0 or not _fetch(
                rooms, slab, fine, time, [(x, y, room, -1, 0)], nodes, moves, latest
            ):
                continue
            if kind == ARRIVE:
                arrival = len(nodes) - 1
                break
            moves.append(((time, x, y), (time, x, y), len(nodes) - 1, latest[room]))
            latest[room] = len(moves) - 1
            lasting.append(_follow(rooms, slab, fine, nodes, moves, latest))
    table = np.empty((len(nodes), 5))
    for row in range(len(nodes)):
        table[row, 0], table[row, 1], table[row, 2], table[row, 3], table[row, 4] = nodes[row]
    return table, np.array([node for node in lasting if node != NO_NODE], np.int64), arrival
