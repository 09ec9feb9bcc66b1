"""Exact predicates and neighbour search on balls."""

from gencech._geometry.balls import ball_at, center, chord, crossings, drift, nearly_holds, owns
from gencech._geometry.balls import pack, put_ball, slack, squared_distance, step, straddle
from gencech._geometry.balls import surely_holds, unit
from gencech._geometry.bounded import ROUNDOFF, SAFETY, narrow_difference, wide_difference
from gencech._geometry.cavities import position_in
from gencech._geometry.covering import Worst, find_worst, uncovered_points
from gencech._geometry.decimal_points import DecimalPoints
from gencech._geometry.exact_points import ExactBall, ExactPoint, balls_touch, circle_crossings
from gencech._geometry.exact_points import crease_of, difference, exact_balls, holds, lies_inside
from gencech._geometry.exact_points import slice_of
from gencech._geometry.graph import Graph
from gencech._geometry.index import BallIndex, Neighbours
from gencech._geometry.lifted import Lifted, faces_within, lift_balls, lifted_faces
from gencech._geometry.lifted_edits import EditableLifted
from gencech._geometry.meeting import four_meet, least_hollow, shared_errors, three_meet
from gencech._geometry.meeting import three_meet_at, touch_at
from gencech._geometry.polynomials import EXCESS, GRAM, POWER, TURN, cross, dot, lift, orthocenter
from gencech._geometry.precision import narrow_offset
from gencech._geometry.predicates import Face, inside, is_basis, measure, power_sign, touch, turn
from gencech._geometry.predicates import undercuts
from gencech._geometry.rational import as_integers, exact_orthocenter, least_power_point
from gencech._geometry.triangulation import Triangulation, cell_face, locate
from gencech._geometry.triangulation import triangulate
from gencech._geometry.splicing import Spliced, splice
from gencech._geometry.filling import oriented_facets
from gencech._geometry.dual_vertices import lifted_vertices
from gencech._geometry.torus import Block, Torus
