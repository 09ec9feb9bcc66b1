"""The union of the balls, in whichever dimension they live."""

from gencech._base import Progress, no_progress
from gencech._coverage.holes import PlaneCoverage, plane_coverage
from gencech._coverage.regions import find_regions
from gencech._coverage.voids import SpaceCoverage
from gencech._geometry import BallIndex

Coverage = PlaneCoverage | SpaceCoverage


def find_coverage(index: BallIndex, progress: Progress = no_progress) -> Coverage:
    regions = find_regions(index, progress)
    return plane_coverage(index, regions) if index.dimension == 2 else SpaceCoverage(regions)
