"""What an intruder can do, for the window, the commands, scripts and the report alike."""

from gencech import _intruders
from gencech._analysis.workspace import Workspace
from gencech._base import Progress, no_progress
from gencech._runtime import prepare
from gencech._scene import Scene
from gencech._snapshot import HidingArea, Intrusion


def intrusion_of(scene: Scene, progress: Progress = no_progress) -> Intrusion:
    """Use the scene's own start and end, its whole motion, and its chosen purpose."""
    _intruders.setting_of(scene)
    prepare(2, len(scene), progress)
    return _intruders.find_intrusion(scene.counted(), progress)


def analyze_route(work: Workspace, progress: Progress) -> Intrusion:
    """A rough answer for the sensors as they stand, quick enough to follow a drag."""
    return _intruders.still_intrusion(work.scene, progress, quick=True)


def analyze_intrusion(work: Workspace, progress: Progress) -> Intrusion:
    return _intruders.find_intrusion(work.scene, progress)


def analyze_hiding_area(work: Workspace, progress: Progress) -> HidingArea | None:
    found = work.snapshot.intrusion
    return _intruders.hiding_area(found, progress) if found and found.moves else None
