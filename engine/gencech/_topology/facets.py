"""Find the facets of simplices, whose rows all ascend."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from gencech._base import Ints
from gencech._complexes import seek
from gencech._runtime import helper, in_threads, kernel, unsigned
from gencech._topology.trie import BATCH, Trie, add_batch, new_facets, root_blocks


def facets_of(rows: Ints, vertices: int) -> tuple[Ints, Ints]:
    """Return the distinct facets, and where among them each row is without each of its balls."""
    size = rows.shape[1]
    room = np.bincount(rows[:, 0], minlength=vertices) * (size - 1)
    room += np.bincount(rows[:, 1], minlength=vertices)
    facets, places = np.empty((rows.size, size - 1), np.int32), np.empty_like(rows)
    starts, table = np.concatenate([[0], room.cumsum()]), np.full(rows.size, -1, np.int32)
    return facets[: _hash_facets(rows, starts, table, facets, places)].copy(), places


@kernel
def _hash_facets(rows: Ints, starts: Ints, table: Ints, facets: Ints, places: Ints) -> int:
    """Each first ball has its own stretch of the hash table, so that near facets stay near."""
    count, size = 0, facets.shape[1]
    for row in range(len(rows)):
        for omitted in range(size + 1):
            code = 0
            for i in range(size):
                facets[unsigned(count), i] = ball = rows[row, unsigned(i + (i >= omitted))]
                code = (code + int(ball)) * 0x4F1BBCDD & 0x7FFFFFFF
            low = starts[unsigned(facets[unsigned(count), 0])]
            high = starts[unsigned(facets[unsigned(count), 0] + 1)]
            slot = low + (code * (high - low) >> 31)
            while table[unsigned(slot)] >= 0 and not _same(facets, table[unsigned(slot)], count):
                slot = slot + 1 if slot + 1 < high else low
            if table[unsigned(slot)] < 0:
                table[unsigned(slot)] = count
                count += 1
            places[row, omitted] = table[unsigned(slot)]
    return count


@helper
def _same(rows: Ints, i: int, j: int) -> bool:
    same = True
    for column in range(1, rows.shape[1]):
        same &= rows[unsigned(i), column] == rows[unsigned(j), column]
    return same


def listed_facets(levels: Sequence[Ints], vertices: int) -> list[Ints]:
    """In a listing from the edges up, find where each row's facets are in the level below."""
    starts = np.cumsum([0, vertices, *map(len, levels)]).tolist()
    trie, found = Trie.with_room_for(starts[-1]), []
    for rows, below, start in zip(levels, starts, starts[1:], strict=False):
        found.append(facets := np.empty(rows.shape, np.int32))
        level = np.ascontiguousarray(rows, np.int32), below, start, trie, facets
        in_threads(partial(_add_block, level), root_blocks(rows, len(rows)))
    return found


def _add_block(level: tuple[Ints, int, int, Trie, Ints], roots: tuple[int, int]) -> None:
    _add_rows(*level, new_facets(level[0].shape[1]), *roots)


@kernel
def _add_rows(
    rows: Ints,
    below: int,
    start: int,
    trie: Trie,
    facets: Ints,
    nodes: Ints,
    first_root: int,
    end_root: int,
) -> None:
    """Put some roots' rows in the trie from the node `start` on. Facets are from `below` on."""
    end = seek(rows[:, 0], 0, len(rows), end_root)
    for low in range(seek(rows[:, 0], 0, end, first_root), end, BATCH):
        high = min(low + BATCH, end)
        add_batch(trie, rows, low, high, start, nodes)
        for row in range(low, high):
            for i in range(len(nodes)):
                facets[row, i] = nodes[i, row - low] - below
