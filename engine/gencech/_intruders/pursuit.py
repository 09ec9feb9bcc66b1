"""Where an intruder can be among moving disks, from the events of their motion."""

from bisect import bisect_right
from itertools import pairwise
from typing import Any

import numpy as np

from gencech._base import ComplexTooLarge, Floats, Ints, Progress
from gencech._intruders import contacts, paths
from gencech._intruders.clearance import path_clearances
from gencech._intruders.events import Splits, visits
from gencech._intruders.ground import Ground
from gencech._intruders.outlines import disk_polygons, gaps_round
from gencech._intruders.roadmap import spread, unseen_points
from gencech._intruders.rooms import rooms_for
from gencech._intruders.scouts import ARRIVE, CARRY_ON, ENTER, NO_NODE, advance
from gencech._intruders.slabs import R0, T0, T1, Slab, clipped, during, slab_of, slab_times, travel

_MOST_NODES = 20_000_000


def least_width(ground: Ground, legs: Floats) -> float:
    """Return the length below which rounding, of places and of times, could decide."""
    spans = legs[:, T1] - legs[:, T0]
    drift = travel(legs) / np.where(spans > 0, spans, np.inf) * np.spacing(legs[:, T1])
    largest = max(ground.size, min(float(np.abs(legs[:, 2:]).max(initial=0)), 1e4 * ground.size))
    return 1e-13 * largest + 2 * ground.rounding + 8 * float(drift.max(initial=0))


class Pursuit:
    """The tracks of all scouts. With no `start` they begin everywhere, at time 0."""

    def __init__(
        self,
        ground: Ground,
        legs: Floats,
        balls: Ints,
        duration: float,
        places: tuple[Any, Any],
        fine: float,
    ) -> None:
        self._ground, self._legs, self._balls, self._fine = ground, legs, balls, fine
        self._rooms = rooms_for(ground, legs[np.unique(balls, return_index=True)[1], R0])
        self._start, self._end = (place and self._rooms.pieces_of(place) for place in places)
        count = len(np.unique(balls))
        self._times = slab_times(legs, count, self._rooms.width / 2, duration).tolist()
        self._slabs: list[Slab] = []
        self._nodes: list[Floats] = []  # Of each slab.
        self._firsts = [0]  # The number of each slab's first node.
        self._lasting = np.empty(0, np.int64)
        self._arrival = NO_NODE

    def run(self, progress: Progress, until_arrival: bool = False) -> None:
        splits, fine, rooms = Splits(self._rooms, self._fine), self._fine, self._rooms.convex
        carried = np.empty((0, 5))
        for number, (first, last) in enumerate(pairwise(self._times)):
            progress(number / len(self._times))
            slab = slab_of(self._rooms, self._legs, self._balls, first, last, 20 * fine)
            events = self._events(slab, splits)
            events = np.concatenate([carried, events[np.lexsort((events[:, 1], events[:, 0]))]])
            nodes, lasting, arrival = advance(
                rooms, self._start or rooms, self._end or rooms, slab, fine, events
            )
            self._keep(slab, nodes, lasting, arrival)
            time, x, y, room, _ = nodes[lasting].T
            carried = np.column_stack([time, np.full(len(time), CARRY_ON), x, y, room])
            if not (len(lasting) or self._start) or (until_arrival and arrival != NO_NODE):
                break

    def _events(self, slab: Slab, splits: Splits) -> Floats:
        pairs = contacts.near_pairs(slab.legs, 20 * self._fine)
        events = [splits.during(slab, pairs)]
        if self._start:
            events.append(visits(self._start, ENTER, slab, pairs, self._fine))
        elif not slab.first:
            events.append(np.array([(0, ENTER, 0, 0, room) for room in range(len(self._rooms))]))
        if self._end and self._arrival == NO_NODE:
            events.append(visits(self._end, ARRIVE, slab, pairs, self._fine))
        return np.concatenate(events)

    def _keep(self, slab: Slab, nodes: Floats, lasting: Ints, arrival: int) -> None:
        first, before = self._firsts[-1], nodes[:, 4].astype(np.int64)
        if first + len(nodes) > _MOST_NODES:
            raise ComplexTooLarge("This motion has too many events to follow. Shorten it.")
        nodes[before >= 0, 4] += first
        nodes[before < NO_NODE, 4] = self._lasting[-2 - before[before < NO_NODE]]
        self._slabs.append(slab)
        self._nodes.append(nodes)
        self._firsts.append(first + len(nodes))
        self._lasting = lasting + first
        if arrival != NO_NODE:
            self._arrival = arrival + first

    @property
    def last_moment(self) -> float:
        """The time until which some scout is left."""
        return max((float(nodes[:, 0].max(initial=0)) for nodes in self._nodes), default=0.0)

    def track(self) -> Floats | None:
        """Return the rows of t, x and y of a scout that gets through, if one does."""
        node = self._arrival if self._end else next(iter(self._lasting), NO_NODE)
        rows = []
        while node != NO_NODE:
            slab = bisect_right(self._firsts, node) - 1
            rows.append(self._nodes[slab][node - self._firsts[slab]])
            node = int(rows[-1][4])
        return np.array(rows[::-1])[:, :3] if rows else None

    def clearances(self, starts: Floats, ends: Floats, enough: float) -> Floats:
        """Measure moves against every disk, without the rooms that the scouts relied on."""
        legs = self._legs[during(self._legs, starts[:, 0].min(), ends[:, 0].max())]
        return path_clearances(legs, starts, ends, enough)

    def clearance(self, path: Floats) -> float:
        return float(self.clearances(path[:-1], path[1:], 0.0).min())

    def path(self, progress: Progress) -> Floats | None:
        if (track := self.track()) is None:
            return None
        return paths.straightened(track, self._ground, self.clearances, progress)

    def hiding(self, time: float, sides: int) -> Any:
        number = min(bisect_right(self._times, time), len(self._times) - 1) - 1
        if number >= len(self._slabs):
            return gaps_round(self._ground, [], np.empty((0, 3)))
        slab, nodes, fine = self._slabs[number], self._nodes[number], self._fine
        rows = nodes[:, 4].astype(np.int64) - self._firsts[number]
        before = np.where(rows[:, None] >= 0, nodes[np.maximum(rows, 0)], nodes)
        now = (before[:, 0] <= time) & (time <= nodes[:, 0])
        before, after = before[now], nodes[now]
        spans = after[:, :1] - before[:, :1]
        left = (after[:, :1] - time) / np.where(spans > 0, spans, np.inf)
        scouts = np.hstack([after[:, 1:3] + left * (before - after)[:, 1:3], after[:, 3:4]])
        if self._start:
            scouts = np.vstack([scouts, unseen_points(self._start, slab, time, fine, fine / 8)])
        reached = spread(self._rooms.convex, slab, time, fine, fine / 8, scouts, scouts[:0])[0]
        legs = clipped(slab.legs[during(slab.legs, time, time)], time, time)
        return gaps_round(self._ground, disk_polygons(legs, sides), reached[:, [0, 1, 4]])
