"""Circles and a field's edges, cut into pieces at every crossing and labelled by depth.

Areas follow from the pieces by Green's theorem, and what covers what from their order along
each curve, which is exact.
"""

from itertools import count
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, no_progress, runs
from gencech._coverage.crossings import (
    DOUBT,
    CirclePairs,
    EdgePairs,
    fixed_points,
    meet_circles,
    meet_edges,
)
from gencech._geometry import DecimalPoints
from gencech._lazy import scipy
from gencech._scene import PlaneField

TAU = 2 * np.pi


class _Events(NamedTuple):
    """Points on curves. The first are each curve's start, and then each curve's end."""

    curve: Ints
    place: Floats  # Along an edge from 0 to 1; around a circle, the angle from the cut.
    point: Ints  # A crossing is one point, and an event on each of its curves.
    winding: Ints  # 1 where a circle enters the field, -1 where it leaves.
    cut: float
    spans: Ints  # Rows: a disk, and the events between which it covers a curve.
    makers: Ints  # For each point, as `fixed_points` takes them.
    sides: Ints
    points: Floats


class Arrangement:
    """Curves are the distinct circles, then the edges. Arcs run anticlockwise.

    Coordinates are relative to `origin`. The arrays below have a row for each piece.
    """

    curve: Ints
    tail: Ints  # Rows of `points`. Pieces that meet share the row.
    head: Ints
    angle: Floats  # Where an arc starts.
    sweep: Floats
    depth: Ints  # How many disks cover it, leaving out its own.
    rise: Ints  # How many more cover its left side: the copies of its disk, or 0 for an edge.
    in_field: Bools
    area: Floats  # Its term in Green's theorem.

    def __init__(self, balls: Floats, field: PlaneField, progress: Progress = no_progress) -> None:
        self.field, self.origin = field, field.corners[0]
        self._merge_copies(balls)
        circles = self.circles
        places = DecimalPoints(np.concatenate([circles[:, :2], field.corners]))
        self.starts = places.between(len(circles), slice(None))  # Centers, then corners.
        self.radii = np.concatenate([circles[:, 3], np.zeros(len(field.corners))])
        crossing = meet_circles(circles, places)
        progress(0.2)
        events = self._list_events(crossing, meet_edges(circles, field, places))
        progress(0.4)
        order, is_new = self._sort(events)
        progress(0.8)
        self._cut_up(events, order, is_new)

    @property
    def is_edge(self) -> Bools:
        return self.rise == 0

    def summed(self, values: Ints) -> Ints:
        """Sum, for each piece, a value over the distinct disks that cover it."""
        disks, first, last = self._spans
        steps = np.zeros(len(self.curve) + 1, np.int64)
        np.add.at(steps, first, values[disks])
        np.subtract.at(steps, last, values[disks])
        return steps.cumsum()[:-1]

    def covering(self, chosen: Bools) -> tuple[Ints, Ints]:
        """Return every chosen piece, with every distinct disk that covers it."""
        disks, first, last = self._spans
        before = np.concatenate([[0], chosen.cumsum()])
        counts = before[last] - before[first]
        return np.flatnonzero(chosen)[runs(before[first], counts)], disks.repeat(counts)

    def _merge_copies(self, balls: Floats) -> None:
        """Points cover no area, so their `circle_of` is -1."""
        order = np.lexsort(balls.T)
        order = order[balls[order, 3] > 0]
        is_new = np.ones(len(order), bool)
        is_new[1:] = (balls[order[1:]] != balls[order[:-1]]).any(axis=1)
        self.first_copy: Ints = order[is_new]
        self.circles = balls[self.first_copy]
        self.circle_of = np.full(len(balls), -1)
        self.circle_of[order] = is_new.cumsum() - 1
        self.copies: Ints = np.bincount(self.circle_of[order], minlength=len(self.circles))

    def _on_circles(self, circles: Ints, angles: Floats | float) -> Floats:
        turned = self.radii[circles] * np.exp(1j * angles)
        return self.starts[circles] + turned.view(float).reshape(-1, 2)

    def _list_events(self, crossing: CirclePairs, met: EdgePairs) -> _Events:
        circles, curves, pairs = len(self.circles), len(self.starts), len(crossing.pairs)
        every = np.arange(curves)
        following = np.concatenate([every[:circles], circles + self.field.following])
        # A circle's way into the other disk is the other circle's way out.
        own, other = crossing.pairs.T.ravel(), crossing.pairs.T[::-1].ravel()
        middle, half = np.add.outer([0, np.pi], crossing.towards).ravel(), crossing.halves.T.ravel()
        entry_point = curves + np.arange(2 * pairs)
        row, way_out = np.nonzero(met.crosses)
        edge, disk, side = circles + met.edges[row], met.circles[row], 2 * way_out - 1
        edge_point = curves + 2 * pairs + np.arange(len(row))

        angles = np.concatenate([middle - half, middle + half, met.angles[row, way_out]])
        # Open each circle in a direction where nothing happens.
        for cut in count(1.0):
            turned = (angles - cut) % TAU
            if (np.abs(turned - np.pi) < np.pi - 4 * DOUBT).all():
                break
        along = met.along[row, way_out]
        curve = np.concatenate([every, every, own, own, disk, edge])
        place = np.concatenate([0.0 * every, np.where(every < circles, TAU, 1.0), turned, along])
        point = np.concatenate(
            [every, following, entry_point, np.roll(entry_point, pairs), edge_point, edge_point]
        )
        winding = np.zeros(len(curve), np.int64)
        first_on_edge = len(curve) - len(row)
        winding[first_on_edge - len(row) : first_on_edge] = side

        entry, leaving = 2 * curves + np.arange(4 * pairs).reshape(2, -1)
        wraps = place[entry] + 2 * half > TAU
        ends = circles + met.edges[:, None] + (0, curves)
        ends[row, way_out] = first_on_edge + np.arange(len(row))
        inner, outer = crossing.nested.T
        spans = np.hstack(
            [
                [other, entry, np.where(wraps, curves + own, leaving)],
                [other[wraps], own[wraps], leaving[wraps]],
                [outer, inner, curves + inner],
                [met.circles, *ends.T],
            ]
        )

        # The smaller curve places a crossing more accurately.
        smaller = self.radii[own] <= self.radii[other]
        at = np.where(smaller, middle - half, np.roll(middle + half, pairs))
        spans_edge = self.starts[following[edge]] - self.starts[edge]
        on_edges = np.where(
            (np.abs(spans_edge).sum(axis=1) < self.radii[disk])[:, None],
            self.starts[edge] + along[:, None] * spans_edge,
            self._on_circles(disk, met.angles[row, way_out]),
        )
        points = np.concatenate(
            [self._on_circles(every, cut), self._on_circles(np.where(smaller, own, other), at)]
        )
        makers = np.hstack([[every, every], [own, other], [edge, disk]]).T
        sides = np.concatenate([0 * every, np.full(2 * pairs, -1), side])
        return _Events(
            curve, place, point, winding, cut, spans, makers, sides, np.vstack([points, on_edges])
        )

    def _sort(self, events: _Events) -> tuple[Ints, Bools]:
        """Return the events in order along each curve, and which lie apart from the one before."""
        order = np.argsort(8.0 * events.curve + events.place)  # Rounds by far less than DOUBT.
        curve, place = events.curve[order], events.place[order]
        is_new = np.ones(len(order), bool)
        is_new[1:] = (curve[1:] != curve[:-1]) | (np.diff(place) > 2 * DOUBT)
        close = np.flatnonzero(~is_new | ~np.roll(is_new, -1))
        if not len(close):
            return order, is_new

        # Close events are told apart by the coordinate in which their curve moves fastest.
        leaders = close[is_new[close]]
        cluster = is_new[close].cumsum() - 1
        heading = self.heading(curve[leaders], place[leaders] + events.cut)
        axes = np.abs(heading).argmax(axis=1)
        signs = np.where(heading[np.arange(len(axes)), axes] > 0, 1, -1)
        point = events.point[order[close]]
        keys = fixed_points(
            self.circles, self.field, events.makers[point], events.sides[point], axes[cluster]
        )
        keys *= signs[cluster].astype(object)
        keys -= keys[is_new[close]][cluster]
        ranked = sorted(zip(cluster.tolist(), keys.tolist(), count()))
        rank = np.array([entry[2] for entry in ranked])
        order[close] = order[close[rank]]
        is_new[close[1:]] |= np.diff(keys[rank]) > 4
        return order, is_new

    def heading(self, curves: Ints, angles: Floats) -> Floats:
        """Return the direction of some curves: of a circle at an angle, or of an edge."""
        headings = (1j * np.exp(1j * angles)).view(float).reshape(-1, 2)
        edges = curves[curves >= len(self.circles)]
        ends = len(self.circles) + self.field.following[edges - len(self.circles)]
        headings[curves >= len(self.circles)] = self.starts[ends] - self.starts[edges]
        return headings

    def _cut_up(self, events: _Events, order: Ints, is_new: Bools) -> None:
        point = events.point[order]
        vertex = np.arange(len(events.points))
        if len(ties := np.flatnonzero(~is_new)):
            links = np.ones(len(ties), bool), (point[ties - 1], point[ties])
            _, group = scipy.sparse.csgraph.connected_components(
                scipy.sparse.coo_array(links, (len(vertex),) * 2), directed=False
            )
            vertex = np.unique(group, return_index=True)[1][group]
        stops, stop_of = order[is_new], np.empty(len(order), np.int64)
        stop_of[order] = is_new.cumsum() - 1
        goes_on = np.flatnonzero(np.diff(events.curve[stops]) == 0)
        tails, heads = stops[goes_on], stops[goes_on + 1]
        piece_from = stop_of - events.curve  # Each curve has one stop more than it has pieces.

        self.points, self.curve = events.points, events.curve[tails]
        self.tail, self.head = vertex[events.point[tails]], vertex[events.point[heads]]
        self._spans = events.spans[0], piece_from[events.spans[1]], piece_from[events.spans[2]]
        self.depth = self.summed(self.copies)
        self.rise = np.concatenate([self.copies, 0 * self.field.following])[self.curve]
        self.angle = events.place[tails] + events.cut
        self.sweep = np.maximum(events.place[heads] - events.place[tails], 0) * (self.rise > 0)
        start, end = self.points[self.tail], self.points[self.head]
        self.bulge = _bulge(self.radii[self.curve], self.sweep)
        self.area = cross(start, end - start) / 2 + self.bulge

        winding = np.bincount(piece_from, events.winding, len(tails) + 1).cumsum()[:-1]
        firsts = piece_from[: len(self.starts)]
        low, high = np.minimum.reduceat(winding, firsts), np.maximum.reduceat(winding, firsts)
        held = self.field.holds(self.origin + self.points[: len(self.starts)])
        by_winding = (high > low)[self.curve]
        self.in_field = np.where(by_winding, winding > low[self.curve], held[self.curve])
        self.in_field |= self.is_edge


def _bulge(radii: Floats, sweeps: Floats) -> Floats:
    """Return the area between an arc and its chord."""
    squared = sweeps * sweeps
    series = sweeps * squared / 6 * (1 - squared / 20 * (1 - squared / 42))
    return radii * radii * np.where(sweeps < 0.01, series, sweeps - np.sin(sweeps)) / 2


def cross(u: Floats, v: Floats) -> Floats:
    return u[..., 0] * v[..., 1] - u[..., 1] * v[..., 0]
