"""The scene that users edit and save. Nothing here is compiled."""

from gencech._scene import decimals, doubts, field_edits, geography, motion_edits, type_edits, units
from gencech._scene import versions, wall_cleaning, wall_edits
from gencech._scene.bearings import bearings_of, with_bearings
from gencech._scene.bill import Item, bill_of, sensor_names, total_cost
from gencech._scene.decimals import is_number, round_step, spell
from gencech._scene.field import Field, PlaneField
from gencech._scene.field_parsing import box_field, parse_field, polygons_in, polygons_of
from gencech._scene.field_parsing import plane_field_of, type_of
from gencech._scene.floor_plan import FloorPlan
from gencech._scene.landmarks import END, LANDMARKS, START, Landmark, parse_landmark
from gencech._scene.legs import Legs, legs_of
from gencech._scene.lesson import AIDS, QUANTITIES, RELATIONS, Condition, Lesson, Start
from gencech._scene.model_kinds import BALLS, REGIONS, TORUS, ModelKind
from gencech._scene.motion import MOTION, Motion, parse_own_motion
from gencech._scene.places import MOUNTING_COST, PLACE_NOUNS, Places, parse_places
from gencech._scene.projection import EARTH_RADIUS, STRAY_DEGREES, Projection, distortion_warning
from gencech._scene.projection import in_words, parse_projection, strays
from gencech._scene.reconciling import Reconciled, joined, put_on_map, with_field, with_located
from gencech._scene.scene import LARGEST_ID, MOST_BALLS, Scene, check_distinct, complete_ids
from gencech._scene.sensor_types import TYPE_COLOURS, SensorType, parse_sensor_types, purposes_of
from gencech._scene.settings import APERTURE, CONE_KEYS, DIRECTION, INSTALLED, LINE_OF_SIGHT
from gencech._scene.settings import PAN, PAN_PERIOD, TYPE_KEY, Cones, check_cone, check_setting
from gencech._scene.systems import DEGREES, UNKNOWN, CoordinateSystem, fit_degrees
from gencech._scene.systems import look_like_degrees
from gencech._scene.timeline import Timeline
from gencech._scene.transforming import BENDING, in_units, reprojected
from gencech._scene.underlay import Underlay
from gencech._scene.units import SYMBOLS, symbol_of
from gencech._scene.walls import MOST_SEGMENTS, Wall, Walls, checked_transmission, is_point
from gencech._scene.walls import parse_walls
from gencech._scene.bill import sensor_name, sites_under, with_site_names
from gencech._scene.data_sheets import CAMERA, DENSITY_MARKS, RADIO, CameraSheet, RadioSheet, Sheet
from gencech._scene.data_sheets import from_decibels, in_decibels, kind_of_level, level_in_words
from gencech._scene.levels import Requirement, checked_requirement, counted_sheets, requirement_of
from gencech._scene.levels import sample_of, with_derived_radii
from gencech._scene.settings import HEIGHT, SETTINGS, TILT, check_mounting
from gencech._scene.zones import Zone, Zones, parse_zones
from gencech._scene.zoning import counted_zones, pieces_of
from gencech._scene.presets import PRESETS, USUAL_TARGET_HEIGHT
from gencech._scene.reconciling import with_points
from gencech._scene.walls import loss_of, transmission_of
from gencech._scene.lesson_words import quantity_name
from gencech._scene.cell import Cell, Images, parse_cell
from gencech._scene.periodic import SHOWN_MARGIN, in_cell, with_images
from gencech._scene.residues import residue_sums
