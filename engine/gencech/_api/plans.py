"""The public form of `gencech plan`."""

from typing import NamedTuple

from gencech._analysis import Goal, propose
from gencech._api.scene import Scene, wrapped
from gencech._base import checked_k, checked_length


class Plan(NamedTuple):
    """The `scene` as planned, a `summary` in words, and the figures of `gencech plan --json`.

    >>> plan(Scene([[0, 0], [0, 0]], 1), "sleep").summary
    '1 of 2 sensors can sleep. The 1 left on are proven the fewest.'
    """

    scene: Scene
    summary: str
    added: int
    cost: float
    covered: float | None
    proven: bool
    bound: float | None


def plan(
    scene: Scene,
    goal: str = "fill",
    *,
    radius: float | None = None,
    budget: float | None = None,
    target: float | None = None,
    mount: str | None = None,
    margin: float | None = None,
    link: float | None = None,
    k: int | None = None,
    purpose: str | None = None,
    time_limit: float | None = None,
) -> Plan:
    """Add sensors to a scene, switch spare ones off, or shrink them.

    Parameters
    ----------
    scene : a `Scene`. Fill covers its demand if it has any, and otherwise its field.
    goal : "fill", "sleep" or "shrink"
    radius : that of new sensors, which then cost 1 each; by default, the types that have a cost
    budget : cover the most for at most this cost
    target : cover only this fraction, at the least cost
    mount : "anywhere", "walls" or "sites"; by default, the scene's sites if it has any
    margin : plan as if every sensor's range were shorter by this fraction
    link : keep one network of sensors that are at most this far apart; by default, the scene's
    k : how many times everything is to be covered; by default, the scene's target
    purpose : count and add only the sensor types with this purpose
    time_limit : how many seconds to search for a better plan, and for a proof

    Returns
    -------
    A `Plan`.

    Examples
    --------
    >>> points = [[0, 0, 5], [1, 0, 5], [9, 0, 7]]
    >>> town = Scene([[20, 0]], 1, demand=points, sites=[[0.5, 0], [9, 0]])
    >>> best = plan(town, radius=1, budget=1)
    >>> best.covered, best.proven, best.scene.centers[-1].tolist()
    (10.0, True, [0.5, 0.0])
    """
    if not isinstance(scene, Scene):
        raise ValueError(f"plan takes a Scene, such as load() returns, not {scene!r:.40}")
    if not isinstance(purpose, str | None):
        raise ValueError(f"the purpose must be text, not {purpose!r:.40}")
    given = {
        "radius": radius,
        "budget": budget,
        "target": target,
        "margin": margin,
        "time_limit": time_limit,
    }
    numbers = {name: checked_length(x, f"the {name}") for name, x in given.items() if x is not None}
    inner = (scene if link is None else scene.replace(link=link))._inner
    k = inner.parts.checked("k").k if k is None else checked_k(k)
    found = propose(inner, Goal(goal, k, mount=mount, purpose=purpose)._replace(**numbers))  # type: ignore[arg-type]
    figures = (found.figures[name] for name in Plan._fields[2:])
    return Plan(wrapped(found.scene, scene.note), found.words, *figures)
