"""Drag the floor plan."""

import numpy as np

from gencech._render import Pixel
from gencech._scene import decimals, field_edits
from gencech_gui.model import Document, ViewState
from gencech_gui.views import EditDrag


class MoveFloorPlan(EditDrag):
    @classmethod
    def begun_at(cls, document: Document, state: ViewState, pixel: Pixel) -> "MoveFloorPlan | None":
        plan = document.scene.parts.floor_plan
        if plan is None or plan.locked or "floor_plan" not in state.display.layers:
            return None
        box, point = plan.box(), state.camera.flat_points(np.array(pixel))
        is_on_it = box is not None and ((box[0] <= point) & (point <= box[1])).all()
        return cls(document, state, pixel) if is_on_it else None

    def move(self, pixel: Pixel) -> None:
        assert self.base.parts.floor_plan is not None
        start, end = self.state.camera.flat_points(np.array([self.start, pixel]))
        shift = decimals.snap(end - start, self.state.quantum())
        origin = decimals.add(self.base.parts.floor_plan.origin, shift).tolist()
        self.apply("move the floor plan", field_edits.with_floor_plan(self.base, origin=origin))
        self.state.hinted.emit("Moving the floor plan. Plan > Lock Floor Plan keeps it still.")
