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
    circles: Floats  # The corner and a 0, which is how an outline holds a straight side.
    loops: Ints  # Ascending, but with numbers left out.
    patches: Ints

    @classmethod
    def of(cls, found: Patches) -> "PatchTable":
        circles = np.column_stack([found.corners, np.zeros(len(found.corners))])
        return cls(found.sizes, found.boxes, found.borders, circles, found.loops, found.patches)

    @property
    def corners(self) -> Floats:
        return self.circles[:, :2]

    def only(self, wanted: Bools, slots: Ints) -> "PatchTable":
        """Keep some patches, and give each sensor the slot that `slots` has for it."""
        numbers, (patch, sensor) = wanted.cumsum() - 1, self.borders
        pairs, rows = (np.flatnonzero(wanted.take(each)) for each in (patch, self.patches))
        return PatchTable(
            self.sizes[wanted],
            self.boxes.compress(wanted, axis=0),
            (numbers[patch[pairs]], slots[sensor[pairs]]),
            self.circles.take(rows, 0),
            self.loops[rows],
            numbers[self.patches[rows]],
        )

    def replaced(self, stays: Bools, slots: Ints, new: "PatchTable") -> tuple["PatchTable", Ints]:
        """Keep some patches, with their sensors in `slots`, and add the `new` ones.

        Return too where each stood, counting the new ones after those that stay.
        """
        count = np.count_nonzero(stays)
        sizes = np.concatenate([self.sizes[stays], new.sizes])
        order = np.argsort(-sizes, kind="stable")
        numbers, old_numbers = np.empty_like(order), np.full(len(stays), -1)
        numbers[order] = np.arange(len(order))
        old_numbers[stays], new_numbers = numbers[:count], numbers[count:]
        patch, sensor = self.borders
        owners, patches = old_numbers.take(patch), old_numbers.take(self.patches)
        pairs, rows = _stretches(owners >= 0), _stretches(patches >= 0)
        next_loop = self.loops[-1] + 1 if len(self.loops) else 0
        table = PatchTable(
            sizes[order],
            np.vstack([self.boxes.compress(stays, axis=0), new.boxes]).take(order, 0),
            (
                _joined(owners, pairs, new_numbers[new.borders[0]]),
                _joined(slots.take(sensor), pairs, new.borders[1]),
            ),
            _joined(self.circles, rows, new.circles),
            _joined(self.loops, rows, new.loops + next_loop),
            _joined(patches, rows, new_numbers[new.patches]),
        )
        return table, order


def _stretches(is_kept: Bools) -> list[slice]:
    """An edit leaves long stretches of rows alone, which are quick to copy whole."""
    limits = np.flatnonzero(np.diff(is_kept, prepend=False, append=False))
    return [slice(first, end) for first, end in limits.reshape(-1, 2).tolist()]


def _joined(column: np.ndarray, stretches: list[slice], added: np.ndarray) -> np.ndarray:
    return np.concatenate([*(column[stretch] for stretch in stretches), added])
