"""A Čech complex that follows edits by rebuilding only the edited balls' stars."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from gencech._complex.budget import MEMORY_LIMIT, simplex_bytes, too_large
from gencech._complex.build import Listing, list_complex
from gencech._complex.level import INHERITED, Level, blank_level, empty_level, vertex_level
from gencech._complex.rowset import listed_in
from gencech._complex.store import Store
from gencech._complex.verify import verify
from gencech._geometry.index import BallIndex, grown
from gencech._types import Floats, Ints

# Simplices by size. A negative size holds the hollow sets of that many balls.
_Star = defaultdict[int, list[Level]]


class Change(NamedTuple):
    """What an edit did to the listed simplices."""

    added: int
    removed: int
    reused: int  # Rebuilt simplices that a face's cached witness proved.


class EditableComplex:
    def __init__(self, index: BallIndex, max_dim: int | None, limit: int = MEMORY_LIMIT) -> None:
        self.index = index
        self._max_dim, self._limit = max_dim, limit
        self._stores: dict[int, Store] = {}
        self._marked = np.zeros(len(index.balls), bool)
        self._outset: tuple[set[int], _Star] = set(), defaultdict(list)
        listing = list_complex(index, max_dim, limit=limit)
        for size, level in enumerate(listing.levels, 1):
            self._store(size).add(level, index.balls)
        for size, rows in listing.hollow.items():
            self._store(-size).add(blank_level(rows, 0), index.balls)

    def listing(self) -> Listing:
        """A copy of the simplices, in no particular order."""
        filled = {size: store.contents() for size, store in self._stores.items() if store.count}
        levels = [filled[size] for size in sorted(filled) if size > 0]
        return Listing(levels, {-size: level.rows for size, level in filled.items() if size < 0})

    def edit(self, changes: Mapping[int, Floats | None], *, continues: bool = False) -> Change:
        """Put each ball (x, y, z, r) at its id, or remove it for None. All or nothing.

        If this `continues` the last edit of the same balls, the change covers both.
        """
        index = self.index
        before = {i: index.balls[i].copy() for i in changes if self._has(i)}
        old: _Star = defaultdict(list)
        new: _Star = defaultdict(list)
        try:
            for i in before:
                self._detach(i, old)
            for i, ball in changes.items():
                if ball is not None:
                    self._attach(i, ball, new)
        except (Exception, KeyboardInterrupt) as error:
            self._restore(list(changes), before, old)
            if isinstance(error, MemoryError):
                raise too_large(self._limit) from None
            raise
        if continues and self._outset[0] == changes.keys():
            old = self._outset[1]
        self._outset = set(changes), old
        sizes = range(1, max([0, *old, *new]) + 1)
        return compare([self._joined(old, s) for s in sizes], [self._joined(new, s) for s in sizes])

    def _has(self, i: int) -> bool:
        return i < len(self.index.present) and bool(self.index.present[i])

    def _store(self, size: int) -> Store:
        if size not in self._stores:
            self._stores[size] = Store(abs(size), self.index.dimension if size > 0 else 0)
        return self._stores[size]

    def _joined(self, star: _Star, size: int) -> Level:
        parts = star[size] or [empty_level(size, self.index.dimension)]
        return (
            parts[0] if len(parts) == 1 else Level(*map(np.concatenate, zip(*parts, strict=True)))
        )

    def _detach(self, i: int, star: _Star) -> None:
        reach = np.append(self.index.touching(i), np.int32(i))
        top = len(reach)
        for size in sorted(self._stores, key=abs):
            if self._stores[size].count and abs(size) <= top:
                star[size].append(self._stores[size].remove_star(i, reach))
                if size > 0 and not len(star[size][-1].rows):
                    top = size
        self.index.put(i, None)

    def _restore(self, ids: list[int], before: dict[int, Floats], old: _Star) -> None:
        for i in filter(self._has, ids):
            self._detach(i, defaultdict(list))
        for i, ball in before.items():
            self.index.put(i, ball)
        for size, parts in old.items():
            for level in parts:
                self._stores[size].add(level, self.index.balls)

    def _attach(self, i: int, ball: Floats, star: _Star) -> None:
        """Join ball i to each simplex among its neighbours, starting from that one's witness."""
        index = self.index
        index.put(i, ball)
        if len(self._marked) < len(index.balls):
            self._marked = grown(self._marked, len(index.balls))
        self._keep(1, vertex_level(index.balls, np.array([i], np.int32), index.dimension), star)
        near = index.touching(i)
        self._marked[near] = True
        try:
            joined: Ints = near.reshape(-1, 1)
            size = 1
            while len(joined) and (self._max_dim is None or size <= self._max_dim):
                link = self._store(size).among(near, self._marked)
                if size > 2:
                    link = link.take(listed_in(link.rows, joined))
                size += 1
                self._check_room(len(link.rows) * simplex_bytes(size))
                newcomers = np.full(len(link.rows), i, np.int32)
                rows = np.sort(np.column_stack([link.rows, newcomers]), axis=1)
                parents = np.arange(len(rows), dtype=np.int32)
                level, holds = verify(index.balls, rows, newcomers, parents, link.points)
                joined = link.rows
                if not holds.all():
                    self._keep(-size, blank_level(rows[~holds], 0), star)
                    level, joined = level.take(holds), joined[holds]
                self._keep(size, level, star)
        finally:
            self._marked[near] = False

    def _keep(self, size: int, level: Level, star: _Star) -> None:
        self._store(size).add(level, self.index.balls)
        star[size].append(level)

    def _check_room(self, extra: int) -> None:
        used = sum(store.count * simplex_bytes(s) for s, store in self._stores.items() if s > 1)
        if used + extra > self._limit:
            raise too_large(self._limit)


def compare(old: Sequence[Level], new: Sequence[Level]) -> Change:
    """The change between two sets of simplices, each listed by dimension."""
    pairs = zip(old, new, strict=False)
    kept = sum(int(np.count_nonzero(listed_in(after.rows, before.rows))) for before, after in pairs)
    return Change(
        added=sum(len(level.rows) for level in new) - kept,
        removed=sum(len(level.rows) for level in old) - kept,
        reused=sum(int(np.count_nonzero(level.origins[:, 0] == INHERITED)) for level in new),
    )
