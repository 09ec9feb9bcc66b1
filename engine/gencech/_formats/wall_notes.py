"""Say what was left out of a file of walls, and whether its unit can be believed."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from gencech._base import words
from gencech._formats import osm
from gencech._formats.dxf_layers import INVISIBLE
from gencech._formats.wall_file import Layers, WallSource
from gencech._scene import units, wall_cleaning

# The least and the most that each can be, in metres.
_PLAUSIBLE = {"size": wall_cleaning.BUILDING_SIZES, "door": (0.5, 1.5), "wall": (0.05, 1.2)}
_USUAL_UNITS = {"mm": "millimetres", "cm": "centimetres", "dm": "decimetres", "m": "metres"}
_USUAL_UNITS |= {"in": "inches", "ft": "feet"}
# Fewer lines than this may as well be a corridor as the faces of walls.
_FEWEST_FACES = 8


def notes_on(source: WallSource, layers: Layers) -> Iterator[str]:
    drawing = source.drawing
    if drawing.sheet:
        yield f"The model space has no lines, so the sheet {drawing.sheet!r:.60} was read."
    if source.level is not None and source.levels:
        yield f"Only level {source.level:g} was read, with what names no level."
    left_out = sum((drawing.left_out.get(name, Counter()) for name in layers.walls), Counter[str]())
    if invisible := left_out.pop(INVISIBLE, 0):
        yield f"Invisible things left out: {invisible:,}."
    if left_out:
        counts = ", ".join(f"{count:,} {kind:.40}" for kind, count in left_out.most_common())
        yield f"On those layers, but of no use as walls: {counts}."
    unused = [name for name in {**source.lines, **drawing.left_out} if name not in layers.walls]
    if source.tagged_walls is not None and unused:
        counts = ", ".join(f"{len(source.lines[name]):,} {name!r:.60}" for name in unused)
        yield f"Not taken as walls: {counts}; --wall-layers chooses among them."
        return
    if alike := [x for x in unused if source.looks_like_walls(x) and x not in drawing.hidden]:
        yield f"Not used, but named like walls: {_named(alike)}; --wall-layers takes them."
    if hidden := [x for x in unused if x in drawing.hidden and x in source.lines]:
        yield f"Frozen or switched off, and left out: {_named(hidden)}."


def doubts_on(source: WallSource) -> Iterator[str]:
    if faults := source.drawing.repairs:
        yield f"The file is damaged, and was repaired, so lines may be missing; faults: {faults:,}."
    if missing := source.drawing.missing:
        yield (
            f"It refers to drawings that are not in it, so their walls are missing: "
            f"{_named(missing)}. Bind them in the CAD program; --add-walls loads them too."
        )
    if source.level is None and len(source.levels) > 1:
        yield (
            f"The walls are on the levels {osm.levels_in_words(source.levels)}, and only level "
            f"{source.shown_level:g} was read; --level chooses another."
        )


def unit_doubt(source: WallSource, layers: Sequence[str], unit: str) -> str:
    """Doubt a unit in which the building, its doors or its walls have no believable size."""
    segments = source.segments_of(*layers)
    if not len(segments) or units.ratio(unit, "m") is None:
        return ""
    sides = np.ptp(segments.reshape(-1, 2), axis=0)
    lengths = {"size": float(sides.max())}
    if doors := source.drawing.door_widths:
        lengths["door"] = float(np.median(doors))
    if len(segments) >= _FEWEST_FACES and (thickness := wall_cleaning.usual_thickness(segments)):
        lengths["wall"] = thickness
    faults = _implausible(lengths, unit)
    better = [name for other, name in _USUAL_UNITS.items() if not _implausible(lengths, other)]
    if not faults or (faults == ["wall"] and not better):
        return ""

    def metres(length: float) -> str:
        return words.length(length * float(units.ratio(unit, "m") or 1), "m", 3)

    said = f"in {unit}, which makes it {' by '.join(map(metres, sides))}"
    if "door" in faults:
        said += f", with doors {metres(lengths['door'])} wide"
    if "wall" in faults:
        said += f", with walls {metres(lengths['wall'])} thick"
    return f"{said}. In {better[0]} it would be believable" if len(better) == 1 else said


def _implausible(lengths: dict[str, float], unit: str) -> list[str]:
    metre = float(units.ratio(unit, "m") or 1)
    return [
        name
        for name, length in lengths.items()
        if not _PLAUSIBLE[name][0] <= length * metre <= _PLAUSIBLE[name][1]
    ]


def _named(names: Sequence[str]) -> str:
    return ", ".join(f"{name!r:.300}" for name in names)
