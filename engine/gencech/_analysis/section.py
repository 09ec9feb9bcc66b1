"""The holes of a section through a 3D scene."""

import numpy as np

from gencech._analysis.workspace import Workspace
from gencech._base import Progress
from gencech._models import model_of
from gencech._scene import Scene, with_images
from gencech._snapshot import Section


def analyze_section(work: Workspace, progress: Progress) -> Section | None:
    scene, plane = work.scene, work.plane
    if plane is None:
        return None
    scene = with_images(scene) if scene.parts.cell else scene
    height = np.abs(scene.centers[:, plane.axis] - plane.position)
    cut = scene.enabled & (height <= scene.radii)
    radii, height = scene.radii[cut], height[cut]
    # A ball cut through its center keeps its exact radius, and so its tangencies.
    radii = np.where(height == 0, radii, np.sqrt((radii - height) * (radii + height)))
    disks = Scene.of(scene.centers[cut][:, plane.other_axes], radii, ids=scene.ids[cut])
    return Section(work.scene, plane, model_of(disks).holes(None, progress))
