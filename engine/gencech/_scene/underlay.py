"""The lines and words of a drawing that are no walls. They are drawn pale, and block nothing."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from gencech._base import Floats, SceneError
from gencech._scene.walls import is_point

MOST_UNDERLAY_POINTS = 500_000


class Underlay:
    """`corners` has the points of one line after another, and then the place of each text."""

    def __init__(self, corners: Floats, sizes: Sequence[int], texts: Sequence[str]) -> None:
        if len(corners) > MOST_UNDERLAY_POINTS:
            raise SceneError(f"an underlay has at most {MOST_UNDERLAY_POINTS:,} points")
        self.corners, self._sizes, self.texts = corners, tuple(sizes), tuple(texts)

    @classmethod
    def of(cls, lines: Sequence[Any], labels: Sequence[tuple[float, float, str]]) -> "Underlay":
        points = [point for line in lines for point in line] + [label[:2] for label in labels]
        corners = np.array(points, float).reshape(-1, 2)
        return cls(corners, [len(line) for line in lines], [label[2] for label in labels])

    def __len__(self) -> int:
        return len(self._sizes) + len(self.texts)

    @property
    def box(self) -> Floats:
        return np.array([self.corners.min(axis=0), self.corners.max(axis=0)])

    @property
    def text_places(self) -> Floats:
        return self.corners[sum(self._sizes) :]

    @cached_property
    def segments(self) -> Floats:
        line_of = np.arange(len(self._sizes)).repeat(self._sizes)
        return self.corners[np.flatnonzero(np.diff(line_of) == 0)[:, None] + (0, 1)]

    def with_corners(self, corners: Floats) -> "Underlay":
        return Underlay(corners, self._sizes, self.texts)

    def adding(self, other: "Underlay") -> "Underlay":
        on_lines = [each.corners[: sum(each._sizes)] for each in (self, other)]
        corners = np.vstack([*on_lines, self.text_places, other.text_places])
        return Underlay(corners, self._sizes + other._sizes, self.texts + other.texts)

    def as_json(self) -> dict[str, Any] | None:
        lines = np.split(self.corners, np.cumsum(self._sizes, dtype=int))[:-1]
        places = self.text_places.tolist()
        labels = [{"point": at, "text": text} for at, text in zip(places, self.texts, strict=True)]
        return {"lines": [line.tolist() for line in lines], "labels": labels} if len(self) else None


def parse_underlay(entry: Any) -> Underlay:
    given: Any = entry if isinstance(entry, Mapping) else {"lines": None}
    lines, labels = given.get("lines", []), given.get("labels", [])
    are_lines = isinstance(lines, list) and all(
        isinstance(line, list) and len(line) > 1 and all(is_point(point, 2) for point in line)
        for line in lines
    )
    are_labels = isinstance(labels, list) and all(
        isinstance(label, Mapping)
        and is_point(label.get("point"), 2)
        and isinstance(label.get("text"), str)
        for label in labels
    )
    if not (are_lines and are_labels):
        raise SceneError(
            'the underlay needs "lines", each a list of [x, y], and "labels", each with a "point" '
            'and a "text"'
        )
    return Underlay.of(lines, [(*label["point"], label["text"]) for label in labels])
