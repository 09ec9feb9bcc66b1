"""The births under "scale" of every simplex of a listed complex.

A simplex is born with one of its faces of `deciding` balls: d + 1 for Čech, by Helly's theorem,
and 2 for Rips. So one of any `deciding` + 1 facets is the last.
"""

from functools import partial
from itertools import pairwise

import numpy as np

from gencech._base import Floats, Ints, empty_in_large_pages
from gencech._complexes import seek
from gencech._runtime import helper, in_threads, kernel, unsigned
from gencech._topology.meeting_times import (
    BY_SCALE,
    born,
    from_the_smallest,
    has_obtuse_sides,
    later_of,
    meeting_time,
    radius_of,
)
from gencech._topology.trie import BATCH, Trie, add_batch, new_facets, root_blocks

# A batch's numbers lie column by column, so that the processor can work on several rows at once.
_COLUMNS = 14


def listed_births(table: Floats, unit: float, levels: list[Ints], deciding: int) -> list[Floats]:
    """`table` describes the balls as `meeting_times` needs them, and `unit` is its unit of time."""
    levels = [np.ascontiguousarray(rows, np.int32) for rows in levels]
    starts = np.cumsum([len(table), *map(len, levels[1:])]).tolist()
    trie, times = Trie.with_room_for(starts[-1]), empty_in_large_pages(starts[-1], np.float64)
    times[: starts[0]] = 0.0

    def add(ks: range, roots: tuple[int, int]) -> None:
        columns = np.empty(_COLUMNS * BATCH)
        for k in ks:
            level = levels[k], starts[k - 1], trie, new_facets(min(k, deciding) + 1)
            _add_rows(table, unit, deciding, *level, times, columns, *roots)

    # Only small simplices need a facet with another lowest ball, and so wait for the other threads.
    stages = [*range(1, min(deciding + 1, len(levels))), len(levels)]
    for first, end in pairwise(stages):
        work = sum(map(len, levels[first:end]))
        in_threads(partial(add, range(first, end)), root_blocks(levels[first], work))
    vertices = [np.zeros(len(rows)) for rows in levels[:1]]
    return vertices + [times[start:end] for start, end in pairwise(starts)]


@kernel
def _add_rows(
    table: Floats,
    unit: float,
    deciding: int,
    rows: Ints,
    start: int,
    trie: Trie,
    facets: Ints,
    times: Floats,
    columns: Floats,
    first_root: int,
    end_root: int,
) -> None:
    """Put the rows of some roots into the trie from the node `start` on, with their births."""
    size, end = rows.shape[1], seek(rows[:, 0], 0, len(rows), end_root)
    for low in range(seek(rows[:, 0], 0, end, first_root), end, BATCH):
        high = min(low + BATCH, end)
        add_batch(trie, rows, low, high, start, facets)
        if size == 2:
            for row in range(low, high):
                times[unsigned(start + row)] = min(born(table, BY_SCALE, unit, rows, row, 0.0), 1.0)
            continue
        for i in range(high - low):
            time = max(times[unsigned(facets[0, i])], times[unsigned(facets[1, i])])
            time = max(time, times[unsigned(facets[2, i])])
            for facet in range(3, len(facets)):
                time = max(time, times[unsigned(facets[facet, i])])
            times[unsigned(start + low + i)] = time
        if size <= deciding:
            count = _find_doubtful(table, unit, rows, low, high, facets, times)
            _find_meeting_times(table, rows, facets[0, :count], columns)
            for i in range(count):
                node = unsigned(start + facets[0, i])
                times[node] = min(later_of(BY_SCALE, unit * columns[i], times[node]), 1.0)


@helper
def _find_doubtful(
    table: Floats, unit: float, rows: Ints, low: int, high: int, facets: Ints, times: Floats
) -> int:
    """List in `facets[0]` the rows that may be born after their facets, and return how many."""
    count, per_unit = 0, 1 / unit
    for i in range(high - low):  # Free of branches, since which they are cannot be predicted.
        row, is_obtuse = unsigned(low + i), False
        if rows.shape[1] == 3:
            r, s = radius_of(table, rows[row, 0]), radius_of(table, rows[row, 1])
            t = radius_of(table, rows[row, 2])
            # An edge's birth gives its length.
            ab = times[unsigned(facets[0, i])] * per_unit * (r + s)
            ca = times[unsigned(facets[1, i])] * per_unit * (t + r)
            bc = times[unsigned(facets[2, i])] * per_unit * (s + t)
            is_obtuse = has_obtuse_sides(r, s, t, bc * bc, ca * ca, ab * ab)
        facets[0, unsigned(count)] = low + i
        count += not is_obtuse
    return count


@helper
def _find_meeting_times(table: Floats, rows: Ints, chosen: Ints, columns: Floats) -> None:
    """Write the meeting times of some rows to the start of `columns`."""
    for i in range(len(chosen)):
        radii, u, v, w = from_the_smallest(table, rows, chosen[i])
        numbers = radii + u + v + w
        for column in range(_COLUMNS - 1):
            columns[unsigned((column + 1) * BATCH + i)] = numbers[column]
    is_flat = rows.shape[1] == 3
    for i in range(len(chosen)):
        r, ru, rv = _three(columns, 1, i)
        radii = r, ru, rv, columns[unsigned(4 * BATCH + i)]
        u, v, w = _three(columns, 5, i), _three(columns, 8, i), _three(columns, 11, i)
        columns[i] = meeting_time(BY_SCALE, radii, u, v, w, is_flat)


@helper
def _three(columns: Floats, first: int, i: int) -> tuple[float, float, float]:
    at = first * BATCH + i
    return columns[unsigned(at)], columns[unsigned(at + BATCH)], columns[unsigned(at + 2 * BATCH)]
