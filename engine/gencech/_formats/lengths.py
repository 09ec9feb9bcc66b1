"""Bring the columns of a table into one unit."""

import numpy as np

from gencech._base import Floats, SceneError
from gencech._formats.cells import Cells
from gencech._formats.columns import Layout
from gencech._formats.source import Table
from gencech._scene import CoordinateSystem, units


def convert_units(
    values: dict[str, Floats], layout: Layout, cells: Cells, table: Table, system: CoordinateSystem
) -> tuple[str, str]:
    """Bring every length to the unit of the positions, or to metres on a map.

    Positions on a map are already in the unit of its system.

    Return that unit, and a doubt about it.
    """
    stated, position, doubt = table.units or cells.stated_units(), layout.axes[:2], ""
    given = {role: cells.units.get(role, stated) for role in values}
    wanted = dict.fromkeys(given, next(filter(None, given.values()), ""))
    if system.units and not system.crs:
        wanted = dict.fromkeys(given, system.units)
    elif system.crs:
        # Radii with no unit of their own have that of the positions, if the file says it.
        shared = "" if system.is_geographic else cells.units.get(position[0], "")
        wanted = dict.fromkeys(given, "m")
        given = {role: own or shared for role, own in given.items() if role not in position}
        if system.units not in ("m", "°") and "" in (given.get("r"), given.get("diameter")):
            doubt = (
                f"Positions in {system} are not in metres, but the radii were read as metres. "
                "A heading such as 'radius (ft)' says otherwise."
            )
    for role, own in given.items():
        if own and own != wanted[role]:
            if (factor := units.ratio(own, wanted[role])) is None:
                raise SceneError(
                    f"the columns are in different units ({own:.20}, {wanted[role]:.20})"
                )
            known = ~np.isnan(values[role])
            values[role][known] = units.converted(values[role][known], factor)
    return "" if system.crs else wanted[position[0]], doubt
