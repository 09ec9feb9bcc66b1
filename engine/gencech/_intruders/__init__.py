"""Whether an intruder can stay unseen, or get from one place to another."""

from gencech._intruders.answering import (
    are_bare,
    find_intrusion,
    moving_part,
    setting_of,
    still_intrusion,
    view_of,
)
from gencech._intruders.history import hiding_area
from gencech._intruders.hole_events import hole_events
from gencech._intruders.ground import Ground, polygons_in, rings_of, sides_of
from gencech._intruders.outlines import region_polygons
