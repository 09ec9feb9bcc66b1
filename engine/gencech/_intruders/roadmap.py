"""Finding the way through the unseen ground at one moment.

The roadmap of a room is the uncovered vertices of the disks' power diagram, clipped to the room.
From any unseen point a straight unseen line leads to one of them, and two of them are in the same
gap exactly when such lines join them. Every line is tested, so rounding cannot open a false way.
"""

import numpy as np

from gencech._base import Floats, Ints
from gencech._intruders.clearance import Triple, disk_at, least_gap, position_at
from gencech._intruders.rooms import Convex
from gencech._intruders.slabs import T0, T1, Slab
from gencech._runtime import helper, kernel, subroutine

# A vertex is an x, a y, its clearance, and a bit for each side of the room that it lies on.
Vertex = tuple[float, float, float, int]
# A stop of a search is an x, a y, its room, the stop before it, and the bits of its sides.
Stop = tuple[float, float, int, int, int]
# A move is its two ends, the node that it starts from, and the move before it in its room's list.
Move = tuple[Triple, Triple, int, int]


@subroutine
def disks_in(slab: Slab, room: int, time: float, swell: float) -> Floats:
    legs = slab.legs
    disks, count = np.empty((slab.starts[room + 1] - slab.starts[room], 3)), 0
    for leg in slab.members[slab.starts[room] : slab.starts[room + 1]]:
        if legs[leg, T0] <= time <= legs[leg, T1]:
            x, y, radius = disk_at(legs, leg, time)
            disks[count, 0], disks[count, 1], disks[count, 2] = x, y, radius + swell
            count += 1
    return disks[:count]


@helper
def clearance(disks: Floats, x: float, y: float) -> float:
    least = np.inf
    for disk in range(len(disks)):
        dx, dy = x - disks[disk, 0], y - disks[disk, 1]
        least = min(least, np.sqrt(dx * dx + dy * dy) - disks[disk, 2])
    return least


@helper
def _is_clear(disks: Floats, ax: float, ay: float, bx: float, by: float) -> bool:
    for disk in range(len(disks)):
        x, y = ax - disks[disk, 0], ay - disks[disk, 1]
        if least_gap(x, y, bx - ax, by - ay, disks[disk, 2], 0.0) <= 0:
            return False
    return True


@helper
def _clip(cell: Floats, count: int, disks: Floats, own: int, other: int, out: Floats) -> int:
    """Keep the part of a cell where its own disk has the lesser power.

    A row is a corner, and the side of the room that follows it, or -1.
    """
    nx, ny = disks[other, 0] - disks[own, 0], disks[other, 1] - disks[own, 1]
    mx, my = (disks[other, 0] + disks[own, 0]) / 2, (disks[other, 1] + disks[own, 1]) / 2
    offset = (disks[own, 2] - disks[other, 2]) * (disks[own, 2] + disks[other, 2]) / 2
    kept, a = 0, count - 1
    before = nx * (cell[a, 0] - mx) + ny * (cell[a, 1] - my) - offset
    for b in range(count):
        after = nx * (cell[b, 0] - mx) + ny * (cell[b, 1] - my) - offset
        if (before > 0) != (after > 0) and kept < len(out):
            share = before / (before - after)
            out[kept, 0] = cell[a, 0] + share * (cell[b, 0] - cell[a, 0])
            out[kept, 1] = cell[a, 1] + share * (cell[b, 1] - cell[a, 1])
            out[kept, 2] = cell[a, 2] if before > 0 else -1.0
            kept += 1
        if after <= 0 and kept < len(out):
            out[kept, 0], out[kept, 1], out[kept, 2] = cell[b, 0], cell[b, 1], cell[b, 2]
            kept += 1
        a, before = b, after
    return kept


@subroutine
def vertices_of(shapes: Convex, shape: int, disks: Floats, same: float) -> list[Vertex]:
    """Return the uncovered vertices in a convex shape. Those nearer than `same` are one."""
    corners = shapes.corners[shapes.starts[shape] : shapes.starts[shape + 1]]
    found = [(0.0, 0.0, 0.0, 0) for _ in range(0)]
    size = 2 * (len(corners) + len(disks))
    cells = np.empty((2, size, 3))
    for own in range(max(len(disks), 1)):
        count, turn = len(corners), 0
        for corner in range(count):
            cells[0, corner, 0], cells[0, corner, 1] = corners[corner, 0], corners[corner, 1]
            cells[0, corner, 2] = corner
        for other in range(len(disks)):
            if other != own and count:
                count = _clip(cells[turn], count, disks, own, other, cells[1 - turn])
                turn = 1 - turn
        for corner in range(count):
            x, y = cells[turn, corner, 0], cells[turn, corner, 1]
            room = clearance(disks, x, y)
            if room <= 0:
                continue
            sides = 0
            for side in (cells[turn, corner, 2], cells[turn, (corner + count - 1) % count, 2]):
                sides |= 1 << int(side) if 0 <= side < 62 else 0
            for number in range(len(found)):
                twin = found[number]
                if abs(twin[0] - x) <= same and abs(twin[1] - y) <= same:
                    found[number] = twin[0], twin[1], twin[2], twin[3] | sides
                    break
            else:
                found.append((x, y, room, sides))
    return found


@subroutine
def move_in_sight(
    disks: Floats, moves: list[Move], move: int, time: float, x: float, y: float, going_on: bool
) -> int:
    """Return one of a room's moves that a point can reach in a straight line now, or -1."""
    while move >= 0:
        start, end, _, before = moves[move]
        if start[0] <= time and (time < end[0] or (time == end[0] and not going_on)):
            there = position_at(start, end, time)
            if _is_clear(disks, x, y, there[0], there[1]):
                return move
        move = before
    return -1


@subroutine
def search(
    rooms: Convex,
    slab: Slab,
    time: float,
    swell: float,
    same: float,
    stops: list[Stop],
    wanted: float,
    moves: list[Move],
    latest: Ints,
    going_on: bool,
) -> tuple[int, int]:
    """Spread from the stops, adding to them, until one has a move in sight or a wanted clearance.

    Return that stop and that move, or -1 for either. `latest` has the last move of each room.
    """
    firsts = np.full(len(rooms.rooms), -1)
    unreached = [[(0.0, 0.0, 0.0, 0)] for _ in range(0)]
    number = 0
    while number < len(stops):
        x, y, room, _, sides = stops[number]
        disks = disks_in(slab, room, time, swell)
        here = clearance(disks, x, y)
        if here > 0:
            move = move_in_sight(disks, moves, latest[room], time, x, y, going_on)
            if move >= 0 or here > wanted:
                return number, move
            if firsts[room] < 0:
                firsts[room] = len(unreached)
                unreached.append(vertices_of(rooms, room, disks, same))
            others = unreached[firsts[room]]
            for other in range(len(others) - 1, -1, -1):
                vertex = others[other]
                if _is_clear(disks, x, y, vertex[0], vertex[1]):
                    stops.append((vertex[0], vertex[1], room, number, vertex[3]))
                    others[other] = others[-1]
                    others.pop()
            for side in range(rooms.starts[room + 1] - rooms.starts[room] if sides else 0):
                beyond = rooms.beyond[rooms.starts[room] + side]
                if sides >> side & 1 and beyond >= 0:
                    stops.append((x, y, beyond, number, 0))
        number += 1
    return -1, -1


@kernel
def unseen_points(shapes: Convex, slab: Slab, time: float, swell: float, same: float) -> Floats:
    """Return rows of x, y and room, with one in every gap of each shape."""
    found = [(0.0, 0.0, 0) for _ in range(0)]
    for shape in range(len(shapes.rooms)):
        room = shapes.rooms[shape]
        for vertex in vertices_of(shapes, shape, disks_in(slab, room, time, swell), same):
            found.append((vertex[0], vertex[1], room))
    table = np.empty((len(found), 3))
    for row in range(len(found)):
        table[row, 0], table[row, 1], table[row, 2] = found[row]
    return table


@kernel
def spread(
    rooms: Convex, slab: Slab, time: float, swell: float, same: float, starts: Floats, ends: Floats
) -> tuple[Floats, int, int]:
    """Search from some points until one of the ends is in sight. Both are rows of x, y and room.

    Return rows of x, y, room, the row before and clearance; then the row that has an end in sight
    and that end, or -1 for both.
    """
    latest = np.full(len(rooms.rooms), -1)
    moves = [((0.0, 0.0, 0.0), (0.0, 0.0, 0.0), 0, 0) for _ in range(0)]
    for end in range(len(ends)):
        point, room = (time, ends[end, 0], ends[end, 1]), int(ends[end, 2])
        moves.append((point, point, end, latest[room]))
        latest[room] = end
    stops = [(starts[k, 0], starts[k, 1], int(starts[k, 2]), -1, 0) for k in range(len(starts))]
    last, end = search(rooms, slab, time, swell, same, stops, np.inf, moves, latest, False)
    table = np.empty((len(stops), 5))
    for row in range(len(stops)):
        x, y, room, before, _ = stops[row]
        table[row, 0], table[row, 1], table[row, 2], table[row, 3] = x, y, room, before
        table[row, 4] = clearance(disks_in(slab, room, time, swell), x, y)
    return table, last, end
