"""The union of the balls, in whichever dimension they live."""

from gencech._base import Progress, no_progress
from gencech._coverage.components import find_components
from gencech._coverage.holes import PlaneCoverage, plane_coverage
from gencech._coverage.voids import SpaceCoverage
from gencech._geometry import BallIndex

Coverage = PlaneCoverage | SpaceCoverage


def find_coverage(index: BallIndex, progress: Progress = no_progress) -> Coverage:
    components = find_components(index, progress)
    return plane_coverage(index, components) if index.dimension == 2 else SpaceCoverage(components)
