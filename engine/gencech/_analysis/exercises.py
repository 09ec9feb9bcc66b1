"""Small jobs that between them run every kernel, for `warmup` to share out."""

import numpy as np

from gencech._analysis.holes import find_holes
from gencech._analysis.totals import affordable, index_scene
from gencech._complex.build import list_complex
from gencech._complex.census import take_census
from gencech._complex.cliques import rips_counts
from gencech._complex.editable import EditableComplex
from gencech._complex.maximal import find_maximal
from gencech._scene.scene import Scene
from gencech._topology.rips import rips_betti
from gencech._types import no_progress


def sample(dimension: int) -> Scene:
    """Balls around a hole."""
    corners = np.indices((2,) * dimension).reshape(dimension, -1).T * 2.0
    ring = np.array([[20, 0, 0], [23, 0, 0], [20, 4, 0]])[:, :dimension]
    radii = [0.4 * dimension + 0.3] * len(corners) + [1, 2, 3]
    return Scene.of(np.vstack([corners, ring]), radii)


def predicates(scene: Scene) -> None:
    """Importing this module has compiled them."""


def listing(scene: Scene) -> None:
    list_complex(index_scene(scene)[0], None)


def holes(scene: Scene) -> None:
    find_holes(scene, *index_scene(scene), None, no_progress)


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


def counts(scene: Scene) -> None:
    index, _ = index_scene(scene)
    take_census(index)
    rips_counts(index, np.inf)
    if scene.dimension == 3:
        from gencech._analysis.report import analyse

        analyse(scene)


def planning(scene: Scene) -> None:
    from gencech._planning import samples, survey  # SciPy is slow to load.

    balls = index_scene(scene)[0].balls * (1, 1, 0, 1)
    field = survey.field_around(balls, 2)
    gaps = survey.find_gaps(balls, field, 1)
    survey.find_weak_spots(balls, gaps)
    survey.worst_point(balls, field, gaps)
    samples.Grid(field, 10).summed(balls)
