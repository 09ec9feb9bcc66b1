"""Turn the rows of any table into a scene."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from gencech._errors import SceneError
from gencech._formats import limits
from gencech._formats.columns import Layout, choose_layout
from gencech._formats.draft import Draft
from gencech._formats.numbers import JOINT, decimal_mark, read_numbers
from gencech._formats.source import Reading, Row, Table
from gencech._formats.tracks import in_motion, read_times
from gencech._scene import units
from gencech._scene.projection import Projection, distortion_warning
from gencech._scene.scene import Scene
from gencech._types import Bools, Floats, Ints, Progress, no_progress

_CHUNK = 5000
_SUMMARY = re.compile(r"(grand |sub ?)?(totals?|sum|mean|average):?", re.IGNORECASE)
_SWITCHES = dict.fromkeys(["", "1", "true", "yes", "on"], True)
_SWITCHES |= dict.fromkeys(["0", "false", "no", "off"], False)
_WHOLE = re.compile(r"(-?[0-9]{1,16})(?:[.,]0+)?")
# A spreadsheet would run such text as a formula, so it is written after an apostrophe.
FORMULA = re.compile(r"'*[\s]*[=+\-@]")


def read_table(table: Table, reading: Reading, progress: Progress = no_progress) -> Draft:
    layout = choose_layout(table, reading.columns)
    cells = _Cells(table, layout, progress)
    lengths = [role for role in ("r", "diameter") if role in layout.roles]
    values = cells.numbers([*layout.axes, *lengths], reading.decimal, progress)
    if "lat" in values:
        _check_degrees(values["lon"], values["lat"], table, layout, cells.refuse)
    columns = _other_columns(cells, layout)
    if "t" in layout.roles:
        values["t"] = read_times(cells.texts("t"), cells.refuse)
        balls = _moving_balls(cells, layout, values["t"])
    skipped = cells.refusals()
    if skipped and not reading.skip_bad_rows:
        others = f"the {len(skipped):,} rows that cannot be used" if len(skipped) > 1 else "it"
        raise SceneError(f"{skipped[0]}; --skip-bad-rows leaves {others} out")
    if not (kept := cells.usable()).any():
        raise SceneError(
            "the table has no rows of numbers" + "".join(f": {s}" for s in skipped[:1])
        )

    values = {role: column[kept] for role, column in values.items()}
    times = values.pop("t", None)
    unit = _convert_units(values, layout, table.units or cells.stated_units())
    radii = values.get("r", values.get("diameter", np.full(kept.sum(), np.nan)) / 2)
    centers, lacking = (
        np.column_stack([values[axis] for axis in layout.axes]),
        np.flatnonzero(np.isnan(radii)),
    )
    notes, warnings, extra = [table.note, layout.note], [layout.doubt], {}
    if "lat" in values:
        projection = Projection.about(centers[:, :2])
        centers[:, :2] = projection.to_metres(centers[:, :2])
        notes.append(f"Projected to metres about {projection}.")
        warnings.append(distortion_warning(centers))
        extra = {"projection": projection.as_json()}
    else:
        warnings.append(_degrees_warning(centers, radii))
    given = {name: column[kept] for name, column in columns.items()}
    scene = Scene.of(centers, np.nan_to_num(radii), units=unit, extra=extra, **given)
    if table.outline is not None and extra:
        from gencech._formats.field_file import with_outline  # Shapely is slow to load.

        scene = with_outline(scene, table.outline)
    positions = np.flatnonzero(kept)
    if times is not None:
        if 0 < len(lacking) < len(scene):
            raise SceneError(f"{cells.place(positions[lacking[0]])} has no radius, but others have")
        scene, firsts = in_motion(scene, balls[kept], times)
        if "ids" not in given:
            scene = replace(scene, ids=np.arange(len(scene)))
        positions, lacking = positions[firsts], np.flatnonzero(np.isin(firsts, lacking))
        notes.append(
            f"{len(times):,} rows give the motion of {len(scene):,}, from the earliest time on."
        )
    first = cells.place(positions[lacking[0]]) if len(lacking) else ""
    return Draft(
        scene,
        lacking,
        first,
        False,
        " ".join(filter(None, notes)),
        list(filter(None, warnings)),
        skipped,
    )


class _Cells:
    """The columns that are used, and the rows that cannot be."""

    def __init__(self, table: Table, layout: Layout, progress: Progress) -> None:
        self._place, self._layout = table.place, layout
        self._chunks: dict[str, list[str]] = {role: [] for role in layout.roles}
        self._faults: dict[int, str] = {}
        numbers: list[int] = []
        rows, last = table.rows(), None
        needed = max(layout.roles[axis] for axis in layout.axes) + 1
        while chunk := list(islice(rows, _CHUNK)):
            progress(min(0.7 * chunk[0].number / max(table.size, 1), 0.7))
            for position, row in enumerate(chunk, len(numbers)):
                if row.fault or len(row.cells) != layout.width:
                    self._fit(position, row, needed)
            for role, column in layout.roles.items():
                self._chunks[role].append(JOINT.join([row.cells[column] for row in chunk]))
            numbers += [row.number for row in chunk]
            limits.check_count(len(numbers))
            last = chunk[-1]
        self._numbers = np.array(numbers, np.int64)
        total = (
            last
            and table.place in ("line", "row")
            and next(filter(_SUMMARY.fullmatch, last.cells), "")
        )
        if total:
            self._faults[len(numbers) - 1] = f"{total!r} looks like a summary, not a ball"

    def place(self, position: int) -> str:
        return f"{self._place} {self._numbers[position]}"

    def refuse(self, position: int, reason: str) -> None:
        self._faults.setdefault(int(position), reason)

    def refusals(self) -> list[str]:
        return [
            f"{self.place(position)}: {reason}" for position, reason in sorted(self._faults.items())
        ]

    def usable(self) -> Bools:
        usable = np.ones(len(self._numbers), bool)
        usable[list(self._faults)] = False
        return usable

    def texts(self, role: str) -> Iterator[str]:
        return (cell for chunk in self._chunks.get(role, ()) for cell in chunk.split(JOINT))

    def stated_units(self) -> str:
        """Only lengths count: the column may be about what the sensors measure."""
        stated = {
            units.symbol_of(text) for text in set(self.texts("units")) if units.ratio(text, "m")
        }
        if len(stated) > 1:
            raise SceneError(f"the rows are in different units ({', '.join(sorted(stated))})")
        return "".join(stated)

    def numbers(
        self, roles: list[str], decimal: str | None, progress: Progress
    ) -> dict[str, Floats]:
        def shifted(function: Callable[..., Any], chunk: int, position: int, *rest: str) -> Any:
            return function(chunk * _CHUNK + position, *rest)

        chunks = [(role, i, text) for role in roles for i, text in enumerate(self._chunks[role])]
        mark = decimal or decimal_mark(
            (text, partial(shifted, self.place, i)) for _, i, text in chunks
        )
        parts: dict[str, list[Floats]] = {role: [np.empty(0)] for role in roles}
        for done, (role, i, text) in enumerate(chunks):
            progress(0.7 + 0.3 * done / len(chunks))
            parts[role].append(read_numbers(text, role, mark, partial(shifted, self.refuse, i)))
        return {role: np.concatenate(own) for role, own in parts.items()}

    def _fit(self, position: int, row: Row, needed: int) -> None:
        """A row may lack optional cells at its end."""
        width = self._layout.width
        if row.fault or len(row.cells) < needed or any(row.cells[width:]):
            self.refuse(position, row.fault or f"expected {width} values, found {len(row.cells)}")
        row.cells.extend([""] * (width - len(row.cells)))


def _check_degrees(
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
            swapped = ", and may be swapped with lon" * (role == "lat")
            refuse(position, f"{role} is {values[position]:g}, beyond ±{most}°{swapped}")


def _degrees_warning(centers: Floats, radii: Floats) -> str:
    """A GIS names degrees X and Y too. They give themselves away by radii in metres."""
    extent = np.ptp(centers, axis=0).max()
    within = centers.shape[1] == 2 and (np.abs(centers) <= (180, 90)).all()
    if not (within and 0 < extent < 1 and (radii > 1000 * extent).all()):
        return ""
    return "x and y look like degrees. If they are, say so with --columns lon=x,lat=y."


def _convert_units(values: dict[str, Floats], layout: Layout, stated: str) -> str:
    """Bring every length to the unit of the positions, and return that."""
    given = {role: layout.units.get(role, stated) for role in values if role not in ("lon", "lat")}
    wanted = "m" if "lat" in values else next(filter(None, given.values()), "")
    for role, own in given.items():
        if own and own != wanted:
            if (factor := units.ratio(own, wanted)) is None:
                raise SceneError(f"the columns are in different units ({own:.20}, {wanted:.20})")
            known = ~np.isnan(values[role])
            values[role][known] = units.converted(values[role][known], factor)
    return wanted


def _moving_balls(cells: _Cells, layout: Layout, times: Floats) -> Ints:
    """Which ball each row is about."""
    if (role := next((role for role in ("id", "label") if role in layout.roles), None)) is None:
        raise SceneError("a time column needs an id column, to tell whose position each row is")
    numbers: dict[str, int] = {}
    names = (found[1] if (found := _WHOLE.fullmatch(text)) else text for text in cells.texts(role))
    balls = [numbers.setdefault(name, len(numbers)) for name in names]
    seen: dict[tuple[int, float], int] = {}
    for position in np.flatnonzero(cells.usable()).tolist():
        if (first := seen.setdefault((balls[position], times[position]), position)) != position:
            cells.refuse(position, f"{cells.place(first)} has the same {role} and time")
    return np.array(balls, np.int64)


def _unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and FORMULA.match(text) else text


def _other_columns(cells: _Cells, layout: Layout) -> dict[str, np.ndarray]:
    columns = {}
    if "label" in layout.roles:
        columns["labels"] = np.fromiter(map(_unguarded, cells.texts("label")), object)
    if "enabled" in layout.roles:
        columns["enabled"] = np.ones(len(cells.usable()), bool)
        for position, text in enumerate(cells.texts("enabled")):
            if text.lower() not in _SWITCHES:
                cells.refuse(position, f"enabled is {text!r:.40}, not true or false")
            columns["enabled"][position] = _SWITCHES.get(text.lower(), True)
    if "id" not in layout.roles:
        return columns

    usable, unknown = cells.usable(), np.iinfo(np.int64).min
    matches = map(_WHOLE.fullmatch, cells.texts("id"))
    ids = np.fromiter((int(found[1]) if found else unknown for found in matches), np.int64)
    rows = np.flatnonzero(usable)
    if ((ids[rows] >= -(2**53)) & (ids[rows] <= 2**53)).all():
        _, firsts, copy_of = np.unique(ids[rows], return_index=True, return_inverse=True)
        for position, first in zip(rows.tolist(), rows[firsts[copy_of]].tolist(), strict=True):
            if position != first and "t" not in layout.roles:
                cells.refuse(
                    position, f"id {ids[position]} is already used on {cells.place(first)}"
                )
        columns["ids"] = ids
    elif "labels" in columns:
        columns["extras"] = np.fromiter(({"source_id": text} for text in cells.texts("id")), object)
    else:
        columns["labels"] = np.fromiter(cells.texts("id"), object)
    return columns
