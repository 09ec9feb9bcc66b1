"""Field analysis against Shapely; fill against the best known coverings; sleep against greed."""

from functools import partial

import numpy as np
import shapely

from gencech import field_coverage, plan_fill, plan_sleep
from tests.benchmarks.timing import sized, timed
from tests.layouts import scattered

# Nurmela and Östergård (2000), rounded up.
BEST_KNOWN = {4: 0.35356, 5: 0.32617, 7: 0.27430, 9: 0.23064, 12: 0.20228}
BEST_KNOWN |= {16: 0.16943, 20: 0.15225, 25: 0.13355, 30: 0.12204}


def parts(n, density):
    n = sized(n, 12)
    side = (n / density) ** 0.5
    return *scattered(np.random.default_rng(0), n, density=density), shapely.box(0, 0, side, side)


def analysed(centers, radii, field):
    coverage = field_coverage(centers, radii, field)
    coverage.gaps(), coverage.worst(), coverage.critical()
    return coverage.covered_fraction


def buffered(centers, radii, field):
    disks = shapely.buffer(shapely.points(centers), radii, quad_segs=32)
    return (field & shapely.union_all(disks)).area / field.area


def main():
    analysed(*parts(50, 1))
    for density in (1, 3):
        (seconds, ours), (slow, theirs) = (
            timed(partial(way, *parts(10_000, density))) for way in (analysed, buffered)
        )
        assert abs(ours - theirs) < 1e-3
        print(
            f"Analysis, {density} per unit²: {seconds:.2f} s, {slow / seconds:.1f}× Shapely's union"
        )
    for k in sized((1, 2), [1]):
        seconds, new = timed(partial(plan_fill, *parts(500, 1), 0.8, k))
        print(f"Fill among 500, k = {k}: {len(new)} added in {seconds:.1f} s")
    for density in (4, 12):
        centers, _, field = parts(500, density)
        at_once = plan_sleep(centers, 1, field, time_limit=0).awake.sum()
        seconds, plan = timed(partial(plan_sleep, centers, 1, field, time_limit=sized(10, 0.1)))
        print(
            f"Sleep of 500 equal, {density} per unit²: {plan.awake.sum()} on in {seconds:.1f} s, "
            f"at least {plan.at_least}, with no time {at_once}"
        )
    for best, radius in list(BEST_KNOWN.items())[: sized(None, 1)]:
        seconds, new = timed(partial(plan_fill, [], 0, shapely.box(0, 0, 1, 1), radius))
        print(f"Square, best known {best}: {len(new)} ({len(new) / best:.2f}×) in {seconds:.1f} s")
