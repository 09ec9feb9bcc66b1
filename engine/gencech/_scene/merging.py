"""Add the balls of one scene to another, on the same map and in the same units."""

from dataclasses import replace

import numpy as np

from gencech._scene import units
from gencech._scene.scene import Scene


def merged(scene: Scene, other: Scene) -> Scene:
    mine, theirs = scene.parts.projection, other.parts.projection
    if not len(scene) and not scene.units:
        scene = replace(scene, units=other.units)
    if mine and theirs and mine != theirs and len(other):
        other = in_units(other, "m")
        flat = mine.to_metres(theirs.to_degrees(other.centers))
        other = replace(other, centers=np.column_stack([flat, other.centers[:, 2:]]))
    elif theirs and not mine:
        scene = scene.with_parts(projection=theirs)
    return scene.adding(in_units(other, scene.units))


def in_units(scene: Scene, wanted: str) -> Scene:
    """Convert the balls, and only those, between two units that are both known."""
    if (factor := units.ratio(scene.units, wanted)) is None:
        return scene
    centers, radii = (units.converted(values, factor) for values in (scene.centers, scene.radii))
    return replace(scene, centers=centers, radii=radii, units=wanted)
