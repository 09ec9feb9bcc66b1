"""Seeded scenes, most of them full of ties."""

import numpy as np


def scattered(rng, n, dimension=2, density=1.0):
    side = (n / density) ** (1 / dimension)
    return rng.uniform(0, side, (n, dimension)), rng.uniform(0.3, 1, n)


def snapped(rng, n, dimension=2):
    return rng.integers(0, 13, (n, dimension)) / 10, rng.integers(0, 7, n) / 10


def crowded(rng, n, dimension=2):
    """Duplicates, concentric balls, points and inner tangencies."""
    return rng.integers(0, 4, (n, dimension)) / 10, rng.integers(0, 4, n) / 10


def touching(rng, n, dimension=2):
    return rng.integers(0, 3, (n, dimension)) * 6 / 10, rng.choice([0.3, 0.3, 0.3, 0.6, 0], n)


def through_one_point(rng, n, dimension=2):
    """Every boundary passes through the origin."""
    rays = [(3, 4, 0), (5, 0, 0), (5, 12, 0)] + [(1, 2, 2), (2, 3, 6)] * (dimension == 3)
    centers = np.array(
        [rng.permutation(rays[i][:dimension]) for i in rng.integers(0, len(rays), n)]
    )
    centers = centers * rng.choice([-1, 1], (n, dimension)) * rng.integers(1, 3, (n, 1))
    return centers / 10, np.rint(np.linalg.norm(centers, axis=1)) / 10


def in_line(rng, n, dimension=2):
    steps = rng.integers(0, 7, (n, 1))
    return steps * np.array([3, 4, 0][:dimension]) / 10, rng.integers(0, 5, n) / 4


def far_away(rng, n, dimension=2):
    centers, radii = snapped(rng, n, dimension)
    return np.round(centers + [512345.6, 5412345.7, -3000000.1][:dimension], 1), radii


def almost_snapped(rng, n, dimension=2):
    """Ties broken in the seventeenth digit."""
    return rng.integers(0, 8, (n, dimension)) * 0.1, rng.integers(0, 5, n) * 0.1


def hexagonal(rng, n, dimension=2):
    axes = np.array([[1, 0, 0], [0.5, 3**0.5 / 2, 0], [0.5, 3**0.5 / 6, (2 / 3) ** 0.5]])
    centers = rng.integers(0, 3, (n, dimension)) @ axes[:dimension, :dimension]
    return centers, np.full(n, rng.choice([0.5, 3**-0.5, (3 / 8) ** 0.5, 1.0]))


def with_giant(rng, n, dimension=2):
    centers, radii = snapped(rng, n, dimension)
    centers[n // 2, 0], radii[n // 2] = -1e6, 1e6 + 0.5
    return centers, radii


def rescaled(rng, n, dimension=2):
    exponent = rng.choice([-60, -12, 14, 45])
    shift = np.vectorize(lambda x: float(f"{x}e{exponent}"))
    return tuple(map(shift, snapped(rng, n, dimension)))


def two_radii(rng, n, dimension=2):
    return scattered(rng, n, dimension)[0], rng.choice([0.25, 0.5], n)


def lattice(rng, n, dimension=2):
    """A square lattice with a few places empty, and radii that alternate or are all equal."""
    side = int(np.ceil((1.1 * n) ** (1 / dimension)))
    centers = rng.permutation(np.indices((side,) * dimension).reshape(dimension, -1).T)[:n]
    return centers * 1.0, 0.25 + rng.choice([0.25, 0.25, 0]) * (centers.sum(axis=1) % 2)


def flat(rng, n, dimension=2):
    """Centers on one slanted line, or in space on one slanted plane."""
    axes = np.array([[1, 2, 2], [2, 1, -2]])[: dimension - 1, :dimension]
    side = 2 * int(n ** (1 / (dimension - 1)))
    return rng.integers(0, side, (n, dimension - 1)) @ axes / 10, rng.integers(1, 4, n) / 10


FAMILIES = [
    scattered,
    snapped,
    crowded,
    touching,
    through_one_point,
    in_line,
    far_away,
    almost_snapped,
    hexagonal,
    with_giant,
    rescaled,
]


def scenes(family, count, dimension=2, n=8):
    for seed in range(count):
        yield family(np.random.default_rng(seed), n, dimension)
