"""The moments at which the union of moving disks can gain or lose a hole or a group."""

from itertools import pairwise

import numpy as np

from gencech._base import ComplexTooLarge, Floats, Progress
from gencech._intruders import contacts
from gencech._intruders.clearance import path_clearances
from gencech._intruders.slabs import clipped, during, slab_times, table_of
from gencech._scene import Legs, Timeline


def hole_events(timeline: Timeline, legs: Legs, most: int, progress: Progress) -> Floats:
    """Return the times at which circles meet on the outline of the union, or a disk goes off."""
    scene, duration = timeline.scene, timeline.motion.duration
    table, radius = table_of(legs, scene.centers.mean(axis=0)), scene.typical_radius
    # Disks that only touch are joined, and they stay so under rounding if they are a hair larger.
    swell = 1e-12 * radius
    found = [timeline.stops_at[scene.enabled & (timeline.stops_at <= duration)]]
    too_many = ComplexTooLarge(f"the holes change more than {most:,} times")
    times = slab_times(table, len(scene), radius, duration).tolist()
    for number, (first, last) in enumerate(pairwise(times)):
        progress(number / len(times))
        part = clipped(table[during(table, first, last)], first, last)
        pairs = contacts.near_pairs(part, 2 * swell)
        triples = contacts.near_triples(part, pairs)
        for met in contacts.of_pairs(part, pairs, swell), contacts.of_triples(part, triples, swell):
            spots = np.column_stack([met.times, met.points.real, met.points.imag])
            inside = -1e-6 * radius
            is_buried = path_clearances(part, spots, spots, inside) <= inside
            found.append(met.times[np.isnan(met.points) | ~is_buried])
        if sum(map(len, found)) > 20 * most:
            raise too_many
    events = np.sort(np.concatenate(found))
    events = events[np.diff(events, prepend=-np.inf) > 1e-13 * duration]
    if len(events) > most:
        raise too_many
    return events
