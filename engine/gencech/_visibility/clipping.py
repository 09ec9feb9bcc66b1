"""Cut rings down to a box, by Sutherland and Hodgman's method."""

import numpy as np

from gencech._base import Floats, Ints
from gencech._runtime import kernel


def clipped(corners: Floats, sizes: Ints, box: Floats) -> tuple[Floats, Ints]:
    """Return the corners and the size of each ring, which may be 0.

    What lay outside is folded onto the box's sides, where it has no area.
    """
    for axis in range(2):
        for sign, limit in zip((-1.0, 1.0), box[:, axis].tolist(), strict=True):
            kept, counts = np.empty((2 * len(corners), 2)), np.empty(len(sizes), np.int64)
            corners = kept[: _cut_off(corners, sizes, axis, sign, limit, kept, counts)]
            sizes = counts
    return corners, sizes


@kernel
def _cut_off(
    corners: Floats, sizes: Ints, axis: int, sign: float, limit: float, kept: Floats, counts: Ints
) -> int:
    """Keep the side of a line on which sign × (coordinate - limit) is not positive."""
    first, used, other = 0, 0, 1 - axis
    for ring in range(len(sizes)):
        start, tail = used, first + sizes[ring] - 1
        for head in range(first, first + sizes[ring]):
            before, now = sign * (corners[tail, axis] - limit), sign * (corners[head, axis] - limit)
            if (before > 0) != (now > 0):
                step = corners[head, other] - corners[tail, other]
                kept[used, axis] = limit
                kept[used, other] = corners[tail, other] + before / (before - now) * step
                used += 1
            if now <= 0:
                kept[used, 0], kept[used, 1] = corners[head, 0], corners[head, 1]
                used += 1
            tail = head
        counts[ring], first = used - start, first + sizes[ring]
    return used
