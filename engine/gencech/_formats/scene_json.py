"""The scene file, version 1."""

import json
from collections import Counter
from typing import Any

import numpy as np

from gencech._arguments import LARGEST_NUMBER
from gencech._errors import SceneError
from gencech._formats.draft import Draft
from gencech._scene.scene import LARGEST_ID, Scene, complete_ids
from gencech._types import Progress, no_progress

FORMAT = "gencech-scene"
VERSION = 1
_SCENE_KEYS = {"format", "version", "dimension", "units", "balls"}
_BALL_KEYS = {"id", "center", "radius", "label", "enabled"}


def read_scene(text: str, progress: Progress = no_progress) -> Draft:
    document = parse_json(text)
    dimension = _check_heading(document)
    balls = document["balls"]
    seen: dict[int, int] = {}
    for position, ball in enumerate(balls):
        if position % 2000 == 0:
            progress(position / len(balls))
        try:
            _check_ball(ball, dimension)
            if ball.get("id") is not None and seen.setdefault(ball["id"], position) != position:
                raise SceneError(f"entry {seen[ball['id']] + 1} has the same id")
        except SceneError as error:
            raise SceneError(f"{_place(ball, position)}: {error}") from None

    lacking = [position for position, ball in enumerate(balls) if ball.get("radius") is None]
    scene = Scene.of(
        np.array([ball["center"] for ball in balls], float).reshape(-1, dimension),
        [float(ball.get("radius") or 0) for ball in balls],
        ids=complete_ids([ball.get("id") for ball in balls]),
        enabled=[ball.get("enabled", True) for ball in balls],
        labels=[ball.get("label") or "" for ball in balls],
        extras=[_unknown(ball, _BALL_KEYS) or None for ball in balls],
        units=document.get("units") or "",
        extra=_unknown(document, _SCENE_KEYS),
    )
    first = _place(balls[lacking[0]], lacking[0]) if lacking else ""
    return Draft(scene, lacking, first, native=True)


def write_scene(scene: Scene, progress: Progress = no_progress) -> str:
    """One ball to a line, so that files compare well."""
    heading: dict[str, Any] = {"format": FORMAT, "version": VERSION, "dimension": scene.dimension}
    if scene.units:
        heading["units"] = scene.units
    lines = [
        f"  {_dump(key)}: {_dump(value)}," for key, value in {**heading, **scene.extra}.items()
    ]
    columns = scene.ids, scene.centers, scene.radii, scene.labels, scene.enabled, scene.extras
    balls: list[str] = []
    for i, center, radius, label, on, extra in zip(*(c.tolist() for c in columns), strict=True):
        if len(balls) % 2000 == 0:
            progress(len(balls) / len(scene))
        ball = {"id": i, "center": center, "radius": radius}
        ball |= ({"label": label} if label else {}) | ({} if on else {"enabled": False})
        balls.append(f"\n    {_dump(ball | (extra or {}))}")
    text = "\n".join(["{", *lines, f'  "balls": [{",".join(balls)}', "  ]", "}", ""])
    # A lone surrogate has no UTF-8 form, but has a JSON escape.
    return text.encode("utf-8", "backslashreplace").decode()


_dump = json.JSONEncoder(ensure_ascii=False).encode


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise SceneError(
            f"line {error.lineno}, column {error.colno}: bad JSON ({error.msg})"
        ) from None
    except RecursionError:
        raise SceneError("the JSON is nested too deeply") from None
    except SceneError:
        raise
    except ValueError:
        raise SceneError("the JSON holds a number with too many digits") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise SceneError(f"the key {_show(key)} appears twice in {_show(result)}")
    return result


def _check_heading(document: Any) -> int:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise SceneError(f'not a GenCech scene: it needs "format": "{FORMAT}"')
    version: Any = document.get("version")
    dimension: Any = document.get("dimension")
    if not _is_whole(version) or version < 1:
        raise SceneError(f'"version" must be {VERSION}, not {_show(version)}')
    if version > VERSION:
        raise SceneError(
            f"the scene is version {_show(version)}, newer than this GenCech reads ({VERSION}); "
            "update GenCech to open it"
        )
    if dimension not in (2, 3):
        raise SceneError(f'"dimension" must be 2 or 3, not {_show(dimension)}')
    if not isinstance(document.get("units"), str | None):
        raise SceneError(f'"units" must be text, not {_show(document["units"])}')
    if not isinstance(document.get("balls"), list):
        raise SceneError(f'"balls" must be a list, not {_show(document.get("balls"))}')
    return int(dimension)


def _check_ball(ball: Any, dimension: int) -> None:
    if not isinstance(ball, dict):
        raise SceneError(f'expected an object with "center" and "radius", not {_show(ball)}')
    center, radius, i = ball.get("center"), ball.get("radius"), ball.get("id")
    if not (isinstance(center, list) and len(center) == dimension and all(map(_is_usable, center))):
        raise SceneError(f'"center" must be {dimension} finite numbers, not {_show(center)}')
    if radius is not None and not (_is_usable(radius) and radius >= 0):
        raise SceneError(f'"radius" must be a finite number, 0 or more, not {_show(radius)}')
    if i is not None and not _is_whole(i):
        raise SceneError(f'"id" must be a whole number, not {_show(i)}; put names in "label"')
    if not isinstance(ball.get("label"), str | None):
        raise SceneError(f'"label" must be text, not {_show(ball["label"])}')
    if not isinstance(ball.get("enabled", True), bool):
        raise SceneError(f'"enabled" must be true or false, not {_show(ball["enabled"])}')


def _is_usable(value: Any) -> bool:
    return type(value) in (int, float) and bool(abs(value) <= LARGEST_NUMBER)


def _is_whole(value: Any) -> Any:
    return _is_usable(value) and value == int(value) and abs(value) <= LARGEST_ID


def _place(ball: Any, position: int) -> str:
    named = isinstance(ball, dict) and _is_whole(ball.get("id"))
    return f'ball {ball["id"] if named else position} (entry {position + 1} of "balls")'


def _unknown(entries: dict[str, Any], known: set[str]) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if key not in known}


def _show(value: Any) -> str:
    text = "missing or null" if value is None else json.dumps(value)
    return text if len(text) <= 60 else text[:57] + "..."
