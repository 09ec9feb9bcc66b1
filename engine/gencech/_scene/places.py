"""Demand points, which are to be covered, and sites, where sensors may be mounted."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from gencech._base import Floats, Ints, SceneError, harmless, is_json_number
from gencech._scene.walls import is_point

MOST_PLACES = 500_000
MOUNTING_COST = "mounting_cost"  # What each sensor at a site costs to put up.
# What one of each part is called.
PLACE_NOUNS = {"demand": "demand point", "sites": "site"}


class Places:
    """Each entry is a JSON object with a "point", and perhaps a "weight", a "label" or a cost."""

    def __init__(self, entries: Iterable[Mapping[str, Any]]) -> None:
        self.entries = tuple(entries)
        self.corners: Floats = np.array([x["point"] for x in self.entries], float).reshape(-1, 2)
        self.weights: Floats = np.array([x.get("weight", 1) for x in self.entries], float)
        self.costs: Floats = np.array([x.get(MOUNTING_COST, 0) for x in self.entries], float)

    def __len__(self) -> int:
        return len(self.entries)

    @property
    def box(self) -> Floats:
        return np.array([self.corners.min(axis=0), self.corners.max(axis=0)])

    def name(self, row: int) -> str:
        return harmless(str(self.entries[row].get("label") or row + 1))

    def with_corners(self, corners: Floats) -> "Places":
        pairs = zip(self.entries, corners.tolist(), strict=True)
        return Places({**entry, "point": point} for entry, point in pairs)

    def without(self, rows: Ints) -> "Places":
        return Places(self.entries[row] for row in np.delete(np.arange(len(self)), rows).tolist())

    def as_json(self) -> list[Mapping[str, Any]] | None:
        return list(self.entries) or None


def parse_places(entries: Any, part: str) -> Places:
    if not isinstance(entries, list | tuple):
        raise SceneError(f'"{part}" must be a list')
    if len(entries) > MOST_PLACES:
        raise SceneError(f"there are more than the limit of {MOST_PLACES:,} {PLACE_NOUNS[part]}s")
    for number, entry in enumerate(entries, 1):
        if not (isinstance(entry, Mapping) and is_point(entry.get("point"), 2)):
            raise SceneError(f'{PLACE_NOUNS[part]} {number} needs a "point" of finite [x, y]')
        if not is_json_number(cost := entry.get(MOUNTING_COST, 0), 0, 1e15):
            raise SceneError(
                f"the cost of {PLACE_NOUNS[part]} {number} must be 0 or more, not {cost!r:.40}"
            )
        if not is_json_number(weight := entry.get("weight", 1), 0):
            raise SceneError(
                f"the weight of {PLACE_NOUNS[part]} {number} must be 0 or more, not {weight!r:.40}"
            )
    return Places(entries)
