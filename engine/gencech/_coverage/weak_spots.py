"""What the failure of each disk would cost."""

from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints
from gencech._coverage.arrangement import Arrangement
from gencech._coverage.crossings import MOST_PAIRS
from gencech._coverage.loops import chain
from gencech._geometry import BallIndex
from gencech._lazy import scipy
from gencech._runtime import kernel


class Losses(NamedTuple):
    """For each ball, the part of the field that it covers and at most k - 1 others do."""

    areas: Floats
    redundant: Bools  # Exactly when there is no such part.
    circles: Ints  # The boundaries of those parts: each piece, and the circle it is for.
    pieces: Ints


def find_losses(whole: Arrangement, k: int) -> Losses:
    scarce = whole.in_field & (whole.depth <= k)
    stays_scarce = whole.depth + whole.rise <= k
    own = np.flatnonzero(scarce & stays_scarce & ~whole.is_edge)
    others, covering = whole.covering(scarce & (whole.is_edge | ~stays_scarce))
    pieces, circles = np.concatenate([own, others]), np.concatenate([whole.curve[own], covering])
    terms = np.where(stays_scarce[pieces], 1, -1) * whole.area[pieces]
    slots = len(whole.circles) + 1  # The last serves balls with no circle.
    areas = np.maximum(np.bincount(circles, terms, slots), 0.0)
    redundant = np.bincount(circles, minlength=slots) == 0
    return Losses(areas[whole.circle_of], redundant[whole.circle_of], circles, pieces)


def opens_hole(whole: Arrangement) -> Bools:
    """Return which balls hide a whole hole of the others, whether in the field or not."""
    pieces, owners = whole.covering((whole.depth == 1) & ~whole.is_edge)
    loops = chain(whole, pieces, owners.astype(np.int64))
    owner_of = np.empty(len(whole.curve), np.int64)
    owner_of[pieces] = owners
    opens = np.zeros(len(whole.circles) + 1, bool)
    opens[owner_of[loops.pieces[loops.start[:-1][loops.encloses]]]] = True
    return opens[whole.circle_of]


def splits_network(balls: Floats, whole: Arrangement) -> Bools:
    """Return which balls are the only link between others."""
    # Copies and points link nothing that their first copy or their own disk does not.
    kept = np.concatenate([whole.first_copy, np.flatnonzero(whole.circle_of < 0)])
    pairs = BallIndex(balls[kept], 2).edges(20 * MOST_PAIRS)
    assert pairs is not None
    cuts = cut_vertices(pairs, len(kept))
    cuts[: len(whole.copies)] &= whole.copies == 1
    splits = np.zeros(len(balls), bool)
    splits[kept] = cuts
    return splits


def cut_vertices(pairs: Ints, count: int) -> Bools:
    """Tell which vertices of a graph are the only link between others."""
    both = np.concatenate([pairs, pairs[:, ::-1]]).T
    graph = scipy.sparse.coo_array(
        (np.ones(both.shape[1], bool), tuple(both)), (count, count)
    ).tocsr()
    cuts = np.zeros(count, bool)
    start, items = graph.indptr.astype(np.int64), graph.indices.astype(np.int64)
    _find_cut_vertices(start, items, np.zeros((4, count), np.int64), cuts)
    return cuts


@kernel
def _find_cut_vertices(start: Ints, items: Ints, work: Ints, cuts: Bools) -> None:
    """Mark cut vertices by Hopcroft and Tarjan's search. `work` has four rows of zeros."""
    order, low, parent, tried = work[0], work[1], work[2], work[3]
    count = 0
    for root in range(len(cuts)):
        if order[root]:
            continue
        count += 1
        order[root] = low[root] = count
        vertex, branches = root, 0
        while True:
            if start[vertex] + tried[vertex] < start[vertex + 1]:
                other = items[start[vertex] + tried[vertex]]
                tried[vertex] += 1
                if order[other]:
                    low[vertex] = min(low[vertex], order[other])
                else:
                    count += 1
                    order[other] = low[other] = count
                    branches += vertex == root
                    parent[other], vertex = vertex, other
            elif vertex == root:
                break
            else:
                child, vertex = vertex, parent[vertex]
                low[vertex] = min(low[vertex], low[child])
                cuts[vertex] |= low[child] >= order[vertex]
        cuts[root] = branches > 1
