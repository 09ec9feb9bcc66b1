"""What happens between a press and a release."""

import numpy as np

from gencech._analysis.lens import Pixel
from gencech._analysis.picking import balls_in_band
from gencech._scene import decimals, site_edits
from gencech._scene.scene import Scene
from gencech._types import Floats
from gencech_gui.document import edits
from gencech_gui.document.document import Document
from gencech_gui.floor_image import floor_box
from gencech_gui.interaction.state import Pointing, ViewState


class Drag:
    def __init__(self, document: Document, state: ViewState, start: Pixel) -> None:
        self.document, self.state, self.start = document, state, start

    def move(self, pixel: Pixel) -> None:
        raise NotImplementedError

    def cancel(self) -> None:
        """Put back what the drag changed."""


class Pan(Drag):
    def move(self, pixel: Pixel) -> None:
        # Whole pixels let the canvas scroll what it has drawn.
        dx, dy = round(pixel[0] - self.start[0]), round(pixel[1] - self.start[1])
        self.start = self.start[0] + dx, self.start[1] + dy
        self.state.set_lens(self.state.lens.panned(dx, dy))


class Orbit(Drag):
    def move(self, pixel: Pixel) -> None:
        lens = self.state.lens.orbited(pixel[0] - self.start[0], pixel[1] - self.start[1])
        self.start = pixel
        self.state.set_lens(lens)


class Band(Drag):
    def __init__(self, document: Document, state: ViewState, start: Pixel, extend: bool) -> None:
        super().__init__(document, state, start)
        self._before = document.selection
        self._kept = document.selection if extend else frozenset()

    def move(self, pixel: Pixel) -> None:
        ids = balls_in_band(self.state.lens, self.document.shown, self.start, pixel)
        self.document.select(self._kept.union(ids.tolist()))
        self.state.point(Pointing(band=(self.start, pixel)))

    def cancel(self) -> None:
        self.document.select(self._before)


class EditDrag(Drag):
    """A drag that edits the scene, in one undo step."""

    def __init__(self, document: Document, state: ViewState, start: Pixel) -> None:
        super().__init__(document, state, start)
        self.base = self._latest = document.scene
        self._gesture = object()

    @property
    def is_overtaken(self) -> bool:
        """Whether something else, such as Undo, has changed the scene meanwhile."""
        return self.document.scene is not self._latest

    def apply(self, text: str, scene: Scene) -> None:
        self.document.edit(text, scene, gesture=self._gesture)
        self._latest = self.document.scene

    def cancel(self) -> None:
        if not self.is_overtaken:
            self.apply("cancel", self.base)


class MoveFloorPlan(EditDrag):
    @staticmethod
    def grips(document: Document, state: ViewState, pixel: Pixel) -> bool:
        plan, box = document.scene.site.floor_plan, floor_box(document.scene)
        if plan is None or box is None or plan.locked or "floor_plan" not in state.look.layers:
            return False
        point = state.lens.flat_points(np.array(pixel))
        return bool(((box[0] <= point) & (point <= box[1])).all())

    def move(self, pixel: Pixel) -> None:
        assert self.base.site.floor_plan is not None
        start, end = self.state.lens.flat_points(np.array([self.start, pixel]))
        shift = decimals.snap(end - start, self.state.quantum())
        origin = decimals.add(self.base.site.floor_plan.origin, shift).tolist()
        self.apply("move the floor plan", site_edits.with_floor_plan(self.base, origin=origin))
        self.state.hinted.emit("Moving the floor plan. Plan > Lock Floor Plan keeps it still.")


class Move(EditDrag):
    def __init__(
        self, document: Document, state: ViewState, start: Pixel, row: int, axis: int | None
    ) -> None:
        super().__init__(document, state, start)
        self.row, self.centre = row, self.base.centers[row]
        self._axis, self._rows = axis, document.selected_rows
        self._grip = self._under(start)

    def _under(self, pixel: Pixel) -> Floats:
        if self._axis is None:
            return self.state.lens.on_view_plane(pixel, self.centre)
        along = self.state.lens.along_axis(pixel, self.centre, self._axis)
        point: Floats = self.centre + np.eye(3)[self._axis] * along
        return point

    def move(self, pixel: Pixel) -> None:
        shift = self._under(pixel) - self._grip
        if self.state.look.snap:
            target = decimals.snap(self.centre + shift, self.state.quantum())
            # An arrow or a straight-on view leaves the coordinates that it cannot move.
            fixed = np.abs(self.state.lens.axes[2, : len(shift)]) == 1
            if self._axis is not None:
                fixed = np.arange(3) != self._axis
            target = np.where(fixed, self.centre, target)
            scene = self.base.moving(self._rows, decimals.add(target, -self.centre))
            scene = scene.setting("centers", [self.row], target)
        else:
            scene = self.base.moving(self._rows, decimals.snap(shift, self.state.quantum()))
        self.apply(edits.describe(self.document, "move"), scene)
        place = ", ".join(map(decimals.spell, scene.centers[self.row]))
        self.state.hinted.emit(f"At ({place}). Esc cancels.")


class Resize(EditDrag):
    def __init__(self, document: Document, state: ViewState, start: Pixel, row: int) -> None:
        super().__init__(document, state, start)
        self.row, self.centre = row, self.base.centers[row]
        self._grip = self._reach(start) - self.base.radii[row]

    def _reach(self, pixel: Pixel) -> float:
        reach = np.linalg.norm(self.state.lens.on_view_plane(pixel, self.centre) - self.centre)
        return float(reach) / (self.document.scale or 1)

    def move(self, pixel: Pixel) -> None:
        # Half steps let balls on neighbouring grid points touch.
        wanted = max(self._reach(pixel) - self._grip, 0)
        radius = float(decimals.snap(wanted, self.state.quantum(0.5)))
        self.apply(
            edits.describe(self.document, "resize", 1),
            self.base.setting("radii", [self.row], radius),
        )
        self.state.hinted.emit(f"Radius {decimals.spell(radius)}. Esc cancels.")
