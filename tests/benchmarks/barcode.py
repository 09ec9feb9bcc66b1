"""Complete barcodes and birth times, against GUDHI on the same centers."""

from functools import partial

import gudhi
import numpy as np

import gencech
from gencech._analysis.session import ANALYSES, Session
from gencech._scene.scene import Scene
from tests.benchmarks import rivals
from tests.benchmarks.engine import equal
from tests.benchmarks.timing import in_a_process, mebibytes, race, report, sized, timed
from tests.layouts import scattered

_SETUP = """
import re, time, numpy, gencech
from tests.layouts import scattered
centers, radii = scattered(numpy.random.default_rng(0), {})
gencech.persistence(centers[:50], radii[:50])
"""


def gudhis(build, centers):
    """In its quickest mode, which unlike ours is not safe from rounding."""
    tree = build(points=centers, precision="fast").create_simplex_tree()
    tree.compute_persistence(2)
    return tree.persistence_intervals_in_dimension(1)


def against_delaunay(work, n, dimension, *, equal=False, **goal):
    centers, radii = scattered(np.random.default_rng(0), n, dimension)
    (ours, *theirs), (diagrams, alpha, _) = race(
        partial(gencech.persistence, centers, 1.0 if equal else radii),
        partial(gudhis, gudhi.AlphaComplex, centers),
        partial(gudhis, gudhi.DelaunayCechComplex, centers),
        rounds=3,
    )
    if equal:
        assert np.isclose(np.ptp(diagrams[1], axis=1).sum(), np.ptp(np.sqrt(alpha), axis=1).sum())
    report(f"Complete barcode, {n:,} {work}", ours, min(theirs), **goal)


def with_births(centers, radius):
    complex_ = gencech.cech_complex(centers, radius)
    return sum(len(complex_.births(k)) for k in reversed(range(len(complex_.counts()))))


def births():
    centers, radius = equal(2)
    if (program := rivals.compile_cech(2)) is None:
        print(f"Birth times are not compared: that needs {rivals.NEEDED}.")
        return
    spent = []
    for _ in range(sized(7, 1)):
        theirs, simplices = rivals.cech(program, centers, radius)
        (ours,), (count,) = race(partial(with_births, centers, radius), rounds=3)
        assert count == len(simplices)
        spent.append((ours, theirs))
    report(
        f"Čech complex with births, {len(centers):,} equal disks",
        *np.median(spent, axis=0),
        faster=20,
    )


def growth():
    sizes = sized((30_000, 300_000), (100, 1000))
    small, large = (
        in_a_process(_SETUP.format(n), "gencech.persistence(centers, radii)") for n in sizes
    )
    report("Time, {1:,} disks against {0:,}".format(*sizes), large[0], small[0], at_most=15)
    report("Memory of the same", large[1], max(small[1], 0.1), at_most=11, unit=mebibytes)


def after_an_edit(part, name, **goal):
    n, rng = sized(10_000, 500), np.random.default_rng(0)
    scenes = [Scene.of(*scattered(rng, n, 3))]
    session, spent = Session(scenes[0]), []
    session.find(["simplices", part])
    for row in range(sized(15, 2)):
        scenes.append(scenes[-1].moving(np.array([row]), rng.normal(size=3) / 3))
        session.follow(scenes[-1])
        other = Session(scenes[-1])
        session.find(["simplices", *ANALYSES[part].needs])
        other.find(ANALYSES[part].needs)
        ours, patched = timed(partial(session.find, [part]))
        afresh, fresh = timed(partial(other.find, [part]))
        assert patched.holes.betti == fresh.holes.betti
        assert not fresh.tunnels or np.allclose(patched.tunnels.widths, fresh.tunnels.widths)
        spent.append((ours, afresh))
    report(f"The {name} after one edit, {n:,} balls", *np.median(spent, axis=0), **goal)


def main():
    with_births(*scattered(np.random.default_rng(0), 50))
    gencech.persistence(*scattered(np.random.default_rng(0), 50))
    against_delaunay("unequal disks", sized(100_000, 200), 2, at_most=1)
    against_delaunay("unequal balls", sized(10_000, 100), 3, at_most=3)
    against_delaunay("equal disks", sized(100_000, 200), 2, equal=True, faster=3)
    growth()
    births()
    after_an_edit("holes", "voids", faster=20)
    after_an_edit("tunnels", "tunnels")
