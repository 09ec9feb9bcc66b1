"""What happens between a press and a release."""

import numpy as np

from gencech._base import Floats, radius_before
from gencech._render import Part, Pixel, balls_in_band, pick_wall
from gencech._scene import APERTURE, DIRECTION, Scene, decimals, wall_edits
from gencech_gui.model import Document, Pointing, ViewState, edits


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
        self.state.set_camera(self.state.camera.panned(dx, dy))


class Orbit(Drag):
    def move(self, pixel: Pixel) -> None:
        camera = self.state.camera.orbited(pixel[0] - self.start[0], pixel[1] - self.start[1])
        self.start = pixel
        self.state.set_camera(camera)


class Band(Drag):
    def __init__(self, document: Document, state: ViewState, start: Pixel, extend: bool) -> None:
        super().__init__(document, state, start)
        self._before = document.selection
        self._kept = document.selection if extend else frozenset()

    def move(self, pixel: Pixel) -> None:
        ids = balls_in_band(self.state.camera, self.document.shown, self.start, pixel)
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


class Move(EditDrag):
    def __init__(
        self, document: Document, state: ViewState, start: Pixel, row: int, axis: int | None
    ) -> None:
        super().__init__(document, state, start)
        self.row, self.center = row, self.base.centers[row]
        self._axis, self._rows = axis, document.selected_rows
        self._grip = self._under(start)

    def _under(self, pixel: Pixel) -> Floats:
        if self._axis is None:
            return self.state.camera.on_view_plane(pixel, self.center)
        along = self.state.camera.along_axis(pixel, self.center, self._axis)
        point: Floats = self.center + np.eye(3)[self._axis] * along
        return point

    def move(self, pixel: Pixel) -> None:
        shift = self._under(pixel) - self._grip
        if self.state.display.snap:
            target = decimals.snap(self.center + shift, self.state.quantum())
            # An arrow or a straight-on view leaves the coordinates that it cannot move.
            fixed = np.abs(self.state.camera.axes[2, : len(shift)]) == 1
            if self._axis is not None:
                fixed = np.arange(3) != self._axis
            target = np.where(fixed, self.center, target)
            scene = self.base.moving(self._rows, decimals.add(target, -self.center))
            scene = scene.setting("centers", [self.row], target)
        else:
            scene = self.base.moving(self._rows, decimals.snap(shift, self.state.quantum()))
        if len(self._rows) == 1 and scene.dimension == 2:
            held = self.state.camera.flat_pixels(self.center + shift)
            if hit := pick_wall(self.state.camera, scene.parts.walls, tuple(held)):
                scene = wall_edits.mounted(scene, self.row, hit[0], self.center + shift)
        self.apply(edits.describe(self.document, "move"), scene)
        place = ", ".join(map(decimals.spell, scene.centers[self.row]))
        self.state.hinted.emit(f"At ({place}). Esc cancels.")


class Aim(EditDrag):
    """Turn a view cone, or widen it. Angles go by whole degrees, or with Snap by fives."""

    def __init__(
        self, document: Document, state: ViewState, start: Pixel, row: int, part: Part
    ) -> None:
        super().__init__(document, state, start)
        self._row, self._part = row, part

    def move(self, pixel: Pixel) -> None:
        dx, dy = pixel - self.state.camera.flat_pixels(self.base.centers[self._row])
        angle, step = float(np.degrees(np.arctan2(-dy, dx))), 5 if self.state.display.snap else 1
        key, value = DIRECTION, round(angle / step) * step % 360
        if self._part is Part.SPREAD:
            half = abs((angle - self.base.cones.direction[self._row] + 180) % 360 - 180)
            key, value = APERTURE, min(max(round(2 * half / step), 1) * step, 360 - step)
        self.apply("aim a sensor", self.base.with_settings(np.array([self._row]), **{key: value}))
        self.state.hinted.emit(f"{key.capitalize()} {value}°. Esc cancels.")


class Resize(EditDrag):
    def __init__(self, document: Document, state: ViewState, start: Pixel, row: int) -> None:
        super().__init__(document, state, start)
        self.row, self.center = row, self.base.centers[row]
        self._grip = self._reach(start) - self.base.radii[row]

    def _reach(self, pixel: Pixel) -> float:
        reach = np.linalg.norm(self.state.camera.on_view_plane(pixel, self.center) - self.center)
        return radius_before(float(reach), self.document.scale, self.document.growth)

    def move(self, pixel: Pixel) -> None:
        # Half steps let balls on neighbouring grid points touch.
        wanted = max(self._reach(pixel) - self._grip, 0)
        radius = float(decimals.snap(wanted, self.state.quantum(0.5)))
        self.apply(
            edits.describe(self.document, "resize", 1),
            self.base.setting("radii", [self.row], radius),
        )
        self.state.hinted.emit(f"Radius {decimals.spell(radius)}. Esc cancels.")
