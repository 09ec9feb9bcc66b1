"""Shrink a graph without changing the homotopy type of its flag complex.

A vertex or an edge can go when one other vertex neighbours everything in its link: the
strong collapses and edge collapses of Boissonnat and Pritam.
"""

from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Ints, Progress
from gencech._complexes import seek
from gencech._runtime import helper, kernel

_STEPS_PER_REPORT = 20_000_000


class _Graph(NamedTuple):
    start: Ints
    end: Ints  # Vertex v's neighbours are items[start[v]:end[v]], ascending.
    items: Ints
    common: Ints


def collapse(vertices: int, edges: Ints, progress: Progress) -> tuple[Ints, int]:
    """Return the edges that remain, in lexicographic order, and how many vertices went.

    `edges` come shortest first; the longest are tried first.
    """
    degree = np.bincount(edges.ravel(), minlength=vertices)
    start = np.cumsum(degree) - degree
    ends = edges.astype(np.int64)
    keys = np.sort(np.concatenate([ends @ (vertices, 1), ends @ (1, vertices)]))
    items, common = (keys % vertices).astype(np.int32), np.empty(vertices, np.int32)
    graph = _Graph(start, start + degree, items, common)
    cells = np.concatenate([ends, np.repeat(np.flatnonzero(degree), 2).reshape(-1, 2)])[::-1].copy()
    total, vertices_gone = len(cells), 0
    while len(cells):
        gone = np.zeros(len(cells), bool)
        done = 0
        while done < len(cells):
            progress(1 - (len(cells) - done) / total)
            done = _sweep(graph, cells, done, gone)
        vertices_gone += int(np.count_nonzero(gone & (cells[:, 0] == cells[:, 1])))
        cells = cells[~gone]
        if np.count_nonzero(gone) <= len(cells) // 50:
            break
    sources = np.repeat(np.arange(vertices), degree)
    kept = (np.arange(len(items)) < graph.end[sources]) & (sources < items)
    return np.column_stack([sources[kept], items[kept]]).astype(np.int32), vertices_gone


@kernel
def _sweep(graph: _Graph, cells: Ints, first: int, gone: Bools) -> int:
    """Try to remove each edge (u, v), or vertex (v, v). Returns where to go on from."""
    start, end, items, common = graph
    steps = 0
    for cell in range(first, len(cells)):
        if steps > _STEPS_PER_REPORT:
            return cell
        u, v = cells[cell, 0], cells[cell, 1]
        if end[u] - start[u] > end[v] - start[v]:
            u, v = v, u
        if u != v and not _adjacent(graph, u, v):
            gone[cell] = True
            continue
        count, place = 0, start[v]
        for item in range(start[u], end[u]):
            place = seek(items, place, end[v], items[item])
            if place < end[v] and items[place] == items[item]:
                common[count] = items[item]
                count += 1
        steps += 4 * (end[u] - start[u]) + 10 * count
        if _has_apex(graph, count):
            gone[cell] = True
            if u == v:
                for i in range(count):
                    _forget(graph, common[i], v)
                end[v] = start[v]
            else:
                _forget(graph, u, v)
                _forget(graph, v, u)
    return len(cells)


@helper
def _adjacent(graph: _Graph, u: int, v: int) -> bool:
    place = seek(graph.items, graph.start[u], graph.end[u], v)
    return bool(place < graph.end[u] and graph.items[place] == v)


@helper
def _has_apex(graph: _Graph, count: int) -> bool:
    """Tell whether one of the first `count` of `common` neighbours all the others."""
    common = graph.common
    objector = 0  # Whichever ruled out the last candidate often rules out the next.
    for apex in range(count):
        for step in range(count):
            other = (objector + step) % count
            if other != apex and not _adjacent(graph, common[apex], common[other]):
                objector = other
                break
        else:
            return True
    return False


@helper
def _forget(graph: _Graph, u: int, v: int) -> None:
    graph.end[u] -= 1
    for place in range(seek(graph.items, graph.start[u], graph.end[u], v), graph.end[u]):
        graph.items[place] = graph.items[place + 1]
