import os
import shutil
import subprocess
import sys
from pathlib import Path

import gencech

SESSION = """
import sys
import numpy as np
from numba.core.dispatcher import Dispatcher
import gencech
from gencech._analysis.report import analyse
from gencech._analysis.snapshot import Plane
from gencech._analysis.tracker import Tracker
from gencech._scene.scene import Scene
from gencech._types import no_progress

rng = np.random.default_rng(0)
for dimension, n in [(2, 300), (3, 300), (2, 1), (3, 1), (2, 0), (3, 0)]:
    scene, tracker = Scene.of(rng.uniform(0, 6, (n, dimension)), 0.3 * dimension), Tracker()
    box = {"type": "Box", "min": [0] * dimension, "max": [6] * dimension}
    analyse(scene.with_keys(field=box))
    gencech.plan_fill(scene.centers[:9], 2, box, 6)
    gencech.plan_sleep(scene.centers[:9], 2, box, time_limit=0)
    gencech.cech_complex(scene.centers, scene.radii).holes()
    grown, added = scene.setting("radii", [0][:n], 1.0), scene.adding(scene.taking([0][:n]))
    for version in (scene, grown, scene.without([0][:n]), added):
        tracker.simplices(version, no_progress), tracker.holes(no_progress)
        tracker.totals(no_progress)
    if dimension == 3:
        tracker.section(Plane(2, 3.0))
for name, module in list(sys.modules.items()):
    for key, value in vars(module).items() if name.startswith("gencech") else ():
        compiled = isinstance(value, Dispatcher)
        if compiled and (value.stats.cache_misses or len(value.signatures) != 1):
            print(name, key, len(value.signatures))
"""


def test_after_warming_up_every_kernel_is_cached_with_one_signature():
    assert subprocess.check_output([sys.executable, "-c", SESSION], text=True) == ""


def test_an_install_that_cannot_be_written_to_caches_in_the_users_folder(tmp_path):
    package = tmp_path / "site" / "gencech"
    source = Path(gencech.__file__).parent
    shutil.copytree(source, package, ignore=shutil.ignore_patterns("__pycache__"))
    for folder in package.glob("**/"):
        (folder / "__pycache__").touch()  # Unlike a permission, this also stops root.
    code = (
        "import numpy as np; from gencech._complex import rowset as r;"
        "r.listed_in(*np.ones((2, 1, 2), np.int32));"
        "print(len(r._look_up.stats.cache_hits), r._look_up.stats.cache_path)"
    )
    home = str(tmp_path / "home")
    changes = {"PYTHONPATH": str(package.parent), "HOME": home, "XDG_CACHE_HOME": home}
    environment = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"} | changes
    for hits in "01":
        said = subprocess.check_output([sys.executable, "-c", code], text=True, env=environment)
        assert said.startswith(f"{hits} {home}")
