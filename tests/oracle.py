"""An exact, slow reference that shares no code with the engine."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import combinations
from operator import mul

import gudhi
import numpy as np
from gmpy2 import mpq


def rational(x):
    """The decimal that a float prints as. GMP's fractions are quicker than Python's."""
    return mpq(Fraction(repr(float(x))))


def exact(centers, radii):
    radii = np.broadcast_to(radii, len(centers))
    return [
        (list(map(rational, center)), rational(radius))
        for center, radius in zip(centers, radii, strict=True)
    ]


def power(ball, point):
    return sum((p - c) ** 2 for p, c in zip(point, ball[0], strict=True)) - ball[1] ** 2


def equal_power_point(balls):
    """Gaussian elimination for the point of equal power in the span of the centers."""
    origin = balls[0][0]
    axes = [[c - o for c, o in zip(ball[0], origin, strict=True)] for ball in balls[1:]]
    rows = [
        [2 * sum(a * b for a, b in zip(u, v, strict=True)) for v in axes]
        + [power(ball, origin) - power(balls[0], origin)]
        for u, ball in zip(axes, balls[1:], strict=True)
    ]
    for i in range(len(rows)):
        if rows[i][i] == 0:
            return None
        rows[i] = [x / rows[i][i] for x in rows[i]]
        for j in range(len(rows)):
            if j != i:
                rows[j] = [x - rows[j][i] * y for x, y in zip(rows[j], rows[i], strict=True)]
    steps = list(zip(rows, axes, strict=True))
    return [o + sum(row[-1] * u[k] for row, u in steps) for k, o in enumerate(origin)]


def cech(centers, radii):
    """Every simplex: the subsets of the balls that hold some equal-power point."""
    balls = exact(centers, radii)
    found = set()
    for size in range(1, np.shape(centers)[1] + 2):
        for face in combinations(balls, size):
            point = equal_power_point(face)
            if point is not None and power(face[0], point) <= 0:
                found.add(tuple(i for i, ball in enumerate(balls) if power(ball, point) <= 0))
    return {s for top in found for n in range(len(top)) for s in combinations(top, n + 1)}


def births(centers, radii, growth):
    """When each set of up to d + 1 balls first shares a point, by bisection in 60 digits."""
    with localcontext(prec=60):
        balls = [
            ([Decimal(repr(float(x))) for x in center], Decimal(repr(float(radius))))
            for center, radius in zip(centers, radii, strict=True)
        ]
        found = {(i,): 0.0 for i in range(len(balls))}
        for size in range(2, np.shape(centers)[1] + 2):
            for face in combinations(range(len(balls)), size):
                start = max(found[facet] for facet in combinations(face, size - 1))
                found[face] = _first_meeting([balls[i] for i in face], growth, start)
    return found


def _first_meeting(balls, growth, start):
    """Balls whose facets all meet fail to when their point of equal power is inside and bare."""
    origin = balls[0][0]
    axes = [[c - o for c, o in zip(center, origin, strict=True)] for center, _ in balls[1:]]
    gram = [[sum(a * b for a, b in zip(u, v, strict=True)) for v in axes] for u in axes]
    rows = [[*row, *(Decimal(i == j) for j in range(len(axes)))] for i, row in enumerate(gram)]
    for i in range(len(rows)):
        if rows[i][i] <= gram[i][i] * Decimal("1e-50"):
            return start
        rows[i] = [x / rows[i][i] for x in rows[i]]
        for j in set(range(len(rows))) - {i}:
            rows[j] = [x - rows[j][i] * y for x, y in zip(rows[j], rows[i], strict=True)]

    laws = {"scale": lambda r, t: r * r * t * t, "offset": lambda r, t: (r + t) * (r + t)}
    squared, inverse = laws.get(growth, lambda r, t: r * r + t), [row[len(axes) :] for row in rows]
    hair = Decimal("1e-45")

    def meet(time):
        t = Decimal(time)
        first, *others = [squared(radius, t) for _, radius in balls]
        sides = [(gram[i][i] + first - other) / 2 for i, other in enumerate(others)]
        steps = [sum(map(mul, row, sides)) for row in inverse]
        is_inside = min(steps) > -hair and sum(steps) < 1 + hair
        return not is_inside or sum(map(mul, steps, sides)) <= first

    if start == math.inf or meet(start * (1 + 1e-15)):
        return start
    low, high = start or 1e-140, 1e120
    if not meet(high):
        return math.inf
    while high > low * (1 + 1e-14):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if meet(middle) else (middle, high)
    return high


def rips(centers, radii):
    balls = exact(centers, radii)
    tree = gudhi.SimplexTree()
    for i, (center, radius) in enumerate(balls):
        tree.insert([i])
        for j in range(i):
            if power((balls[j][0], radius + balls[j][1]), center) <= 0:
                tree.insert([j, i])
    tree.expansion(len(balls))
    return {tuple(simplex) for simplex, _ in tree.get_simplices()}


def counts(simplices):
    return np.bincount([len(simplex) - 1 for simplex in simplices]).tolist()


def tree_betti(tree, dimension):
    tree.compute_persistence(homology_coeff_field=2, persistence_dim_max=True)
    return [*tree.betti_numbers(), 0, 0, 0][:dimension]


def betti(simplices, dimension):
    tree = gudhi.SimplexTree()
    for simplex in simplices:
        if len(simplex) <= dimension + 1:
            tree.insert(simplex)
    return tree_betti(tree, dimension)


def alpha_betti(centers, radii):
    """GUDHI's weighted alpha complex. It reads binary values, so avoid tangencies."""
    tree = gudhi.AlphaComplex(points=centers, weights=radii**2).create_simplex_tree()
    tree.prune_above_filtration(0.0)
    return tree_betti(tree, centers.shape[1])


def listed(complex_):
    sizes = range(len(complex_.counts()))
    return {tuple(row) for k in sizes for row in complex_.simplices(k).tolist()}
