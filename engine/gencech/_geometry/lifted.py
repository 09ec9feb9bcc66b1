"""One triangulation that holds the regular triangulation of growing balls at every time.

Up to a term that all balls share, the power of a point is linear in that point and in time. So the
power diagrams of all times are slices of one, a dimension up, in which a ball has its rate of
growth as one more coordinate. docs/algorithm.md says why its faces have the Čech barcode.

The *frame* is d + 1 points around the centers, which count as infinitely high. One more corner
lies infinitely far towards the low rates, and cuts off the time before 0. A tie is never a
conflict, which amounts to raising each point infinitesimally more than those before it. On a torus
all images must break a tie alike, so there each point is raised more than those of lower numbers.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from gencech._base import OFFSET, POWER, SCALE, Floats, Ints, Progress
from gencech._geometry.cavities import STAMP, START, Work, insert_all, replace_cavity
from gencech._geometry.determinants import (
    SPARE,
    Row,
    add_product,
    carry,
    cofactors,
    entry,
    exact_sign,
    new_numbers,
    set_difference,
)
from gencech._runtime import as_index, helper, kernel, unsigned

RATE, _RADIUS = 3, 4
# What the first column of a determinant holds, if it does not single out one corner.
_FRAME, _HEIGHT = -1, -2
# A few more cells than random balls have, by the dimension of the triangulation.
_CELLS_EACH = {2: 3, 3: 8, 4: 32}
# Times the largest entry of each column, this bounds the rounding of a determinant.
#
# Let u = 2⁻⁵³, and let P be the product of the columns' largest entries. The worst case has five
# corners. A cofactor is then a sum of 24 products of four entries, each product at most P. An entry
# is one subtraction, and `cofactors` rounds a product 2 + 3 + 4 more times on its way through the
# minors. So each product is off by at most 13u of itself, and a cofactor by 24 · 13u · P.
# - The frame's weight adds up to four cofactors, and is off by 96 · (13 + 4)u · P = 1.9e-13 P.
# - A corner's height is off by 6u of the size S of its terms: 5u in the squared distance, and u in
#   taking the weight from it. The cell's height multiplies five cofactors by those and adds them,
#   so it is off by 120 · (13 + 6 + 1 + 4)u · P · S = 3.2e-13 P · S.
# The factor of three to spare covers the terms in u², and the rounding of the bound itself.
ROUNDING_BOUND = 1e-12
# No entry is above 1, so all the products that underflow lose less than this together.
_UNDERFLOW = 1e-300
# The balls are scaled to within this of the origin, so that the frame lies within 1.
_SIDE = 2.0**-6
Cofactors = tuple[float, float, float, float, float]


class Lifted(NamedTuple):
    points: Floats  # Rows (x, y, z, rate, radius): the balls, the frame, and the far corner.
    balls: int
    far: int  # Or -1, if all balls grow alike and the rates are left out.
    is_ranked: bool  # Whether ties go by the points' numbers.
    numbers: Ints


def lifted_faces(
    balls: Floats, dimension: int, growth: str, most_cells: float, progress: Progress
) -> Ints:
    """Return the faces with d + 1 corners, each ascending. Numbers past the balls are the frame's.

    The balls should lie about the origin and be in spatial order.
    """
    lifted, _ = lift_balls(balls, dimension, growth, is_ranked=False)
    return faces_within(
        lifted, *triangulate_lifted(lifted, np.arange(len(balls)), most_cells, progress)
    )


def faces_within(lifted: Lifted, cells: Ints, across: Ints) -> Ints:
    """Return what `lifted_faces` does, for a triangulation that is at hand."""
    # A cell has at most five faces, and shares all but those on the frame with another.
    most_faces = (3 if lifted.far >= 0 else 1) * len(cells) + 8
    faces = np.empty((most_faces, cells.shape[1] - (lifted.far >= 0)), np.int32)
    return faces[: _list_faces(cells, across, lifted.far, faces)]


def lift_balls(
    balls: Floats, dimension: int, growth: str, *, is_ranked: bool
) -> tuple[Lifted, float]:
    """Return the lifted points, and the factor by which their lengths were stretched.

    Under "offset" a radius may be negative, for a ball that is yet to be born.
    """
    n, radii = len(balls), balls[:, 3]
    are_equal = radii.min() == radii.max()
    has_rates = growth != POWER and not are_equal
    far_corners = 1 if has_rates else 0
    points = np.zeros((n + dimension + 1 + far_corners, 5))
    points[:n, :3] = balls[:, :3]
    if not (are_equal or growth == SCALE):  # Otherwise all weights are equal at time 0.
        points[:n, _RADIUS] = radii
    extent, points = np.abs(points).max(), _shrunk(points)
    stretch = float(np.abs(points).max() / extent) if extent else 1.0
    points[:n, RATE] = _shrunk(radii if growth == OFFSET else _shrunk(radii) ** 2)
    frame = np.arange(n, len(points))
    # The frame is a simplex with its right angle at (-2, -2, ...) sides, and legs of 16 sides.
    legs = np.eye(dimension + 1, dimension, -1)
    points[frame[: dimension + 1], :dimension] = _SIDE * (16 * legs - 2)
    points[n:, RATE] = 2 * _SIDE
    return Lifted(
        points, n, len(points) - 1 if has_rates else -1, is_ranked, new_numbers()
    ), stretch


def triangulate_lifted(
    lifted: Lifted, order: Ints, most_cells: float, progress: Progress
) -> tuple[Ints, Ints]:
    """Insert the balls, given in a spatial order. Return the cells and their neighbours."""
    frame = np.arange(lifted.balls, len(lifted.points))
    weights_of_first_ball = _weigh(lifted, frame[None], 0, 0)[0]
    if weights_of_first_ball[0] < 0:  # Every later cell inherits this orientation.
        frame[[0, 1]] = frame[[1, 0]]
    insert, cells_each = partial(insert_points, lifted), _CELLS_EACH[len(frame) - 1]
    return insert_all(order, frame, insert, cells_each, progress, most_cells)


def _shrunk(values: Floats) -> Floats:
    """Scale by a power of two, which loses nothing, to within the frame."""
    return np.ldexp(values, -np.frexp(np.abs(values).max())[1]) * _SIDE


@helper
def row_of(lifted: Lifted, corner: int, point: int) -> tuple[Row, float, float]:
    """Return a corner as seen from a point, its height, and the size of that height's terms."""
    if corner == lifted.far:
        return (-_SIDE, 0.0, 0.0, 0.0), 0.0, 0.0
    p, i, j = lifted.points, unsigned(corner), unsigned(point)
    x, y, z = p[i, 0] - p[j, 0], p[i, 1] - p[j, 1], p[i, 2] - p[j, 2]
    square = x * x + y * y + z * z
    weight = (p[i, _RADIUS] - p[j, _RADIUS]) * (p[i, _RADIUS] + p[j, _RADIUS])
    row = (x, y, z, 0.0) if lifted.far < 0 else (p[i, RATE] - p[j, RATE], x, y, z)
    return row, square - weight, square + abs(weight)


@helper
def _largest(a: float, b: float, c: float, d: float, e: float) -> float:
    return max(max(max(abs(a), abs(b)), max(abs(c), abs(d))), abs(e))


@helper
def _weigh(
    lifted: Lifted, cells: Ints, cell: int, point: int
) -> tuple[Cofactors, float, float, float]:
    """Return a point's barycentric coordinates in a cell, and how far the cell lies above it.

    Both are up to a positive factor, and each is followed by a bound on its error. Seen from the
    point, the coordinates are the cofactors of a column of ones beside the corners' rows.
    """
    size, at = cells.shape[1], unsigned(cell)
    a, ha, sa = row_of(lifted, cells[at, 0], point)
    b, hb, sb = row_of(lifted, cells[at, 1], point)
    c, hc, sc = row_of(lifted, cells[at, 2], point)
    d, hd, sd = row_of(lifted, cells[at, 3], point) if size > 3 else (a, ha, sa)
    e, he, se = row_of(lifted, cells[at, 4], point) if size > 4 else (a, ha, sa)
    error = (
        ROUNDING_BOUND
        * _largest(a[0], b[0], c[0], d[0], e[0])
        * _largest(a[1], b[1], c[1], d[1], e[1])
    )
    if size > 3:
        error *= _largest(a[2], b[2], c[2], d[2], e[2])
    if size > 4:
        error *= _largest(a[3], b[3], c[3], d[3], e[3])
    weights = cofactors(size, a, b, c, d, e)
    height = weights[0] * ha + weights[1] * hb + weights[2] * hc + weights[3] * hd + weights[4] * he
    height_error = error * _largest(sa, sb, sc, sd, se)
    return weights, error + _UNDERFLOW, height, height_error + _UNDERFLOW


@helper
def _is_frame(lifted: Lifted, corner: int) -> bool:
    return corner >= lifted.balls and corner != lifted.far


@helper
def _axis_of(lifted: Lifted, column: int) -> int:
    """Return the coordinate in a column of the determinant. `row_of` has the same order."""
    if lifted.far < 0:
        return column - 1
    return RATE if column == 1 else column - 2


@helper
def _sign(lifted: Lifted, cells: Ints, cell: int, point: int, first: int) -> int:
    """Return the exact sign of one barycentric coordinate, of the frame's sum, or of the height."""
    fill_matrix(lifted, cells, cell, point, first, 0 if first == _HEIGHT else -1)
    return exact_sign(lifted.numbers, cells.shape[1])


@helper
def fill_matrix(
    lifted: Lifted, cells: Ints, cell: int, point: int, first: int, heights: int
) -> None:
    """Write a cell's corners exactly, as seen from a point. Column `heights` gets those instead."""
    p, numbers, size, height = lifted.points, lifted.numbers, cells.shape[1], SPARE + 2
    for row in range(size):
        corner, head = cells[cell, row], entry(row, 0)
        is_one = row == first or (first == _FRAME and _is_frame(lifted, corner))
        set_difference(numbers, head, 1.0 if is_one else 0.0, 0.0)
        numbers[height, 0] = 0
        for column in range(1, size):
            axis = _axis_of(lifted, column)
            if corner == lifted.far:
                set_difference(numbers, head + column, 0.0, _SIDE if axis == RATE else 0.0)
            else:
                set_difference(numbers, head + column, p[corner, axis], p[point, axis])
            if heights >= 0 and axis != RATE:
                add_product(numbers, height, 1, head + column, head + column)
        if heights >= 0 and corner != lifted.far:
            set_difference(numbers, SPARE, p[corner, _RADIUS], p[point, _RADIUS])
            set_difference(numbers, SPARE + 1, p[corner, _RADIUS], -p[point, _RADIUS])
            add_product(numbers, height, -1, SPARE, SPARE + 1)
            carry(numbers, height)
        for place in range(numbers[height, 0] + 1 if heights >= 0 else 0):
            numbers[head + heights, place] = numbers[height, place]


@helper
def _locate(lifted: Lifted, work: Work, cell: int, point: int) -> int:
    """Walk from a cell to one that holds the point."""
    while True:
        weights, error, _, _ = _weigh(lifted, work.cells, cell, point)
        leave, least = -1, -error
        for corner in range(work.cells.shape[1]):
            if weights[corner] < least:
                leave, least = corner, weights[corner]
        if leave < 0:  # No coordinate is surely negative, so settle the doubtful ones exactly.
            for corner in range(work.cells.shape[1]):
                if weights[corner] <= error and _sign(lifted, work.cells, cell, point, corner) < 0:
                    leave = corner
                    break
        if leave < 0:
            return cell
        cell = as_index(work.across[cell, leave])


@helper
def _conflicts(lifted: Lifted, cells: Ints, cell: int, point: int) -> bool:
    """Tell whether a cell lies above a point, and so must give way to it.

    The frame is infinitely high, so the point's weight on its corners decides, unless that is 0.
    In a ranked tie, the weight on the highest corner decides, unless the point is higher.
    The loop tries those tests in turn through one call of `_sign`, which is slow to compile.
    """
    weights, error, height, height_error = _weigh(lifted, cells, cell, point)
    first, value = _HEIGHT, 0.0
    for corner in range(cells.shape[1]):
        if _is_frame(lifted, cells[unsigned(cell), unsigned(corner)]):
            first, value = _FRAME, value + weights[corner]
    while True:
        if first == _HEIGHT:
            value = height
        if abs(value) > (height_error if first == _HEIGHT else error):
            return value > 0
        sign = _sign(lifted, cells, cell, point, first)
        if sign or not (lifted.is_ranked or first == _FRAME):
            return sign > 0
        if first == _FRAME:
            first = _HEIGHT
            continue
        highest, tried = point, lifted.balls if first == _HEIGHT else cells[cell, first]
        for corner in range(cells.shape[1]):
            if highest < cells[cell, corner] < tried:
                highest, first, value = cells[cell, corner], corner, weights[corner]
        if highest == point:
            return False


@kernel
def insert_points(lifted: Lifted, ids: Ints, work: Work, state: Ints) -> int:
    """Insert points until the tables are full. Returns how many went in."""
    cells, across, _, marks, cavity, _ = work
    for done in range(len(ids)):
        point = ids[done]
        cell = state[START] = _locate(lifted, work, state[START], point)
        state[STAMP] += 1
        stamp, count, place, corner = state[STAMP], 0, 0, 0
        # Search breadth first from that cell. Those in conflict are marked +stamp, others -stamp.
        while True:
            if cell >= 0 and abs(marks[unsigned(cell)]) != stamp:
                marks[unsigned(cell)] = -stamp
                if _conflicts(lifted, cells, cell, point):
                    cavity[count], marks[unsigned(cell)] = cell, stamp
                    count += 1
            if corner == cells.shape[1]:
                place, corner = place + 1, 0
            if place == count:
                break
            cell = as_index(across[unsigned(cavity[unsigned(place)]), unsigned(corner)])
            corner += 1
        if not replace_cavity(point, count, work, state):
            return done
    return len(ids)


@kernel
def _list_faces(cells: Ints, across: Ints, far: int, faces: Ints) -> int:
    """Write each face without the far corner once. With no rates, the faces are the cells."""
    count, size = 0, cells.shape[1]
    for cell in range(len(cells)):
        for omitted in range(size if far >= 0 else 1):
            if far >= 0 and across[cell, omitted] > cell:
                continue
            length = 0
            for corner in range(size):
                if corner != omitted or far < 0:
                    place = length
                    while place and faces[count, place - 1] > cells[cell, corner]:
                        faces[count, place] = faces[count, place - 1]
                        place -= 1
                    faces[count, place], length = cells[cell, corner], length + 1
            if faces[count, length - 1] != far:  # The far corner has the highest number.
                count += 1
    return count
