"""Where the regions and their holes differ from earlier ones, so that only that is repainted."""

import numpy as np

from gencech._base import Floats, bounding_box
from gencech._snapshot import Covered, Holes
from gencech._visibility import PatchTable, Stage, unpaired


def where_coverage_differs(before: Covered | None, now: Covered, stage: Stage) -> Floats | None:
    """Coverage changes only within the regions of the sensors that did, before and after."""
    if before is None or not (len(before.ids) and len(now.ids)):
        return None
    parts, boxes = now.scene.parts, list[Floats]()
    if parts is not before.scene.parts:
        if parts.moved_walls(before.scene.parts) is None or len(before.ids) != len(now.ids):
            return None
        assert before.outlines is not None
        boxes.append(stage.sides_changed_since(before.outlines))
    for covered, rows in zip((before, now), before.scene.differences(now.scene), strict=True):
        boxes.append(covered.boxes[np.flatnonzero(np.isin(covered.ids, covered.scene.ids[rows]))])
    return bounding_box(np.vstack(boxes))


def where_holes_differ(before: Holes | None, now: PatchTable) -> Floats | None:
    """A hole may open or close far beyond an edit, so holes are compared by their sizes."""
    if before is None:
        return None
    boxes = np.vstack([before.boxes, now.boxes])
    sizes = np.concatenate([before.sizes, now.sizes]).astype(np.float32)
    return bounding_box(boxes[unpaired(np.column_stack([boxes.reshape(-1, 4), sizes]))])
