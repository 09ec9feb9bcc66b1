"""Catch longitude and latitude that are swapped, out of range, or not named as such."""

from collections.abc import Callable

import numpy as np

from gencech._base import Floats, SceneError
from gencech._formats.columns import Layout
from gencech._formats.source import Table


def check_degrees(
    lon: Floats, lat: Floats, table: Table, layout: Layout, refuse: Callable[[int, str], None]
) -> None:
    beyond, known = np.abs(lat) > 90, np.count_nonzero(~np.isnan(lat))
    titles = [*table.headings, *["?"] * layout.width]
    first, second = (f"{titles[layout.roles[role]]:.40}" for role in ("lon", "lat"))
    mostly = 2 * np.count_nonzero(beyond) > known
    if mostly and not (np.abs(lon) > 90).any() and not (np.abs(lat) > 360).any():
        flag = f"--columns 'lon={second},lat={first}'" if table.headings else "--columns"
        raise SceneError(
            f"latitudes reach {np.nanmax(np.abs(lat)):g}°, so longitude and latitude look swapped; "
            f"if they are, say so with {flag}"
        )
    if mostly and (np.abs(lat) > 360).any():
        flag = f"--columns 'x={first},y={second}'" if table.headings else "--columns"
        raise SceneError(
            f"the positions are too large for degrees; if they are lengths, use {flag}"
        )
    for role, values, most in (("lat", lat, 90), ("lon", lon, 360)):
        for position in np.flatnonzero(np.abs(values) > most).tolist():
            swapped = ", and may be swapped with lon" if role == "lat" else ""
            refuse(position, f"{role} is {values[position]:g}, beyond ±{most}°{swapped}")


def degrees_warning(centers: Floats, radii: Floats) -> str:
    """A GIS names degrees X and Y too. They give themselves away by radii in metres."""
    extent = np.ptp(centers, axis=0).max()
    within = centers.shape[1] == 2 and (np.abs(centers) <= (180, 90)).all()
    if not (within and 0 < extent < 1 and (radii > 1000 * extent).all()):
        return ""
    return "x and y look like degrees. If they are, say so with --columns lon=x,lat=y."
