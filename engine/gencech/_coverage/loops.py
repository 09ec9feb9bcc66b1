"""Chain pieces into loops that keep the less covered side on their left."""

from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints
from gencech._coverage.arrangement import TAU, Arrangement, cross
from gencech._lazy import shapely

# A corner this near to a full turn is a cusp. Only the less covered side can have cusps.
_CUSP = 1e-11
# No symmetry of a scene puts anything this far along a piece.
_ODD_FRACTION = 0.3819660112501051


class PieceLoops(NamedTuple):
    """Edges are walked forwards and arcs backwards."""

    pieces: Ints
    loop: Ints  # Of each piece, ascending.
    corners: Floats  # Where each piece begins.
    start: Ints  # Loop i has the pieces start[i]:start[i + 1].
    area: Floats
    encloses: Bools  # Whether a loop goes around the less covered side, or else an island.


def chain(whole: Arrangement, pieces: Ints, groups: Ints | int = 0) -> PieceLoops:
    """Return the closed loops among some pieces. Pieces of different groups are never joined."""
    edge, curve = whole.is_edge[pieces], whole.curve[pieces]
    tail, head = whole.tail[pieces], whole.head[pieces]
    begin, end = np.where(edge, tail, head), np.where(edge, head, tail)
    angle, sweep = whole.angle[pieces], whole.sweep[pieces]
    sign = np.where(edge, 1, -1)[:, None]
    leaving = np.arctan2(*(sign * whole.heading(curve, angle + sweep)).T[::-1])
    back = np.arctan2(*(-sign * whole.heading(curve, angle)).T[::-1])

    # Where several loops meet, each takes the first way out clockwise from its way in.
    vertex = np.concatenate([end, begin]) + np.tile(groups + 0 * end, 2) * len(whole.points)
    order = np.lexsort((np.concatenate([-back, _CUSP - leaving]) % TAU, vertex))
    after = np.roll(order, -1)
    firsts = np.flatnonzero(np.diff(vertex[order], prepend=-1))
    after[np.roll(firsts, -1) - 1] = order[firsts]
    successor = np.empty(len(order), np.int64)
    successor[order] = after - len(pieces)

    walk, sizes = cycles_of(successor[: len(pieces)].tolist())
    loop, start = np.arange(len(sizes)).repeat(sizes), np.concatenate([[0], sizes.cumsum()])
    corners = whole.points[begin[walk]]
    first = corners[start[loop]]
    terms = cross(corners - first, whole.points[end[walk]] - first) / 2 - whole.bulge[pieces[walk]]
    # A tiny loop's area has no reliable sign, but it still turns by a whole circle.
    inner = (back[walk] - leaving[successor[walk]] + _CUSP) % TAU
    turning = np.bincount(loop, np.pi - inner - sweep[walk], len(sizes))
    area = np.bincount(loop, terms, len(sizes)).astype(float)
    return PieceLoops(pieces[walk], loop, corners, start, area, turning > 0)


def cycles_of(successor: list[int]) -> tuple[Ints, Ints]:
    """Return the cycles of a permutation, leaving out chains that end in a negative number."""
    walk: list[int] = []
    sizes, seen = [], [False] * len(successor)
    for first in range(len(successor)):
        piece, before = first, len(walk)
        while piece >= 0 and not seen[piece]:
            seen[piece] = True
            walk.append(piece)
            piece = successor[piece]
        if piece == first and len(walk) > before:
            sizes.append(len(walk) - before)
        else:
            del walk[before:]
    return np.array(walk, np.int64), np.array(sizes, np.int64)


def loop_boxes(loops: PieceLoops) -> Floats:
    """Return each loop's box. Arcs bulge into what a loop encloses, so its corners span it."""
    low, high = (bound.reduceat(loops.corners, loops.start[:-1]) for bound in (np.fmin, np.fmax))
    return np.stack([low, high], axis=1)


def enclosing_loops(whole: Arrangement, loops: PieceLoops) -> Ints:
    """Return for each loop itself if it encloses, or else the loop that it is an island in."""
    parent = np.where(loops.encloses, np.arange(len(loops.area)), -1)
    islands, outlines = np.flatnonzero(~loops.encloses), np.flatnonzero(loops.encloses)
    if not len(islands):
        return parent
    length = np.hypot(*(whole.points[whole.head] - whole.points[whole.tail])[loops.pieces].T)
    longest = np.lexsort((-length, loops.loop))[loops.start[islands]]
    probes = points_along(whole, loops.pieces[longest], _ODD_FRACTION)

    outlines = outlines[np.argsort(loops.area[outlines])]  # The innermost first.
    boxes = shapely.box(*loop_boxes(loops)[outlines].reshape(-1, 4).T)
    around, inside = shapely.STRtree(shapely.points(probes)).query(boxes)
    numbers, firsts = np.unique(around, return_index=True)
    for outline, near in zip(outlines[numbers], np.split(inside, firsts[1:]), strict=False):
        near = near[parent[islands[near]] < 0]
        span = slice(loops.start[outline], loops.start[outline + 1])
        for batch in np.array_split(near, 1 + len(near) * (span.stop - span.start) // 500_000):
            held = _holds(whole, loops.pieces[span], loops.corners[span], probes[batch])
            parent[islands[batch[held]]] = outline
    return parent


def points_along(whole: Arrangement, pieces: Ints, fraction: Floats | float) -> Floats:
    start, end = whole.points[whole.tail[pieces]], whole.points[whole.head[pieces]]
    curve, turn = whole.curve[pieces], whole.sweep[pieces] * fraction
    # Along the chord from the start, which stays accurate on a huge circle.
    chord = 2 * whole.radii[curve] * np.sin(turn / 2)
    on_arc = chord[:, None] * whole.heading(curve, whole.angle[pieces] + turn / 2)
    on_edge = (end - start) * np.reshape(fraction, (-1, 1))
    return start + np.where(whole.is_edge[pieces, None], on_edge, on_arc)


def _holds(whole: Arrangement, pieces: Ints, corners: Floats, points: Floats) -> Bools:
    """Tell which points a loop holds: the polygon of its chords, less what the arcs cut off."""
    start, end = corners - points[:, None], np.roll(corners, -1, axis=0) - points[:, None]
    rising = end[..., 1] > 0
    flips = ((start[..., 1] > 0) != rising) & ((cross(start, end) > 0) == rising)
    curve, half = whole.curve[pieces], whole.sweep[pieces] / 2
    offset, radius = points[:, None] - whole.starts[curve], whole.radii[curve]
    middle = whole.angle[pieces] + half
    beyond_chord = offset[..., 0] * np.cos(middle) + offset[..., 1] * np.sin(middle)
    flips ^= (radius > np.hypot(*offset.T).T) & (beyond_chord > radius * np.cos(half))
    return flips.sum(axis=1) % 2 == 1
