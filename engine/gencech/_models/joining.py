"""Put the answers for the pieces of a field together."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gencech._base import NOWHERE, Floats, Ints, positions_in
from gencech._models.model import FieldGaps
from gencech._scene import Scene
from gencech._snapshot import Failures, Gaps, LostOutlines, Outlines


class JoinedGaps:
    """The `FieldGaps` of the whole. A gap ends at the side of its zone."""

    resolution = None

    def __init__(self, pieces: Sequence[FieldGaps], k: int) -> None:
        self._pieces, self.k, self.size = pieces, k, sum(each.size for each in pieces)
        sizes = np.concatenate([each.sizes for each in pieces])
        self.order = np.argsort(-sizes, kind="stable")
        self.sizes = sizes[self.order]
        self.fractions = _fractions([(x.fractions, x.k, x.size) for x in pieces], k)

    @property
    def points(self) -> Floats:
        return np.vstack([each.points for each in self._pieces])[self.order]

    def gaps(self, ids: Ints) -> list[Any]:
        every = [gap for each in self._pieces for gap in each.gaps(ids)]
        return [every[number] for number in self.order.tolist()]


def _fractions(pieces: Sequence[tuple[Floats, int, float]], k: int) -> Floats:
    """Count each piece's depths from its own k, so that the k-th share is what meets its need."""
    depths = max(k, *(len(fractions) + k - own for fractions, own, _ in pieces))
    shares = [
        np.append(fractions, 0)[np.clip(np.arange(depths) + own - k, 0, len(fractions))]
        for fractions, own, _ in pieces
    ]
    return np.average(shares, axis=0, weights=[size for *_, size in pieces])


def joined_gaps(scene: Scene, ids: Ints, pieces: Sequence[Gaps]) -> Gaps:
    sizes = np.concatenate([each.sizes for each in pieces])
    order = np.argsort(-sizes, kind="stable")
    ranks = np.split(np.argsort(order), np.cumsum([len(each.sizes) for each in pieces])[:-1])
    outlines, numbers, slots, first_loop = [], [], [], 0
    for rank, gaps in zip(ranks, pieces, strict=True):
        own = gaps.outlines
        assert own is not None
        outlines.append(own._replace(loops=own.loops + first_loop, numbers=rank[own.numbers]))
        first_loop += int(own.loops.max(initial=-1)) + 1
        numbers.append(rank[gaps.borders[0]])
        slots.append(positions_in(ids, gaps.ids[gaps.borders[1]]) if len(ids) else gaps.borders[1])
    closed = [each.is_closed for each in pieces if each.is_closed is not None]
    spaces = [each.closed_spaces for each in pieces if each.closed_spaces is not None]
    shares = [(each.fractions, each.scene.parts.k, each.field_size) for each in pieces]
    return Gaps(
        scene=scene,
        ids=ids,
        sizes=sizes[order],
        boxes=np.concatenate([each.boxes for each in pieces])[order],
        borders=(np.concatenate(numbers), np.concatenate(slots)),
        changed_box=_around([each.changed_box for each in pieces]),
        outlines=Outlines._make(map(np.concatenate, zip(*outlines, strict=True))),
        fractions=_fractions(shares, scene.parts.k),
        field_size=sum(each.field_size for each in pieces),
        closed_spaces=np.concatenate(spaces) if spaces else None,
        is_closed=np.concatenate(closed)[order] if closed else None,
    )


def _around(boxes: Sequence[Floats | None]) -> Floats | None:
    if any(box is None for box in boxes):
        return None
    real = [box for box in boxes if box is not None and (box[0] <= box[1]).all()]
    return np.array([np.min(real, axis=(0, 1)), np.max(real, axis=(0, 1))]) if real else NOWHERE


def joined_failures(whole: Failures, pieces: Sequence[Failures]) -> Failures:
    """What opens a hole is the whole's to say, and what is lost is the pieces'."""
    count, outlines = len(whole.ids), []
    for own in (each.outlines for each in pieces if each.outlines):
        sensor_of = np.zeros(max(own.outline_of.max(initial=0), own.owners.max(initial=0)) + 2, int)
        sensor_of[own.outline_of] = np.arange(count)
        is_used = np.isin(own.owners, own.outline_of)
        outlines.append([x[is_used] for x in (sensor_of[own.owners], *own[2:])])
    return replace(
        whole,
        loses_nothing=np.all([each.loses_nothing for each in pieces], axis=0),
        lost_areas=np.sum(
            [each.lost_areas for each in pieces if each.lost_areas is not None], axis=0
        ),
        outlines=LostOutlines(np.arange(count), *map(np.concatenate, zip(*outlines, strict=True))),
    )
