"""The longest that the UI thread is held up, action by action, among 100,000 disks."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PyQt6.QtCore import Qt, QTimer

from gencech._formats.files import save_scene
from gencech._scene.scene import Scene
from tests.benchmarks.engine import unequal
from tests.benchmarks.timing import sized
from tests.display import application
from tests.gui.driver import LEFT, RIGHT, Driver, pause

GOAL_MS = 100


def longest_stall(app, act):
    """The longest gap between the beats of a 1 ms timer, until all is analysed and painted."""
    beats, timer = [time.perf_counter()], QTimer()
    timer.setTimerType(Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: beats.append(time.perf_counter()))
    timer.start(1)
    act()
    app.settle()
    timer.stop()
    return np.diff(beats).max(), beats[-1] - beats[0]


def actions(app, path):
    def stroke(start, button=LEFT):
        app.press(start, button)
        for step in range(sized(40, 4)):
            pause(8)
            app.move(start + step * np.array([2, 1]))
        app.release(start + step * np.array([2, 1]), button)

    def zoom(notches):
        for _ in range(abs(notches)):
            app.wheel(middle(), int(np.sign(notches)))
            pause(30)

    def hover():
        for step in range(20):
            app.move(middle() + 7 * step)
            pause(8)

    def middle():
        return np.array([app.view.width(), app.view.height()]) / 2

    def central_disk():
        pixels = app.state.camera.project(app.scene.centers).pixels
        return pixels[np.linalg.norm(pixels - middle(), axis=1).argmin()]

    def keys(*chords):
        for chord in chords:
            pause(8)
            app.keys(chord)

    def pan_and_edit(where):
        yield f"pan, {where}", lambda: stroke(middle(), RIGHT)
        yield f"hover, {where}", hover
        start = central_disk()
        yield f"drag a disk, {where}", lambda: stroke(start)
        yield f"duplicate and delete, {where}", lambda: keys("Ctrl+D", "Delete")
        yield f"undo three times, {where}", lambda: keys(*["Ctrl+Z"] * 3)

    yield "open", lambda: app.open(path)
    yield from pan_and_edit("all in view")
    yield "zoom in", lambda: zoom(sized(14, 2))
    yield from pan_and_edit("zoomed in")
    yield "zoom out", lambda: zoom(-sized(14, 2))
    yield "save", lambda: app.window.files.save()


def main():
    application()
    with TemporaryDirectory() as folder:
        path = Path(folder, "disks.json")
        save_scene(Scene.of(*unequal(100_000)), path)
        app = Driver(Path(folder, "settings.ini"))
        app.load(*unequal(30))
        print(f"{'':36}{'Longest stall':>14}{'Until settled':>15}")
        for name, act in actions(app, path):
            stall, seconds = longest_stall(app, act)
            verdict = "met" if stall * 1e3 <= GOAL_MS else "MISSED"
            print(f"{name:<36}{stall * 1e3:11.0f} ms{seconds:13.1f} s  {verdict}", flush=True)
        app.close()
