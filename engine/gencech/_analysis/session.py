"""Turn scenes into snapshots, incrementally, for the window, the exports and the commands."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from gencech._analysis.barcode import analyze_barcode
from gencech._analysis.comparison import compare_with_rips
from gencech._analysis.gaps import analyze_gaps, analyze_purposes, locate_gaps
from gencech._analysis.heat import analyze_heat
from gencech._analysis.intruders import analyze_hiding
from gencech._analysis.section import analyze_section
from gencech._analysis.series import analyze_series
from gencech._analysis.service import analyze_service
from gencech._analysis.totals import analyze_totals
from gencech._analysis.tunnels import analyze_tunnels
from gencech._analysis.weak_spots import analyze_failures, analyze_weak_spots
from gencech._analysis.workspace import Workspace
from gencech._base import Progress, no_progress
from gencech._models import BallModel, Model, has_zones
from gencech._runtime import EVERYTHING, FOR_EDITING, FOR_TOTALS, prepare
from gencech._scene import Scene
from gencech._snapshot import Covered, Exposure, Holes, Plane, Pursued, Simplices, Snapshot


class Analysis(NamedTuple):
    """How one part of a snapshot is found, and how soon the window wants it during edits."""

    find: Callable[[Workspace, Progress], Any]
    text: str  # Shown beside the progress bar.
    needs: tuple[str, ...] = ()
    kernels: Sequence[str] = EVERYTHING
    share: int = 8  # In a drag it gets one part in this many of the time. With 0 it never waits.
    rest: float = 0.0  # The seconds that it leaves between two runs in a drag.
    pause: float = 0.03  # The pause in the edits that it waits for when it is slow.


def _covered(work: Workspace, progress: Progress) -> Covered:
    return work.model.covered(work.snapshot.covered, progress)


def _simplices(work: Workspace, progress: Progress) -> Simplices:
    return work.model.simplices(work.gesture, progress)


def _holes(work: Workspace, progress: Progress) -> Holes:
    return work.model.holes(work.snapshot.holes, progress)


def _exposure(work: Workspace, progress: Progress) -> Exposure:
    return Exposure(work.scene, work.bare.exposed(progress))


# By the name of the snapshot's field, most urgent first.
ANALYSES = {
    "covered": Analysis(_covered, "Following the walls", (), FOR_EDITING, share=0),
    "heat": Analysis(analyze_heat, "Drawing the heat map", (), (), share=1),
    "hiding": Analysis(analyze_hiding, "Finding where to hide", share=1),
    "simplices": Analysis(_simplices, "Building the complex", (), FOR_EDITING, share=0),
    "section": Analysis(analyze_section, "Cutting the section", (), FOR_EDITING, share=0),
    "gaps": Analysis(analyze_gaps, "Measuring the field", (), FOR_TOTALS, share=1),
    "service": Analysis(
        analyze_service, "Checking the demand and the links", (), FOR_EDITING, share=2
    ),
    "holes": Analysis(_holes, "Finding holes", (), FOR_EDITING),
    "comparison": Analysis(
        compare_with_rips, "Comparing with Rips", ("simplices", "holes"), share=2
    ),
    "tunnels": Analysis(
        analyze_tunnels, "Measuring the tunnels", ("holes",), FOR_EDITING, rest=0.05
    ),
    "exposure": Analysis(_exposure, "Measuring the surface", share=2),
    "purposes": Analysis(analyze_purposes, "Measuring each purpose", (), FOR_TOTALS, rest=0.2),
    "failures": Analysis(analyze_failures, "Judging each sensor", ("service",), FOR_TOTALS),
    "weak_spots": Analysis(
        analyze_weak_spots, "Finding weak spots", ("failures",), FOR_TOTALS, rest=0.4, pause=0.06
    ),
    "totals": Analysis(analyze_totals, "Counting simplices", (), FOR_TOTALS, rest=0.4, pause=0.12),
    "located_gaps": Analysis(locate_gaps, "Locating the gaps", ("gaps",)),
    "barcode": Analysis(analyze_barcode, "Computing the barcode"),
    "series": Analysis(analyze_series, "Plotting every step"),
}


class Session:
    """Follows one scene through its edits, and redoes only what each edit touches.

    If the scene has a chosen purpose, the sensors of other purposes are off in all that it finds.
    """

    def __init__(self, scene: Scene) -> None:
        self._work = Workspace(scene.counted())
        self._current: set[str] = set()

    @property
    def scene(self) -> Scene:
        return self._work.scene

    @property
    def model(self) -> Model:
        return self._work.model

    @property
    def bare_model(self) -> BallModel:
        return self._work.bare

    @property
    def snapshot(self) -> Snapshot:
        return self._work.snapshot

    def follow(self, scene: Scene, plane: Plane | None = None, gesture: object = None) -> None:
        """Go on to another scene. Scenes in a row with the same `gesture` count as one edit."""
        before, scene = self._work.scene, scene.counted()
        kinds = {(each.dimension, each.model, has_zones(each)) for each in (scene, before)}
        if len(kinds) > 1:
            self._work, self._current = Workspace(scene), set()
        if scene is not self._work.scene:
            self._work.move_to(scene)
            self._current.clear()
        if plane != self._work.plane:
            self._current.discard("section")
        self._work.plane, self._work.gesture = plane, gesture

    def show_intrusion(self, pursued: Pursued | None) -> None:
        """Name the answer, found elsewhere, that says where an intruder could be in this scene."""
        if pursued != self._work.pursued:
            self._current.discard("hiding")
        self._work.pursued = pursued

    def is_current(self, part: str) -> bool:
        return part in self._current

    def prepare(self, part: str, progress: Progress) -> None:
        """Wait for a part's kernels, which takes time only on a window's first launch."""
        is_everything = self.model.sweeps or self.scene.parts.link or self.scene.parts.has_sheets
        self._await(EVERYTHING if is_everything else ANALYSES[part].kernels, progress)

    def prepare_all(self, progress: Progress) -> None:
        self._await(EVERYTHING, progress)

    def _await(self, kernels: Sequence[str], progress: Progress) -> None:
        prepare(self.scene.dimension, len(self.scene), progress, kernels)

    def find(self, parts: Collection[str], progress: Progress = no_progress) -> Snapshot:
        """Bring some parts up to date, with those that they need, and return the snapshot."""
        for part in sorted(parts, key=list(ANALYSES).index):
            if not self.is_current(part):
                self.find(ANALYSES[part].needs, progress)
                self.prepare(part, progress)
                found = ANALYSES[part].find(self._work, progress)
                self._work.snapshot = replace(self.snapshot, **{part: found})
                self._current.add(part)
        return self.snapshot
