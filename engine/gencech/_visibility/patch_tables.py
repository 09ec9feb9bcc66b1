"""Holes or gaps as plain arrays, in which those near an edit can be replaced."""

from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints
from gencech._visibility.patches import Patches


class PatchTable(NamedTuple):
    """The patches are numbered from 0, largest first."""

    sizes: Floats
    boxes: Floats
    borders: tuple[Ints, Ints]  # Pairs of a patch and the slot of a sensor that bounds it.
    # These have a row for each corner, loop by loop.
    corners: Floats
    loops: Ints
    patches: Ints

    @classmethod
    def of(cls, found: Patches) -> "PatchTable":
        return cls(
            found.sizes, found.boxes, found.borders, found.corners, found.loops, found.patches
        )

    def only(self, wanted: Bools, slots: Ints) -> "PatchTable":
        """Keep some patches, and give each sensor the slot that `slots` has for it."""
        numbers, (patch, sensor) = wanted.cumsum() - 1, self.borders
        pairs, rows = wanted[patch], wanted[self.patches]
        return PatchTable(
            self.sizes[wanted],
            self.boxes[wanted],
            (numbers[patch[pairs]], slots[sensor[pairs]]),
            self.corners.compress(rows, axis=0),
            self.loops[rows],
            numbers[self.patches[rows]],
        )

    def joined(self, other: "PatchTable") -> tuple["PatchTable", Ints]:
        """Return the patches of both, and where each stood, with those of `other` after these."""
        sizes, count = np.concatenate([self.sizes, other.sizes]), len(self.sizes)
        order = np.argsort(-sizes, kind="stable")
        numbers = np.argsort(order)
        patch = numbers[np.concatenate([self.borders[0], other.borders[0] + count])]
        loops = np.concatenate([self.loops, other.loops + self.loops.max(initial=-1) + 1])
        table = PatchTable(
            sizes[order],
            np.vstack([self.boxes, other.boxes])[order],
            (patch, np.concatenate([self.borders[1], other.borders[1]])),
            np.vstack([self.corners, other.corners]),
            np.cumsum(np.diff(loops, prepend=loops[:1]) != 0),
            numbers[np.concatenate([self.patches, other.patches + count])],
        )
        return table, order
