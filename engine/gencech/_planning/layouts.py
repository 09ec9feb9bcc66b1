"""Seeded layouts of balls inside a field."""

import numpy as np

from gencech._base import Floats, Progress, SceneError, no_progress
from gencech._lazy import scipy
from gencech._planning.lattices import lattice_points
from gencech._scene import Field, decimals

LAYOUT_KINDS = ("uniform", "poisson", "square", "hexagonal")
MOST_BALLS = 1_000_000
_MOST_POISSON = 100_000
_POISSON_ROUNDS = 30


def generate(
    kind: str,
    field: Field,
    amount: float,
    radii: tuple[float, float],
    seed: int,
    progress: Progress = no_progress,
) -> tuple[Floats, Floats]:
    """Return centers and radii.

    `amount` is the count of a uniform layout, and otherwise the spacing.
    """
    if kind not in LAYOUT_KINDS:
        raise SceneError(f"the layout must be one of {', '.join(LAYOUT_KINDS)}, not {kind!r:.40}")
    if not 0 <= radii[0] <= radii[1]:
        raise SceneError(f"the radii must run upwards from 0 or more, not {radii[0]} to {radii[1]}")
    random = np.random.default_rng(seed)
    if kind == "uniform":
        centers = _uniform(field, amount, random)
    else:
        _check_spacing(field, amount, _MOST_POISSON if kind == "poisson" else MOST_BALLS)
        if kind == "poisson":
            centers = _poisson(field, amount, random, progress)
        else:
            centers = _lattice(field, amount, staggered=kind == "hexagonal")
        centers = centers[field.holds(centers)]
    sizes = np.full(len(centers), float(radii[0]))
    if radii[0] < radii[1]:
        step = decimals.decade((radii[1] - radii[0]) / 100)
        sizes = decimals.snap(random.uniform(*radii, len(centers)), step).clip(*radii)
    return centers, sizes


def _check_spacing(field: Field, spacing: float, most: int) -> None:
    if not spacing > 0:
        raise SceneError(f"the spacing must be more than 0, not {spacing}")
    if np.log1p(np.ptp(field.box, axis=0) / spacing).sum() > np.log(most):
        raise SceneError(
            f"a spacing of {decimals.spell(spacing)} would put more than {most:,} sensors in the "
            "box around the field"
        )


def _uniform(field: Field, count: float, random: np.random.Generator) -> Floats:
    if not (0 <= count <= MOST_BALLS and count == int(count)):
        raise SceneError(f"the count must be a whole number up to {MOST_BALLS:,}, not {count}")
    cells = field.simplices()
    sizes = np.abs(np.linalg.det(cells[:, 1:] - cells[:, :1]))
    cells = cells[random.choice(len(cells), int(count), p=sizes / sizes.sum())]
    weights = random.dirichlet(np.ones(field.dimension + 1), int(count))
    centers = cells[:, 0] + np.einsum("ij,ijk->ik", weights, cells - cells[:, :1])
    spacing = (field.size / max(count, 1)) ** (1 / field.dimension)
    short = decimals.snap(centers, decimals.decade(spacing / 1000))
    return np.where(field.holds(short)[:, None], short, centers)


def _poisson(
    field: Field, spacing: float, random: np.random.Generator, progress: Progress
) -> Floats:
    """Throw darts, many at a time. SciPy's sampler takes them one by one, 4 ms each."""
    darts = 30 + int(field.size / spacing**field.dimension)
    centers = np.empty((0, field.dimension))
    for done in range(_POISSON_ROUNDS):
        progress(done / _POISSON_ROUNDS)
        new = _uniform(field, darts, random)
        new = new[
            scipy.spatial.KDTree(centers).query(new, distance_upper_bound=spacing)[0] > spacing
        ]
        clashing = scipy.spatial.KDTree(new).query_pairs(spacing, output_type="ndarray")[:, 1]
        centers = np.concatenate([centers, np.delete(new, clashing, axis=0)])
    return centers


def _lattice(field: Field, spacing: float, *, staggered: bool) -> Floats:
    """Center a lattice on the field. In space, staggering gives hexagonal close packing."""
    dimension = field.dimension
    pitch = np.array([1, 0.75**0.5, (2 / 3) ** 0.5] if staggered else [1, 1, 1])[:dimension]
    counts = np.floor(np.ptp(field.box, axis=0) / (spacing * pitch) - 1e-9).clip(0) + 1
    places = lattice_points([np.arange(count) for count in counts])
    if staggered:
        layer = places[:, 2] % 2 if dimension == 3 else 0
        places[:, 0] += (places[:, 1] + layer) % 2 / 2
        places[:, 1] += layer / 3
    # Rows are rounded closer, never apart, so neighbours of radius spacing / 2 still touch.
    quantum = decimals.decade(spacing / 1e5)
    steps = np.where(pitch == 1, spacing, 6 * quantum * np.floor(spacing * pitch / (6 * quantum)))
    first = decimals.snap(field.box.mean(axis=0) - (counts - 1) * steps / 2, 10 * quantum)
    return decimals.add(first, decimals.snap(places * steps, 1e-7 * quantum))
