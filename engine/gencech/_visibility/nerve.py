"""The nerve of the regions: the sets of sensors that cover some point together."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from math import comb
from typing import Any

import numpy as np

from gencech import _topology
from gencech._base import INTERIOR, ComplexTooLarge, Floats, Ints, Level, Progress, no_progress
from gencech._lazy import scipy
from gencech._runtime import kernel
from gencech._visibility.overlay import Overlay
from gencech._visibility.regions import Regions

_MOST_ENTRIES = 60_000_000
_LISTED_IN_A_STEP = 10


class NerveTooLarge(ComplexTooLarge):
    """The overlay could be made, but its simplices are too many to list."""


class Nerve:
    """Every simplex is a face of the set of sensors over some cell, whose point is its witness."""

    def __init__(self, regions: Regions, overlay: Overlay) -> None:
        self._viewpoints = regions.inner_points()
        is_face = overlay.depth < 2
        is_face[overlay.steps[0]] = True
        cells = np.flatnonzero(~is_face)
        cells = cells[np.argsort(-overlay.clearance[cells], kind="stable")]
        # Circles that just touch, and sensors of radius 0, share a point but no cell.
        lone = np.vstack([regions.touching_points(), regions.viewpoints[regions.radii == 0]])
        self.lone_points = lone
        self._points = np.vstack([overlay.points[cells], lone])
        parts = [overlay.members[cells], *([regions.covering(lone)] if len(lone) else [])]
        self._sets: Any = scipy.sparse.vstack(parts, format="csr").sorted_indices()

    def levels(self, max_dim: int | None, limit: int = _MOST_ENTRIES) -> list[Level]:
        """List the simplices by dimension, in lexicographic order."""
        count, by_sensor = len(self._viewpoints), self._sets.tocsc()
        sets = self._sets.indptr.astype(np.int64), self._sets.indices.astype(np.int32)
        holders = by_sensor.indptr.astype(np.int64), by_sensor.indices.astype(np.int32)
        rows = np.arange(count, dtype=np.int32)[:, None]
        levels = [_level(rows, self._viewpoints)] if count else []
        sizes = Counter(np.diff(sets[0]).tolist())
        while max_dim is None or len(levels) <= max_dim:
            entries = sum(n * comb(size, rows.shape[1] + 1) for size, n in sizes.items())
            if entries > limit:
                raise NerveTooLarge("The nerve has too many simplices to list; lower max_dim.")
            if not entries:
                break
            links, starts = np.empty((entries, 2), np.int32), np.zeros(entries + 1, np.int64)
            held, scratch = np.empty(entries, np.int32), np.zeros((2, count), np.int64)
            found = _extend(rows[:, -1].copy(), *holders, *sets, scratch, links, starts, held)
            rows = np.column_stack([rows.take(links[:found, 0], 0), links[:found, 1]])
            holders = starts[: found + 1], held
            levels.append(_level(rows, self._points.take(held[starts[:found]], 0)))
        return levels

    @cached_property
    def edges(self) -> Ints:
        return next((level.rows for level in self.levels(1)[1:]), np.empty((0, 2), np.int32))

    @cached_property
    def groups(self) -> int:
        return count_groups(self.edges, len(self._viewpoints))

    def betti(self) -> list[int]:
        count, levels = len(self._viewpoints), self.levels(2)
        if len(levels) < 3:
            return [self.groups, len(self.edges) - count + self.groups]
        _, facets = _topology.listed_facets([self.edges, levels[2].rows], count)
        _, (loops,) = _topology.essential_simplices(count, self.edges, [facets])
        return [self.groups, len(loops)]

    def counts(self, most_steps: float, progress: Progress = no_progress) -> list[int] | None:
        """Count the simplices without listing them, or give up after so many steps."""
        blocks = Counter[tuple[int, int]]()
        sets, by_sensor = self._sets.tolil().rows, self._sets.T.tolil().rows
        for sensor, own in enumerate(by_sensor):
            progress(sensor / len(by_sensor))
            if (most_steps := most_steps - sum(len(sets[s]) for s in own) / _LISTED_IN_A_STEP) < 0:
                return None
            places = {x: i for i, x in enumerate({x for s in own for x in sets[s] if x > sensor})}
            link = {0, *(sum(1 << places[x] for x in sets[s] if x > sensor) for s in own)}
            for size, free, steps in _intervals(link):
                if (most_steps := most_steps - steps) < 0:
                    return None
                blocks[size, free] += 1
        counts = Counter[int]()
        for (size, free), number in blocks.items():
            for more in range(free + 1):
                counts[size + more] += number * comb(free, more)
        return [counts[size] for size in range(len(counts))]


def count_groups(edges: Ints, sensors: int) -> int:
    return sensors - int(np.count_nonzero(_topology.spanning_forest(sensors, edges)))


def _intervals(sets: set[int]) -> Iterator[tuple[int, int, int]]:
    """Split the subsets of some bit masks into blocks, each with some bits fixed and others free.

    Yield how many are fixed, how many are free, and the work that it took.
    """
    waiting = [(0, list(sets))]
    while waiting:
        fixed, masks = waiting.pop()
        largest = max(masks, key=int.bit_count)
        yield fixed, largest.bit_count(), len(masks)
        masks = [mask for mask in masks if mask & ~largest]
        while masks:
            bit = (rest := masks[0] & ~largest) & -rest
            waiting.append((fixed + 1, list({mask ^ bit for mask in masks if mask & bit})))
            masks = [mask & ~bit for mask in masks if mask & ~bit & ~largest]


def _level(rows: Ints, points: Floats) -> Level:
    return Level(rows, points, np.tile(np.array([INTERIOR, -1, -1, -1], np.int8), (len(rows), 1)))


@kernel
def _extend(
    last: Ints,
    starts: Ints,
    holders: Ints,
    set_starts: Ints,
    members: Ints,
    scratch: Ints,
    links: Ints,
    new_starts: Ints,
    new_holders: Ints,
) -> int:
    """Extend each simplex by every later sensor of a set that holds it. Return how many there are.

    `links` gets the simplex and the sensor, and `new_holders` the sets that hold both.
    """
    places, listed, found = scratch[0], scratch[1], 0
    for simplex in range(len(last)):
        count = 0
        for is_filling in range(2):
            for entry in range(starts[simplex], starts[simplex + 1]):
                holder = holders[entry]
                place = set_starts[holder + 1] - 1
                while members[place] > last[simplex]:
                    sensor = members[place]
                    if is_filling:
                        new_holders[places[sensor]] = holder
                    elif not places[sensor]:
                        slot, count = count, count + 1
                        while slot and listed[slot - 1] > sensor:
                            listed[slot], slot = listed[slot - 1], slot - 1
                        listed[slot] = sensor
                    places[sensor] += 1
                    place -= 1
            for i in range(count):
                sensor = listed[i]
                if not is_filling:
                    links[found, 0], links[found, 1] = simplex, sensor
                    new_starts[found + 1], found = new_starts[found] + places[sensor], found + 1
                places[sensor] = 0 if is_filling else new_starts[found - 1]
    return found
