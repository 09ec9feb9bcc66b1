"""List a Čech or Rips complex, one dimension at a time."""

from typing import NamedTuple

import numpy as np

from gencech._complex.budget import MEMORY_LIMIT, simplex_bytes, too_large
from gencech._complex.candidates import Links, extend, spell_rows
from gencech._complex.census import cech_exceeds
from gencech._complex.cliques import rips_exceeds
from gencech._complex.level import Level, blank_level, vertex_level
from gencech._complex.verify import verify
from gencech._geometry.index import BallIndex
from gencech._types import Ints

# A listing that outgrows this much, plus this much a ball, is counted before it goes on.
_UNCOUNTED_BYTES = 32 << 20
_UNCOUNTED_BYTES_PER_BALL = 3000


class Listing(NamedTuple):
    levels: list[Level]  # By dimension, with no empty level at the end.
    hollow: dict[int, Ints]  # By size: balls whose facets all meet, but not all together.


class _Allowance:
    """The memory left. A pile is refused by counting it, long before it fills that."""

    def __init__(self, index: BallIndex, rips: bool, max_size: int, limit: int) -> None:
        self._index, self._max_size, self._limit = index, max_size, limit
        self._exceeds = rips_exceeds if rips else cech_exceeds
        self._granted = min(limit, _UNCOUNTED_BYTES + _UNCOUNTED_BYTES_PER_BALL * len(index.balls))
        self.spent = 0

    def room(self, size: int) -> int:
        return max(self._granted - self.spent, 0) // simplex_bytes(size)

    def widen(self) -> None:
        if self._granted == self._limit:
            raise too_large(self._limit)
        # Edges alone are as quick to list as to count. Rips holds every Čech simplex.
        question = self._index, self._max_size, self._limit
        if self._max_size > 2 and (cech_exceeds(*question, quick=True) or self._exceeds(*question)):
            raise too_large(self._limit)
        self._granted = self._limit


def list_complex(
    index: BallIndex, max_dim: int | None, *, rips: bool = False, limit: int = MEMORY_LIMIT
) -> Listing:
    try:
        return _list(index, len(index.balls) if max_dim is None else max_dim, rips, limit)
    except MemoryError:
        raise too_large(limit) from None


def _list(index: BallIndex, max_dim: int, rips: bool, limit: int) -> Listing:
    balls, ids = index.balls, index.ids()
    dimension = 0 if rips else index.dimension
    listing = Listing([vertex_level(balls, ids, dimension)] if len(ids) else [], {})
    max_size = min(max_dim + 1, len(ids))
    if max_size < 2:
        return listing
    allowance = _Allowance(index, rips, max_size, limit)
    while (rows := index.edges(allowance.room(2))) is None:
        allowance.widen()

    # Edges hang from their balls' ids, whether or not every id is in use.
    links = Links(rows[:, 1].copy(), rows)
    cached = np.ascontiguousarray(balls[:, :dimension])
    for size in range(2, max_size + 1):
        if rips:
            level = blank_level(rows, 0)
        else:
            level, holds = verify(balls, rows, links.last, links.facets[:, 0].copy(), cached)
            if not holds.all():
                listing.hollow[size] = rows[~holds]
                level, links = level.take(holds), links.take(holds)
        if not len(level.rows):
            break
        listing.levels.append(level)
        allowance.spent += len(level.rows) * simplex_bytes(size)
        if size == max_size:
            break
        facet_count = 2 if rips else dimension + 1
        while (above := extend(links, len(cached), facet_count, allowance.room(size + 1))) is None:
            allowance.widen()
        links, cached = above, level.points
        rows = spell_rows(level.rows, links)
    return listing
