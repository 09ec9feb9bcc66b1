"""Turn a view's mouse and key events into selections and edits."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
from PyQt6.QtCore import QEvent, QObject, QPoint, Qt
from PyQt6.QtGui import QKeyEvent, QMouseEvent, QNativeGestureEvent, QWheelEvent
from PyQt6.QtWidgets import QWidget

from gencech._base import Floats, SceneError
from gencech._render import (
    BallHit,
    Part,
    Pixel,
    drawn_layers,
    hides_fine_marks,
    pick_ball,
    pick_point,
    pick_simplex,
    pick_wall,
)
from gencech._scene import decimals, wall_edits
from gencech._snapshot import Heat
from gencech_gui.model import Document, Pointing, Signal, ViewState, edits, single_shot
from gencech_gui.views import drags
from gencech_gui.views.handles import find_handles
from gencech_gui.views.hints import hint

_DRAG_DISTANCE = 3
_Button, _Cursor, _Key = Qt.MouseButton, Qt.CursorShape, Qt.Key
_SHIFT = Qt.KeyboardModifier.ShiftModifier
_EXTEND = _SHIFT | Qt.KeyboardModifier.ControlModifier
# The camera axis (right, up, into the view) and the sign that each key nudges along.
_NUDGES = {
    _Key.Key_Right: (0, 1),
    _Key.Key_Left: (0, -1),
    _Key.Key_Up: (1, 1),
    _Key.Key_Down: (1, -1),
    _Key.Key_PageUp: (2, 1),
    _Key.Key_PageDown: (2, -1),
}
_RESIZE_CURSORS = (
    _Cursor.SizeHorCursor,
    _Cursor.SizeFDiagCursor,
    _Cursor.SizeVerCursor,
    _Cursor.SizeBDiagCursor,
)


class Pointer(QObject):
    """Install it as an event filter on the widgets that receive a view's mouse and keys."""

    menu_requested = Signal(QPoint)

    def __init__(self, document: Document, state: ViewState, surface: QWidget, kind: str) -> None:
        super().__init__(surface)  # type: ignore[arg-type]
        self._document, self._state, self._surface = document, state, surface
        self._press: tuple[Pixel, Qt.MouseButton, bool, Pointing] | None = None
        self._drag: drags.Drag | None = None
        self._kind, self._space_held = kind, False
        self._holds_moves = False
        self._held_move: QMouseEvent | None = None
        self._wheel_rest = single_shot(self, self._settle)
        surface.setMouseTracking(True)
        surface.installEventFilter(self)  # type: ignore[arg-type]
        document.scene_changed.connect(self._forget_hover)
        document.replaced.connect(self._finish)

    def hold_moves(self) -> None:
        """Keep only the latest move of a drag until `resume`.

        Edits that no frame would show only take time from the analysis that the frame waits for.
        """
        self._holds_moves = True

    def resume(self) -> None:
        held, self._held_move, self._holds_moves = self._held_move, None, False
        if held is not None:
            self._take(held)

    def _take(self, event: QMouseEvent) -> None:
        with self._reporting():
            if not self._tool_mouse(event):
                self._mouse(event)

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        if isinstance(event, QKeyEvent):
            self.resume()
            with self._reporting():
                return event.type() != QEvent.Type.ShortcutOverride and self._key(event)
            return True
        if event is not None and event.type() == QEvent.Type.FocusOut:
            self._space_held = False
        if watched is not self._surface or event is None:
            return False
        if isinstance(event, QMouseEvent):
            is_drag = event.type() == QEvent.Type.MouseMove and event.buttons() != _Button.NoButton
            if is_drag and self._holds_moves:
                self._held_move = event.clone()
            else:
                self.resume()
                self._take(event)
        elif isinstance(event, QWheelEvent):
            self.resume()
            self._zoom(1.2 ** (event.angleDelta().y() / 120), event)
        elif isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self._zoom(1 + event.value(), event)
        else:
            if event.type() == QEvent.Type.Leave and self._press is None:
                self._show(Pointing())
            return False
        return True

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except SceneError as error:
            self._state.said.emit(f"Not changed: {error}")

    def _tool_mouse(self, event: QMouseEvent) -> bool:
        """Tell whether a tool takes the event. The other buttons still pan."""
        tool = self._state.tool
        if tool is None or self._press is not None or self._space_held:
            return False
        if event.button() not in (_Button.LeftButton, _Button.NoButton):
            return False
        act = {
            QEvent.Type.MouseButtonPress: tool.press,
            QEvent.Type.MouseButtonRelease: tool.release,
            QEvent.Type.MouseButtonDblClick: tool.double_click,
        }.get(event.type(), tool.move)
        if act != tool.move:
            self._surface.setFocus()
        self._surface.setCursor(_Cursor.CrossCursor)
        try:
            act((event.position().x(), event.position().y()))
        finally:
            self._state.marks_changed.emit()
        return True

    def _mouse(self, event: QMouseEvent) -> None:
        pixel = event.position().x(), event.position().y()
        kind = event.type()
        if kind == QEvent.Type.MouseMove:
            if self._press is None:
                self._hover(pixel)
            else:
                self._continue(pixel)
        elif kind == QEvent.Type.MouseButtonRelease:
            if self._press is not None and event.button() == self._press[1]:
                try:
                    if self._drag is None:
                        self._click(event)
                finally:
                    self._finish()
                self._hover(pixel)
        elif self._press is None or event.button() == self._press[1]:
            self._finish()
            self._surface.setFocus()
            pointing = self._pick(pixel)
            extend = bool(event.modifiers() & _EXTEND)
            double = (
                kind == QEvent.Type.MouseButtonDblClick and event.button() == _Button.LeftButton
            )
            if double and not extend and pointing.ball and pointing.ball.part is Part.BODY:
                self._place(self._placement(pixel, pointing.ball), pixel)
            else:
                self._press = pixel, event.button(), extend, pointing

    def _pick(self, pixel: Pixel) -> Pointing:
        document, state = self._document, self._state
        if state.isolation and state.view_of(document).scene is not document.drawn:
            return Pointing()  # Most balls are hidden, so the pointer only turns the view.
        handles = find_handles(document, state.camera)
        if not state.adding and handles and (hit := handles.hit(pixel)):
            return Pointing(*hit)
        among = document.selection, document.plane, document.snapshot.covered
        ball = pick_ball(state.camera, document.shown, pixel, *among)
        if ball and ball.part is not Part.CENTER and self._heat() is not None:
            ball = None  # A heat map shows no regions to take hold of.
        if ball is None and document.selection and not state.adding:
            return Pointing()  # A click here deselects.
        if state.adding or ball is None:
            return Pointing(ghost=self._placement(pixel, ball))
        simplex, view = None, state.view_of(document).for_pane(self._kind)
        if ball.part is not Part.CENTER and (simplices := view.snapshot.simplices):
            layers = view.display.layers - ({"witnesses"} if hides_fine_marks(view) else set())
            simplex = pick_simplex(state.camera, simplices, pixel, layers, document.plane)
            if ball.part is Part.RIM and simplex and simplex.witness is not None:
                simplex = simplex if simplex.precise else None
        return Pointing(ball, simplex=simplex)

    def _heat(self) -> Heat | None:
        """Return the heat map, if one is drawn."""
        scene, snapshot, _, display = self._state.view_of(self._document)
        return snapshot.heat if "heat" in drawn_layers(display.layers, scene) else None

    def _placement(self, pixel: Pixel, against: BallHit | None) -> Floats | None:
        scene, state = self._document.shown, self._state
        if scene.dimension == 2:
            sites = scene.parts.sites if "sites" in state.display.layers else None
            if sites and (site := pick_point(state.camera, sites.corners, pixel)) is not None:
                return sites.corners[site]
            return decimals.snap(state.camera.on_view_plane(pixel, np.zeros(2)), state.quantum())
        if against is not None and not state.display.snap:
            center, radius = scene.centers[against.row], float(scene.radii[against.row])
            return state.camera.against_ball(pixel, center, radius, state.new_radius)
        point = state.camera.on_level(pixel, state.display.work_height)
        return (
            None
            if point is None
            else np.append(decimals.snap(point[:2], state.quantum()), point[2])
        )

    def _place(self, center: Floats | None, pixel: Pixel) -> None:
        if center is None:
            self._state.hinted.emit("The work plane is not under the pointer: orbit to see it.")
        else:
            self._check_time()
            # It is not selected, so that the next click places another and does not deselect.
            ball = replace(self._state.new_ball(center), parts=self._document.scene.parts)
            sites = ball.parts.sites
            is_free = len(center) == 2 and not (
                sites and (sites.corners == center).all(axis=1).any()
            )
            if is_free and (hit := pick_wall(self._state.camera, ball.parts.walls, pixel)):
                ball = wall_edits.mounted(
                    ball, 0, hit[0], self._state.camera.flat_points(np.array(pixel))
                )
            edits.add(self._document, ball, selects=False)

    def _check_time(self) -> None:
        if self._document.time:
            self._press = None
            raise SceneError("rewind to time 0 (Home) to place, move or resize")

    def _hover(self, pixel: Pixel) -> None:
        pointing = self._pick(pixel)
        self._show(pointing)
        if pointing.ball is None and (heat := self._heat()):
            point = self._state.camera.flat_points(np.array(pixel))
            self._state.hinted.emit(heat.describe(point) or hint(self._document, self._state))
        idle = _Cursor.ArrowCursor if pointing.ghost is None else _Cursor.CrossCursor
        cursor = _Cursor.OpenHandCursor if self._space_held else idle
        if pointing.ball is not None and not self._space_held:
            cursor = _Cursor.SizeAllCursor
            if pointing.ball.part in (Part.AIM, Part.SPREAD):
                cursor = _Cursor.PointingHandCursor
            elif pointing.ball.part is Part.RIM:
                center = self._document.shown.centers[pointing.ball.row]
                dx, dy = pixel - self._state.camera.project(center[None]).pixels[0]
                cursor = _RESIZE_CURSORS[round(np.arctan2(dy, dx) / (np.pi / 4)) % 4]
        self._surface.setCursor(cursor)

    def _show(self, pointing: Pointing) -> None:
        if self._state.tool is None:
            self._state.point(pointing)
            self._state.hinted.emit(hint(self._document, self._state))

    def _forget_hover(self) -> None:
        """Rows and simplices may mean something else after an edit that is not our drag's."""
        if self._drag is None:
            self._press = None
        self._state.pointing = Pointing()

    def _click(self, event: QMouseEvent) -> None:
        assert self._press is not None
        start, button, extend, pointing = self._press
        document = self._document
        ids = {int(document.scene.ids[pointing.ball.row])} if pointing.ball else set()
        if button == _Button.RightButton:
            if not ids <= document.selection:
                document.select(ids)
            self.menu_requested.emit(event.globalPosition().toPoint())
        elif button != _Button.LeftButton or self._space_held or pointing.axis is not None:
            return
        elif extend:
            document.select(document.selection ^ ids)
        elif pointing.simplex and (pointing.simplex.precise or self._state.inspecting):
            document.select(pointing.simplex.ids)
        elif ids or (document.selection and not self._state.adding):
            document.select(ids)
        elif pointing.ghost is not None or not self._state.isolation:
            self._place(pointing.ghost, start)

    def _continue(self, pixel: Pixel) -> None:
        assert self._press is not None
        if self._drag is None:
            if np.hypot(*np.subtract(pixel, self._press[0])) <= _DRAG_DISTANCE:
                return
            self._drag = self._begin(*self._press)
            self._state.point(Pointing())
            self._state.set_moving(True)
        if isinstance(self._drag, drags.EditDrag) and self._drag.is_overtaken:
            self._finish()
        else:
            self._drag.move(pixel)

    def _begin(
        self, start: Pixel, button: Qt.MouseButton, extend: bool, pointing: Pointing
    ) -> drags.Drag:
        document, state = self._document, self._state
        flat = document.scene.dimension == 2
        if button != _Button.LeftButton or self._space_held:
            self._surface.setCursor(_Cursor.ClosedHandCursor)
            orbits = button == _Button.RightButton and not flat
            return (drags.Orbit if orbits else drags.Pan)(document, state, start)
        for begin in state.hooks.drags if pointing.ball is None and not extend else ():
            if isinstance(drag := begin(start), drags.Drag):
                return drag
        if extend or (flat and pointing.ball is None):
            return drags.Band(document, state, start, extend)
        if pointing.ball is None:
            return drags.Orbit(document, state, start)
        row, part = pointing.ball
        if (i := int(document.scene.ids[row])) not in document.selection:
            document.select([i])
        self._check_time()
        document.check_unlocked(document.selected_rows)
        if part in (Part.AIM, Part.SPREAD):
            return drags.Aim(document, state, start, row, part)
        if part is Part.RIM:
            return drags.Resize(document, state, start, row)
        return drags.Move(document, state, start, row, pointing.axis)

    def _finish(self) -> None:
        self._press = self._drag = None
        self._state.point(Pointing())
        self._settle()

    def _settle(self) -> None:
        self._state.set_moving(self._drag is not None)

    def _zoom(self, factor: float, event: QWheelEvent | QNativeGestureEvent) -> None:
        self._state.set_moving(True)
        self._wheel_rest.start(200)
        pixel = event.position().x(), event.position().y()
        self._state.set_camera(self._state.camera.zoomed(factor, pixel))

    def _key(self, event: QKeyEvent) -> bool:
        state, pressed = self._state, event.type() == QEvent.Type.KeyPress
        if event.key() == _Key.Key_Space:
            if not event.isAutoRepeat():
                self._space_held = pressed
                self._surface.setCursor(_Cursor.OpenHandCursor if pressed else _Cursor.CrossCursor)
        elif pressed and state.tool is not None and state.tool.key(event.key()):
            state.marks_changed.emit()
        elif pressed and state.tool is not None and event.key() in (_Key.Key_Plus, _Key.Key_Equal):
            for act in (state.tool.move, state.tool.press, state.tool.release):
                act((state.camera.width / 2, state.camera.height / 2))
            state.marks_changed.emit()
        elif pressed and self._drag is None and any(take(event.key()) for take in state.hooks.keys):
            pass
        elif pressed and event.key() == _Key.Key_Escape:
            if self._drag is None:
                if not (self._document.selection or state.tool or state.marked):
                    state.escaped.emit()
                self._document.select(())
                state.mark(None)
                state.use(None)
            else:
                self._drag.cancel()
            self._finish()
        elif pressed and event.key() in _NUDGES:
            self._nudge(*_NUDGES[_Key(event.key())], 10 if event.modifiers() & _SHIFT else 1)
        else:
            return False
        return True

    def _nudge(self, direction: int, sign: int, steps: int) -> None:
        document, camera = self._document, self._state.camera
        if not document.selection:
            shift = 40 * sign * steps
            across, down = {0: (-shift, 0), 1: (0, shift)}.get(direction, (0, 0))
            self._state.set_camera(camera.panned(across, down))
            return
        display = self._state.display
        step = display.grid_step if display.snap else decimals.round_step(3 / camera.scale)
        offset = camera.nearest_axes()[direction] * sign * decimals.snap(steps * step, step)
        edits.nudge(document, offset[: document.scene.dimension])
