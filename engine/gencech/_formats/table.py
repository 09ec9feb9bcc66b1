"""Turn the rows of any table into a scene."""

import re
from dataclasses import replace

import numpy as np

from gencech._base import Floats, Ints, Progress, SceneError, no_progress
from gencech._formats.cells import Cells
from gencech._formats.columns import Layout, choose_layout
from gencech._formats.draft import Draft
from gencech._formats.headings import ANGLE_ROLES, SWITCHES
from gencech._formats.lengths import convert_units
from gencech._formats.placing import Placing
from gencech._formats.sensor_keys import SensorKeys, unguarded
from gencech._formats.source import Reading, Table
from gencech._formats.tracks import in_motion, read_times
from gencech._scene import Scene, with_bearings

_NUMBERS = "r", "diameter", "type_radius", "type_cost", "weight", "mounting_cost"
_WHOLE = re.compile(r"(-?[0-9]{1,16})(?:[.,]0+)?")


def read_table(table: Table, reading: Reading, progress: Progress = no_progress) -> Draft:
    try:
        layout = choose_layout(table, reading.columns, reading.places)
    except SceneError as error:
        raise SceneError(f"{error}. {table.encoding_note}".strip(". ")) from None
    cells = Cells(table, layout, progress)
    plain = [*layout.axes, *(role for role in _NUMBERS if role in layout.roles)]
    turns = [role for role in ANGLE_ROLES if role in layout.roles]
    mark = reading.decimal or cells.decimal_mark([*plain, *turns])
    values = cells.numbers(plain, mark, progress)
    keys = SensorKeys(cells, layout, mark, values)
    placing = Placing(table, layout, cells, reading, values)
    columns = _other_columns(cells, layout)
    if "t" in layout.roles:
        values["t"] = read_times(cells.texts("t"), cells.refuse)
        balls = _moving_balls(cells, layout, values["t"])
    skipped, kept = _agreed_skips(cells, reading), cells.usable()
    values = {role: column[kept] for role, column in values.items()}
    times, positions = values.pop("t", None), np.flatnonzero(kept)
    unit, unit_doubt = convert_units(values, layout, cells, table, placing.system)
    radii = values.get("r", values.get("diameter", np.full(len(positions), np.nan)) / 2)
    centers, lacking = np.column_stack([values[axis] for axis in layout.axes]), np.isnan(radii)
    given = {name: column[kept] for name, column in columns.items()}
    # With a time column, ids repeat until the rows of each ball are joined.
    ids = None if times is None else given.pop("ids", None)
    types = keys.types(values.get("type_radius", radii if keys.describes_types else None))
    if own := keys.beyond(types):
        pairs = zip(given.get("attributes", [None] * len(own)), own, strict=True)
        given["attributes"] = np.fromiter(((a or {}) | b or None for a, b in pairs), object)
    scene = Scene.of(centers, np.nan_to_num(radii), unit, None, **given).with_parts(types=types)
    scene, notes = with_bearings(placing.placed(scene), keys.bearings[kept]), placing.notes

    if times is not None:
        if lacking.any() and not lacking.all():
            place = cells.place(positions[lacking][0])
            raise SceneError(f"{place} has no radius, but others have")
        scene = scene if ids is None else replace(scene, ids=ids)
        scene, firsts = in_motion(scene, balls[kept], times)
        scene = replace(scene, ids=np.arange(len(scene))) if ids is None else scene
        positions, lacking = positions[firsts], lacking[firsts]
        notes.append(f"{len(times):,} rows give the motion of {len(scene):,}.")
    first = cells.place(positions[lacking][0]) if lacking.any() else ""
    note = " ".join(filter(None, [table.note, layout.note, *cells.notes, *notes]))
    guessed = "" if reading.columns else table.guess
    found = [table.warning, guessed, layout.doubt, *cells.doubts, *keys.doubts, unit_doubt]
    warnings = list(filter(None, [*found, *placing.warnings]))
    return Draft(
        scene, np.flatnonzero(lacking), first, False, note, warnings, skipped, placing.system
    )


def _agreed_skips(cells: Cells, reading: Reading) -> list[str]:
    skipped = cells.refusals()
    if not cells.usable().any():
        if len(skipped) > 1:  # Leaving them out would leave nothing.
            raise SceneError(
                f"{skipped[0]}, and no other row can be used either; "
                "if the columns are not the right ones, name them with --columns"
            )
        raise SceneError("".join(skipped) or "the table has no rows of numbers")
    if skipped and not reading.skip_bad_rows:
        others = f"the {len(skipped):,} rows that cannot be used" if len(skipped) > 1 else "it"
        raise SceneError(f"{skipped[0]}; --skip-bad-rows leaves {others} out")
    return skipped


def _moving_balls(cells: Cells, layout: Layout, times: Floats) -> Ints:
    """Return which ball each row is about."""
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


def _other_columns(cells: Cells, layout: Layout) -> dict[str, np.ndarray]:
    columns = {}
    if "label" in layout.roles:
        columns["labels"] = np.fromiter(map(unguarded, cells.texts("label")), object)
    if "enabled" in layout.roles:
        columns["enabled"] = np.ones(len(cells.usable()), bool)
        for position, text in enumerate(cells.texts("enabled")):
            if text and text.lower() not in SWITCHES:
                cells.refuse(position, f"enabled is {text!r:.40}, not true or false")
            columns["enabled"][position] = SWITCHES.get(text.lower(), True)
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
        columns["attributes"] = np.fromiter(
            ({"source_id": text} for text in cells.texts("id")), object
        )
    else:
        columns["labels"] = np.fromiter(cells.texts("id"), object)
    return columns
