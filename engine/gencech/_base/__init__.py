"""What every other package needs: types, errors, argument checks and plain words."""

from gencech._base import words
from gencech._base.arguments import LARGEST_K, LARGEST_NUMBER, checked_ball, checked_balls
from gencech._base.arguments import checked_k, checked_length, checked_max_dim, checked_origin
from gencech._base.arguments import (
    checked_span,
    first_fault,
    is_json_number,
    number_fault,
    radius_fault,
)
from gencech._base.arrays import box_around, box_corners, faces_of, grown, positions_in, read_only
from gencech._base.arrays import NOWHERE, bounding_box, boxes_meet, rows_that_differ, runs
from gencech._base.arrays import empty_in_large_pages, next_corners, widened
from gencech._base.circles import circle_around, creases, sphere_points
from gencech._base.errors import ComplexTooLarge, SceneError
from gencech._base.growth import (
    GROWTHS,
    OFFSET,
    POWER,
    SCALE,
    checked_growth,
    radii_at,
    radius_before,
)
from gencech._base.simplices import CENTER, CROSSING, INHERITED, SOLVED, Change, Level, Maximal
from gencech._base.simplices import INTERIOR, blank_level, empty_level
from gencech._base.types import Ball, Bools, Floats, Ints, Point, Progress, no_progress
from gencech._base.words import length, listing, money, percent, plural, simplex_name, times
from gencech._text import harmless
