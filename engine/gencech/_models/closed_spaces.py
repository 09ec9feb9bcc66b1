"""The small spaces that walls seal off, such as shafts, and the gaps that lie in them."""

import numpy as np

from gencech._base import NOWHERE, Bools, Floats, bounding_box, boxes_meet, widened
from gencech._lazy import shapely
from gencech._scene import PlaneField, Scene, Walls, wall_edits
from gencech._visibility import Patches, PatchTable

# A window with more than this share of the walls is no quicker than the whole.
_LARGEST_SHARE = 0.3


class ClosedSpaces:
    """They depend only on the walls, the field and the unit, so they outlast a drag of a sensor.

    After an edit of the walls, only those near it are found again. They then come in another order.
    """

    def __init__(self, scene: Scene, earlier: "ClosedSpaces | None" = None) -> None:
        walls, field = scene.parts.walls, scene.parts.plane_field
        self._walls, self._field, self._unit = walls, field, scene.units
        self.changed_box: Floats | None = None  # Where they differ from the earlier ones.
        self.polygons: np.ndarray = np.empty(0, object)
        if walls and field and not (earlier and self._follow(earlier, walls, field)):
            self.polygons = wall_edits.closed_spaces(walls, field, self._unit)
        self.areas = shapely.area(self.polygons)
        self._margin = 1e-5 * field.size**0.5 if field else 0.0
        self._boxes = widened(_boxes_of(self.polygons), self._margin)

    def are_those_of(self, scene: Scene) -> bool:
        sources = scene.parts.walls, scene.parts.plane_field, scene.units
        return sources == (self._walls, self._field, self._unit)

    def hold(self, gaps: Patches | PatchTable) -> Bools:
        """Tell which gaps lie wholly in them. One that reaches beyond has a corner beyond."""
        spaces = self.polygons[boxes_meet(self._boxes, bounding_box(gaps.boxes))]
        padded = shapely.buffer(spaces, self._margin, quad_segs=1)
        near, _ = shapely.STRtree(padded).query(shapely.box(*gaps.boxes.reshape(-1, 4).T))
        corners = np.flatnonzero(np.isin(gaps.patches, near))
        tree = shapely.STRtree(shapely.points(gaps.corners[corners]))
        _, inside = tree.query(padded, "contains")
        reaching_out = gaps.patches[np.delete(corners, inside)]
        return np.isin(np.arange(len(gaps.sizes)), np.setdiff1d(near, reaching_out))

    def _follow(self, earlier: "ClosedSpaces", walls: Walls, field: PlaneField) -> bool:
        """Replace the spaces that meet an edit's box, and tell whether that could be done."""
        if not earlier._walls or (earlier._field, earlier._unit) != (field, self._unit):
            return False
        if not len(changed := walls.differences(earlier._walls)):
            self.polygons, self.changed_box = earlier.polygons, NOWHERE
            return True
        box = widened(bounding_box(changed), earlier._margin)
        if (new := _spaces_meeting(box, walls, field, self._unit)) is None:
            return False
        is_gone = boxes_meet(earlier._boxes, box)
        is_gone[is_gone] = shapely.intersects(earlier.polygons[is_gone], shapely.box(*box.ravel()))
        self.polygons = np.concatenate([earlier.polygons[~is_gone], new])
        boxes = np.vstack([earlier._boxes[is_gone], widened(_boxes_of(new), earlier._margin)])
        self.changed_box = bounding_box(boxes)
        return True


def _spaces_meeting(box: Floats, walls: Walls, field: PlaneField, unit: str) -> np.ndarray | None:
    """Widen a window until its frame cuts no small face that meets the box.

    Return None if it would hold too many of the walls.
    """
    wanted, margin = shapely.box(*box.ravel()), np.ptp(box, axis=0).max() / np.pi
    while True:
        window = shapely.box(*widened(box, margin).ravel())
        segments = walls.segments[walls.near(np.array([window]))[1]]
        if len(segments) > _LARGEST_SHARE * len(walls):
            return None
        sides = field.edges[field.edge_tree.query(window)]
        lines = [*shapely.linestrings(np.vstack([segments, sides])), window.boundary]
        faces = shapely.get_parts(shapely.polygonize([shapely.union_all(lines)]))
        faces = wall_edits.small_faces(faces[shapely.intersects(faces, wanted)], field, unit)
        inner = widened(box, 0.99 * margin)
        if shapely.contains(shapely.box(*inner.ravel()), faces).all():
            return wall_edits.sealed_off(faces, walls, field)
        margin *= 3


def _boxes_of(polygons: np.ndarray) -> Floats:
    return shapely.bounds(polygons).reshape(-1, 2, 2)
