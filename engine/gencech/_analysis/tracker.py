"""Keep a complex in step with a scene as it is edited."""

import time

import numpy as np

from gencech._analysis.holes import find_holes, find_section
from gencech._analysis.snapshot import (
    Comparison,
    Holes,
    Plane,
    Section,
    Simplices,
    Survey,
    Totals,
    Weakness,
)
from gencech._analysis.totals import affordable, enabled_balls, find_totals, index_scene
from gencech._complex.editable import Change, EditableComplex, compare
from gencech._complex.level import Level, empty_level
from gencech._complex.maximal import Maximal, find_maximal
from gencech._errors import ComplexTooLarge
from gencech._scene.scene import Scene, box_around, positions_in
from gencech._types import Floats, Ints, Progress

# Past these, simplices are a solid blot and too slow to follow the mouse.
_DRAWN_BYTES = 160 << 20
_DRAWN_WORK = 4e9
_TOTALS_EFFORT = 10
# Editing one star takes about as long as building this many balls afresh.
_BALLS_PER_EDIT = 30
# With fewer disks, finding every hole is as quick as patching.
_LEAST_PATCHED = 400


class Tracker:
    """Call `simplices` with each new scene; the other methods then describe that scene."""

    def __init__(self) -> None:
        self._last: Simplices | None = None
        self._complex: EditableComplex | None = None
        self._holes: Holes | None = None
        self._patchable = False
        self._survey: Survey | None = None
        self._gesture: object = None

    def follows(self, scene: Scene) -> bool:
        return self._last is not None and self._last.scene is scene

    def simplices(self, scene: Scene, progress: Progress, gesture: object = None) -> Simplices:
        """Scenes in a row with the same `gesture`, such as a drag, are reported as one edit."""
        continues, self._gesture = gesture is not None and gesture == self._gesture, gesture
        started = time.perf_counter()
        # If the work is cancelled half way, the next call starts afresh.
        last, self._last = self._last, None
        change = box = None
        if last is None or self._complex is None or last.scene.dimension != scene.dimension:
            self._build(scene, progress)
        else:
            changes = self._changes(scene)
            if len(changes) > max(4, len(scene) // 2):
                self._build(scene, progress)  # Too much has changed to be worth comparing.
            elif len(changes) > max(4, len(scene) // _BALLS_PER_EDIT):
                change = self._rebuild(scene, list(changes), progress)
            else:
                try:
                    change, box = self._edit(changes, continues, progress)
                except ComplexTooLarge:
                    self._build(scene, progress)

        levels: list[Level] = []
        hollow: dict[int, Ints] = {}
        if self._complex is not None:
            listed, hollow = self._complex.listing()
            sizes = range(max(len(listed), 1) + 1, scene.dimension + 2)
            levels = listed[1:] + [empty_level(size, scene.dimension) for size in sizes]
        self._scene = scene
        balls, seconds = self._index.balls.copy(), time.perf_counter() - started
        self._last = Simplices(
            scene, self._ids, balls, levels, hollow, self._maximal, change, seconds, box
        )
        return self._last

    def holes(self, progress: Progress) -> Holes:
        patch = self._patchable and len(self._ids) >= _LEAST_PATCHED
        question = self._scene, self._index, self._ids, self._holes, progress
        self._holes = find_holes(*question, patch=patch)
        self._patchable = True
        return self._holes

    def totals(self, progress: Progress) -> Totals:
        return find_totals(self._scene, self._index, _TOTALS_EFFORT, progress)[0]

    def survey(self, progress: Progress) -> Survey:
        from gencech._analysis.surveys import take_survey  # SciPy is slow to load.

        self._survey = take_survey(self._scene, self._survey, progress)
        return self._survey

    def weakness(self, progress: Progress) -> Weakness:
        """Call `survey` first."""
        from gencech._analysis.surveys import find_weakness

        assert self._survey is not None
        return find_weakness(self._survey, progress)

    def comparison(self, progress: Progress) -> Comparison:
        """Call `holes` first."""
        from gencech._analysis.comparison import compare

        assert self._last is not None and self._holes is not None
        # Alpha needs the whole triangulation, now and most likely after the next edit too.
        self._patchable, holes = False, self._holes
        if holes.coverage.regions is None:
            holes = find_holes(self._scene, self._index, self._ids, None, progress)
        return compare(self._last, holes, self._index, progress)

    def section(self, plane: Plane) -> Section:
        return find_section(self._scene, plane)

    def _build(self, scene: Scene, progress: Progress) -> None:
        self._index, self._ids = index_scene(scene)
        self._complex, self._patchable = None, False
        self._maximal: Maximal | None = None
        progress(0.0)
        if not affordable(self._index, _DRAWN_WORK):
            return
        try:
            self._complex = EditableComplex(self._index, scene.dimension, _DRAWN_BYTES)
        except ComplexTooLarge:
            return
        if scene.dimension == 2:
            self._maximal = find_maximal(self._index, self._index.ids(), progress=progress)

    def _changes(self, scene: Scene) -> dict[int, Floats | None]:
        """The slots that differ from the scene. New balls get new slots."""
        ids = scene.ids[scene.enabled]
        wanted = enabled_balls(scene)
        if np.array_equal(ids, self._ids):
            slots = np.arange(len(ids))
        else:
            self._ids = np.concatenate([self._ids, np.setdiff1d(ids, self._ids)])
            slots = positions_in(self._ids, ids)
        present = self._index.present
        known = np.flatnonzero(slots < len(present))
        held, same = slots[known], np.zeros(len(slots), bool)
        same[known] = present[held]
        unequal = self._index.balls.take(held, 0) != wanted.take(known, 0)
        same[known[np.flatnonzero(unequal) // 4]] = False
        gone = present.copy()
        gone[held] = False
        changes: dict[int, Floats | None] = dict.fromkeys(np.flatnonzero(gone).tolist())
        return changes | dict(zip(slots[~same].tolist(), wanted.compress(~same, 0), strict=True))

    def _edit(
        self, changes: dict[int, Floats | None], continues: bool, progress: Progress
    ) -> tuple[Change, Floats | None]:
        assert self._complex is not None
        index = self._index
        slots = np.array(list(changes), np.int32)
        old_near, old_box = self._surroundings(slots)
        self._complex.edit(changes, continues=continues)
        change = self._complex.change()
        near, box = self._surroundings(slots)
        if self._maximal is not None:
            stale = np.zeros(len(index.balls), bool)
            stale[old_near] = stale[near] = True
            kept = self._maximal.taking(np.flatnonzero(~stale[self._maximal.owners]))
            owners = np.flatnonzero(stale & index.present).astype(np.int32)
            self._maximal = find_maximal(index, owners, kept, progress)
        return change, np.array([np.minimum(old_box[0], box[0]), np.maximum(old_box[1], box[1])])

    def _surroundings(self, slots: Ints) -> tuple[Ints, Floats]:
        """Some balls with their neighbours, and a box that holds their stars and witnesses."""
        index = self._index
        slots = slots[slots < len(index.present)]
        slots = slots[index.present[slots]]
        near = np.concatenate([slots, *(batch.items for batch in index.neighbours(slots))])
        radii = np.zeros((len(near), 1))
        radii[: len(slots), 0] = index.balls[slots, 3]
        return near, box_around(index.balls[near, : index.dimension], radii)

    def _rebuild(self, scene: Scene, slots: list[int], progress: Progress) -> Change | None:
        """Build afresh, and report the change as an edit would."""
        assert self._complex is not None
        old, old_ids = self._complex.listing().levels, self._ids
        self._build(scene, progress)
        if self._complex is None:
            return None
        edited = np.zeros(len(old_ids), bool)
        edited[slots] = True
        old_slot = positions_in(old_ids, self._ids).astype(np.int32)
        new = [
            level._replace(rows=np.sort(old_slot[level.rows], axis=1))
            for level in self._complex.listing().levels
        ]
        stars = (
            [level.take(edited[level.rows].sum(axis=1) > 0) for level in side]
            for side in (old, new)
        )
        return compare(*stars)
