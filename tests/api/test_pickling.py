"""Every public result can go to another process, and carries only its own data."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

import gencech
from tests import layouts
from tests.released.observe import plain

QUESTIONS = {
    "counts": (), "betti": (), "holes": (), "covered": (), "tunnels": (), "simplices": (2,),
    "witnesses": (2,), "witness_origins": (2,), "gaps": (), "worst": (), "redundant": (),
    "critical": (), "sole_areas": (), "snapshot": (),
}  # fmt: skip


def observed(result):
    """All that a result answers, as plain values."""
    if isinstance(result, gencech.Scene):
        return gencech.analyze(result)
    if hasattr(result, "awake"):
        return result.awake.tolist(), result.proven
    seen = {}
    for name in QUESTIONS.keys() & set(dir(result)):
        try:
            seen[name] = observed(getattr(result, name)(*QUESTIONS[name]))
        except ValueError as error:
            seen[name] = str(error)
    return seen or plain(result)


def results(dimension):
    centers, radii = layouts.scattered(np.random.default_rng(0), 60, dimension)
    field = {"type": "Box", "min": [0] * dimension, "max": [3] * dimension}
    scene = gencech.Scene(centers, radii, field, ids=np.arange(60) * 3)
    live = gencech.LiveComplex(scene)
    live.remove(3)
    return [
        scene,
        live,
        live.snapshot(),
        gencech.cech_complex(scene),
        gencech.rips_complex(centers, radii),
        gencech.field_coverage(scene),
        gencech.field_coverage(scene).gaps(),
        gencech.field_coverage(scene).worst(),
        gencech.plan_sleep(scene, time_limit=0),
        gencech.cech_complex(scene).holes(),
    ]


@pytest.mark.parametrize("dimension", [2, 3])
def test_results_answer_the_same_in_another_process(dimension):
    made = results(dimension)
    untouched, expected = pickle.dumps(made), [observed(result) for result in made]
    code = (
        f"import pickle, sys; from {__name__} import observed; read = sys.stdin.buffer;"
        "pickle.dump([observed(x) for x in pickle.load(read) + pickle.load(read)], "
        "sys.stdout.buffer)"
    )
    output = subprocess.check_output(
        [sys.executable, "-c", code], input=untouched + pickle.dumps(made)
    )
    assert pickle.loads(output) == expected * 2


def test_copies_stay_read_only_and_a_live_one_goes_on():
    scene, live, _, complex_, *_ = pickle.loads(pickle.dumps(results(2)))
    assert not any(
        array.flags.writeable
        for array in (scene.centers, complex_.simplices(1), complex_.witnesses(1))
    )
    added = live.add(scene.centers[0], 0.1)
    assert added > scene.ids.max() and [0, added] in live.snapshot().simplices(1).tolist()


@pytest.mark.parametrize("dimension", [2, 3])
def test_a_small_hole_or_gap_does_not_carry_its_scene(dimension):
    centers, radii = layouts.scattered(np.random.default_rng(0), 3000, dimension)
    field = {"type": "Box", "min": [0] * dimension, "max": [9] * dimension}
    hole = gencech.cech_complex(centers, radii, 0).holes()[-1]
    gap = gencech.field_coverage(centers, radii, field).gaps()[-1]
    assert max(len(pickle.dumps(hole)), len(pickle.dumps(gap))) < 5000
    if dimension == 3:
        copy = pickle.loads(pickle.dumps(hole))
        assert len(copy.surface()) and np.array_equal(copy.surface(), hole.surface())
