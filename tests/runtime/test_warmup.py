import os
import re
import shutil
import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest

import gencech
import run
from gencech._runtime import compilers, warmup
from tests.test_docs import ROOT

SESSION = """
import sys
import numpy as np
from numba.core.dispatcher import Dispatcher
import gencech
from gencech._analysis import ANALYSES, Session, intrusion_of
from gencech._scene import Scene
from gencech._snapshot import Plane

rng = np.random.default_rng(0)
for dimension, n in [(2, 400), (3, 400), (2, 1), (3, 1), (2, 0), (3, 0)]:
    box = {"type": "Box", "min": [0] * dimension, "max": [6] * dimension}
    scene = Scene.of(rng.uniform(0, 6, (n, dimension)), dimension / 4, stored={"field": box})
    session = Session(scene)
    session.follow(scene, Plane(2, 3.0) if dimension == 3 else None)
    session.find(ANALYSES.keys() - {"series"})
    gencech.plan_fill(scene.centers[:9], 2, box, 6)
    gencech.plan_sleep(scene.centers[:9], 2, box, time_limit=0)
    complex_ = gencech.cech_complex(scene.centers, scene.radii)
    holes = complex_.holes()
    surfaces = [void.surface() for void in holes[:1] if dimension == 3]
    grown, added = scene.setting("radii", [0][:n], 1.0), scene.adding(scene.taking([0][:n]))
    for version in (grown, scene.without([0][:n]), added):
        session.follow(version)
        session.find(["simplices", "holes", "totals"])
    complex_.births(2)
    gencech.analyze(gencech.Scene(scene.centers, scene.radii))
    torus = Scene.of(scene.centers[:60], 0.7, stored={"cell": [4] * dimension})
    Session(torus).find(ANALYSES.keys() - {"series"})
    gencech.analyze(gencech.Scene(torus.centers, 0.7, cell=[4] * dimension))
    if dimension == 2:
        walls = {"field": box, "walls": [{"points": [[3, 0], [3, 4]]}]}
        indoors = Scene.of(scene.centers[:30], 1, stored=walls)
        (inside := Session(indoors)).find(ANALYSES.keys() - {"series"})
        inside.follow(indoors.setting("radii", [0][:n], 2.0))
        inside.find(["simplices"])
        sensors = gencech.Scene(scene.centers[:9], 1, walls=walls["walls"], demand=[[1, 1], [5, 5]])
        gencech.plan(sensors, radius=2)
motion = {"model": "bounce", "duration": 1, "step": 1, "area": [[0, 0], [6, 6]]}
yard = {"field": {"type": "Box", "min": [0, 0], "max": [6, 6]}, "motion": motion}
intrusion_of(Scene.of(rng.uniform(0, 6, (9, 2)), 0.7, stored=yard))
radio = {"name": "AP", "radio": {"eirp": 0, "frequency": 2400, "required": -50}}
office = gencech.Scene([[1, 1]], 0, units="m", types=[radio], sensor_types="AP")
gencech.signal(office, [[2, 2]])
gencech.signal(office.replace(walls=[[[3, 0], [3, 4]]]), office.centers)
racks = [[[-1, y], [1, y]] for y in np.linspace(0.1, 1, 600).tolist()]
gencech.analyze(gencech.Scene([[0, 0]], 2, walls=racks))
seen = 0
for name, module in list(sys.modules.items()):
    for key, value in vars(module).items() if name.startswith("gencech") else ():
        if isinstance(kernel := getattr(value, "__wrapped__", None), Dispatcher):
            seen += 1
            if kernel.stats.cache_misses or len(kernel.signatures) != 1:
                print(name, key, len(kernel.signatures))
assert seen > 30
"""


def test_after_warming_up_every_kernel_is_cached_with_one_signature():
    assert subprocess.check_output([sys.executable, "-c", SESSION], text=True) == ""


def test_compiling_needs_only_the_libraries_that_the_set_up_installs_first():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    later = {re.split("[>=]", each)[0].lower() for each in project["dependencies"]}
    later -= {*run.ENGINE_LIBRARIES, "numpy"}
    homes = metadata.packages_distributions()
    absent = [name for name in homes if later & {home.lower() for home in homes[name]}]
    code = f"""
import sys
sys.modules.update(dict.fromkeys({absent}))
from gencech import _exercises, _runtime
for name in _runtime.EVERYTHING[1:]:
    for dimension in (2, 3):
        getattr(_exercises, name)(_exercises.sample(dimension))"""
    assert "PIL" in absent
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.fixture
def compiler(tmp_path, monkeypatch):
    """An empty cache, and a way to choose what its compiling processes run."""
    start, started = subprocess.Popen, []

    def running(code):
        def start_instead(_, **options):
            started.append(start([sys.executable, "-c", code], cwd=tmp_path, **options))
            return started[-1]

        monkeypatch.setattr(subprocess, "Popen", start_instead)
        return started

    compilers.stop_warming()
    monkeypatch.setattr(warmup, "_marker", lambda _, name: tmp_path / name)
    monkeypatch.setattr(warmup, "_warm", set())
    yield running
    compilers.stop_warming()


def test_editing_waits_only_for_its_own_kernels_and_quitting_stops_the_rest(compiler):
    started = compiler(
        f"import time\nfor name in {warmup.FOR_EDITING}: open(name, 'w')\ntime.sleep(60)"
    )
    warmup.warm_up(2, needed=warmup.FOR_EDITING)
    assert not warmup.is_warm(2)
    assert {process.poll() for process in started} == {None}
    compilers.stop_warming()
    assert None not in {process.poll() for process in started}


def test_a_cancelled_wait_leaves_the_compiling_to_go_on_and_starts_no_more(compiler):
    started, counts = compiler("import time; time.sleep(60)"), []

    def cancel(_):
        counts.append(len(started))
        raise InterruptedError

    for _ in range(2):
        with pytest.raises(InterruptedError):
            warmup.warm_up(2, cancel)
    assert counts[0] == counts[1]
    assert {process.poll() for process in started} == {None}


def test_compilers_that_die_end_the_wait(compiler):
    started = compiler("raise SystemExit(3)")
    warmup.warm_up(2)
    assert {process.poll() for process in started} == {3}


def test_an_install_that_cannot_be_written_to_caches_in_the_users_folder(tmp_path):
    package = tmp_path / "site" / "gencech"
    source = Path(gencech.__file__).parent
    shutil.copytree(source, package, ignore=shutil.ignore_patterns("__pycache__"))
    for folder in package.glob("**/"):
        (folder / "__pycache__").touch()  # Unlike a permission, this also stops root.
    code = (
        "import numpy as np; from gencech._complexes import lookup as r;"
        "from gencech._runtime import jit; jit.always_compile();"
        "r.listed_in(*np.ones((2, 1, 2), np.int32));"
        "stats = r._look_up.__wrapped__.stats; print(len(stats.cache_hits), stats.cache_path)"
    )
    home = str(tmp_path / "home")
    changes = {"PYTHONPATH": str(package.parent), "HOME": home, "XDG_CACHE_HOME": home}
    environment = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"} | changes
    for hits in "01":
        said = subprocess.check_output([sys.executable, "-c", code], text=True, env=environment)
        assert said.startswith(f"{hits} {home}")
