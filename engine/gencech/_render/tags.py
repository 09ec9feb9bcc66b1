"""Place texts beside their points, so that none hides another."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats
from gencech._render.shapes import Area, Shape, Style, Text, polylines, printable, rectangle

# Where a tag may stand, in the order in which that is tried: to the upper right first.
_WAYS = np.array([(1, -1), (1, 1), (-1, -1), (-1, 1), (1, 0), (-1, 0), (0, -1), (0, 1)], float)
_DISTANCES = 6, 14, 26, 42, 64
_LONGEST = 28


class Tag(NamedTuple):
    point: Floats
    text: str
    colour: str
    plate: str
    size: float = 12.0
    is_centered: bool = False  # Whether it would best lie on its point, as the name of an area.


class Placed(NamedTuple):
    tag: Tag
    box: Floats  # The upper left and the lower right corner.


def place_tags(
    tags: Sequence[Tag], obstacles: Floats, frame: Floats, width_of: Callable[[str, float], float]
) -> list[Placed]:
    """Give each tag in turn the nearest free place in the frame. One with none is left out."""
    taken, placed = obstacles.reshape(-1, 2, 2), []
    for tag in tags:
        if not ((frame[0] <= tag.point) & (tag.point <= frame[1])).all():
            continue
        text = printable(tag.text[:200])
        text = text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"
        half = np.array([width_of(text, tag.size) / 2 + 3, 0.62 * tag.size + 1])
        offsets = [np.zeros((int(tag.is_centered), 2)), *(_WAYS * (half + x) for x in _DISTANCES)]
        middles = tag.point + np.vstack(offsets)
        boxes = np.stack([middles - half, middles + half], axis=1)
        meets: Any = (boxes[:, None, 0] < taken[:, 1] + 1) & (boxes[:, None, 1] > taken[:, 0] - 1)
        fits = ((boxes[:, 0] >= frame[0]) & (boxes[:, 1] <= frame[1])).all(axis=1)
        if (is_free := fits & ~meets.all(axis=2).any(axis=1)).any():
            placed.append(Placed(tag._replace(text=text), boxes[is_free.argmax()]))
            taken = np.vstack([taken, placed[-1].box[None]])
    return placed


def tag_shapes(placed: Sequence[Placed]) -> Iterator[Shape]:
    """A tag that had to stand far from its point is joined to it by a line."""
    for tag, box in placed:
        nearest = tag.point.clip(*box)
        if np.hypot(*(nearest - tag.point)) > 10:
            yield polylines([np.array([tag.point, nearest])], Style(tag.colour, 0.7))
    for tag, box in placed:
        x, y = box.mean(axis=0).tolist()
        yield Area([rectangle(*box.ravel())], Style(fill=tag.plate, fill_opacity=0.88))
        yield Text(x, y + 0.36 * tag.size, tag.text, tag.colour, tag.size, 0.5)
