"""Small jobs that between them run every kernel, for the warm-up to share out."""

import numpy as np

from gencech._analysis import Session, report_of
from gencech._base import SCALE
from gencech._complexes import (
    EditableComplex,
    count_simplices,
    find_maximal,
    list_complex,
    rips_counts,
)
from gencech._coverage import Grid
from gencech._geometry import splice, triangulate
from gencech._intruders import find_intrusion
from gencech._models import Signal, affordable, index_scene, raise_signal
from gencech._planning import find_sleep
from gencech._scene import Scene, Wall, Walls, box_field
from gencech._topology import Growth, Times, find_bars, listed_facets, rips_betti


def sample(dimension: int) -> Scene:
    """Return balls around a hole."""
    corners = np.indices((2,) * dimension).reshape(dimension, -1).T * 2.0
    ring = np.array([[20, 0, 0], [23, 0, 0], [20, 4, 0]])[:, :dimension]
    radii = [0.4 * dimension + 0.3] * len(corners) + [1, 2, 3]
    return Scene.of(np.vstack([corners, ring]), radii)


def listing(scene: Scene) -> None:
    list_complex(index_scene(scene)[0], None)


def holes(scene: Scene) -> None:
    Session(scene).find(["holes"])


def patches(scene: Scene) -> None:
    if scene.dimension == 3:
        index, _ = index_scene(scene)
        splice(triangulate(index), index, np.arange(1))


def hulls(scene: Scene) -> None:
    index, _ = index_scene(scene)
    affordable(index, np.inf)
    if scene.dimension == 2:
        find_maximal(index, index.ids())


def edits(scene: Scene) -> None:
    complex_ = EditableComplex(index_scene(scene)[0], None)
    complex_.edit({0: (0.0, 0.0, 0.0, 3.0)})
    complex_.change()


def rips(scene: Scene) -> None:
    rips_betti(index_scene(scene)[0])


def barcode(scene: Scene) -> None:
    index, _ = index_scene(scene)
    find_bars(index.balls, scene.dimension, "cech", Times(SCALE)).cycle(1, 0)
    find_bars(index.balls, scene.dimension, "rips", Times(SCALE))
    levels = [level.rows for level in list_complex(index, 2, rips=True).levels]
    Growth(index.balls).of_listing(levels, 2)
    listed_facets(levels[1:], len(scene))


def counts(scene: Scene) -> None:
    index, _ = index_scene(scene)
    count_simplices(index)
    rips_counts(index, np.inf)
    if scene.dimension == 3:
        report_of(scene)
        Session(scene).find(["weak_spots"])


def planning(scene: Scene) -> None:
    box = {"type": "Box", "min": [0, 0], "max": [3, 3]}
    flat = Scene.of(scene.centers[:, :2], scene.radii, stored={"field": box})
    Session(flat).find(["gaps", "weak_spots"])
    Grid(box_field(flat.box()), 10).summed(index_scene(flat)[0].balls)


def walls(scene: Scene) -> None:
    stored = {"field": {"type": "Box", "min": [0, 0], "max": [3, 3]}}
    flat = Scene.of(
        scene.centers[:, :2], 2, stored=stored | {"walls": [{"points": [[1, 0], [1, 1]]}]}
    )
    session = Session(flat)
    session.find(["simplices", "holes", "weak_spots"])
    session.follow(flat.moving(np.arange(1), (0.5, 0.0)))
    session.find(["simplices"])
    racks = Walls(Wall(((-1.0, y), (1.0, y))) for y in np.linspace(0.1, 1, 600).tolist())
    Session(flat.with_parts(walls=racks)).find(["covered"])
    find_sleep(flat.with_parts(link=9.0), 0)
    raise_signal(flat, flat.centers, Signal.none(len(flat)))


def intruders(scene: Scene) -> None:
    box = {"type": "Box", "min": [-1, -1], "max": [3, 3]}
    motion = {"model": "bounce", "duration": 1, "step": 1, "area": [[-1, -1], [3, 3]]}
    flat = Scene.of(scene.centers[:4, :2], 0.5, stored={"field": box, "motion": motion})
    find_intrusion(flat).hiding(0.0, 8)
    find_intrusion(flat.with_parts(motion=None))


def periodic(scene: Scene) -> None:
    report_of(scene.with_keys(cell=[4.1] * scene.dimension))
