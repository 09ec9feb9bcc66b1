"""Planning: the field, sensor types, fill, sleep and the report."""

from gencech_gui.features.planning.planner import Planner
