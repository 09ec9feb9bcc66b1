"""A periodic scene as a picture shows it: in its cell, with its nearest images round it."""

from dataclasses import replace
from functools import lru_cache
from itertools import product

import numpy as np

from gencech._scene import decimals
from gencech._scene.scene import Scene

# In the plane, a picture goes on for this share of the cell beyond it.
SHOWN_MARGIN = 0.35


def in_cell(scene: Scene) -> Scene:
    """Move every center into the cell, which changes no answer."""
    if (cell := scene.parts.cell) is None:
        return scene
    centers = cell.wrapped(scene.centers)
    return scene if centers is scene.centers else replace(scene, centers=centers)


@lru_cache(maxsize=2)  # Each tile of a picture asks for it.
def with_images(scene: Scene) -> Scene:
    """Return the balls in the cell and then their nearest images.

    It is a scene in open space, in which an image keeps its id for as long as it is shown.
    """
    cell, scene = scene.parts.cell, in_cell(scene)
    assert cell is not None
    inverse = np.linalg.inv(cell.vectors)
    fractions, reach = scene.centers @ inverse, 2 * scene.radii.max(initial=0)
    margins = SHOWN_MARGIN * (scene.dimension == 2) + reach * np.hypot.reduce(inverse, axis=0)
    shifts = np.array(list(product((0, -1, 1), repeat=scene.dimension)))
    is_near = (np.abs(fractions + shifts[:, None] - 0.5) <= 0.5 + margins).all(axis=2)
    copy, rows = np.nonzero(is_near & scene.enabled)
    centers = scene.centers[rows]
    for counts, vector in zip(shifts[copy].T, cell.vectors, strict=True):
        centers = decimals.add(centers, counts[:, None] * vector)
    images = Scene.of_arrays(centers, scene.radii[rows])
    return replace(images, ids=rows * len(shifts) + copy)
