"""Seeded periodic scenes, most of them full of ties, and the ways to describe one torus twice."""

from itertools import product

import numpy as np

import gencech

SLANT = np.array([[1, 0, 0], [0.4, 1, 0], [-0.3, 0.6, 1]])


def scattered(rng, d):
    n = rng.integers(1, 14)
    cell = SLANT[:d, :d] * rng.uniform(1.5, 3, (d, 1))
    return gencech.Scene(rng.uniform(-2, 3, (n, d)) @ cell, rng.uniform(0.2, 0.9, n), cell=cell)


def snapped(rng, n_axes):
    n = rng.integers(1, 9)
    centers, radii = rng.integers(-4, 9, (n, n_axes)) / 10, rng.integers(0, 4, n) / 10
    return gencech.Scene(centers, radii, cell=rng.integers(4, 9, n_axes) / 10)


def crystal(rng, d):
    """Two kinds of ball in turn, on a square or cubic lattice with a few places empty."""
    sites = rng.permutation(list(product(range(2), repeat=d)))[: 2**d - rng.integers(2)]
    radii = rng.choice([0.5, 0.6, 0.75], 2)[sites.sum(axis=1) % 2]
    return gencech.Scene(sites, radii, cell=[2] * d)


def hexagonal(rng, d):
    cell = np.array([[1, 0, 0], [0.5, 3**0.5 / 2, 0], [0, 0, 1.3]])[:d, :d]
    centers = np.array([[0, 0, 0], [1 / 3, 1 / 3, 0.5]])[:, :d] @ cell
    return gencech.Scene(centers, rng.choice([0.31, 0.4, 0.52], 2), cell=cell)


def tiny(rng, d):
    """A cell that is smaller than its balls, at least along one axis."""
    n = rng.integers(1, 3)
    cell = SLANT[:d, :d] * np.array([[0.7], [2.2], [1.9]])[:d]
    return gencech.Scene(rng.integers(0, 20, (n, d)) / 10, rng.integers(6, 11, n) / 10, cell=cell)


FAMILIES = [scattered, snapped, crystal, hexagonal, tiny]


def scenes(d, seeds=3):
    return [family(np.random.default_rng(seed), d) for family in FAMILIES for seed in range(seeds)]


def doubled(scene):
    cell = scene.cell.copy()
    centers = np.vstack([scene.centers, (scene.centers + cell[0]).round(13)])
    cell[0] *= 2
    return gencech.Scene(centers, np.tile(scene.radii, 2), cell=cell)


def retold(scene):
    """The same torus, with all balls moved and in a far from reduced basis."""
    d = len(scene.cell)
    change = np.array([[1, 3, 0], [2, 7, 0], [-4, 5, 1]])[:d, :d]
    centers = (scene.centers + [0.3, -17.1, 5.6][:d]).round(13)[::-1]
    return gencech.Scene(centers, scene.radii[::-1], cell=(change @ scene.cell).round(13))


def images(scene, reach):
    """Every ball at every shift up to a reach: the ball of each, its shift, and its center."""
    shifts = np.array(list(product(range(-reach, reach + 1), repeat=len(scene.cell))))
    of, shifts = np.arange(len(scene)).repeat(len(shifts)), np.tile(shifts, (len(scene), 1))
    return of, shifts, (scene.centers[of] + shifts @ scene.cell).round(13)


def wrapped(scene):
    turns = np.floor(scene.centers @ np.linalg.inv(scene.cell))
    return scene.replace(centers=(scene.centers - turns @ scene.cell).round(13))


def grid(scene, side):
    """The middles of a grid's cells, with one axis for each vector."""
    d = len(scene.cell)
    return (np.moveaxis(np.indices((side,) * d), 0, -1) + 0.5) / side @ scene.cell


def clearance(scene, points):
    """How far each point is from the nearest ball, which is negative inside one."""
    of, _, centers = images(wrapped(scene), 2)
    least, axes = np.full(points.shape[:-1], np.inf), np.moveaxis(points, -1, 0).copy()
    for center, radius in zip(centers, scene.radii[of], strict=True):
        squares = sum((along - own) ** 2 for along, own in zip(axes, center, strict=True))
        least = np.minimum(least, np.sqrt(squares) - radius)
    return least
