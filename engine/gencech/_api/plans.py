"""The public ways to ask the planner."""

from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from gencech._analysis import propose
from gencech._api.balls import takes_scene
from gencech._api.fields import NO_FIELD, scene_with_field
from gencech._api.scene import Scene, wrapped
from gencech._base import Floats, checked_k, checked_length
from gencech._planning import DEFAULT_SECONDS, FIELD, SLEEP, Question, SleepPlan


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
    field: Any = None,
    demand: ArrayLike | None = None,
    sites: ArrayLike | None = None,
    start: Any = None,
    end: Any = None,
) -> Plan:
    """Add sensors to cover a scene or to fence it, switch spare ones off, or shrink them.

    Parameters
    ----------
    scene : a `Scene`. Fill covers its demand if it has any, and otherwise its field.
    goal : "fill", "sleep", "shrink", or "barrier", which closes every route of an intruder
    radius : that of new sensors, which then cost 1 each; by default, the types that have a cost
    budget : cover the most for at most this cost
    target : cover only this fraction, at the least cost
    mount : "anywhere", "walls" or "sites"; by default, the scene's sites if it has any
    margin : plan as if every sensor's range were shorter by this fraction
    link : keep one network of sensors that are at most this far apart; by default, the scene's
    k : how many times everything is to be covered; by default, the scene's target
    purpose : count and add only the sensor types with this purpose; by default, the scene's
        choice. "" counts them all.
    time_limit : how many seconds to search for a better plan, and for a proof
    field, demand, sites : as for `Scene`, in place of the scene's own. Given a field and no demand,
        Fill covers that field.
    start, end : the places that a barrier parts, as for `evasion`; by default, the scene's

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
    if sites is not None and mount not in (None, "sites"):
        raise ValueError("give either sites or a mount, not both")
    parts = {"field": field, "demand": demand, "sites": sites, "link": link}
    parts |= {"start": start, "end": end}
    scene = scene.replace(**{name: part for name, part in parts.items() if part is not None})
    scene._inner.parts.checked("k")
    question = Question(
        goal,
        k=None if k is None else checked_k(k),
        purpose=purpose,
        time_limit=_number(time_limit, "time_limit"),
        radius=_number(radius, "radius"),
        covers=FIELD if field is not None and demand is None else None,
        mount=mount,
        budget=_number(budget, "budget"),
        target=_number(target, "target"),
        margin=_number(margin, "margin"),
    )
    found = propose(scene._inner, question)
    return Plan(
        scene=wrapped(found.scene, scene.note),
        summary=found.summary,
        added=found.added,
        cost=found.cost,
        covered=found.covered,
        proven=found.proven,
        bound=found.bound,
    )


def _number(value: Any, name: str) -> float | None:
    return None if value is None else checked_length(value, f"the {name}")


@takes_scene
def plan_fill(
    centers: ArrayLike | Scene,
    radii: ArrayLike | None = None,
    field: Any = None,
    radius: float | None = None,
    k: int | None = None,
) -> Floats:
    """Find few new balls of one radius that leave the field covered k times.

    This is `plan` for the balls that are switched on, so it follows a scene's demand, sites, walls
    and links. It returns only centers, so it wakes no sleeping ball; `plan` does.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3), or a `Scene` in place of both this and `radii`
    radii : array (n,), or one number for all
    field : corners, a Shapely polygon, GeoJSON or a box; by default, the scene's
    radius : the radius of the new balls
    k : how many times the field is to be covered; by default, the scene's target or 1

    Returns
    -------
    The centers of the new balls, as an array (m, d).

    Examples
    --------
    >>> plan_fill([[0, 0]], 1, [[0, 0], [2, 0], [2, 2], [0, 2]], radius=2).shape
    (1, 2)
    """
    if radius is None:
        raise ValueError("give the radius of the new balls as radius=")
    scene = scene_with_field(centers, radii, field, k)
    if not (scene.parts.field or scene.parts.demand):
        raise ValueError(NO_FIELD)
    awake = scene.taking(scene.enabled)
    question = Question(radius=_number(radius, "radius"), covers=None if field is None else FIELD)
    return propose(awake, question).scene.centers[len(awake) :].copy()


@takes_scene
def plan_sleep(
    centers: ArrayLike | Scene,
    radii: ArrayLike | None = None,
    field: Any = None,
    k: int | None = None,
    time_limit: float = DEFAULT_SECONDS,
) -> SleepPlan:
    """Find the fewest balls that keep every part of the field covered as often as it is, up to k.

    This is `plan(scene, "sleep")`, so it keeps a scene's demand, purposes, links and installed
    sensors too.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3), or a `Scene` in place of both this and `radii`
    radii : array (n,), or one number for all
    field : corners, a Shapely polygon, GeoJSON or a box; by default, the scene's
    k : how many times the field is to be covered; by default, the scene's target or 1
    time_limit : how many seconds the search may take

    Returns
    -------
    A plan. Its `awake` has a flag for each ball, `at_least` is a bound on how many must stay on,
    and `proven` says whether the two agree.

    Examples
    --------
    >>> plan = plan_sleep([[0, 0], [1, 1]], [1, 2], [[0, 0], [2, 0], [2, 2], [0, 2]])
    >>> plan.awake.tolist(), plan.proven
    ([False, True], True)
    """
    seconds = checked_length(time_limit, "time_limit")
    scene = scene_with_field(centers, radii, field, k)
    found = propose(scene, Question(SLEEP, time_limit=seconds))
    awake = found.scene.enabled.copy()
    # Sensors of other purposes than the chosen one stay on, and are not part of the bound.
    uncounted = int(awake.sum() - found.cost)
    return SleepPlan(awake, int(found.bound or 0) + uncounted, found.resolution)
