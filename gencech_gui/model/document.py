"""The one place where the open scene changes."""

from collections.abc import Iterable
from pathlib import Path

from PyQt6.QtCore import QObject
from PyQt6.QtGui import QUndoCommand, QUndoStack

from gencech._base import GROWTHS, SCALE, Ints, SceneError
from gencech._formats import Stamp
from gencech._scene import (
    CoordinateSystem,
    Scene,
    Timeline,
    in_cell,
    requirement_of,
    versions,
    with_derived_radii,
)
from gencech._snapshot import Intrusion, Plane, Pursued, Snapshot
from gencech_gui import resources
from gencech_gui.model.scheduling import Request
from gencech_gui.model.signals import Signal
from gencech_gui.model.worker import Worker

_State = tuple[Scene, frozenset[int]]


class Document(QObject):
    replaced = Signal()
    scene_changed = Signal(object)  # With what was shown before. Scale and time change that too.
    scale_changed = Signal()
    refused = Signal(str)
    keys_renamed = Signal(str)
    time_changed = Signal()
    playing_changed = Signal()
    selection_changed = Signal()
    snapshot_changed = Signal(object)  # With the snapshot before.

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)  # type: ignore[arg-type]
        # The moment is the scene at `time`. What is shown is that, grown until `scale`.
        self.scene = self.moment = self.shown = Scene.empty(2)
        self.scale, self.time, self.playing = 1.0, 0.0, False
        self.growth = SCALE
        self._is_bare = False
        self._timeline: Timeline | None = None
        self.selection: frozenset[int] = frozenset()
        self.snapshot = Snapshot()
        self.plane: Plane | None = None
        self._followed: tuple[Scene, Intrusion] | None = None
        self._drawn_parts = self._visible_parts = frozenset({"simplices", "holes"})
        self.stamp: Stamp = None  # Of the file at `path`, when it was last read or written.
        self._opened = self.scene
        self.source: Path | None = None  # The file that it came from, whatever that was.
        self.path: Path | None = None  # Where Save writes: never an imported table or an example.
        self.name = "Untitled"
        self.history = QUndoStack(self)
        self.worker = Worker()
        self.worker.published.connect(self._receive)
        self._generation = 0
        self._rows: tuple[Ints, frozenset[int], Ints] | None = None

    @property
    def selected_rows(self) -> Ints:
        ids, selection = self.scene.ids, self.selection
        if self._rows is None or self._rows[0] is not ids or self._rows[1] is not selection:
            self._rows = ids, selection, self.scene.rows(selection)
        return self._rows[2]

    @property
    def is_played(self) -> bool:
        """Whether it is a lesson, with at most its balls moved or resized since it was opened."""
        same = self.scene.parts is self._opened.parts and self.scene.ids is self._opened.ids
        return same and self.scene.parts.lesson is not None

    @property
    def is_practice(self) -> bool:
        """Whether that lesson is one of the app's own."""
        own = self.path is None and self.source is not None and resources.is_lesson(self.source)
        return self.is_played and own

    @property
    def drawn(self) -> Scene:
        """In playback, balls move only together with their simplices."""
        simplices = self.snapshot.simplices
        return simplices.scene if self.playing and simplices else self.shown

    @property
    def is_drawable(self) -> bool:
        """Whether all that is drawn describes the present scene."""
        return all(map(self._is_current, self._wanted_parts))

    @property
    def _wanted_parts(self) -> frozenset[str]:
        return self._drawn_parts if requirement_of(self.shown) else self._drawn_parts - {"heat"}

    @property
    def is_analyzed(self) -> bool:
        section = self.snapshot.section
        cut = self.plane == (section and section.plane)
        return self.is_drawable and self._is_current("totals") and cut

    @property
    def is_as_built(self) -> bool:
        """Whether the sensors are shown with their own radii, cones and walls."""
        is_stripped = self._is_bare and self.scene.bare() is not self.scene
        return self.scale == GROWTHS[self.growth].own_time and not is_stripped

    @property
    def pursued(self) -> Pursued | None:
        """What an intruder can do in the scene as it is shown, if that is known."""
        if self._followed and self._followed[0] is self.scene and self.is_as_built:
            return Pursued(self._followed[1], self.time)
        return None

    def set_intrusion(self, scene: Scene, found: Intrusion) -> None:
        self._followed = scene, found
        self.analyze()

    def units(self) -> str:
        """Return the scene's unit of length. On a map, that is metres unless it names another."""
        return CoordinateSystem.of(self.scene).units

    def check_unlocked(self, rows: Ints) -> None:
        if self.scene.installed[rows].any():
            raise SceneError("an installed sensor is locked; Plan > Installed (I) unlocks it")

    def _is_current(self, part: str) -> bool:
        return getattr(getattr(self.snapshot, part), "scene", None) is self.shown

    def load(
        self,
        scene: Scene,
        name: str = "Untitled",
        path: Path | None = None,
        source: Path | None = None,
    ) -> None:
        self.scene = self.moment = self._opened = in_cell(scene)
        self.time, self.growth = 0.0, SCALE
        self.name, self.path, self.source, self.scale = name, path, source, 1.0
        self.shown = self._to_show()
        self.selection, self.snapshot, self.plane = frozenset(), Snapshot(), None
        self._generation += 1
        self.history.clear()
        self.replaced.emit()
        self.analyze()

    def edit(
        self, text: str, scene: Scene, select: Iterable[int] | None = None, gesture: object = None
    ) -> None:
        """Make one undo step. Edits in a row with the same `gesture` share a step."""
        try:
            scene = with_derived_radii(asked := in_cell(scene))
        except SceneError as error:
            self.refused.emit(f"Not changed: {error}")
            return
        if scene is not asked and scene.same_as(self.scene):
            self.refused.emit("Not changed: its radius follows from its type's data sheet")
        elif not scene.same_as(self.scene):
            selection = self.selection if select is None else frozenset(select)
            # A drag adds no keys, and would pay for the look at every step.
            noted = versions.renaming_note(self.scene) if gesture is None else None
            self.history.push(_Edit(self, text, (scene, selection), gesture))
            if noted is not None and (note := versions.renaming_note(scene)) not in ("", noted):
                self.keys_renamed.emit(note)

    def select(self, ids: Iterable[int]) -> None:
        if (selection := frozenset(ids)) != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def cut_open(self, plane: Plane | None) -> None:
        self.plane = plane
        self.analyze()

    def set_scale(self, scale: float, growth: str | None = None) -> None:
        """Go to a time of the present growth law, or of another."""
        if scale != self.scale or growth not in (None, self.growth):
            before, self.scale, self.growth = self.shown, scale, growth or self.growth
            self.shown = self._to_show()
            self.scene_changed.emit(before)
            self.scale_changed.emit()
            self.analyze()

    def set_time(self, time: float) -> None:
        if time != self.time:
            before, self.moment, self.time = self.shown, self._scene_at(time), time
            self.shown = self._to_show()
            self.scene_changed.emit(before)
            self.time_changed.emit()
            self.analyze()

    def set_purpose(self, purpose: str) -> None:
        """Show the sensors of other purposes as off. The choice is saved with the scene."""
        self.edit("choose a purpose", self.scene.for_purpose(purpose))

    def set_bare(self, is_bare: bool) -> None:
        """Leave the walls and cones out of what is shown, for what has no meaning with them."""
        if is_bare != self._is_bare:
            self._is_bare = is_bare
            if self.scene.bare() is not self.scene:
                before, self.shown = self.shown, self._to_show()
                self.scene_changed.emit(before)
                self.analyze()

    def _to_show(self) -> Scene:
        scene = self.moment.counted().grown(self.scale, self.growth)
        return scene.bare() if self._is_bare else scene

    def _scene_at(self, time: float) -> Scene:
        if not time:
            return self.scene
        if self._timeline is None or self._timeline.scene is not self.scene:
            self._timeline = Timeline(self.scene)
        return self._timeline.at(time)

    def ask_for(self, parts: frozenset[str], visible: frozenset[str]) -> None:
        """Name the parts of the snapshot that can be drawn, and those whose layers are on."""
        self._visible_parts = visible
        if (wanted := parts - {"section"}) != self._drawn_parts:
            self._drawn_parts = wanted
            self.analyze()

    def set_playing(self, playing: bool) -> None:
        if playing != self.playing:
            self.playing = playing
            self.playing_changed.emit()

    def analyze(self, gesture: object = None) -> None:
        parts = self._wanted_parts | {"section", "purposes", "totals"}
        self.worker.request(
            Request(
                self.shown,
                self.plane,
                self._generation,
                gesture,
                parts,
                self.playing,
                self.pursued,
                self._visible_parts,
            )
        )

    def close(self) -> None:
        self.history.blockSignals(True)  # It would signal while being destroyed.
        self.worker.close()

    def restore(self, state: _State, gesture: object = None) -> None:
        """Put a scene and a selection in place. Only undo commands call this."""
        before, selected = self.shown, self.selection
        self.scene, self.selection = state
        try:
            self.moment = self._scene_at(self.time)
        except SceneError:  # The edit took the motion away, or spoilt it.
            self.time, self.moment = 0.0, self.scene
        self.shown = self._to_show()
        # Results from another kind of space cannot stand in while the new ones are found.
        if len({(each.dimension, each.parts.cell is None) for each in (before, self.scene)}) > 1:
            self.snapshot, self.plane = Snapshot(), None
            self._generation += 1
            self.replaced.emit()
        else:
            self.scene_changed.emit(before)
        self.analyze(gesture)
        if selected != self.selection:
            self.selection_changed.emit()

    def _receive(self, generation: int, snapshot: Snapshot) -> None:
        if generation == self._generation:
            before, self.snapshot = self.snapshot, snapshot
            self.snapshot_changed.emit(before)


class _Edit(QUndoCommand):
    def __init__(self, document: Document, text: str, after: _State, gesture: object) -> None:
        super().__init__(text)
        self._document, self._gesture = document, gesture
        self._before, self._after = (document.scene, document.selection), after

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand | None) -> bool:
        if not isinstance(other, _Edit) or other._gesture != self._gesture:
            return False
        self._after = other._after
        self.setObsolete(self._after[0].same_as(self._before[0]))
        return True

    def redo(self) -> None:
        self._document.restore(self._after, self._gesture)

    def undo(self) -> None:
        self._document.restore(self._before)
