"""The small spaces that walls seal off, such as shafts, and the gaps that lie in them."""

from typing import Any

import numpy as np

from gencech._base import Bools
from gencech._lazy import shapely
from gencech._scene import Scene, wall_edits
from gencech._visibility import Patches, PatchTable


class ClosedSpaces:
    """They depend only on the walls, the field and the unit, so they outlast a drag."""

    def __init__(self, scene: Scene) -> None:
        walls, field, unit = self._sources = _sources_of(scene)
        self.polygons: np.ndarray = np.empty(0, object)
        self._tree = shapely.STRtree([])
        if walls and field:
            self.polygons = wall_edits.closed_spaces(walls, field, unit)
            widened = shapely.buffer(self.polygons, 1e-5 * field.size**0.5, quad_segs=1)
            self._tree = shapely.STRtree(widened)
        self.areas = shapely.area(self.polygons)

    def are_those_of(self, scene: Scene) -> bool:
        return self._sources == _sources_of(scene)

    def hold(self, gaps: Patches | PatchTable) -> Bools:
        """Tell which gaps lie wholly in them. One that reaches beyond has a corner beyond."""
        near, _ = self._tree.query(shapely.box(*gaps.boxes.reshape(-1, 4).T))
        corners = np.flatnonzero(np.isin(gaps.patches, near))
        inside, _ = self._tree.query(shapely.points(gaps.corners[corners]), "within")
        reaching_out = gaps.patches[np.delete(corners, inside)]
        return np.isin(np.arange(len(gaps.sizes)), np.setdiff1d(near, reaching_out))


def _sources_of(scene: Scene) -> tuple[Any, Any, str]:
    return scene.parts.walls, scene.parts.plane_field, scene.units
