"""The public way to ask whether an intruder gets through."""

from typing import Any

from gencech._analysis import intrusion_of
from gencech._api.scene import Scene
from gencech._base import Floats, Ints, checked_length, read_only
from gencech._snapshot import Intrusion


class Evasion:
    """What `evasion` found.

    >>> evasion(Scene([[1, 1]], 2, field=[[0, 0], [2, 0], [2, 2], [0, 2]]))
    <Evasion: There is nowhere to hide>
    """

    __slots__ = ("_found",)

    def __init__(self, found: Intrusion) -> None:
        self._found = found

    @property
    def possible(self) -> bool:
        """Whether an intruder can do it unseen."""
        return self._found.possible

    @property
    def path(self) -> Floats | None:
        """Rows of t, x and y, joined by straight lines, on which it is never seen; or None.

        Rows with the same time are a dash. In a still scene with both places, it is the safest
        route.
        """
        return None if self._found.path is None else read_only(self._found.path)

    @property
    def cleared_at(self) -> float | None:
        """With neither place, the first time at which no intruder can be left, or inf."""
        return self._found.cleared_at

    @property
    def scale(self) -> float | None:
        """In a still scene with both places, the least factor on all radii that leaves no route."""
        return self._found.scale

    @property
    def critical(self) -> Ints:
        """In a still scene with no route, the ids of the sensors whose failure alone opens one."""
        return read_only(self._found.scene.ids[self._found.critical])

    @property
    def exact(self) -> bool:
        """False if the answer rests on sampled times, as when cones or sensors among walls move."""
        return self._found.exact

    @property
    def summary(self) -> str:
        """The answer in words."""
        return self._found.summary

    def hiding(self, t: float = 0.0) -> Any:
        """Return a Shapely MultiPolygon of where an unseen intruder can be at the time `t`.

        >>> yard = Scene([[0, 0]], 1, field=[[0, 0], [2, 0], [2, 2], [0, 2]])
        >>> round(evasion(yard).hiding(0).area, 2)
        3.21
        """
        time, motion = checked_length(t, "the time"), self._found.scene.parts.motion
        if self._found.moves and motion and time > motion.duration:
            raise ValueError(f"the motion has ended by then: it lasts {motion.duration:g}")
        return self._found.hiding(time, self._found.finest_sides)

    def __repr__(self) -> str:
        return f"<Evasion: {self._found.verdict}>"


def evasion(scene: Scene, start: Any = None, end: Any = None) -> Evasion:
    """Find whether an intruder can stay unseen, or get from one place to another.

    An intruder is a point that moves at any speed, stays in the field and crosses no wall. With
    neither place, it may be anywhere at time 0 and must stay unseen until the motion ends. With a
    start, it may enter there at any time. With an end too, it has only to get there.

    Parameters
    ----------
    scene : a 2D `Scene` with a field, still or moving
    start, end : each a point, or a Shapely or GeoJSON geometry. By default they are the scene's
        own, if it has any; `scene.replace(start=None, end=None)` has none.

    Returns
    -------
    An `Evasion`.

    Examples
    --------
    >>> strip = Scene([[5, 1], [5, 3]], 0.8, field=[[0, 0], [10, 0], [10, 4], [0, 4]])
    >>> found = evasion(strip, start=[1, 2], end=[9, 2])
    >>> found.possible, found.scale
    (True, 1.25)
    """
    if not isinstance(scene, Scene):
        raise ValueError(f"evasion takes a Scene, such as load() returns, not {scene!r:.40}")
    given = {name: place for name, place in (("start", start), ("end", end)) if place is not None}
    return Evasion(intrusion_of(scene.replace(**given)._inner))
