"""The one planner: a question goes in, and a changed scene comes out with its figures."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gencech import _planning
from gencech._analysis import plan_text
from gencech._analysis.session import Session
from gencech._base import ComplexTooLarge, Ints, Progress, SceneError, no_progress
from gencech._models import simplified
from gencech._planning import BARRIER, DEFAULT_SECONDS, FILL, SLEEP, Answer, Question
from gencech._scene import Scene, with_site_names


@dataclass(frozen=True, eq=False)
class Outcome:
    scene: Scene  # As planned. It keeps its own target and purpose.
    changed: int  # How many sensors it adds, wakes, switches off or shrinks.
    summary: str
    added: int
    cost: float
    covered: float | None
    proven: bool
    bound: float | None
    resolution: float | None = None  # The spacing of the points that Sleep goes by in 3D.
    own_figures: dict[str, Any] = field(default_factory=dict)  # Those that only its goal has.

    def as_json(self) -> dict[str, Any]:
        """Return what `gencech plan --json` prints."""
        shared = {
            name: getattr(self, name) for name in ("added", "cost", "covered", "proven", "bound")
        }
        return shared | self.own_figures | {"summary": self.summary}


def propose(scene: Scene, question: Question, progress: Progress = no_progress) -> Outcome:
    scene.parts.refuse_cell("a plan")
    question, posed = question.settled(scene), question.posed(scene)
    Session(posed).prepare_all(progress)
    if question.goal == FILL:
        answer = _planning.best_fill(posed, question, progress)
        return _filled(scene, question, answer, progress)
    if question.goal == BARRIER:
        return _fenced(scene, question, progress)
    if question.goal == SLEEP:
        return _slept(scene, posed.counted(), question, progress)
    return _shrunk(scene, posed.counted(), progress)


def cost_curve(scene: Scene, question: Question, progress: Progress = no_progress) -> list[Outcome]:
    """Return good plans of Fill for a range of budgets, cheapest first."""
    scene.parts.refuse_cell("a plan")
    question, posed = question.settled(scene), question.posed(scene)
    Session(posed).prepare_all(progress)
    return [
        _filled(scene, replace(question, budget=answer.cost, target=None), answer, progress)
        for answer in _planning.fills_by_budget(posed, question, progress)
    ]


def worth_showing(plans: list[Outcome]) -> list[Outcome]:
    """Return the first plan and those that no cheaper one beats, cheapest first."""
    kept: list[Outcome] = []
    for plan in sorted(plans, key=lambda each: (each.cost, -(each.covered or 0))):
        if plan is plans[0] or not kept or (plan.covered or 0) > (kept[-1].covered or 0):
            kept.append(plan)
    return [plan for plan in kept if plan.changed or plan is plans[0]]


def generated(
    scene: Scene,
    kind: str,
    amount: float,
    radii: tuple[float, float],
    seed: int,
    progress: Progress = no_progress,
) -> Scene:
    if (area := scene.parts.checked("field").field) is None:
        raise SceneError("the scene has no field to cover")
    return Scene.of(*_planning.generate(kind, area, amount, radii, seed, progress))


def _carried_out(scene: Scene, question: Question, answer: Answer) -> tuple[Scene, Ints]:
    """Return the scene as planned, and the rows that are woken."""
    serving = scene.serving(question.posed(scene).parts.purpose)
    woken = np.flatnonzero(serving & ~scene.enabled)[answer.woken]
    planned = scene.setting("enabled", woken, True).adding(answer.added)
    return with_site_names(planned, np.arange(len(scene), len(planned))), woken


def _fenced(scene: Scene, question: Question, progress: Progress) -> Outcome:
    posed = question.posed(scene)
    answer = _planning.best_barrier(posed.with_parts(zones=None), question, progress)
    planned, woken = _carried_out(scene, question, answer)
    covering = None
    if len(answer.added):
        with suppress(ComplexTooLarge, SceneError):  # The barrier stands without the comparison.
            filling = replace(question, goal=FILL, time_limit=0.0)
            covering = _planning.best_fill(posed.with_parts(k=1), filling, progress)
    service = Session(question.posed(planned)).find(["service"], progress).service
    groups = (service and service.group_count) or 1
    proven = answer.cost == answer.bound and groups == 1
    return Outcome(
        scene=planned,
        changed=len(woken) + len(answer.added),
        summary=plan_text.describe_barrier(posed, question, answer, proven, groups, covering),
        added=len(answer.added),
        cost=answer.cost,
        covered=answer.covered,
        proven=proven,
        bound=answer.bound,
        own_figures={
            "woken": len(woken),
            "to_cover": len(covering.added) if covering and covering.covered == 1 else None,
        },
    )


def _filled(scene: Scene, question: Question, answer: Answer, progress: Progress) -> Outcome:
    planned, woken = _carried_out(scene, question, answer)
    session = Session(question.posed(planned))
    snapshot = session.find(["service", "purposes"], progress)
    assert snapshot.service and snapshot.purposes
    groups = snapshot.service.group_count or 1
    if question.budget is None:
        is_best = answer.is_exact and answer.cost == answer.bound
    else:
        is_everything = not question.covers_demand and answer.covered == 1
        is_best = is_everything or (answer.is_exact and answer.covered == answer.bound)
    proven = bool(is_best and groups == 1)
    return Outcome(
        scene=planned,
        changed=len(woken) + len(answer.added),
        summary=plan_text.describe_fill(question, answer, proven, groups, snapshot.purposes),
        added=len(answer.added),
        cost=answer.cost,
        covered=answer.covered,
        proven=proven,
        bound=answer.bound,
        own_figures={"woken": len(woken)},
    )


def _slept(scene: Scene, counted: Scene, question: Question, progress: Progress) -> Outcome:
    seconds = DEFAULT_SECONDS if question.time_limit is None else question.time_limit
    sleep = _planning.find_sleep(simplified(counted), seconds, progress)
    asleep = np.flatnonzero(counted.enabled)[~sleep.awake]
    return Outcome(
        scene=scene.setting("enabled", asleep, False),
        changed=len(asleep),
        summary=plan_text.describe_sleep(counted, sleep),
        added=0,
        cost=int(sleep.awake.sum()),
        covered=_covered(counted.setting("enabled", asleep, False), progress),
        proven=sleep.proven,
        bound=sleep.at_least,
        resolution=sleep.resolution,
        own_figures={"asleep": len(asleep)},
    )


def _shrunk(scene: Scene, counted: Scene, progress: Progress) -> Outcome:
    """Power is taken as the sum of the squared radii."""
    radii = _planning.shrunk_radii(simplified(counted), progress)
    before = float((scene.radii[counted.enabled] ** 2).sum())
    after = float((radii[counted.enabled] ** 2).sum())
    changed, saved = int((radii != scene.radii).sum()), 1 - after / before if before else 0.0
    return Outcome(
        scene=replace(scene, radii=radii),
        changed=changed,
        summary=plan_text.describe_shrink(counted, changed, saved),
        added=0,
        cost=after,
        covered=_covered(replace(counted, radii=radii), progress),
        proven=False,
        bound=None,
        own_figures={"saved": saved},
    )


def _covered(scene: Scene, progress: Progress) -> float | None:
    """Return the demand that is covered k times, or else the fraction of the field."""
    session = Session(scene)
    service = session.find(["service"], progress).service
    assert service is not None
    if service.missed is not None:
        return service.covered
    gaps = session.find(["gaps"], progress).gaps
    assert gaps is not None
    return float(gaps.fractions[scene.parts.k - 1]) if gaps.is_measured else None
