"""The scene file, in every version."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from gencech._base import LARGEST_NUMBER, Progress, SceneError, no_progress
from gencech._formats import limits
from gencech._formats.draft import Draft
from gencech._formats.json_text import show
from gencech._scene import (
    LARGEST_ID,
    Scene,
    check_cone,
    check_mounting,
    complete_ids,
    versions,
    with_derived_radii,
)

FORMAT = "gencech-scene"
ANALYSIS = "gencech-analysis"
_CHUNK = 250
_SCENE_KEYS = {"format", "version", "dimension", "units", "balls"}
_LONG = {"walls", "demand", "sites"}  # Lists that get a line for each entry.
_BALL_KEYS = {"id", "center", "radius", "label", "enabled"}


def read_scene(document: Any, progress: Progress = no_progress) -> Draft:
    dimension = _check_heading(document)
    balls = document["balls"]
    limits.check_count(len(balls))
    # An analysis that GenCech exported would go stale at the first edit.
    if (
        isinstance(document.get("analysis"), dict)
        and document["analysis"].get("format") == ANALYSIS
    ):
        del document["analysis"]
    seen: dict[int, int] = {}
    version = int(document["version"])
    for position, ball in enumerate(balls):
        if position % _CHUNK == 0:
            progress(position / len(balls))
        try:
            _check_ball(ball, dimension)
            if version > 1:
                check_cone(ball)
            if version > 2:
                check_mounting(ball)
            if ball.get("id") is not None and seen.setdefault(ball["id"], position) != position:
                raise SceneError(f"entry {seen[ball['id']] + 1} has the same id")
        except SceneError as error:
            raise SceneError(f"{_place(ball, position)}: {error}") from None

    lacking = [position for position, ball in enumerate(balls) if ball.get("radius") is None]
    stored, ball_keys = versions.set_aside(
        _unknown(document, _SCENE_KEYS),
        [_unknown(ball, _BALL_KEYS) or None for ball in balls],
        version,
    )
    scene = Scene.of(
        np.array([ball["center"] for ball in balls], float).reshape(-1, dimension),
        [float(ball.get("radius") or 0) for ball in balls],
        ids=complete_ids([ball.get("id") for ball in balls]),
        enabled=[ball.get("enabled", True) for ball in balls],
        labels=[ball.get("label") or "" for ball in balls],
        attributes=ball_keys,
        units=document.get("units") or "",
        stored=stored,
    )
    if scene.parts.has_sheets:
        lacking = [row for row in lacking if not ((kind := scene.type_at(row)) and kind.sheet)]
        scene = with_derived_radii(scene)
    first = _place(balls[lacking[0]], lacking[0]) if lacking else ""
    return Draft(scene, np.array(lacking, np.int64), first, native=True)


def write_scene(scene: Scene, progress: Progress = no_progress) -> Iterator[str]:
    """Yield the file's text in pieces, with one ball to a line so that files compare well."""
    version, scene = versions.version_of(scene), versions.for_file(scene)
    heading: dict[str, Any] = {"format": FORMAT, "version": version, "dimension": scene.dimension}
    if scene.units:
        heading["units"] = scene.units
    yield "{\n"
    yield from (
        f"  {_dump(key)}: {_listed(value) if key in _LONG and version > 1 else _dump(value)},\n"
        for key, value in {**heading, **scene.parts.stored}.items()
    )
    yield '  "balls": ['
    for low in range(0, len(scene), _CHUNK):
        progress(low / len(scene))
        chunk, lines = scene.taking(slice(low, low + _CHUNK)), []
        columns = chunk.ids, chunk.centers, chunk.radii, chunk.labels, chunk.enabled
        rows = zip(*(column.tolist() for column in columns), chunk.ball_keys(), strict=True)
        for i, center, radius, label, is_on, keys in rows:
            rest: dict[str, Any] = {"label": label} if label else {}
            if not is_on:
                rest["enabled"] = False
            rest |= keys
            ending = f", {_dump(rest)[1:]}" if rest else "}"
            lines.append(f'\n    {{"id": {i}, "center": {center}, "radius": {radius}{ending}')
        yield ("," if low else "") + ",".join(lines)
    yield "\n  ]\n}\n"


_dump = json.JSONEncoder(ensure_ascii=False).encode


def _listed(value: Any) -> str:
    if not isinstance(value, list) or not value:
        return _dump(value)
    return "[\n    " + ",\n    ".join(map(_dump, value)) + "\n  ]"


def _check_heading(document: Any) -> int:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise SceneError(f'not a GenCech scene: it needs "format": "{FORMAT}"')
    version: Any = document.get("version")
    dimension: Any = document.get("dimension")
    if not _is_whole(version) or version < 1:
        raise SceneError(f'"version" must be from 1 to {versions.NEWEST}, not {show(version)}')
    if version > versions.NEWEST:
        raise SceneError(
            f"the scene is version {show(version)}, newer than this GenCech reads "
            f"({versions.NEWEST}); update GenCech to open it"
        )
    if dimension not in (2, 3):
        raise SceneError(f'"dimension" must be 2 or 3, not {show(dimension)}')
    if not isinstance(document.get("units"), str | None):
        raise SceneError(f'"units" must be text, not {show(document["units"])}')
    if not isinstance(document.get("balls"), list):
        raise SceneError(f'"balls" must be a list, not {show(document.get("balls"))}')
    return int(dimension)


def _check_ball(ball: Any, dimension: int) -> None:
    if not isinstance(ball, dict):
        raise SceneError(f'expected an object with "center" and "radius", not {show(ball)}')
    center, radius, i = ball.get("center"), ball.get("radius"), ball.get("id")
    if not (isinstance(center, list) and len(center) == dimension and all(map(_is_usable, center))):
        raise SceneError(f'"center" must be {dimension} finite numbers, not {show(center)}')
    if radius is not None and not (_is_usable(radius) and radius >= 0):
        raise SceneError(f'"radius" must be a finite number, 0 or more, not {show(radius)}')
    if i is not None and not _is_whole(i):
        raise SceneError(f'"id" must be a whole number, not {show(i)}; put names in "label"')
    if not isinstance(ball.get("label"), str | None):
        raise SceneError(f'"label" must be text, not {show(ball["label"])}')
    if not isinstance(ball.get("enabled", True), bool):
        raise SceneError(f'"enabled" must be true or false, not {show(ball["enabled"])}')


def _is_usable(value: Any) -> bool:
    return type(value) in (int, float) and bool(abs(value) <= LARGEST_NUMBER)


def _is_whole(value: Any) -> Any:
    return _is_usable(value) and value == int(value) and abs(value) <= LARGEST_ID


def _place(ball: Any, position: int) -> str:
    named = isinstance(ball, dict) and _is_whole(ball.get("id"))
    return f'ball {ball["id"] if named else position} (entry {position + 1} of "balls")'


def _unknown(entries: dict[str, Any], known: set[str]) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if key not in known}
