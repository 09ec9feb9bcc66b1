"""Where a layout is weakest, and what each sensor's failure would cost."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, words
from gencech._scene import Scene

COSTLY_SHARE = 0.1


class Failures(NamedTuple):
    """The first five have an entry for each slot. The others have one for each boundary piece."""

    opens_hole: Bools
    splits_network: Bools
    loses_nothing: Bools
    lost_areas: Floats
    circle_of: Ints  # Copies of a disk share one circle.
    owners: Ints  # The circle whose lost area the piece bounds.
    circles: Floats  # (m, 3): x, y, r.
    angles: Floats
    ends: Floats  # (m, 2, 2).


@dataclass(frozen=True, eq=False)
class WeakSpots:
    scene: Scene
    worst_point: tuple[float, ...] | None
    cover_scale: float | None  # The least factor on all radii that leaves no gap.
    failures: Failures | None  # None in 3D, and where the balls are too dense.
    critical: Ints  # Ids.
    redundant: Ints  # Those that are not critical.
    harms: tuple[Ints, Ints] | None = None  # In 3D: those that open a void, and that split.

    @property
    def is_judged(self) -> bool:
        """Whether `critical` and `redundant` are known. They are not if the balls are too dense."""
        return self.failures is not None or self.harms is not None

    @cached_property
    def costly(self) -> Ints:
        """The ids of those that are not critical, though their failure loses much of the field."""
        scene, field = self.scene, self.scene.parts.field
        if self.failures is None or field is None:
            return self.critical[:0]
        much = self.failures.lost_areas >= COSTLY_SHARE * field.size
        return np.setdiff1d(scene.ids[scene.enabled][much], self.critical)

    def describe_failure(self, row: int) -> str:
        """Say what the failure of the ball in a row of the scene would cost."""
        scene, failures = self.scene, self.failures
        if self.harms is not None:
            return self._describe_in_space(scene.ids[row], *self.harms)
        if failures is None or not scene.enabled[row]:
            return ""
        slot, k = int(scene.enabled[:row].sum()), scene.parts.k
        effects = {
            "opens a hole": failures.opens_hole,
            "splits the network": failures.splits_network,
        }
        harms = [text for text, happens in effects.items() if happens[slot]]
        area = words.amount(failures.lost_areas[slot], scene.units, 2)
        loss = f"uncovers {area}" if k == 1 else f"leaves {area} covered less than {words.times(k)}"
        subject = "Its"
        if failures.loses_nothing[slot]:
            subject, loss = "Redundant: its", "loses no coverage"
        return f"{'Critical: its' if harms else subject} failure {', '.join([*harms, loss])}."

    def _describe_in_space(self, ball: int, opening: Ints, splitting: Ints) -> str:
        effects = {"opens a void": opening, "splits the network": splitting}
        if harms := [text for text, ids in effects.items() if ball in ids]:
            return f"Critical: its failure {' and '.join(harms)}."
        return "Redundant: the others cover all of it." if ball in self.redundant else ""
