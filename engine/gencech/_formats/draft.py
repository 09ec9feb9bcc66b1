"""A scene as read from a file, which may still lack radii."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gencech._base import Ints, SceneError
from gencech._scene import (
    UNKNOWN,
    CoordinateSystem,
    Scene,
    decimals,
    type_edits,
    with_derived_radii,
)


@dataclass(frozen=True)
class Draft:
    scene: Scene  # With radius 0 where the file gives none.
    lacking: Ints  # The rows of those balls.
    first_lacking: str  # Where the first is, for a message.
    native: bool  # Whether the file is a scene file, which Save may overwrite.
    note: str = ""  # How a table was understood.
    warnings: Sequence[str] = ()  # What the user should check.
    skipped: Sequence[str] = ()  # Each row that was left out, and why.
    system: CoordinateSystem = UNKNOWN  # What the file's x and y were in, if that was a map.
    probe: float = 0.0
    radius_advice: str = ""

    @classmethod
    def whole(cls, scene: Scene, note: str = "", warnings: Sequence[str] = ()) -> "Draft":
        return cls(scene, np.empty(0, np.int64), "", False, note, warnings)

    def complete(self, radius: float | None) -> Scene:
        scene = self.scene
        if len(self.lacking):
            if radius is None:
                advice = self.radius_advice or "give one with --radius R"
                raise SceneError(f"{self.first_lacking} has no radius; {advice}")
            scene = scene.setting("radii", self.lacking, radius)
        if self.probe:
            scene = replace(scene, radii=decimals.add(scene.radii, self.probe))
        return with_derived_radii(scene if self.native else type_edits.with_named_types(scene))

    def suggested_radius(self) -> float:
        """Return a radius at which evenly spread balls just cover their bounding box."""
        scene = self.scene
        if len(self.lacking) < len(scene):
            return scene.typical_radius
        sides = np.ptp(scene.centers, axis=0)
        sides = sides[sides > 0]
        spacing = (sides.prod() / len(scene)) ** (1 / len(sides)) if len(sides) else 1.0
        return float(f"{0.75 * spacing:.2g}")
