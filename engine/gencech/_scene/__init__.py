"""The scene that users edit and save. Nothing here is compiled."""

from gencech._scene import decimals, field_edits, geography, motion_edits, type_edits, units
from gencech._scene.decimals import is_number, round_step, spell
from gencech._scene.field import Field, Region
from gencech._scene.field_parsing import box_field, parse_field, polygons_in, region_of
from gencech._scene.field_parsing import ring_corners
from gencech._scene.floor_plan import FloorPlan
from gencech._scene.lesson import AIDS, QUANTITIES, RELATIONS, Condition, Lesson
from gencech._scene.merging import merged
from gencech._scene.motion import MOTION, Motion, parse_own_motion
from gencech._scene.projection import Projection, distortion_warning, in_words
from gencech._scene.scene import LARGEST_ID, MOST_BALLS, Scene, check_distinct, complete_ids
from gencech._scene.sensor_types import TYPE_KEY, SensorType
from gencech._scene.timeline import Timeline
from gencech._scene.units import SYMBOLS, symbol_of
