"""The whole path from a mouse event to the painted frame, in the real window.

Latency: one event at a time, until the frame that shows its own simplices, or another part.
Rate: events arrive as a mouse sends them, and only frames with something new count.
"""

import time
from itertools import count, pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PyQt6.QtCore import QEventLoop, Qt, QTimer

from gencech._scene import motion_edits
from gencech._scene.scene import Scene
from tests import layouts
from tests.benchmarks.timing import sized
from tests.display import application
from tests.gui.driver import Driver, pause, wait_until

MOUSE_PERIOD_MS = 8
SCENES = {
    "2d": [(100, 2, 1.55), (10_000, 2, 1.55)],
    "3d": [(10, 3, 0.7), (200, 3, 0.7), (5000, 3, 0.7)],
}


def current_view(app):
    return app.window.views.canvas if app.scene.dimension == 2 else app.window.views.space


def latency(app, act, part="simplices"):
    view, loop = current_view(app), QEventLoop()

    def check():
        if acted and getattr(app.document.snapshot, part).scene is app.scene and view.is_current:
            loop.quit()

    view.painted.connect(check)
    # An edit's last frame may be painted before its analysis, if that changes nothing in it.
    backstop = QTimer(interval=500, timeout=check)
    backstop.start()
    seconds, began = [], time.perf_counter()
    while len(seconds) < 5 or time.perf_counter() < began + sized(2, 0):
        acted, start = False, time.perf_counter()
        act()
        acted = True
        loop.exec()
        seconds.append(time.perf_counter() - start)
    backstop.stop()
    view.painted.disconnect(check)
    return np.median(seconds[1:])


def rates(app, act, part="simplices"):
    """Frames a second that follow the mouse, and that show a new `part`; the longest gap."""
    view, mouse, frames = current_view(app), QTimer(), []

    def record():
        frames.append(
            (
                time.perf_counter(),
                (app.scene, app.state.camera),
                getattr(app.document.snapshot, part),
            )
        )

    view.painted.connect(record)
    mouse.setTimerType(Qt.TimerType.PreciseTimer)
    mouse.timeout.connect(act)
    mouse.start(MOUSE_PERIOD_MS)
    pause(sized(3000, 0))
    wait_until(lambda: len(frames) > 2)
    mouse.stop()
    view.painted.disconnect(record)
    times, *shown = zip(*frames, strict=True)
    changes = [sum(a != b for a, b in pairwise(each)) for each in shown]
    return *(n / (times[-1] - times[0]) for n in changes), np.diff(times).max()


def dragging(app, start, part="simplices"):
    steps, last = count(), [start]

    def move():
        angle = next(steps) / 8
        last[0] = start + 25 * np.array([np.cos(angle), np.sin(angle)])
        app.move(last[0])

    app.press(start)
    result = latency(app, move, part), *rates(app, move, part)
    app.release(last[0])
    app.settle()
    return result


def measure(app, n, dimension, density):
    centers, radii = layouts.scattered(np.random.default_rng(0), sized(n, 10), dimension, density)
    app.load(centers, radii)
    middle = np.argmin(np.linalg.norm(centers - centers.mean(axis=0), axis=1))
    yield "drag", dragging(app, app.at(*centers[middle]))
    assert app.document.history.count() == 1
    if dimension == 3:
        yield "orbit", dragging(app, np.array([60, 60]))
    elif n > 1000:
        steps = count()

        def zoom():
            app.wheel((400, 300), 1 if next(steps) % 8 < 4 else -1)

        yield "zoom", (latency(app, zoom), *rates(app, zoom))
        app.state.fit(app.scene.centers[[middle]], np.array([4.5]))  # As large as the first scene.
        app.settle()
        yield "drag, zoomed in", dragging(app, app.at(*app.scene.centers[middle]))


def playback(app, n, dimension):
    """Frames a second that show a new time step, once the plot is done."""
    scene = Scene.of(
        *layouts.scattered(np.random.default_rng(0), n, dimension, 1.55 if dimension == 2 else 0.7)
    )
    motion = motion_edits.usual_motion(scene)._replace(model="bounce", duration=15.0)
    app.document.load(motion_edits.with_motion(scene, motion))
    app.settle()
    plot = app.window.player.panel.plot
    wait_until(lambda: plot.data is not None and not plot.stale)
    view, frames = current_view(app), {}
    view.painted.connect(lambda: frames.setdefault(app.document.drawn, time.perf_counter()))
    app.window.player.panel.toggle_play()
    pause(sized(4000, 0))
    wait_until(lambda: len(frames) > 4)
    app.window.player.panel.pause()
    times = list(frames.values())[2:]
    print(f"{dimension}d {n:>6,} playback: {1 / np.diff(times).mean():.1f} frames a second")


def main():
    application()
    print(f"{'':26}latency  ratio  frames/s  with new simplices  longest gap")
    for kind in SCENES:
        with TemporaryDirectory() as folder:
            app, first = Driver(Path(folder, "settings.ini")), None
            for scene in SCENES[kind]:
                for name, (delay, rate, fresh, gap) in measure(app, *scene):
                    first = first or delay
                    print(
                        f"{kind} {scene[0]:>6,} {name:<15}"
                        f"{delay * 1e3:5.0f} ms {delay / first:5.1f}x"
                        f"{rate:10.0f}{fresh:20.0f}{gap * 1e3:10.0f} ms"
                    )
            playback(app, sized(300, 5), scene[1])
            app.close()
