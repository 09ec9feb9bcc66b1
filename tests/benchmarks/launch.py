"""From starting the program to its window, and to its first picture with simplices and holes."""

import os
import subprocess
import sys
import time
from tempfile import TemporaryDirectory

import numpy as np

from tests.benchmarks.timing import race, sized
from tests.display import application

STAGES = "window", "disks", "picture", "everything"
# The real entry point, with a listener on the canvas.
PROBE = """
import os, sys, time
from gencech_gui import main
from gencech_gui.app import launch

def listen(application):
    from PyQt6.QtCore import QTimer

    def painted(window):
        document = window.document
        reached = True, len(document.scene), document.is_drawable, document.is_analyzed
        while len(times) < 4 and reached[len(times)]:
            times.append(time.time())
        if len(times) == 4:
            print(*times, flush=True)
            os._exit(0)

    def attach():
        (window,) = (w for w in application.topLevelWidgets() if hasattr(w, "document"))
        window.views.canvas.painted.connect(lambda: painted(window))
        window.document.snapshot_changed.connect(lambda: window.views.canvas.viewport().update())

    QTimer.singleShot(0, attach)
    return application

times, start = [], launch.start_application
launch.start_application = lambda: listen(start())
main.main([])
"""


def launch(folder):
    names = "XDG_CONFIG_HOME", "XDG_DATA_HOME", *sized(["NUMBA_CACHE_DIR"], [])
    environment, start = os.environ | dict.fromkeys(names, folder), time.time()
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    said = subprocess.check_output([sys.executable, "-c", PROBE], env=environment)
    return np.array(said.split(), float) - start


def main():
    application()
    print(f"{'':14}" + "".join(f"{stage:>12}" for stage in STAGES))
    with TemporaryDirectory() as folder:
        first, warm = (
            launch(folder),
            np.median([launch(folder) for _ in range(sized(7, 1))], axis=0),
        )
    for name, seconds in (("First launch", first), ("Warm start", warm)):
        print(f"{name:<14}" + "".join(f"{stage:>10.2f} s" for stage in seconds))
    commands = ["-m", "gencech", "--help"], ["-c", "import numpy"]
    (ours, numpy), _ = race(
        *(lambda c=c: subprocess.check_output([sys.executable, *c]) for c in commands)
    )
    print(f"gencech --help {ours:.2f} s, {ours / numpy:.2f} times that of importing NumPy")
