"""The quick measure that steers Fill, against the exact areas."""

import numpy as np
import pytest
import shapely

import gencech
from gencech._geometry import pack
from gencech._planning.shortfall import shortfall
from gencech._scene import PlaneField
from tests import layouts

FIELD = shapely.Polygon([(-1, -1), (5, 0), (4, 3), (2, 2), (0, 4)], [[(1, 0), (2, 0), (1, 1)]])


def exact(centers, radii, k):
    covered = gencech.field_coverage(centers, radii, FIELD, k=k).k_coverage[:k]
    return FIELD.area * (k - sum(covered))


@pytest.mark.parametrize("family", layouts.FAMILIES)
def test_the_area_is_the_exact_one(family):
    random = np.random.default_rng(0)
    for k in (1, 2, 3):
        centers, radii = family(random, 12, 2)
        area = shortfall(pack(centers, radii), PlaneField(FIELD), k, 2.0).area
        assert 4 * area == pytest.approx(exact(centers, radii, k), abs=1e-6)


@pytest.mark.parametrize("k", [1, 2])
def test_the_slopes_say_how_the_exact_area_changes(k):
    random = np.random.default_rng(k)
    centers, radii = random.uniform(-1, 4, (15, 2)), random.uniform(0.3, 1.5, 15)
    step = 1e-6 * random.normal(size=centers.shape)
    slopes = shortfall(pack(centers, radii), PlaneField(FIELD), k, 2.0).slopes
    change = exact(centers + step, radii, k) - exact(centers - step, radii, k)
    assert 2 * (slopes * step).sum() == pytest.approx(change / 2, rel=1e-4)
