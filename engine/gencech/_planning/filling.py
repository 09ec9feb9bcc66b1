"""Fill: choose between sliding new sensors into place and choosing among candidates."""

import math
import time
from dataclasses import replace

import numpy as np

from gencech._base import Progress
from gencech._models import enabled_balls, simplified
from gencech._planning.fill import fewest_possible, find_fill
from gencech._planning.question import ANYWHERE, WALLS, NewSensor, Question
from gencech._planning.siting import Answer, best_siting, sitings_by_budget
from gencech._planning.siting_problem import SitingProblem
from gencech._planning.sleep import find_sleep
from gencech._scene import INSTALLED, Scene, counted_zones


def best_fill(scene: Scene, question: Question, progress: Progress) -> Answer:
    """Answer a settled question, for the scene that it poses."""
    started, cutoff = time.monotonic(), question.cutoff()
    awake, asleep = _awake_and_asleep(scene, question)
    thriftiest = min(question.new_sensors, key=lambda new: new.cost / new.radius**scene.dimension)
    if not _may_slide(awake, question, thriftiest):
        return best_siting(SitingProblem(awake, asleep, question, progress), started, cutoff)
    free = _freely(awake, asleep, question, thriftiest, progress, cutoff)
    if scene.dimension == 3 or (len(question.new_sensors) == 1 and not scene.parts.link):
        return free
    # Other kinds of sensor, and relays, are chosen among candidates, which those places join.
    problem = SitingProblem(awake, asleep, question, progress, hints=free.added.centers)
    sited = best_siting(problem, started, cutoff)
    if scene.parts.link or sited.cost <= free.cost:
        return sited
    return free._replace(bound=min(sited.bound, free.cost), is_exact=True, places=sited.places)


def fills_by_budget(scene: Scene, question: Question, progress: Progress) -> list[Answer]:
    question = replace(question, budget=math.inf, target=None)
    awake, asleep = _awake_and_asleep(scene, question)
    return sitings_by_budget(SitingProblem(awake, asleep, question, progress))


def _awake_and_asleep(scene: Scene, question: Question) -> tuple[Scene, Scene]:
    """Return the sensors of the scene's purpose that are on, and those that could be woken."""
    if question.mount != WALLS:
        scene = simplified(scene, max(new.radius for new in question.new_sensors))
    serving = scene.serving(scene.parts.purpose)
    return scene.taking(serving & scene.enabled), scene.taking(serving & ~scene.enabled)


def _may_slide(awake: Scene, question: Question, new: NewSensor) -> bool:
    """A whole ball covers the same wherever it stands, so it needs no candidates."""
    with_one_more = awake.adding(new.placed(np.zeros((1, awake.dimension)), awake))
    is_plain = question.covers_whole_field and question.mount == ANYWHERE
    return is_plain and with_one_more.model.is_round and not counted_zones(with_one_more)


def _freely(
    awake: Scene,
    asleep: Scene,
    question: Question,
    new: NewSensor,
    progress: Progress,
    cutoff: float,
) -> Answer:
    field, k = awake.parts.field, awake.parts.k
    assert field is not None
    sleepers = replace(asleep, enabled=np.ones(len(asleep), bool))
    balls = enabled_balls(question.shortened(awake.adding(sleepers)))
    radius = float(question.shortened(Scene.of([[0, 0]], new.radius)).radii[0])
    added = new.placed(find_fill(balls, field, radius, k, progress, cutoff=cutoff), awake)
    woken = np.zeros(len(asleep), bool)
    if len(asleep):  # Only those that are needed stay awake.
        kept = awake.adding(added)
        kept = kept.with_settings(np.arange(len(kept)), **{INSTALLED: True})
        # Fill counts all that it is given together, so the purposes must not part them here.
        everyone = question.shortened(kept.adding(sleepers)).with_parts(
            demand=None, link=None, purpose=None, types=None
        )
        woken = find_sleep(everyone, 0, progress).awake[len(kept) :]
    fewest = min(fewest_possible(balls, field, radius, k), len(added))
    return Answer(
        added,
        woken,
        cost=float(f"{len(added) * new.cost:.14g}"),
        covered=1.0,
        bound=float(f"{fewest * new.cost:.14g}"),
        is_exact=len(question.new_sensors) == 1,
        places=0,
    )
