"""Use the real window as a person would. Events enter at the native window, like a mouse's."""

import time

import numpy as np
from PyQt6.QtCore import QEventLoop, QPoint, QPointF, QSettings, Qt, QTimer
from PyQt6.QtGui import QImage, QKeySequence, QWheelEvent
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QWidget

from gencech._scene.scene import Scene
from gencech_gui.app.window import Window
from gencech_gui.painting.colours import tint

LEFT, RIGHT, MIDDLE = (
    getattr(Qt.MouseButton, f"{name}Button") for name in ("Left", "Right", "Middle")
)
PLAIN, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier


def pause(milliseconds):
    """Unlike QTest.qWait, this lets the analysis thread run."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        pause(5)


def as_array(image):
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    data = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8)
    return data.reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def like(pixels, colour, tolerance=30):
    return np.abs(pixels - tint(colour).getRgb()[:3]).max(axis=-1) <= tolerance


class Driver:
    def __init__(self, settings_path):
        settings = QSettings(str(settings_path), QSettings.Format.IniFormat)
        self.window = Window(settings, settings_path.with_name("recovery"))
        self.document, self.state = self.window.document, self.window.state
        self.window.show()
        self.focus()

    @property
    def scene(self):
        return self.document.scene

    @property
    def betti(self):
        self.settle()
        return self.document.snapshot.holes.betti

    @property
    def view(self):
        views = self.window.views
        return views.canvas.viewport() if self.scene.dimension == 2 else views.space.sheet

    def named(self, name):
        (widget,) = (w for w in self.window.findChildren(QWidget) if w.accessibleName() == name)
        return widget

    def focus(self):
        QTest.qWaitForWindowExposed(self.window)
        self.window.activateWindow()
        wait_until(self.window.isActiveWindow)

    def close(self):
        self.document.history.setClean()
        self.window.close()
        self.window.deleteLater()
        pause(1)

    def load(self, centers, radii, **rest):
        self.document.load(Scene.of(centers, radii, **rest))
        self.settle()
        self.focus()

    def settle(self):
        self.await_last_move()
        wait_until(lambda: self.document.is_analyzed)
        pause(180)
        if self.scene.dimension == 2:
            wait_until(lambda: self.window.views.canvas.backdrop.is_whole)
        elif self.window.views.space is not None:
            wait_until(lambda: self.window.views.space.is_settled)
        pause(15)

    def at(self, *point):
        """The pixel of a point of the scene."""
        return self.state.camera.project(np.array([point], float)).pixels[0]

    def _native(self, pixel, widget=None):
        place = (widget or self.view).mapTo(self.window, QPoint(*map(round, pixel)))
        return self.window.windowHandle(), place

    def move(self, pixel):
        QTest.mouseMove(*self._native(pixel), 0)

    def press(self, pixel, button=LEFT, modifiers=PLAIN):
        self.move(pixel)
        handle, place = self._native(pixel)
        QTest.mousePress(handle, button, modifiers, place)

    def release(self, pixel, button=LEFT, modifiers=PLAIN):
        handle, place = self._native(pixel)
        QTest.mouseRelease(handle, button, modifiers, place)

    def click(self, pixel, button=LEFT, modifiers=PLAIN, widget=None):
        handle, place = self._native(pixel, widget)
        QTest.mouseMove(handle, place)
        QTest.mouseClick(handle, button, modifiers, place)

    def double_click(self, pixel, widget=None):
        handle, place = self._native(pixel, widget)
        QTest.mouseDClick(handle, LEFT, PLAIN, place)

    def drag(self, start, end, button=LEFT, modifiers=PLAIN, release=True):
        self.press(start, button, modifiers)
        for pixel in np.linspace(start, end, 6)[1:]:
            self.move(pixel)
            pause(2)
        if release:
            self.release(end, button, modifiers)
        self.await_last_move()

    def await_last_move(self):
        """Among walls, the latest move of a drag is taken when the frame before it is painted."""
        wait_until(lambda: self.window.views.canvas.pointer._held_move is None)

    def wheel(self, pixel, notches):
        place = QPointF(*pixel)
        event = QWheelEvent(
            place,
            self.view.mapToGlobal(place),
            QPoint(),
            QPoint(0, 120 * notches),
            Qt.MouseButton.NoButton,
            PLAIN,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(self.view, event)

    def keys(self, *chords):
        for chord in chords:
            QTest.keySequence(self.window.windowHandle(), QKeySequence(chord))

    def type_into(self, field, text):
        field.setFocus()
        field.selectAll()
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)

    def open_tab(self, index):
        bar = self.window.tabs.tabBar()
        middle = bar.tabRect(index).center()
        self.click((middle.x(), middle.y()), widget=bar)
        pause(20)

    def push(self, button):
        pause(20)
        assert button.isVisible() and button.isEnabled()
        self.click((button.width() / 2, button.height() / 2), widget=button)

    def open(self, path):
        self.window.files.open(path)
        self.settle()
        self.focus()

    @property
    def said(self):
        return self.window.status.currentMessage()

    def cell(self, table, row, column, across=0.5):
        box = table.visualRect(table.model().index(row, column))
        return box.left() + across * box.width(), box.center().y()

    def answering(self, act, *answers):
        """Do something, and give each modal dialog that it opens to the next answer."""
        pending, seen, faults = list(answers), [], []
        deadline = time.monotonic() + 20

        def poll():
            dialog = QApplication.activeModalWidget()
            if dialog is None or dialog.inherits("QProgressDialog"):
                return
            if dialog in seen:
                if time.monotonic() > deadline:
                    faults.append(f"{dialog.windowTitle()!r} stayed open")
                    dialog.reject()
                return
            seen.append(dialog)
            try:
                pending.pop(0)(dialog)
            except Exception as fault:
                faults.append(fault)
                dialog.reject()

        timer = QTimer()
        timer.timeout.connect(poll)
        timer.start(10)
        act()
        wait_until(lambda: faults or not pending, 20)
        timer.stop()
        assert not faults, faults
        if self.window.isVisible():
            self.focus()

    def screen(self):
        """The view as it is on the screen."""
        self.settle()
        corner = self.view.mapTo(self.window, QPoint())
        area = corner.x(), corner.y(), self.view.width(), self.view.height()
        return as_array(self.window.screen().grabWindow(self.window.winId(), *area).toImage())

    def patch(self, *point, reach=4):
        x, y = map(round, self.at(*point))
        return self.screen()[y - reach : y + reach + 1, x - reach : x + reach + 1]
