"""Expand a complex by one dimension, with the facet test. Rips homology is built on this.

Simplices are kept in lexicographic order, so those that extend one simplex by a higher ball
(its *children*) stand together. A simplex σ plus a ball b is a candidate when b is a child
of σ's facets: for an edge, when b neighbours both ends. By Helly's theorem d + 1 of σ's
facets decide it in d dimensions, and 2 decide it for Rips, so no more are kept.
"""

from typing import NamedTuple

import numpy as np

from gencech._base import Ints
from gencech._runtime import helper, kernel


class Links(NamedTuple):
    """How the simplices of one dimension hang from those below."""

    last: Ints  # Each simplex's highest ball.
    facets: Ints  # Its facets without the last ball (its parent), the last but one, and so on.


def extend(links: Links, below: int, facet_count: int, limit: int) -> Links | None:
    """Return the candidates one dimension up, or None if there are more than `limit`.

    `below` is the number of simplices one dimension down.
    """
    start = np.zeros(below + 1, np.int64)
    _find_children(links.facets, start)
    width = min(links.facets.shape[1] + 1, facet_count)
    room = min(3 * len(links.last), limit)
    while True:
        found = Links(np.empty(room, np.int32), np.empty((room, width), np.int32))
        count = _intersect(links, start, found, limit, np.empty((2, 4), np.int64))
        if count > limit:
            return None
        if count <= room:
            return Links(found.last[:count], found.facets[:count])
        room = count


def extended_rows(parent_rows: Ints, links: Links) -> Ints:
    """Return each simplex as its parent's balls followed by its own last one."""
    return np.column_stack([parent_rows.take(links.facets[:, 0], 0), links.last])


@kernel
def _find_children(facets: Ints, start: Ints) -> None:
    for t in range(len(facets)):
        start[facets[t, 0] + 1] += 1
    for parent in range(1, len(start)):
        start[parent] += start[parent - 1]


@helper
def seek(items: Ints, low: int, high: int, wanted: int) -> int:
    """Return the first place in the ascending items[low:high] that is not below `wanted`."""
    while high - low > 8:
        middle = (low + high) >> 1
        if items[middle] < wanted:
            low = middle + 1
        else:
            high = middle
    while low < high and items[low] < wanted:
        low += 1
    return low


@kernel
def _intersect(links: Links, start: Ints, found: Links, limit: int, spans: Ints) -> int:
    """Count the candidates, and write as many as fit."""
    last, facets = links
    checked = facets.shape[1]
    count = 0
    for t in range(len(last)):
        siblings_end = start[facets[t, 0] + 1]
        if t + 1 == siblings_end:
            continue
        spans[0, 0], spans[1, 0] = t + 1, siblings_end
        low, high = t + 1, siblings_end
        for f in range(1, checked):
            spans[0, f], spans[1, f] = start[facets[t, f]], start[facets[t, f] + 1]
            # Walk the shortest list: a giant ball has very many children.
            if spans[1, f] - spans[0, f] < high - low:
                low, high = spans[0, f], spans[1, f]
        for child in range(low, high):
            ball = last[child]
            for f in range(checked):
                place = spans[0, f] = seek(last, spans[0, f], spans[1, f], ball)
                if place == spans[1, f] or last[place] != ball:
                    break
            else:
                if count < len(found.last):
                    found.last[count], found.facets[count, 0] = ball, t
                    for f in range(1, found.facets.shape[1]):
                        found.facets[count, f] = spans[0, f - 1]
                count += 1
        if count > limit:
            break
    return count
