"""After an edit, triangulate again only where it changes the regular triangulation.

The cells that go are those of an edited ball, and those that its new place undercuts. What
replaces them has its corners among theirs, the edited balls, and balls that lay hidden there. So
it is part of the triangulation of just those: the part on the inner side of the cavity's facets.
"""

from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints
from gencech._geometry.filling import WITHIN, filling, link_back
from gencech._geometry.index import BallIndex
from gencech._geometry.predicates import undercuts_cell
from gencech._geometry.triangulation import Triangulation, cell_face, triangulate_within
from gencech._runtime import as_index, kernel


class Spliced(NamedTuple):
    """The new cells come first in `mesh`, and then the old cells `kept`."""

    mesh: Triangulation
    kept: Ints

    @property
    def added(self) -> int:
        return len(self.mesh.cells) - len(self.kept)


def splice(before: Triangulation, index: BallIndex, edited: Ints) -> Spliced | None:
    """Follow an edit of some slots in space. Returns None if a ball has left the frame."""
    old_count, count = len(before.balls) - 4, len(index.balls)
    balls, placed = np.vstack([index.balls, before.balls[-4:]]), edited[index.present[edited]]
    if not _are_in_frame(balls[placed], balls[-4:]):
        return None
    cells = before.cells
    if count > old_count:
        cells = cells + np.int32(count - old_count) * (cells >= old_count)
    gone = _gone(balls, cells, before.across, edited, placed)
    cavity, kept = np.flatnonzero(gone), np.flatnonzero(~gone)
    if not len(cavity):
        return Spliced(Triangulation(balls, cells, before.across), kept)
    new = triangulate_within(balls, _corners(index, before, cells, cavity, placed))
    inner, on_rim = filling(cells, before.across, cavity, new.cells, new.across)
    place = np.full(len(cells) + 1, -1, np.int32)
    place[kept] = np.arange(len(inner), len(inner) + len(kept))
    own = np.where(on_rim > WITHIN, place[on_rim], np.searchsorted(inner, new.across[inner]))
    across = np.vstack([own.astype(np.int32), place.take(before.across.take(kept, 0))])
    cells = np.vstack([new.cells[inner], cells.take(kept, 0)])
    link_back(cells, across, *np.nonzero(on_rim >= 0))
    return Spliced(Triangulation(balls, cells, across), kept)


def _are_in_frame(balls: Floats, frame: Floats) -> bool:
    """The frame is a corner of a cube. A margin keeps its own corners clear of the balls."""
    side, offsets = frame[1, 0] - frame[0, 0], balls[:, :3] - frame[0, :3]
    reach = balls[:, 3] + side / 50
    return bool(((offsets.min(axis=1) > reach) & (offsets.sum(axis=1) + 2 * reach < side)).all())


def _corners(
    index: BallIndex, before: Triangulation, cells: Ints, cavity: Ints, placed: Ints
) -> Ints:
    """Return the balls that may be corners of the new cells."""
    wanted = np.ones(len(index.balls) + 4, bool)
    wanted[cells] = False
    hidden = np.flatnonzero(wanted[:-4])
    around = before.balls[before.cells[cavity].ravel(), :3]
    centers = index.balls[hidden, :3]
    wanted[hidden] = ((centers >= around.min(axis=0)) & (centers <= around.max(axis=0))).all(axis=1)
    wanted[cells[cavity]] = wanted[placed] = True
    return np.flatnonzero(wanted[:-4] & index.present).astype(np.int32)


def _gone(balls: Floats, cells: Ints, across: Ints, edited: Ints, placed: Ints) -> Bools:
    """The cells that a ball undercuts are connected, and one of them holds its center."""
    is_edited, centers = np.zeros(len(balls), np.uint8), balls[:, :3]
    is_edited[edited] = 1
    gone = _of_any_corner(is_edited, cells) > 0
    seeds = gone.copy()
    for center in centers[placed]:
        sides = np.hstack([centers <= center, centers >= center]) @ (1 << np.arange(6, dtype="u1"))
        seeds |= _of_any_corner(sides, cells) == 0b111111  # Its box holds the center.
    stack, count = np.empty(len(cells), np.int32), np.count_nonzero(seeds)
    stack[:count] = np.flatnonzero(seeds)
    _spread(balls, cells, across, placed.astype(np.int64), gone, seeds, stack, int(count))
    return gone


def _of_any_corner(bits: np.ndarray, cells: Ints) -> np.ndarray:
    a, b, c, d = bits.take(cells).T
    return a | b | c | d


@kernel
def _spread(
    balls: Floats,
    cells: Ints,
    across: Ints,
    placed: Ints,
    gone: Bools,
    seen: Bools,
    stack: Ints,
    count: int,
) -> None:
    while count:
        count -= 1
        cell = as_index(stack[count])
        for ball in placed:
            gone[cell] = gone[cell] or undercuts_cell(balls, cell_face(cells, cell), 4, ball)
        for corner in range(4 if gone[cell] else 0):
            other = across[cell, corner]
            if other >= 0 and not seen[other]:
                stack[count], seen[other] = other, True
                count += 1
