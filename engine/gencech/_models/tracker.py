"""Keep a complex in step with a scene as it is edited."""

import time

import numpy as np

from gencech._base import (
    Change,
    ComplexTooLarge,
    Floats,
    Ints,
    Level,
    Maximal,
    Progress,
    box_around,
    empty_level,
    positions_in,
)
from gencech._complexes import EditableComplex, compare, find_maximal
from gencech._models.indexing import affordable, enabled_balls, index_scene
from gencech._scene import Scene
from gencech._snapshot import Simplices

# Past these, simplices are a solid blot and too slow to follow the mouse.
_DRAWN_BYTES = 160 << 20
_DRAWN_WORK = 4e9
# Editing one star takes about as long as building this many balls afresh.
_BALLS_PER_EDIT = 30


class SimplexTracker:
    """After `update`, `index` and `ids` hold the scene's balls by slot."""

    def __init__(self) -> None:
        self._last: Simplices | None = None
        self._complex: EditableComplex | None = None
        self._gesture: object = None

    def follows(self, scene: Scene) -> bool:
        return self._last is not None and self._last.scene is scene

    def update(self, scene: Scene, progress: Progress, gesture: object = None) -> Simplices:
        """Follow a scene. Scenes in a row with the same `gesture` are reported as one edit."""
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
        balls, seconds = self.index.balls.copy(), time.perf_counter() - started
        self._last = Simplices(
            scene, self.ids, balls, levels, hollow, self._maximal, change, seconds, box
        )
        return self._last

    def _build(self, scene: Scene, progress: Progress) -> None:
        self.index, self.ids = index_scene(scene)
        self._complex = None
        self._maximal: Maximal | None = None
        progress(0.0)
        if not affordable(self.index, _DRAWN_WORK):
            return
        try:
            self._complex = EditableComplex(self.index, scene.dimension, _DRAWN_BYTES)
        except ComplexTooLarge:
            return
        if scene.dimension == 2:
            self._maximal = find_maximal(self.index, self.index.ids(), progress=progress)

    def _changes(self, scene: Scene) -> dict[int, Floats | None]:
        """Return the slots that differ from the scene. New balls get new slots."""
        ids = scene.ids[scene.enabled]
        wanted = enabled_balls(scene)
        if np.array_equal(ids, self.ids):
            slots = np.arange(len(ids))
        else:
            self.ids = np.concatenate([self.ids, np.setdiff1d(ids, self.ids)])
            slots = positions_in(self.ids, ids)
        present = self.index.present
        known = np.flatnonzero(slots < len(present))
        held, same = slots[known], np.zeros(len(slots), bool)
        same[known] = present[held]
        unequal = self.index.balls.take(held, 0) != wanted.take(known, 0)
        same[known[np.flatnonzero(unequal) // 4]] = False
        gone = present.copy()
        gone[held] = False
        changes: dict[int, Floats | None] = dict.fromkeys(np.flatnonzero(gone).tolist())
        return changes | dict(zip(slots[~same].tolist(), wanted.compress(~same, 0), strict=True))

    def _edit(
        self, changes: dict[int, Floats | None], continues: bool, progress: Progress
    ) -> tuple[Change, Floats | None]:
        assert self._complex is not None
        index = self.index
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
        """Return some balls with their neighbours, and a box around their stars and witnesses."""
        index = self.index
        slots = slots[slots < len(index.present)]
        slots = slots[index.present[slots]]
        near = np.concatenate([slots, *(batch.items for batch in index.neighbours(slots))])
        radii = np.zeros((len(near), 1))
        radii[: len(slots), 0] = index.balls[slots, 3]
        return near, box_around(index.balls[near, : index.dimension], radii)

    def _rebuild(self, scene: Scene, slots: list[int], progress: Progress) -> Change | None:
        """Build afresh, and report the change as an edit would."""
        assert self._complex is not None
        old, old_ids = self._complex.listing().levels, self.ids
        self._build(scene, progress)
        if self._complex is None:
            return None
        edited = np.zeros(len(old_ids), bool)
        edited[slots] = True
        old_slot = positions_in(old_ids, self.ids).astype(np.int32)
        new = [
            level._replace(rows=np.sort(old_slot[level.rows], axis=1))
            for level in self._complex.listing().levels
        ]
        stars = (
            [level.take(edited[level.rows].sum(axis=1) > 0) for level in side]
            for side in (old, new)
        )
        return compare(*stars)
