"""What sensors cover among walls and within view cones."""

from gencech._visibility.cache import RegionCache, RegionSet
from gencech._visibility.coverage import RegionCoverage, RegionGaps, fractions_of
from gencech._visibility.differences import unpaired
from gencech._visibility.following import Follower
from gencech._visibility.links import links_among_walls
from gencech._visibility.mounts import find_mounts
from gencech._visibility.nerve import Nerve, NerveTooLarge, count_groups
from gencech._visibility.overlay import Overlay
from gencech._visibility.patch_tables import PatchTable
from gencech._visibility.patches import Patches
from gencech._visibility.regions import Regions, find_regions
from gencech._visibility.sensors import Sensors
from gencech._visibility.stages import Stage
from gencech._visibility.worst import least_scale
from gencech._visibility.signal import Signal, raise_signal
