"""Take balls as centers and radii, or as a scene. Either way, they become a scene first."""

import warnings
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, TypeVar, cast

from gencech._api.scene import Scene
from gencech._base import Ints, checked_balls
from gencech._geometry import BallIndex
from gencech._models import enabled_balls
from gencech._scene import Cell
from gencech._scene import Scene as InnerScene

Function = TypeVar("Function", bound=Callable[..., Any])


class Given(NamedTuple):
    scene: InnerScene  # The sensors of other purposes than the chosen one are off in it.
    ids: Ints | None  # Of the balls that are on. None for arrays, whose rows name their balls.

    def in_order_of_ids(self) -> "Given":
        """Put the balls in the order of their ids, so that named simplices still ascend."""
        if self.ids is None:
            return self
        scene = self.scene.in_order_of_ids()
        return Given(scene, scene.ids[scene.enabled])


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


def given_scene(centers: Any, radii: Any) -> Given:
    if not isinstance(centers, Scene):
        if radii is None:
            raise ValueError("give radii with the centers, or a Scene in place of both")
        return Given(InnerScene.of_arrays(*checked_balls(centers, radii)), None)
    if radii is not None:
        raise ValueError("a Scene has its own radii; to change them, use scene.replace(radii=...)")
    centers._inner.parts.checked("walls", "cell")
    scene = centers._inner.counted()
    return Given(scene, scene.ids[scene.enabled])


def warn_if_bare(scene: InnerScene, stacklevel: int = 4) -> None:
    """The usual level is that of the caller of a function which `takes_scene`."""
    if scene.bare_note:
        warnings.warn(scene.bare_note, stacklevel=stacklevel)


def given_bare(centers: Any, radii: Any) -> Given:
    """Return the scene for a question that has a meaning only for whole balls."""
    given = given_scene(centers, radii)
    warn_if_bare(given.scene.bare(), stacklevel=5)
    return given


def given_index(centers: Any, radii: Any) -> tuple[BallIndex, Ints | None, Cell | None]:
    """Return the bare balls in the order of their ids, those ids, and the periodic cell."""
    scene, ids = given_scene(centers, radii).in_order_of_ids()
    warn_if_bare(scene.bare(), stacklevel=5)
    return BallIndex(enabled_balls(scene), scene.dimension), ids, scene.parts.cell
