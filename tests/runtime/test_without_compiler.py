import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np

import gencech
from tests import layouts, oracle
from tests.checks import differences


def answers():
    """Reach every group of kernels, with scenes small enough for plain Python."""
    found, rng = [], np.random.default_rng(0)
    for dimension in (2, 3):
        scenes = [family(rng, 7, dimension) for family in layouts.FAMILIES]
        for centers, radii in [*scenes, layouts.scattered(rng, 40, dimension)]:
            cech, live = gencech.cech_complex(centers, radii), gencech.LiveComplex(centers, radii)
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
    filled = scene.adding(gencech.plan_fill(scene, radius=0.7), 0.7)
    return [*found, gencech.field_coverage(filled).gaps()]


def test_the_engine_gives_the_same_answers_as_plain_python():
    code = f"import pickle, sys, {__name__} as t; pickle.dump(t.answers(), sys.stdout.buffer)"
    output = subprocess.check_output(
        [sys.executable, "-W", "error", "-c", code],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
    )
    assert list(differences(pickle.loads(output), answers())) == []
