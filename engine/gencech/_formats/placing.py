"""Work out a table's coordinate system, check its positions, and put it on its map."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from gencech._base import Bools, Floats, SceneError, words
from gencech._formats.cells import Cells
from gencech._formats.columns import Layout
from gencech._formats.numbers import JOINT, read_numbers
from gencech._formats.source import Reading, Table
from gencech._scene import (
    DEGREES,
    STRAY_DEGREES,
    UNKNOWN,
    CoordinateSystem,
    Projection,
    Scene,
    distortion_warning,
    doubts,
    geography,
    in_units,
    look_like_degrees,
    parse_projection,
    polygons_of,
    put_on_map,
    reprojected,
    strays,
    units,
    with_field,
    with_located,
)

# Our tables give degrees to eight decimals, which is about a millimetre.
_AGREEING = 0.005


class Placing:
    """Making it settles the `system`, and refuses the rows that have no place in that."""

    def __init__(
        self,
        table: Table,
        layout: Layout,
        cells: Cells,
        reading: Reading,
        values: dict[str, Floats],
    ) -> None:
        self._table, self._layout, self._cells = table, layout, cells
        self.notes: list[str] = []
        self.warnings: list[str] = []
        points = np.column_stack([values[axis] for axis in layout.axes[:2]])
        given = CoordinateSystem.named(reading.crs) if reading.crs else UNKNOWN
        self.system = self._chosen_system(points, given)
        if self.system.crs and "x" in values:
            points = self._in_the_systems_unit(values)
        if given.crs and self.system != given:
            self.notes.append("The file has a coordinate system of its own, so that was used.")
        if self.system.is_geographic:
            _check_degrees(points, table, layout, cells.refuse)
        elif self.system.crs:
            self._check_projected(points)
        self._strays = np.zeros(len(points), bool)
        self._strays[cells.usable()] = _stray_rows(points[cells.usable()], self.system)
        if reading.skip_bad_rows and not reading.keep_strays:
            for position in np.flatnonzero(self._strays).tolist():
                cells.refuse(position, "it is at 0, 0, far from the others")

    def placed(self, scene: Scene) -> Scene:
        """Put the balls of the usable rows, and the file's own field, where they belong."""
        table, stray = self._table, self._strays[self._cells.usable()]
        if stray.any():
            self.warnings.append(
                "A stray position of 0, 0 lies far from the others, and may stand for a missing "
                f"one: {self._places(stray)}. To leave such rows out, use --skip-bad-rows."
            )
        if self.system.crs:
            scene = self._projected(scene)
            self.warnings.append(distortion_warning(geography.metres_of(scene)[~stray]))
        elif self._layout.beside:
            scene = self._with_own_map(scene)
        elif "x" not in self._cells.units and look_like_degrees(scene.centers[~stray]):
            self.warnings.append(doubts.LIKE_DEGREES)
        if table.outline is not None and scene.dimension == 2:
            scene = with_field(scene, polygons_of(table.outline), self.system).scene
        if table.walls and scene.dimension == 2:
            scene = with_located(scene, "walls", table.walls, self.system).scene
        for name, places in table.places.items() if scene.dimension == 2 else ():
            scene = with_located(scene, name, places, self.system).scene
        return _with_own_planning(scene, table.own or {})

    def _chosen_system(self, points: Floats, given: CoordinateSystem) -> CoordinateSystem:
        if self._table.system.crs:
            return self._table.system
        if "lat" not in self._layout.roles:
            return UNKNOWN if self._layout.beside else given
        # GeoJSON is often saved in a projected system without saying so.
        is_huge = 2 * np.count_nonzero((np.abs(points) > 360).any(axis=1)) > len(points)
        return given if given.is_geographic or (given.crs and is_huge) else DEGREES

    def _in_the_systems_unit(self, values: dict[str, Floats]) -> Floats:
        """Convert x and y, if their headings name another unit. Return them."""
        for axis in ("x", "y"):
            unit = self._cells.units.get(axis) or self._table.units or self._cells.stated_units()
            factor = self.system.factor_from(unit)
            if factor is not None and factor != 1:
                known = ~np.isnan(values[axis])
                values[axis][known] = units.converted(values[axis][known], factor)
                if axis == "x":
                    self.notes.append(
                        f"X and Y were converted from {unit} to the system's {self.system.units}."
                    )
        return np.column_stack([values["x"], values["y"]])

    def _check_projected(self, points: Floats) -> None:
        system, usable = self.system, self._cells.usable()
        degrees = system.to_degrees(np.nan_to_num(points))
        is_off = ~(np.isfinite(degrees[:, 0]) & np.isfinite(degrees[:, 1]))
        if is_off[usable].all():
            self.system = CoordinateSystem(None, system.units)
            self.warnings.append(
                f"The positions are no place on Earth in {system}, so they were read as plain "
                "lengths, and the scene is not on a map."
            )
            return
        for position in np.flatnonzero(is_off).tolist():
            self._cells.refuse(position, f"it is no place on Earth in {system}")

    def _projected(self, scene: Scene) -> Scene:
        system, own = self.system, self._table.own or {}
        if system != DEGREES:
            self.notes.append(f"Read as {system}.")
            if not system.is_meant_for(system.to_degrees(scene.centers)):
                self.warnings.append(
                    f"The positions lie outside the area that {system} is made for. "
                    "It may be the wrong system, or x and y may be swapped."
                )
        with suppress(SceneError):  # Our own GeoJSON goes back onto its map, in its units.
            projection = parse_projection(own.get("projection"))
            if system == DEGREES and isinstance(unit := own.get("units"), str) and _is_length(unit):
                self.notes.append(f"On the map about {projection}.")
                placed = reprojected(replace(scene, units="m"), system, projection)
                if "bearing" not in self._table.headings:  # Its directions follow the map's axes.
                    placed = replace(placed, settings=scene.settings)
                return in_units(placed, unit)
        scene = put_on_map(scene, system)
        self.notes.append(f"Projected to metres about {scene.parts.projection}.")
        return scene

    def _with_own_map(self, scene: Scene) -> Scene:
        """A table that GenCech wrote from a map has longitude and latitude beside x and y."""
        texts = (JOINT.join(self._cells.texts(role)) for role in self._layout.beside)
        columns = [read_numbers(x.replace(",", "."), "x", "point", lambda *_: None) for x in texts]
        scene, differing = _back_on_its_map(scene, np.column_stack(columns)[self._cells.usable()])
        if differing.any():
            places = self._places(differing)
            self.warnings.append(f"X and Y were used, but lon and lat differ on {places}.")
        if projection := scene.parts.projection:
            self.notes.append(f"On the map about {projection}.")
        return scene

    def _places(self, rows: Bools) -> str:
        positions = np.flatnonzero(self._cells.usable())[rows]
        return words.listing(list(map(self._cells.place, positions.tolist())), 5)


def _with_own_planning(scene: Scene, own: Mapping[str, Any]) -> Scene:
    """Take what our own GeoJSON says of the scene as a whole. The features have the last word."""
    if isinstance(planning := own.get("planning"), dict) and own.get("units") == scene.units:
        types = scene.parts.types
        scene = scene.with_keys(planning=planning)
        scene = scene.with_parts(types={**scene.parts.types, **types}) if types else scene
    return scene.with_parts(k=k) if type(k := own.get("k")) is int else scene


def _check_degrees(
    points: Floats, table: Table, layout: Layout, refuse: Callable[[int, str], None]
) -> None:
    """Refuse the rows that are out of range, or the table if its columns look wrong."""
    lon, lat = points.T
    beyond, known = np.abs(lat) > 90, np.count_nonzero(~np.isnan(lat))
    titles = [*table.headings, *["?"] * layout.width]
    first, second = (f"{titles[layout.roles[role]]:.40}" for role in layout.axes[:2])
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
            "the positions are too large for degrees; name their coordinate system with --crs, "
            f"or if they are plain lengths, use {flag}"
        )
    for role, values, most in (("lat", lat, 90), ("lon", lon, 360)):
        for position in np.flatnonzero(np.abs(values) > most).tolist():
            swapped = ", and may be swapped with lon" if role == "lat" else ""
            refuse(position, f"{role} is {values[position]:g}, beyond ±{most}°{swapped}")


def _stray_rows(points: Floats, system: CoordinateSystem) -> Bools:
    """Tell which rows are at 0, 0 while all others are far from there."""
    others = points[points.any(axis=1)]
    if system.is_geographic or len(others) < 2:
        return strays(points, STRAY_DEGREES if system.is_geographic else np.inf)
    # A sensor in a corner of the site is no stray, so the others must be very much further.
    return strays(points, 100 * np.ptp(others, axis=0).max() or np.inf)


def _back_on_its_map(scene: Scene, degrees: Floats) -> tuple[Scene, Bools]:
    """Find the map on which our own table's x and y are these degrees, and the rows that differ."""
    if not _is_length(scene.units or "m"):
        return scene, np.zeros(len(scene), bool)
    metres = geography.metres_of(scene)
    known = np.flatnonzero((np.abs(degrees) <= (180, 90)).all(axis=1))
    best, differing = None, np.isin(np.arange(len(scene)), known)
    for row in known[np.argsort(np.hypot(*metres[known].T))[:5]]:
        projection = Projection.through(degrees[row], metres[row])
        # A center is kept to six decimals, unless it was typed with more.
        for candidate in (Projection(*(round(x, 6) + 0.0 for x in projection)), projection):
            errors = np.hypot(*(candidate.to_metres(degrees[known]) - metres[known]).T)
            if np.count_nonzero(errors > _AGREEING) < differing.sum():
                best, differing[known] = candidate, errors > _AGREEING
        if not differing.any():
            break
    if best is None or 2 * differing.sum() > len(known):
        return scene, differing
    return replace(scene, units=scene.units or "m").with_parts(projection=best), differing


def _is_length(unit: str) -> bool:
    return units.ratio(unit, "m") is not None
