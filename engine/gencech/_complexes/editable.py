"""A Čech complex that follows edits by rebuilding only the edited balls' stars."""

from collections.abc import Mapping, Sequence

import numpy as np

from gencech._base import INHERITED, Ball, Change, Floats, Ints, Level
from gencech._complexes.budget import MEMORY_LIMIT, too_large
from gencech._complexes.build import list_complex
from gencech._complexes.listing import Listing
from gencech._complexes.lookup import listed_in
from gencech._complexes.star import StarMaker
from gencech._complexes.store import Store
from gencech._geometry import BallIndex


class EditableComplex:
    def __init__(self, index: BallIndex, max_dim: int | None, limit: int = MEMORY_LIMIT) -> None:
        self.index, self._limit = index, limit
        try:
            listing = list_complex(index, max_dim, limit=limit)
            self._store = Store(listing, index.balls, index.dimension)
        except MemoryError:
            raise too_large(limit) from None
        self._maker = StarMaker(index.dimension, max_dim)
        self._edited: set[int] = set()
        self._old: list[Ints] = []
        self._new: list[Ints] = []

    def listing(self) -> Listing:
        """Return a copy of the simplices, in no particular order."""
        return self._store.contents()

    def edit(self, changes: Mapping[int, Ball | Floats | None], *, continues: bool = False) -> None:
        """Put each ball (x, y, z, r) at its id, or remove it for None. All or nothing.

        If this `continues` the last edit of the same balls, `change` covers both.
        """
        index = self.index
        before = {i: index.balls[i].copy() for i in changes if self._has(i)}
        old: list[Ints] = []
        try:
            old.extend(map(self._detach, before))
            new = [self._attach(i, ball) for i, ball in changes.items() if ball is not None]
        except (Exception, KeyboardInterrupt) as error:
            self._restore(list(changes), before, old)
            if isinstance(error, MemoryError):
                raise too_large(self._limit) from None
            raise
        if not (continues and self._edited == changes.keys()):
            self._edited, self._old = set(changes), old
        self._new = new

    def change(self) -> Change:
        """Return what the last edit did."""
        return compare(*(self._store.listing_of(side).levels for side in (self._old, self._new)))

    def _has(self, i: int) -> bool:
        return i < len(self.index.present) and bool(self.index.present[i])

    def _detach(self, i: int) -> Ints:
        star = self._store.remove_star(i, self.index.touching(i))
        self.index.put(i, None)
        return star

    def _attach(self, i: int, ball: Ball | Floats) -> Ints:
        index, store = self.index, self._store
        index.put(i, ball)
        store.admit(index.balls)
        room = self._limit // 4 - store.words_in_use()
        star = self._maker.make(index.balls, store.table, i, index.touching(i), room)
        store.add(star, index.balls)
        return star

    def _restore(self, ids: list[int], before: dict[int, Floats], old: list[Ints]) -> None:
        removed = dict(zip(before, old, strict=False))
        self._store.admit(self.index.balls)
        for i in ids:
            if self._has(i) and (i in removed or i not in before):
                self._detach(i)
        for i in removed:
            self.index.put(i, before[i])
        for star in old:
            self._store.add(star, self.index.balls)


def compare(old: Sequence[Level], new: Sequence[Level]) -> Change:
    """Return the change between two sets of simplices, each listed by dimension."""
    pairs = zip(old, new, strict=False)
    kept = sum(int(np.count_nonzero(listed_in(after.rows, before.rows))) for before, after in pairs)
    return Change(
        added=sum(len(level.rows) for level in new) - kept,
        removed=sum(len(level.rows) for level in old) - kept,
        reused=sum(int(np.count_nonzero(level.origins[:, 0] == INHERITED)) for level in new),
    )
