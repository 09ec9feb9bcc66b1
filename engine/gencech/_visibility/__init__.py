"""What sensors cover among walls and within view cones."""

from gencech._visibility.coverage import ObstructedCoverage, ObstructedGaps
from gencech._visibility.links import find_links
from gencech._visibility.nerve import Nerve
from gencech._visibility.patches import Patches
from gencech._visibility.regions import RegionCache, Regions, regions_of, sensors_of
from gencech._visibility.worst import least_scale
