"""The engine against its rivals, and against itself at other sizes."""

import os
import subprocess
import sys
from functools import partial

import numba
import numpy as np

import gencech
from gencech._runtime.threads import in_threads
from tests import layouts, oracle
from tests.benchmarks import plain, rivals
from tests.benchmarks.timing import race, report, sized, threads, timed

# About 480,000 simplices in the plane, and 340,000 in space.
EQUAL = {2: (100, 0.9), 3: (21.5, 0.72)}
PEAK = """
import resource, sys
from tests.benchmarks.engine import complete, unequal
complete(*unequal(1000))
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
complete(*unequal(int(sys.argv[1])))
print(before, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def unequal(n):
    return layouts.scattered(np.random.default_rng(0), sized(n, min(n, 200)), density=1.55)


def equal(dimension):
    side, radius = EQUAL[dimension]
    return np.random.default_rng(0).uniform(0, side, (sized(10_000, 900), dimension)), radius


def complete(centers, radii):
    """Every dimension, and the witnesses, which are otherwise found when first asked for."""
    complex_ = gencech.cech_complex(centers, radii)
    complex_.witnesses(0)
    return complex_


def alone(work):
    with threads(1):
        return work()


def against_python():
    ours, disks = partial(complete, *unequal(10_000)), plain.as_balls(*unequal(10_000))
    (two, one, python), (complex_, _, levels) = race(
        ours, partial(alone, ours), partial(plain.cech, disks), rounds=3
    )
    assert oracle.listed(complex_) == {simplex for level in levels for simplex in level}
    report("10,000 unequal disks / plain Python", two, python, faster=100)
    report("  on one thread", one, python)


def against_gudhi_cech():
    for dimension in sized(EQUAL, [2]):
        if (program := rivals.compile_cech(dimension)) is None:
            print(f"GUDHI's Cech_complex was not measured: it needs {rivals.NEEDED}")
            return
        scene, seconds = equal(dimension), []
        ours = partial(gencech.cech_complex, *scene)
        for _ in range(sized(7, 1)):
            theirs, simplices = rivals.cech(program, *scene)
            times, (complex_, *_) = race(
                ours, partial(alone, ours), partial(complete, *scene), rounds=3
            )
            seconds.append([*times, theirs])
        assert oracle.listed(complex_) == simplices
        two, one, witnessed, theirs = np.median(seconds, axis=0)
        report(f"10,000 equal balls in {dimension}D / GUDHI's C++ Čech", two, theirs, faster=10)
        report("  on one thread", one, theirs)
        report("  with witnesses", witnessed, theirs)


def against_gudhi_rips():
    scene = equal(2)
    ours = partial(gencech.cech_complex, *scene)
    (two, one, witnessed, theirs), (complex_, *_, tree) = race(
        ours,
        partial(alone, ours),
        partial(complete, *scene),
        partial(rivals.rips, *scene),
        rounds=21,
    )
    rips = {tuple(simplex) for simplex, _ in tree.get_simplices()}
    assert oracle.listed(complex_) < rips == oracle.listed(gencech.rips_complex(*scene))
    report("The same disks, Čech / GUDHI's Rips", two, theirs, faster=5)
    report("  on one thread", one, theirs)
    report("  with witnesses", witnessed, theirs)


def against_gudhi_alpha():
    scene = unequal(100_000)

    def ours():
        return gencech.cech_complex(*scene, max_dim=0).betti()

    (two, one, theirs), answers = race(
        ours, partial(alone, ours), partial(rivals.alpha_betti, *scene), rounds=5
    )
    assert answers[0] == answers[1] == answers[2]
    report("Betti numbers of 100,000 disks / GUDHI's alpha", two, theirs, faster=5)
    report("  on one thread", one, theirs)


def editing():
    rng, scenes = np.random.default_rng(1), [unequal(100_000), unequal(1000)]
    lives, seconds = [gencech.LiveComplex(*scene) for scene in scenes], [[], []]
    for _ in range(sized(60, 1)):
        for (centers, _), live, spent in zip(scenes, lives, seconds, strict=True):
            for i in rng.integers(len(centers), size=50).tolist():
                centers[i] += rng.normal(0, 0.1, 2)
                spent.append(timed(partial(live.update, i, centers[i]))[0])
    (rebuild,), (fresh,) = race(partial(complete, *scenes[0]), rounds=3)
    assert_same(lives[0].snapshot(), fresh)
    large, small = np.median(seconds, axis=1)
    report("One update among 100,000 / among 1,000", large, small, at_most=1.5)
    report("  as means", *np.mean(seconds, axis=1), at_most=0)
    report("  / a rebuild", large, rebuild, faster=1000)


def assert_same(one, other):
    assert one.counts() == other.counts()
    assert all(np.array_equal(one.simplices(k), other.simplices(k)) for k in range(30))


def a_million():
    sizes, computing = (1_000_000, 100_000), []

    def build(*scene):
        before, complex_ = os.times().user, complete(*scene)
        computing.append(os.times().user - before)
        return complex_

    seconds, complexes = race(*(partial(build, *unequal(n)) for n in sizes), rounds=5)
    assert complexes[0].counts() == gencech.simplex_counts(*unequal(sizes[0]))
    del complexes
    report("1,000,000 disks / 100,000", *seconds, at_most=12)
    user_times = np.median(computing[::2]), np.median(computing[1::2])
    report("  processor time, without the system's for new pages", *user_times, at_most=0)
    if sys.platform != "linux":
        return
    # Through a shell, since a child starts with its parent's peak.
    command = ["sh", "-c", '"$@"; exit', "-", sys.executable, "-c", PEAK]
    peaks = np.array([subprocess.check_output([*command, str(n)]).split() for n in sizes], float)
    megabytes = peaks * 1024 / 1e6
    unit = "{:,.0f} MB".format
    report("  memory added", *(megabytes[:, 1] - megabytes[:, 0]), at_most=12, unit=unit)
    report("  the whole process / 3 GB", megabytes[0, 1], 3000, at_most=1, unit=unit)


def random_scene_like(n, simplices):
    """As many disks, crowded until they have as many simplices."""
    centers, radii = unequal(n)
    low, high = 0.5, 4.0
    for _ in range(14):
        spread = (low + high) / 2
        crowded = sum(gencech.cech_complex(centers * spread, radii).counts()) > simplices
        low, high = (spread, high) if crowded else (low, spread)
    return centers * spread, radii


def hard_scenes():
    lattice = np.indices((100, 100)).reshape(2, -1).T * 2 / 10, np.full(10_000, 0.1)
    scenes = {"A lattice of exactly touching disks": lattice}
    for where, row in (("first", 0), ("last", -1)):
        centers, radii = unequal(100_001)
        centers[row], radii[row] = 127, 150
        scenes[f"One giant, listed {where}, among 100,000"] = centers, radii
    for name, scene in scenes.items():
        counts = gencech.simplex_counts(*scene)
        usual = random_scene_like(len(scene[0]), sum(counts))
        seconds, (complex_, _) = race(partial(complete, *scene), partial(complete, *usual))
        assert complex_.counts() == counts
        report(f"{name} / a random scene", *seconds, at_most=5)


@numba.njit(nogil=True)
def arithmetic(steps):
    a = b = c = d = 1
    for i in range(steps):
        a, b, c, d = (a ^ i) + b, (b + i) ^ c, (c ^ a) + 3, (d + i) ^ (d >> 3)
    return a + b + c + d


def two_threads():
    def pair(work):
        with threads(2):
            return work()

    build = partial(complete, *unequal(100_000))
    control = partial(in_threads, arithmetic, [sized(10_000_000, 9)] * 16)
    seconds, results = race(
        *(partial(how, work) for work in (build, control) for how in (pair, alone)), rounds=15
    )
    assert_same(*results[:2])
    report("100,000 disks, two threads / one", *seconds[:2], faster=1.7)
    report("  pure arithmetic, for what this machine can give", *seconds[2:])


def main():
    print(f"{'':58}{'GenCech':>10}{'Against':>10}{'Ratio':>10}  Goal")
    complete(*unequal(100))
    against_python()
    against_gudhi_cech()
    against_gudhi_rips()
    against_gudhi_alpha()
    editing()
    a_million()
    hard_scenes()
    two_threads()
