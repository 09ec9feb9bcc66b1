"""Where a layout is weakest, and what each sensor's failure would cost."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, words
from gencech._scene import Scene

COSTLY_SHARE = 0.1


class LostOutlines(NamedTuple):
    """The boundaries of what each failure loses. All but the first have a row for each piece."""

    outline_of: Ints  # For each sensor, or -1 if it has none. Copies of a disk share one.
    owners: Ints  # The outline that the piece is part of.
    circles: Floats  # (m, 3): x, y, r.
    angles: Floats
    ends: Floats  # (m, 2, 2).


@dataclass(frozen=True, eq=False)
class Failures:
    """Each array has an entry for every sensor that is on. The last two are only found in 2D."""

    scene: Scene
    opens_hole: Bools
    splits_network: Bools
    loses_nothing: Bools
    lost_areas: Floats | None = None
    outlines: LostOutlines | None = None

    @cached_property
    def ids(self) -> Ints:
        return self.scene.ids[self.scene.enabled]

    @cached_property
    def critical(self) -> Ints:
        return self.ids[self.opens_hole | self.splits_network]

    @cached_property
    def redundant(self) -> Ints:
        """The ids of those whose failure loses no coverage. A relay is among the critical too."""
        return self.ids[self.loses_nothing]

    @cached_property
    def costly(self) -> Ints:
        """The ids of those that are not critical, though their failure loses much of the field."""
        field = self.scene.parts.field
        if self.lost_areas is None or field is None:
            return self.ids[:0]
        return np.setdiff1d(self.ids[self.lost_areas >= COSTLY_SHARE * field.size], self.critical)

    def describe(self, row: int) -> str:
        """Say what the failure of the sensor in a row of the scene would cost."""
        scene = self.scene
        if not scene.enabled[row]:
            return ""
        slot, harms = int(scene.enabled[:row].sum()), []
        if self.opens_hole[slot]:
            harms.append(f"opens a {words.HOLE_NOUN[scene.dimension]}")
        if self.splits_network[slot]:
            harms.append("splits the network")
        if self.lost_areas is None:
            if harms:
                return f"Critical: its failure {' and '.join(harms)}."
            return "Redundant: the others cover all of it." if self.loses_nothing[slot] else ""
        area, k = words.amount(self.lost_areas[slot], scene.units, 2), scene.parts.k
        subject = "Its"
        if self.loses_nothing[slot]:
            subject, loss = "Redundant: its", "loses no coverage"
        elif not self.lost_areas[slot]:
            loss = "leaves demand uncovered"
        elif k == 1:
            loss = f"uncovers {area}"
        else:
            loss = f"leaves {area} covered less than {words.times(k)}"
        return f"{'Critical: its' if harms else subject} failure {', '.join([*harms, loss])}."


@dataclass(frozen=True, eq=False)
class WeakSpots:
    scene: Scene
    worst_point: tuple[float, ...] | None
    cover_scale: float | None  # The least factor on all radii that leaves no gap.
    failures: Failures | None  # None where the sensors are too dense to judge.

    @cached_property
    def marks(self) -> dict[str, Ints]:
        """The ids that get each sign. A sensor gets one at most; critical comes first."""
        if (failures := self.failures) is None:
            return dict.fromkeys(("critical", "sole cover", "redundant"), self.scene.ids[:0])
        return {
            "critical": failures.critical,
            "sole cover": failures.costly,
            "redundant": np.setdiff1d(failures.redundant, failures.critical),
        }
