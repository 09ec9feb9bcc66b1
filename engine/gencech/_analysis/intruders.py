"""What an intruder can do, for the window, the commands, scripts and the report alike."""

from gencech import _intruders
from gencech._analysis.workspace import Workspace
from gencech._base import ComplexTooLarge, Progress, SceneError, no_progress
from gencech._runtime import prepare
from gencech._scene import Scene
from gencech._snapshot import Hiding, HidingArea, Intrusion

_DRAWN_SIDES, _ROUGH_SIDES = 64, 24


def intrusion_of(scene: Scene, progress: Progress = no_progress) -> Intrusion:
    """Use the scene's own start and end, its whole motion, and its chosen purpose."""
    _intruders.setting_of(scene)
    prepare(2, len(scene), progress)
    return _intruders.find_intrusion(scene.counted(), progress)


def hiding_area_of(found: Intrusion, progress: Progress = no_progress) -> HidingArea:
    return _intruders.hiding_area(found, progress)


def analyze_hiding(work: Workspace, progress: Progress) -> Hiding:
    """Until the whole answer is known, a still scene gets a rough one that can follow a drag."""
    scene = work.scene
    try:
        _intruders.setting_of(scene)
        if work.pursued:
            found, time = work.pursued
        elif scene.parts.motion:
            return Hiding(scene)
        else:
            found, time = _intruders.still_intrusion(scene, progress, quick=True), 0.0
    except (SceneError, ComplexTooLarge) as error:
        return Hiding(scene, fault=str(error))
    rings = _intruders.rings_of(found.hiding(time, _DRAWN_SIDES if work.pursued else _ROUGH_SIDES))
    return Hiding(scene, found, time, rings, is_final=work.pursued is not None)
