"""Fill, sleep, shrink and generate, as changes to a scene with a sentence that describes them."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from gencech._analysis.indexing import enabled_balls
from gencech._analysis.plan_text import describe_fill
from gencech._analysis.session import Session
from gencech._base import Progress, SceneError, length, no_progress, percent, plural, times
from gencech._lazy import scipy
from gencech._planning import (
    ANYWHERE,
    DEFAULT_SECONDS,
    SITES,
    Answer,
    Model,
    Question,
    Siting,
    fewest_possible,
    find_fill,
    layouts,
    shrunk_radii,
    sleep_in,
    usual_models,
)
from gencech._scene import INSTALLED, Field, Scene
from gencech._visibility import find_links


class Plan(NamedTuple):
    scene: Scene
    changed: int  # How many sensors it adds, wakes, switches off or shrinks.
    words: str
    figures: dict[str, Any]  # What `gencech plan --json` prints.


class Goal(NamedTuple):
    """The options of `gencech plan`. What is left out is taken from the scene."""

    name: str
    k: int
    radius: float | None = None
    budget: float | None = None
    target: float | None = None
    mount: str | None = None
    margin: float | None = None
    purpose: str | None = None
    time_limit: float | None = None
    covers_field: bool = False  # Even if there is demand.


def propose(scene: Scene, goal: Goal, progress: Progress = no_progress) -> Plan:
    if goal.name == "fill":
        models = usual_models(scene, goal.radius, goal.purpose)
        return propose_fill(scene, question_for(scene, goal, models), progress)
    if goal.name not in ("sleep", "shrink"):
        raise SceneError(f'the goal must be "fill", "sleep" or "shrink", not {goal.name!r:.40}')
    for option in ("budget", "target", "mount", "margin"):
        if getattr(goal, option) is not None:
            raise SceneError(f"a {option} is for filling, not for {goal.name}")
    if goal.name == "shrink":
        return _propose_shrink(scene, goal.k, goal.purpose, progress)
    return _propose_sleep(scene, goal.k, goal.time_limit, goal.purpose, progress)


def question_for(scene: Scene, goal: Goal, models: tuple[Model, ...]) -> Question:
    parts = scene.parts
    covers_demand = bool(parts.demand) and not goal.covers_field and scene.dimension == 2
    mount = goal.mount or (SITES if parts.sites and scene.dimension == 2 else ANYWHERE)
    aims = goal.budget, goal.target, goal.margin or 0.0
    return Question(
        models, goal.k, covers_demand, mount, *aims, parts.link, goal.time_limit, goal.purpose
    )


def propose_fill(scene: Scene, question: Question, progress: Progress = no_progress) -> Plan:
    """Plan which sensors to wake and to add."""
    question.check(scene)
    awake, asleep = _sides(scene, question, progress)
    model = question.models[0]
    one = awake.adding(Scene.of([[0] * scene.dimension], 0, attributes=[model.attributes]))
    if scene.dimension == 3 or (question.is_plain and not one.is_obstructed):
        answer = _freely(awake, asleep, question, progress)
    else:
        hints = None
        if not one.is_obstructed and question._replace(models=(model,), link=None).is_plain:
            best = min(question.models, key=lambda each: each.cost / each.radius**2)
            hints = _freely(
                awake, asleep, question._replace(models=(best,)), progress
            ).added.centers
        answer = Siting(awake, asleep, question, progress, hints).answer()
    return _as_plan(scene, question, answer)


def cost_curve(scene: Scene, question: Question, progress: Progress = no_progress) -> list[Plan]:
    """Return good plans for a range of budgets, cheapest first."""
    question = question._replace(budget=math.inf, target=None)
    question.check(scene)
    answers = Siting(*_sides(scene, question, progress), question, progress).curve()
    return [_as_plan(scene, question._replace(budget=each.cost), each) for each in answers]


def worth_showing(plans: list[Plan]) -> list[Plan]:
    """Return the first plan and those that no cheaper one beats, cheapest first."""
    kept: list[Plan] = []
    for plan in sorted(plans, key=lambda each: (each.figures["cost"], -each.figures["covered"])):
        if plan is plans[0] or not kept or plan.figures["covered"] > kept[-1].figures["covered"]:
            kept.append(plan)
    return [plan for plan in kept if plan.changed or plan is plans[0]]


def _propose_sleep(
    scene: Scene, k: int, seconds: float | None, purpose: str | None, progress: Progress
) -> Plan:
    """Plan which sensors can sleep. With no field and no demand, all that is covered stays so."""
    serving, link = _prepared(scene, purpose, progress), scene.parts.link
    sleep = sleep_in(serving, k, link, DEFAULT_SECONDS if seconds is None else seconds, progress)
    asleep, count = np.flatnonzero(serving.enabled)[~sleep.awake], int(sleep.awake.sum())
    words = f"{len(asleep):,} of {plural(len(sleep.awake), 'sensor')} can sleep"
    kept = [f"coverage up to {times(k)}"] * (k > 1) + ["the network whole"] * bool(link)
    words += f", keeping {' and '.join(kept)}. " if kept else ". "
    if sleep.proven:
        words += f"The {count:,} left on are proven the fewest."
    else:
        words += f"The {count:,} left on are not proven the fewest; "
        words += f"at least {sleep.at_least:,} are needed."
    if sleep.resolution is not None:
        words += f" Checked at points {length(sleep.resolution, scene.units, 2)} apart."
    covered = _covered(serving.setting("enabled", asleep, False), k)
    figures = _figures(0, count, covered, sleep.proven, sleep.at_least) | {"asleep": len(asleep)}
    return Plan(scene.setting("enabled", asleep, False), len(asleep), words, figures)


def _propose_shrink(scene: Scene, k: int, purpose: str | None, progress: Progress) -> Plan:
    """Plan smaller radii that keep the coverage. Power is taken as the sum of their squares."""
    serving = _prepared(scene, purpose, progress)
    radii = shrunk_radii(serving, k, progress)
    before, after = (float((each[serving.enabled] ** 2).sum()) for each in (scene.radii, radii))
    changed, saved = int((radii != scene.radii).sum()), 1 - after / before if before else 0.0
    words = (
        f"{changed:,} of {plural(int(serving.enabled.sum()), 'sensor')} can shrink with no loss of "
        f"coverage, which saves {percent(saved)} of the power (the sum of the squared radii)."
    )
    figures = _figures(0, after, _covered(replace(serving, radii=radii), k), False, None)
    return Plan(replace(scene, radii=radii), changed, words, figures | {"saved": saved})


def generated(
    scene: Scene,
    kind: str,
    amount: float,
    radii: tuple[float, float],
    seed: int,
    progress: Progress = no_progress,
) -> Scene:
    return Scene.of(*layouts.generate(kind, _field_of(scene), amount, radii, seed, progress))


def _prepared(scene: Scene, purpose: str | None, progress: Progress) -> Scene:
    scene.parts.usable()
    Session(scene).prepare("gaps", progress)
    return scene.of_purpose(purpose)


def _sides(scene: Scene, question: Question, progress: Progress) -> tuple[Scene, Scene]:
    """Return the sensors of the question's purpose that are on, and those that are asleep."""
    serving = _prepared(scene, None, progress).serving(question.purpose)
    return scene.taking(serving & scene.enabled), scene.taking(serving & ~scene.enabled)


def _freely(awake: Scene, asleep: Scene, question: Question, progress: Progress) -> Answer:
    """With nothing in the way, sensors need no candidates: they can be moved into place."""
    field, k = _field_of(awake), question.k
    model = min(question.models, key=lambda each: each.cost / each.radius**awake.dimension)
    on = replace(asleep, enabled=np.ones(len(asleep), bool))
    balls = enabled_balls(question.shortened(awake.adding(on)))
    radius = float(question.shortened(Scene.of([[0, 0]], model.radius)).radii[0])
    centers = find_fill(balls, field, radius, k, progress)
    added = Scene.of(centers, model.radius, attributes=[model.attributes] * len(centers))
    woken = np.zeros(len(asleep), bool)
    if len(asleep):  # Only those that are needed stay awake.
        kept = awake.adding(added)
        kept = kept.with_attributes(np.arange(len(kept)), **{INSTALLED: True})
        every = question.shortened(kept.adding(on)).with_parts(demand=None)
        woken = sleep_in(every, k, None, 0, progress).awake[len(kept) :]
    fewest = min(fewest_possible(balls, field, radius, k), len(added))
    cost, bound = (float(f"{count * model.cost:.14g}") for count in (len(added), fewest))
    return Answer(added, woken, cost, 1.0, bound, len(question.models) == 1, 0)


def _as_plan(scene: Scene, question: Question, answer: Answer) -> Plan:
    rows = np.flatnonzero(scene.serving(question.purpose) & ~scene.enabled)[answer.woken]
    planned = scene.setting("enabled", rows, True).adding(answer.added)
    reached = answer.cost if question.budget is None else answer.covered
    groups = 1
    if question.link:
        links = find_links(planned.of_purpose(question.purpose), question.link)
        groups = scipy.sparse.csgraph.connected_components(links, False)[0]
    is_whole = question.budget is not None and not question.covers_demand and answer.covered == 1
    proven = bool(((answer.is_exact and reached == answer.bound) or is_whole) and groups <= 1)
    words = describe_fill(planned, question, answer, proven, groups)
    figures = _figures(len(answer.added), answer.cost, answer.covered, proven, answer.bound)
    return Plan(planned, len(rows) + len(answer.added), words, figures | {"woken": len(rows)})


def _figures(*values: Any) -> dict[str, Any]:
    return dict(zip(("added", "cost", "covered", "proven", "bound"), values, strict=True))


def _covered(scene: Scene, k: int) -> float | None:
    """Return the demand that is covered k times, or else the fraction of the field."""
    snapshot = Session(scene.with_parts(k=k)).find(["gaps", "service"])
    assert snapshot.gaps and snapshot.service
    if snapshot.service.missed is not None:
        return snapshot.service.covered
    return float(snapshot.gaps.fractions[k - 1]) if snapshot.gaps.is_measured else None


def _field_of(scene: Scene) -> Field:
    if (field := scene.parts.checked("field").field) is None:
        raise SceneError("the scene has no field to cover")
    return field
