"""Leave out the walls that cannot matter to a question, so that it gets its exact answer."""

import numpy as np

from gencech._lazy import shapely
from gencech._scene import Scene


def simplified(scene: Scene, new_radius: float = 0.0) -> Scene:
    """Drop the walls if none can stand between a sensor and the field, a point or another sensor.

    Every such line lies in the convex hull of those things. With no field, all that the sensors
    reach counts, and new ones of up to `new_radius` may stand a little outside the hull.
    """
    parts = scene.parts
    if not parts.walls or scene.dimension == 3:
        return scene
    places = [part.corners for part in (parts.field, parts.demand, parts.sites) if part]
    points = np.vstack([scene.centers, *places])
    if not len(points):
        return scene
    radius = max(float(scene.radii.max(initial=0)), new_radius)
    hull = shapely.convex_hull(shapely.multipoints(points))
    if parts.field:
        margin = 1e-5 * radius  # A sensor this near to a wall may be on it.
    else:
        hull, margin = shapely.envelope(hull), radius
    if len(parts.walls.tree.query(hull, "dwithin", margin)):
        return scene
    return scene.with_parts(walls=None)
