"""Show one void, tunnel or cycle of a 3D scene alone, with the balls that line it."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gencech._render.view import View
from gencech._scene import Scene
from gencech._snapshot import Holes, Snapshot

_KEPT = frozenset({"disks", "centers", "labels", "holes"})


class Isolation(NamedTuple):
    ids: frozenset[int]
    void: int | None = None

    def applied_to(self, view: View) -> View:
        lining = _lining(view.scene, self.ids)
        if view.scene.dimension == 2 or len(lining) == len(view.scene):
            return view
        holes = view.snapshot.holes if self.void is not None else None
        snapshot = Snapshot(holes=holes and _alone(holes, self.void))
        layers = view.display.layers & _KEPT | {"disks", "holes"}
        display = replace(view.display, layers=layers, comparing="", least_width=0.0)
        return View(lining, snapshot, view.camera, display)


# The 3D view fills an actor again unless it is given the very same objects.
@lru_cache(maxsize=1)
def _lining(scene: Scene, ids: frozenset[int]) -> Scene:
    return scene.taking(scene.rows(ids))


@lru_cache(maxsize=1)
def _alone(holes: Holes, void: int) -> Holes:
    return holes.only(np.arange(len(holes.sizes)) == void)
