"""What balls cover: the holes and voids of their union, and the gaps and weak spots of a field."""

from gencech._coverage.arrangement import Arrangement
from gencech._coverage.fields import FailureCosts, FieldGaps, field_around, find_failure_costs
from gencech._coverage.fields import find_gaps, worst_point
from gencech._coverage.gaps import Gap, PlaneGaps, areas_by_depth, bounds_gap
from gencech._coverage.holes import Hole, PlaneCoverage, Segment
from gencech._coverage.loops import cycles_of, points_along
from gencech._coverage.patching import patch_coverage
from gencech._coverage.redundancy import redundant_balls
from gencech._coverage.components import COVERED, OUTSIDE
from gencech._coverage.samples import Grid, SampledGap, SpaceGaps
from gencech._coverage.union import Coverage, find_coverage
from gencech._coverage.voids import SpaceCoverage, Void
from gencech._coverage.weak_spots import cut_vertices, find_losses
from gencech._coverage.void_patching import patch_voids
from gencech._coverage.redundancy import failures_in_space
from gencech._coverage.alpha import alpha_rows
from gencech._coverage.sphere_areas import exposed_on_torus, exposed_sizes
from gencech._coverage.torus import TorusCoverage
