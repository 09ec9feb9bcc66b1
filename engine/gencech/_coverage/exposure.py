"""Which spheres show some area on the boundary of the union.

The alpha complex breaks ties by growing the balls, which can expose a sphere that only
touches the boundary. A sphere truly shows when its power cell has an interior and holds
points strictly inside and strictly outside the ball.
"""

import numpy as np

from gencech._base import Floats, Ints
from gencech._coverage.components import COVERED, Components
from gencech._geometry import EXCESS, cell_face, measure, position_in, power_sign, undercuts
from gencech._runtime import as_index, helper, kernel


def exposed_spheres(components: Components, vertices: Ints) -> Ints:
    balls, cells, _ = components.mesh
    candidates = np.intersect1d(cells[components.labels != COVERED], vertices).astype(np.int64)
    around = np.argsort(cells.ravel(), kind="stable") // 4
    start = np.concatenate([[0], np.cumsum(np.bincount(cells.ravel()))])
    shows = [_shows(balls, cells[around[start[i] : start[i + 1]]], i) for i in candidates.tolist()]
    return candidates[np.array(shows, bool)]


@kernel
def _shows(balls: Floats, star: Ints, ball: int) -> bool:
    return balls[ball, 3] > 0 and _dips(balls, star, ball) and not _flat(balls, star, ball)


@helper
def _dips(balls: Floats, star: Ints, ball: int) -> bool:
    """Tell whether the power is negative somewhere in the ball's power cell."""
    for subset in range(8):
        for cell in range(len(star)):
            own = position_in(star, cell, ball)
            face, size = (ball, ball, ball, ball), 1
            for other in range(3):
                if subset >> other & 1:
                    face = (ball, as_index(star[cell, (own + 1 + other) % 4]), face[1], face[2])
                    size += 1
            inside = size == 1 or power_sign(balls, face, size) < 0
            for slot in range(star.size):
                rival = as_index(star[slot // 4, slot % 4])
                if inside and rival not in face:
                    inside = not undercuts(balls, face, size, rival)
            if inside:
                return True
    return False


@helper
def _flat(balls: Floats, star: Ints, ball: int) -> bool:
    """Tell whether some neighbour ties with the ball at every corner of its power cell."""
    for slot in range(star.size):
        rival = as_index(star[slot // 4, slot % 4])
        tied = rival != ball
        for cell in range(len(star)):
            face = cell_face(star, cell)
            tied = tied and (rival in face or measure(EXCESS, balls, face, 4, rival) == 0)
        if tied:
            return True
    return False
