"""Sweep each band from the left, and cut it into trapezoids between one event and the next.

An event is the end of a piece, or a crossing of two. Between events the *active* pieces keep their
order from the floor up, and each one that is passed enters or leaves a polygon. So every trapezoid
knows its polygons. It finds its cell by their *signature*, the sum of a random mark for each.
"""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints
from gencech._runtime import as_index, helper, kernel
from gencech._visibility.bands import (
    ENDS_ON_FLOOR,
    LAST_EDGE,
    LEFT_X,
    LEFT_Y,
    OWNER,
    RIGHT_X,
    SLOPE,
    STARTS_ON_FLOOR,
    WINDING,
    Bands,
)

# The entries of `Tables.used`, and the columns of `Tables.measures` and `Tables.beside`.
CELLS, MEMBERS, EDGES = range(3)
AREA, CLEARANCE, POINT_X, POINT_Y = range(4)
BELOW, ABOVE, BETWEEN = range(3)
_NO_ROOM = -1
_LEFT_TIP, _RIGHT_TIP = 1, 2


class Tables(NamedTuple):
    """The cells, and the edges between them. Each table is filled as far as `used` says."""

    used: Ints
    slots: Ints  # A hash table from signatures to cells, counting from 1.
    signatures: Ints
    measures: Floats  # A cell's area, and its roomiest trapezoid's least width and middle.
    ends: Ints  # Cell c has the `members` from `ends[c]` up to `ends[c + 1]`.
    members: Ints
    edges: Floats  # The x and y of the left end, and of the right end.
    beside: Ints  # The cell below, the cell above, and the one polygon between them or -1.

    @classmethod
    def with_room_for(cls, cells: int) -> "Tables":
        """`cells` must be a power of two."""
        return cls(
            used=np.zeros(3, np.int64),
            slots=np.zeros(2 * cells, np.int32),
            signatures=np.empty(cells, np.int64),
            measures=np.empty((cells, 4)),
            ends=np.zeros(cells + 1, np.int32),
            members=np.empty(16 * cells, np.int32),
            edges=np.empty((4 * cells, 4)),
            beside=np.empty((4 * cells, 3), np.int32),
        )


class Line(NamedTuple):
    """The state of the sweep line, for which a kernel cannot allocate."""

    active: Ints  # The pieces that it crosses, from the floor up.
    heights: Floats  # Theirs, in the middle of the present stretch.
    windings: Ints  # How often each polygon holds the band's floor there.
    holders: Ints  # A list of those that hold it.
    places: Ints  # Where each of them stands in that list.

    @classmethod
    def with_room_for(cls, pieces: int, polygons: int) -> "Line":
        return cls(np.empty(pieces, np.int64), np.empty(pieces), *np.zeros((3, polygons), np.int64))


@helper
def _height_at(lines: Floats, piece: int, x: float) -> float:
    return lines[piece, LEFT_Y] + (x - lines[piece, LEFT_X]) * lines[piece, SLOPE]


@helper
def _sort_active(lines: Floats, line: Line, count: int, x: float) -> None:
    """Sort by insertion, since the order hardly changes from one stretch to the next."""
    active, heights = line.active, line.heights
    for i in range(count):
        piece, place = active[i], i
        height = _height_at(lines, piece, x)
        while place and heights[place - 1] > height:
            active[place], heights[place] = active[place - 1], heights[place - 1]
            place -= 1
        active[place], heights[place] = piece, height


@helper
def _next_event(lines: Floats, line: Line, count: int, x: float, stop: float, tiny: float) -> float:
    """Sort the active pieces, and return how far from `x` up to `stop` they keep that order.

    If any two cross in that stretch, two neighbours do. Crossings by less than `tiny` are ignored.
    """
    while True:
        middle, sooner = (x + stop) / 2, stop
        _sort_active(lines, line, count, middle)
        for i in range(1, count):
            apart = line.heights[i] - line.heights[i - 1]
            closing = lines[line.active[i - 1], SLOPE] - lines[line.active[i], SLOPE]
            if abs(closing) * (stop - x) / 2 > apart + tiny:
                crossing = middle + apart / closing
                if x < crossing < sooner:
                    sooner = crossing
        if sooner == stop:
            return stop
        stop = sooner


@helper
def _wind(line: Line, holders: int, polygon: int, change: int) -> int:
    """Change how often a polygon holds the floor. Take and return how many polygons hold it."""
    line.windings[polygon] += change
    if line.windings[polygon] == change:
        line.holders[holders], line.places[polygon] = polygon, holders
        return holders + 1
    if line.windings[polygon] == 0:
        last, place = line.holders[holders - 1], line.places[polygon]
        line.holders[place], line.places[last] = last, place
        return holders - 1
    return holders


@helper
def _cell_of(
    signature: int, facts: Ints, line: Line, passed: int, holders: int, tables: Tables
) -> int:
    """Find or make the cell that lies above the first `passed` active pieces."""
    last_slot = len(tables.slots) - 1
    slot = signature & last_slot
    while tables.slots[slot]:
        if tables.signatures[tables.slots[slot] - 1] == signature:
            return as_index(tables.slots[slot] - 1)
        slot = (slot + 1) & last_slot
    cell, first = tables.used[CELLS], tables.used[MEMBERS]
    if cell == len(tables.signatures) or first + holders + passed > len(tables.members):
        return _NO_ROOM
    # Raise the floor past those pieces, copy the polygons that hold it, and lower it again.
    for i in range(passed):
        holders = _wind(line, holders, facts[line.active[i], OWNER], facts[line.active[i], WINDING])
    for i in range(holders):
        tables.members[first + i] = line.holders[i]
    tables.used[CELLS], tables.used[MEMBERS] = cell + 1, first + holders
    for i in range(passed):
        piece = line.active[i]
        holders = _wind(line, holders, facts[piece, OWNER], -facts[piece, WINDING])
    tables.slots[slot] = cell + 1
    tables.signatures[cell] = signature
    tables.ends[cell + 1] = tables.used[MEMBERS]
    tables.measures[cell, AREA] = tables.measures[cell, CLEARANCE] = 0.0
    return as_index(cell)


@helper
def _measure(measures: Floats, cell: int, x: float, stop: float, low: float, high: float) -> None:
    """Add a trapezoid to its cell. `low` and `high` are its heights in the middle."""
    measures[cell, AREA] += (high - low) * (stop - x)
    clearance = min(high - low, stop - x)
    if clearance > measures[cell, CLEARANCE]:
        measures[cell, CLEARANCE] = clearance
        measures[cell, POINT_X], measures[cell, POINT_Y] = (x + stop) / 2, (low + high) / 2


@helper
def _tips(lines: Floats, line: Line, upper: int, width: float, thinnest: float) -> int:
    """Tell at which ends the trapezoid under an active piece, and over another, is only a point."""
    middle = line.heights[upper] - line.heights[upper - 1]
    growth = (lines[line.active[upper], SLOPE] - lines[line.active[upper - 1], SLOPE]) * width / 2
    return _LEFT_TIP * (middle - growth < thinnest) + _RIGHT_TIP * (middle + growth < thinnest)


@helper
def _add_edge(
    bands: Bands,
    piece: int,
    x: float,
    stop: float,
    beside: tuple[int, int, int],
    tips: int,
    tables: Tables,
) -> None:
    """Record a stretch of a piece between two cells, as part of its last edge if it can be.

    An edge ends at a tip beside it, so that a corner which only touches it still parts two gaps.
    """
    edge, edges = bands.facts[piece, LAST_EDGE], tables.edges
    goes_on = (
        edge >= 0
        and not tips & _LEFT_TIP
        and edges[edge, 2] == x
        and tables.beside[edge, BELOW] == beside[BELOW]
        and tables.beside[edge, ABOVE] == beside[ABOVE]
    )
    if not goes_on:
        edge = bands.facts[piece, LAST_EDGE] = tables.used[EDGES]
        tables.used[EDGES] += 1
        tables.beside[edge, BELOW], tables.beside[edge, ABOVE], tables.beside[edge, BETWEEN] = (
            beside
        )
        edges[edge, 0], edges[edge, 1] = x, _height_at(bands.lines, piece, x)
    edges[edge, 2], edges[edge, 3] = stop, _height_at(bands.lines, piece, stop)
    if tips & _RIGHT_TIP:
        bands.facts[piece, LAST_EDGE] = -1


@kernel
def sweep_bands(
    bands: Bands, first: int, end: int, marks: Ints, thinnest: float, line: Line, tables: Tables
) -> bool:
    """Add the bands from `first` up to `end` to the tables, and tell whether there was room."""
    lines, facts, active = bands.lines, bands.facts, line.active
    for band in range(first, end):
        waiting, band_end = bands.starts[band], bands.starts[band + 1]
        count = holders = floor_signature = 0
        x = lines[waiting, LEFT_X]
        while True:
            # Take in the pieces that start here. One that rises from the floor changes its holders.
            while waiting < band_end and lines[waiting, LEFT_X] <= x:
                if facts[waiting, STARTS_ON_FLOOR]:
                    polygon, change = facts[waiting, OWNER], -facts[waiting, WINDING]
                    holders = _wind(line, holders, polygon, change)
                    floor_signature += change * marks[polygon]
                active[count] = waiting
                count += 1
                waiting += 1

            # Drop those that end here, and find where the next one starts or ends.
            kept = 0
            stop = lines[waiting, LEFT_X] if waiting < band_end else np.inf
            for i in range(count):
                piece = active[i]
                if lines[piece, RIGHT_X] > x:
                    active[kept] = piece
                    kept += 1
                    stop = min(stop, lines[piece, RIGHT_X])
                elif facts[piece, ENDS_ON_FLOOR]:
                    polygon, change = facts[piece, OWNER], facts[piece, WINDING]
                    holders = _wind(line, holders, polygon, change)
                    floor_signature += change * marks[polygon]
            count = kept
            if stop == np.inf:
                break
            stop = _next_event(lines, line, count, x, stop, thinnest / 100)
            if tables.used[EDGES] + count > len(tables.edges):
                return False

            # Go up through the trapezoids of this stretch.
            signature, low = floor_signature, bands.limits[band, 0]
            cell_below, its_top, its_tips = -1, 0, 0
            for i in range(count + 1):
                high = line.heights[i] if i < count else bands.limits[band, 1]
                if high - low > thinnest:
                    cell = _cell_of(signature, facts, line, i, holders, tables)
                    if cell == _NO_ROOM:
                        return False
                    _measure(tables.measures, cell, x, stop, low, high)
                    tips = _tips(lines, line, i, stop - x, thinnest) if 0 < i < count else 0
                    if cell_below >= 0 and cell_below != cell:
                        piece = active[its_top]
                        between = facts[piece, OWNER] if its_top == i - 1 else -1
                        beside = cell_below, cell, between
                        _add_edge(bands, piece, x, stop, beside, tips | its_tips, tables)
                    cell_below, its_top, its_tips = cell, i, tips
                if i < count:
                    signature += facts[active[i], WINDING] * marks[facts[active[i], OWNER]]
                low = high
            x = stop
    return True
