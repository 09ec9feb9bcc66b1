"""Parse JSON within limits."""

import json
from collections import Counter
from typing import Any

from gencech._base import SceneError
from gencech._formats import limits

_MOST_CONTAINERS, _MOST_VALUES = 10_000_000, 30_000_000


def parse_json(text: str) -> Any:
    limits.check_count(text.count('"center"') if '"analysis"' not in text else 0)
    if text.count("{") + text.count("[") > _MOST_CONTAINERS or text.count(",") > _MOST_VALUES:
        raise SceneError(
            f"the JSON has more than the limit of {_MOST_CONTAINERS:,} lists and objects, "
            f"or {_MOST_VALUES:,} values"
        )
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise SceneError(
            f"line {error.lineno}, column {error.colno}: bad JSON ({error.msg})"
        ) from None
    except RecursionError:
        raise _too_deep() from None
    except SceneError:
        raise
    except ValueError:
        raise SceneError("the JSON holds a number with too many digits") from None
    _check_depth(document)
    return document


def show(value: Any) -> str:
    text = "missing or null" if value is None else json.dumps(value)
    return text if len(text) <= 60 else text[:57] + "..."


def _check_depth(document: Any) -> None:
    """What is barely shallow enough to read could be too deep to save."""
    level = [document] if isinstance(document, list | dict) else []
    for _ in range(limits.DEEPEST_JSON):
        members = (each.values() if type(each) is dict else each for each in level)
        if not (
            level := [part for parts in members for part in parts if type(part) in (list, dict)]
        ):
            return
    raise _too_deep()


def _too_deep() -> SceneError:
    return SceneError(f"the JSON is nested too deeply; the limit is {limits.DEEPEST_JSON} levels")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise SceneError(f"the key {show(key)} appears twice in one object")
    return result
