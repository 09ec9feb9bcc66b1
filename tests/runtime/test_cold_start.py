"""With an empty cache, small jobs run as plain Python, and give the same answers."""

import os
import pickle
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import gencech
from gencech._runtime.interpreting import NeedsCompiling, interpreted
from tests import layouts, oracle
from tests.checks import differences, is_running

ROOT = Path(__file__).parents[2]


def answers():
    """Reach every group of kernels, with scenes small enough for plain Python."""
    found, rng = [], np.random.default_rng(0)
    for dimension in (2, 3):
        scenes = [family(rng, 7, dimension) for family in layouts.FAMILIES]
        for centers, radii in [*scenes, layouts.scattered(rng, 40, dimension)]:
            cech, live = gencech.cech_complex(centers, radii), gencech.LiveComplex(centers, radii)
            if len(radii) < 10:
                assert set(oracle.listed(cech)) == set(oracle.cech(centers, radii))
            live.update(0, centers[1])
            live.remove(2)
            found += [
                [sorted(oracle.listed(each)) for each in (cech, live.snapshot())],
                gencech.analyze(gencech.Scene(centers, radii)),
            ]
        found += [
            cech.witnesses(dimension).tolist(),
            gencech.persistence(centers, radii)[1].tolist(),
        ]
    # The first ball has more neighbours than a word has bits.
    centers, radii = layouts.scattered(rng, 70)
    found.append(gencech.cech_complex(centers, [20, *radii[1:]]).counts())
    scene = gencech.Scene(*layouts.snapped(rng, 9), field=[[0, 0], [2, 0], [0, 2]])
    found += [gencech.analyze(scene), gencech.plan_sleep(scene, time_limit=0).awake.tolist()]
    walled = scene.replace(walls=[{"points": [[0.5, -1], [0.7, 2]], "transmission": 0.5}])
    found += [gencech.analyze(walled), gencech.persistence(scene, max_scale=1.5)[1].tolist()]
    filled = scene.adding(gencech.plan_fill(scene, radius=0.7), 0.7)
    return [*found, gencech.field_coverage(filled).gaps()]


def started(code, **environment):
    command = [sys.executable, "-W", "error", "-c", code]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, cwd=ROOT, env=os.environ | environment, **pipes)


def output_of(process):
    said, errors = process.communicate()
    assert (process.returncode, errors) == (0, b"")
    return said


def test_plain_python_gives_the_answers_of_the_oracle_and_of_compiled_code(tmp_path):
    code = f"""
import pickle, sys, {__name__} as t
from gencech._runtime import jit
jit._seconds_left = 1e9
pickle.dump(t.answers(), sys.stdout.buffer)"""
    cold, warm = started(code, NUMBA_CACHE_DIR=str(tmp_path)), answers()
    assert list(differences(pickle.loads(output_of(cold)), warm)) == []
    assert list(tmp_path.rglob("*.nbi")) == []


@pytest.mark.parametrize("way", ["together", "homeless", "debugging"])
def test_a_first_script_compiles_nothing(tmp_path, way):
    environment, count = {"NUMBA_CACHE_DIR": str(tmp_path)}, 8 if way == "together" else 1
    if way == "homeless":
        package = tmp_path / "site" / "gencech"
        source = Path(gencech.__file__).parent
        shutil.copytree(source, package, ignore=shutil.ignore_patterns("__pycache__"))
        for folder in package.glob("**/"):
            (folder / "__pycache__").touch()  # Unlike a permission, this also stops root.
        nowhere = str(package / "__pycache__" / "home")
        environment = dict.fromkeys(["NUMBA_CACHE_DIR", "HOME", "XDG_CACHE_HOME"], nowhere)
        environment["PYTHONPATH"] = str(package.parent)
    environment |= {"NUMBA_DISABLE_JIT": "1"} if way == "debugging" else {}
    code = """
import subprocess, gencech
subprocess.Popen.__init__ = None
print(gencech.cech_complex([[0, 0], [3, 0], [0, 4]], [1, 2, 3]).betti())"""
    processes = [started(code, **environment) for _ in range(count)]
    assert {output_of(process).strip() for process in processes} == {b"[1, 1]"}
    assert list(tmp_path.rglob("*.nbi")) == []


def test_a_large_job_compiles_only_its_own_kernels_and_says_so(tmp_path):
    code = """
import sys, numpy as np
from gencech._runtime import jit
from gencech._topology import homology
jit._seconds_left, sys.stderr = 0.05, sys.stdout
jit._waiting.clear()  # This kernel needs no predicates, which take long to compile.
sys.stdout.isatty = lambda: True
path = np.arange(2_000_000, dtype=np.int32)[:, None] + np.array([0, 1], np.int32)
print(homology.spanning_forest(2_000_001, path).all())"""
    said = output_of(started(code, NUMBA_CACHE_DIR=str(tmp_path))).decode().splitlines()
    assert said[:2] == ["Compiling the engine for a large job, once: topology.", "True"]
    assert [path.name.partition("-")[0] for path in tmp_path.rglob("*.nbi")] == ["homology._span"]


@pytest.mark.parametrize("trouble", ["endless", "division"])
def test_a_try_that_fails_leaves_its_arguments_as_they_were(trouble):
    def scribble(tables):
        tables[1][0] += 1
        while trouble == "endless":
            tables[0][0] += 1
        return 1 / 0

    tables = np.zeros(2), np.ones(2)
    with pytest.raises(NeedsCompiling):
        interpreted(scribble, (tables,), 0.05)
    assert np.array_equal(tables, [[0, 0], [1, 1]])


def test_results_are_pythons_own_numbers():
    assert list(map(type, interpreted(lambda x: (x[0], x[0] > 0), (np.ones(1),), 9))) == [
        float,
        bool,
    ]


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_a_window_does_not_wait_for_the_compilers_and_they_end_with_it(tmp_path):
    code = """
import os, signal
from gencech import _exercises, _runtime
from gencech._analysis import Session
from gencech._runtime import compilers, warmup
_runtime.compile_in_background()
assert Session(_exercises.sample(2)).find(["simplices", "holes"]).holes.betti == [2, 2]
assert compilers.are_working() and not warmup.is_warm(2)
print(*(worker.pid for worker in compilers._running[2]._workers), flush=True)
os.kill(os.getpid(), signal.SIGKILL)"""
    said, errors = started(code, NUMBA_CACHE_DIR=str(tmp_path)).communicate()
    workers, give_up = said.decode().split(), time.monotonic() + 60
    while any(map(is_running, workers)) and time.monotonic() < give_up:
        time.sleep(0.05)
    assert workers and not any(map(is_running, workers)), errors
    assert not list(tmp_path.rglob("*-2d-planning.stamp"))
