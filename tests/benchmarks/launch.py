"""From starting the program to its window, and to its first picture with simplices and holes."""

import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from tests.benchmarks.timing import race, report, sized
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


SCRIPT = """
import gencech
scene = gencech.Scene([[0, 0], [3, 0], [0, 4]], radii=[1, 2, 3])
print(gencech.cech_complex(scene).betti(), gencech.rips_complex(scene).betti())
"""
FIELD = str(Path(__file__).parents[2] / "scenes" / "sensor-field.json")
JOBS = {
    "The README's script": ["-c", SCRIPT],
    "gencech barcode": ["-m", "gencech", "barcode", FIELD],
    "gencech analyze": ["-m", "gencech", "analyze", FIELD],
}


def run(arguments, *, cold):
    with TemporaryDirectory() as folder:
        environment = os.environ | ({"NUMBA_CACHE_DIR": folder} if cold else {})
        return subprocess.check_output([sys.executable, *arguments], env=environment)


def launch(folder, *, cold):
    names = "XDG_CONFIG_HOME", "XDG_DATA_HOME", *(["NUMBA_CACHE_DIR"] if cold else [])
    environment, start = os.environ | dict.fromkeys(names, folder), time.time()
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    said = subprocess.check_output([sys.executable, "-c", PROBE], env=environment)
    return np.array(said.split(), float) - start


def main():
    application()
    print(f"{'':14}" + "".join(f"{stage:>12}" for stage in STAGES))
    times = []
    for cold in (True, False) * sized(5, 1):
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            times.append(launch(folder, cold=cold))
    first, warm = np.median(times[::2], axis=0), np.median(times[1::2], axis=0)
    for name, seconds in (("First launch", first), ("Warm start", warm)):
        print(f"{name:<14}" + "".join(f"{stage:>10.2f} s" for stage in seconds))
    report("The first picture, cold / warm", first[2], warm[2], at_most=1.5)
    for name, arguments in sized(JOBS, {"A script": JOBS["The README's script"]}).items():
        seconds, said = race(*(partial(run, arguments, cold=x) for x in (True, False)), rounds=5)
        assert said[0] == said[1]
        report(f"{name}, cold / warm", *seconds, at_most=2)
    commands = ["-m", "gencech", "--help"], ["-c", "import numpy"]
    (ours, numpy), _ = race(
        *(lambda c=c: subprocess.check_output([sys.executable, *c]) for c in commands)
    )
    print(f"gencech --help {ours:.2f} s, {ours / numpy:.2f} times that of importing NumPy")
