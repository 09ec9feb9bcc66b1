"""The simplices of one size, kept so that those near a ball are quick to find and replace."""

from typing import NamedTuple

import numpy as np

from gencech._complex.level import Level, empty_level
from gencech._geometry.balls import owns
from gencech._geometry.index import grown
from gencech._jit import kernel
from gencech._types import Bools, Floats, Ints


class _Chains(NamedTuple):
    """Each simplex hangs in a list on its smallest ball, so no list is long. 0 ends a list."""

    head: Ints  # For each ball, its first slot.
    length: Ints
    next: Ints  # For each slot.


class Store:
    def __init__(self, size: int, dimension: int) -> None:
        self._slots = Level(*(grown(column, 1) for column in empty_level(size, dimension)))
        self._alive = np.zeros(1, bool)
        self._chains = _Chains(*(np.zeros(1, np.int32) for _ in range(3)))
        self._free = np.zeros(1, np.int32)
        self.count = 0

    def contents(self) -> Level:
        return self._slots.take(self._alive)

    def add(self, level: Level, balls: Floats) -> None:
        if not len(level.rows):
            return
        self._make_room(len(level.rows), len(balls))
        spare = self._spare()
        slots = self._free[spare - len(level.rows) : spare]
        for column, values in zip(self._slots, level, strict=True):
            column[slots] = values
        self._alive[slots] = True
        self.count += len(slots)
        _hang(balls, self._slots.rows, slots, self._chains)

    def among(self, ids: Ints, marked: Bools) -> Level:
        """The simplices all of whose balls are among `ids`, which are those `marked`."""
        ids, slots = self._candidates(ids)
        return self._slots.take(slots[: _among(self._slots.rows, self._chains, ids, marked, slots)])

    def remove_star(self, ball: int, reach: Ints) -> Level:
        """Remove and return the simplices that hold `ball`. `reach` is it and its neighbours."""
        reach, slots = self._candidates(reach)
        slots = slots[: _unhang(self._slots.rows, self._chains, reach, ball, slots)]
        self._free[self._spare() : self._spare() + len(slots)] = slots
        self._alive[slots] = False
        self.count -= len(slots)
        return self._slots.take(slots)

    def _spare(self) -> int:
        return len(self._alive) - 1 - self.count

    def _candidates(self, ids: Ints) -> tuple[Ints, Ints]:
        ids = ids[ids < len(self._chains.head)]
        return ids, np.empty(self._chains.length[ids].sum(), np.int32)

    def _make_room(self, simplices: int, balls: int) -> None:
        head, length, links = self._chains
        if balls > len(head):
            head, length = grown(head, balls), grown(length, balls)
        if simplices > (spare := self._spare()):
            old = len(self._alive)
            new = old + simplices + (old + simplices) // 8 + 16
            self._slots = Level(*(grown(column, new) for column in self._slots))
            self._alive, self._free, links = (
                grown(a, new) for a in (self._alive, self._free, links)
            )
            self._free[spare : spare + new - old] = np.arange(old, new)
        self._chains = _Chains(head, length, links)


@kernel
def _hang(balls: Floats, rows: Ints, slots: Ints, chains: _Chains) -> None:
    for slot in slots:
        owner = rows[slot, 0]
        for position in range(1, rows.shape[1]):
            if owns(balls, rows[slot, position], owner):
                owner = rows[slot, position]
        chains.next[slot], chains.head[owner] = chains.head[owner], slot
        chains.length[owner] += 1


@kernel
def _among(rows: Ints, chains: _Chains, ids: Ints, marked: Bools, found: Ints) -> int:
    count = 0
    for owner in ids:
        slot = chains.head[owner]
        while slot:
            wanted = True
            for position in range(rows.shape[1]):
                wanted &= marked[rows[slot, position]]
            found[count] = slot
            count += wanted
            slot = chains.next[slot]
    return count


@kernel
def _unhang(rows: Ints, chains: _Chains, ids: Ints, ball: int, found: Ints) -> int:
    count = 0
    for owner in ids:
        previous, slot = 0, chains.head[owner]
        while slot:
            holds = False
            for position in range(rows.shape[1]):
                holds |= rows[slot, position] == ball
            if holds:
                if previous:
                    chains.next[previous] = chains.next[slot]
                else:
                    chains.head[owner] = chains.next[slot]
                chains.length[owner] -= 1
                found[count] = slot
                count += 1
            else:
                previous = slot
            slot = chains.next[slot]
    return count
