"""Turn the rows of any table into a scene."""

import re
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from gencech._base import Floats, Ints, Progress, SceneError, no_progress
from gencech._formats.cells import Cells
from gencech._formats.columns import Layout, choose_layout
from gencech._formats.draft import Draft
from gencech._formats.lengths import convert_units
from gencech._formats.placing import Placing
from gencech._formats.source import Reading, Table
from gencech._formats.tracks import in_motion, read_times
from gencech._scene import (
    DIRECTION,
    LINE_OF_SIGHT,
    TYPE_COLOURS,
    TYPE_KEY,
    Scene,
    SensorType,
    check_cone,
)

_MOST_TYPES = 200
_SWITCHES = dict.fromkeys(["", "1", "true", "yes", "on"], True)
_SWITCHES |= dict.fromkeys(["0", "false", "no", "off"], False)
_WHOLE = re.compile(r"(-?[0-9]{1,16})(?:[.,]0+)?")
# A spreadsheet would run such text as a formula, so it is written after an apostrophe.
FORMULA = re.compile(r"'*[\s]*[=+\-@]")


def read_table(table: Table, reading: Reading, progress: Progress = no_progress) -> Draft:
    try:
        layout = choose_layout(table, reading.columns, reading.places)
    except SceneError as error:
        raise SceneError(f"{error}. {table.encoding_note}".strip(". ")) from None
    cells = Cells(table, layout, progress)
    lengths = [role for role in ("r", "diameter", "type_radius") if role in layout.roles]
    others = [
        role for role in ("direction", "bearing", "aperture", "weight") if role in layout.roles
    ]
    values = cells.numbers([*layout.axes, *lengths, *others], reading.decimal, progress)
    keys = _own_keys(cells, {role: values.pop(role) for role in others})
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
    if keys is not None:
        earlier = given.get("attributes", [None] * len(positions))
        pairs = zip(earlier, compress(keys, kept), strict=True)
        given["attributes"] = np.fromiter(((a or {}) | b or None for a, b in pairs), object)
    scene = Scene.of(centers, np.nan_to_num(radii), unit, None, **given)
    scene = _with_types(scene, cells, values.get("type_radius"))
    scene, notes = placing.placed(scene), placing.notes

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
    guessed = "" if reading.columns else table.warning
    found = [guessed, layout.doubt, *cells.doubts, unit_doubt]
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


def _own_keys(cells: Cells, columns: dict[str, Floats]) -> list[dict[str, Any]] | None:
    """Return each row's cone or weight, if the table has such columns."""
    if not columns:
        return None
    if "bearing" in columns:  # That runs clockwise from north.
        columns[DIRECTION] = (90 - columns.pop("bearing")) % 360
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    keys = [{key: x for key, x in zip(columns, row, strict=True) if x == x} for row in rows]
    for position, text in enumerate(cells.texts(LINE_OF_SIGHT)):
        keys[position] |= (
            {LINE_OF_SIGHT: _SWITCHES.get(text.lower(), text)}
            if text.lower() not in ("", "false")
            else {}
        )
    for position, own in enumerate(keys):
        if own.get("weight", 0) < 0:
            cells.refuse(position, f"the weight is {own['weight']:g}, which is negative")
        try:
            check_cone(own)
        except SceneError as error:
            cells.refuse(position, str(error))
    return keys


def _with_types(scene: Scene, cells: Cells, radii: Floats | None) -> Scene:
    """Give each ball the type that its row names, and define those whose radius is given."""
    if not any(cells.texts("type")):
        return scene
    kept = cells.usable()
    names = list(map(_unguarded, compress(cells.texts("type"), kept)))
    if len(set(names)) > _MOST_TYPES:
        raise SceneError(
            f"there are more than {_MOST_TYPES} sensor types; skip that with --columns"
        )
    colours = list(compress(cells.texts("type_color"), kept)) or [""] * len(names)
    types: dict[str, SensorType] = {}
    for row, name in enumerate(names):
        if name and name not in types and radii is not None and not np.isnan(radii[row]):
            usual = TYPE_COLOURS[len(types) % len(TYPE_COLOURS)]
            colour = colours[row] if re.fullmatch("#[0-9a-fA-F]{6}", colours[row]) else usual
            types[name] = SensorType(name, float(radii[row]), colour)
    scene = scene.with_column(TYPE_KEY, np.arange(len(scene)), [name or None for name in names])
    return scene.with_parts(types=types)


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


def _unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and FORMULA.match(text) else text


def _other_columns(cells: Cells, layout: Layout) -> dict[str, np.ndarray]:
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
        columns["attributes"] = np.fromiter(
            ({"source_id": text} for text in cells.texts("id")), object
        )
    else:
        columns["labels"] = np.fromiter(cells.texts("id"), object)
    return columns
