"""Take balls as centers and radii, or as a scene."""

import warnings
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from gencech._api.scene import Scene
from gencech._base import Floats, Ints, checked_balls
from gencech._geometry import BallIndex, pack
from gencech._scene import Scene as InnerScene

Function = TypeVar("Function", bound=Callable[..., Any])


def takes_scene(function: Function) -> Function:
    """Let one `Scene` stand for both `centers` and `radii` among the positional arguments."""
    first = function.__code__.co_varnames.index("centers")

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        head, rest = arguments[: first + 1], arguments[first + 1 :]
        if rest and isinstance(head[-1], Scene) and rest[0] is not None:
            rest = None, *rest
        return function(*head, *rest, **keywords)

    return cast(Function, call)


def given_balls(
    centers: Any, radii: Any, *, by_id: bool = False, follows_walls: bool = False
) -> tuple[Floats, int, Ints | None]:
    """Return the balls as rows, their dimension and, if they come from a scene, their ids."""
    if not isinstance(centers, Scene):
        if radii is None:
            raise ValueError("give radii with the centers, or a Scene in place of both")
        points, sizes = checked_balls(centers, radii)
        return pack(points, sizes), points.shape[1], None
    if radii is not None:
        raise ValueError("a Scene has its own radii; to change them, use scene.replace(radii=...)")
    centers._inner.parts.checked("walls")
    if note := (centers._inner if follows_walls else centers._inner.bare()).bare_note:
        warnings.warn(note.replace("This shows", "This uses"), stacklevel=4 + by_id)
    rows = np.flatnonzero(centers.enabled)
    if by_id:
        rows = rows[np.argsort(centers.ids[rows])]
    return (
        pack(centers.centers[rows], centers.radii[rows]),
        centers.centers.shape[1],
        centers.ids[rows],
    )


def given_index(
    centers: Any, radii: Any, *, follows_walls: bool = False
) -> tuple[BallIndex, Ints | None]:
    """A scene's balls are put in the order of their ids, so that named simplices still ascend."""
    balls, dimension, ids = given_balls(centers, radii, by_id=True, follows_walls=follows_walls)
    return BallIndex(balls, dimension), ids


def obstructed_scene(centers: Any) -> InnerScene | None:
    """Return the scene, if `centers` is one whose walls or cones matter."""
    return centers._inner if isinstance(centers, Scene) and centers._inner.is_obstructed else None
