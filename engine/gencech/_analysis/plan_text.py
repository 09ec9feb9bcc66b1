"""A plan in words: what it changes, what is then covered, and how good that is."""

import math

from gencech._base import harmless, length, listing, money, percent, plural, times, words
from gencech._planning import ANYWHERE, SITES, WALLS, Answer, Question, SleepPlan
from gencech._scene import Scene, counted_zones, level_in_words, requirement_of
from gencech._snapshot import Purposes

_PLACES = {
    ANYWHERE: "places spread over the field",
    WALLS: "places along the walls",
    SITES: "sites",
}


def describe_fill(
    question: Question, answer: Answer, proven: bool, groups: int, purposes: Purposes
) -> str:
    scene, total = purposes.scene, 1.0
    if question.covers_demand and scene.parts.demand:
        total = float(scene.parts.demand.weights.sum())
    share = min(answer.covered / total, 1.0)
    if question.covers_demand and share > 1 - 1e-12:
        share = 1.0
    said = [_what_is_covered(scene, question, answer, share)]
    if len(answer.added) and not math.isnan(answer.bound):
        said.append(_quality(question, answer, proven, total))
    if question.budget is None and share < (question.target or 1):
        place = "place in the network" if scene.parts.link else "place"
        said.append(f"No allowed {place} reaches the rest.")
    if groups > 1:
        relays = "relays" if question.budget is None else "affordable relays"
        said.append(f"The network stays in {groups:,} groups: no {relays} can join them.")
    if purposes.coverages:
        said.append(_about_purposes(purposes))
    return " ".join(said)


def describe_barrier(
    scene: Scene,
    question: Question,
    answer: Answer,
    proven: bool,
    groups: int,
    covering: Answer | None,
) -> str:
    assert scene.parts.end is not None
    closed = f"no intruder can reach {scene.parts.end.called('the end')} unseen"
    if question.margin:
        closed += f", with a margin of {question.margin:.0%}"
    steps = _steps(scene, question, answer)
    said = [f"With {' and '.join(steps)}, {closed}." if steps else f"Already {closed}."]
    if len(answer.added):
        said.append(_quality(question, answer, proven, 1.0))
    if covering:
        extent = (
            "the whole field"
            if covering.covered == 1
            else f"{percent(covering.covered)} of the field"
        )
        cost = f", for {money(covering.cost)}" if _has_prices(question) else ""
        said.append(f"Covering {extent} takes {len(covering.added):,}{cost}.")
    if groups > 1:
        said.append(f"The network stays in {groups:,} groups: no relays can join them.")
    if scene.parts.motion:
        said.append("The motion is left out: this holds for the sensors as they stand at time 0.")
    return " ".join(said)


def _steps(scene: Scene, question: Question, answer: Answer) -> list[str]:
    steps = [_new_sensors(scene, question, answer)] if len(answer.added) else []
    return [*steps, f"{int(answer.woken.sum()):,} woken"] if answer.woken.any() else steps


def describe_sleep(scene: Scene, sleep: SleepPlan) -> str:
    count, awake, k = len(sleep.awake), int(sleep.awake.sum()), scene.parts.k
    kept = []
    if len(scene.purpose_groups()) > 1:
        kept.append("each purpose's coverage")
    if k > 1:
        kept.append(f"coverage up to {times(k)}")
    if scene.parts.link:
        kept.append("the network whole")
    keeping = f", keeping {' and '.join(kept)}" if kept else ""
    said = [f"{count - awake:,} of {plural(count, 'sensor')} can sleep{keeping}."]
    if sleep.proven:
        said.append(f"The {awake:,} left on are proven the fewest.")
    else:
        needed = f"at least {sleep.at_least:,} are needed"
        said.append(f"The {awake:,} left on are not proven the fewest; {needed}.")
    if sleep.resolution is not None:
        said.append(f"Checked at points {length(sleep.resolution, scene.units, 2)} apart.")
    return " ".join(said)


def describe_shrink(scene: Scene, changed: int, saved: float) -> str:
    return (
        f"{changed:,} of {plural(int(scene.enabled.sum()), 'sensor')} can shrink with no loss of "
        f"coverage, which saves {percent(saved)} of the power (the sum of the squared radii)."
    )


def _what_is_covered(scene: Scene, question: Question, answer: Answer, share: float) -> str:
    noun, often = question.covers, times(scene.parts.k)
    extent = f"the whole {noun}" if share == 1 else f"{percent(share)} of the {noun}"
    if requirement := requirement_of(scene):
        often += f" at {level_in_words(*requirement)}"
    if counted_zones(scene):
        often += ", or as its zone asks"
    if question.margin:
        often += f", with a margin of {question.margin:.0%}"
    steps = _steps(scene, question, answer)
    if not steps and share == 1:
        return f"The {noun} is already covered {often}."
    if not steps:
        return f"{extent.capitalize()} is covered {often}, and no sensor is added."
    if scene.model.is_round and not question.covers_demand:
        precision = "exactly" if scene.dimension == 2 else "to a billionth of a radius"
        often += f" (checked {precision})"
    return f"With {' and '.join(steps)}, {extent} is covered {often}."


def _new_sensors(scene: Scene, question: Question, answer: Answer) -> str:
    text, radii = plural(len(answer.added), "new sensor"), set(answer.added.radii.tolist())
    if len(radii) == 1 and not requirement_of(answer.added):
        text += f" of radius {length(radii.pop(), scene.units)}"
    if _has_prices(question):
        text += f" that cost {words.price(answer.cost, scene.parts.currency)}"
    return text


def _quality(question: Question, answer: Answer, proven: bool, total: float) -> str:
    among = f" among {answer.places:,} {_PLACES[str(question.mount)]}" if answer.places else ""
    if proven:
        return f"That is proven the best{among}."
    judged = "" if answer.is_exact or not answer.places else ", judging by samples of the field"
    if question.budget is not None:
        return f"No plan{among} covers more than {percent(min(answer.bound / total, 1))}{judged}."
    if _has_prices(question):
        return f"No plan{among} costs less than {money(answer.bound)}{judged}."
    return f"No plan{among} has fewer than {answer.bound:,.0f}{judged}."


def _about_purposes(purposes: Purposes) -> str:
    text = "Types of different purposes were counted together"
    short = [
        f"{harmless(each.name)} covers {percent(each.share)}"
        for each in purposes.coverages
        if each.share is not None and each.share < 1
    ]
    if not short:
        return f"{text}."
    return f"{text}. On its own, {listing(short)}; choose a purpose to fill it."


def _has_prices(question: Question) -> bool:
    return any(new.cost != 1 for new in question.new_sensors)
