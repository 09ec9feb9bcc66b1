"""A plan of Fill in words: what it adds, what that covers, and how good it is."""

import math

from gencech._base import length, money, percent, plural, times
from gencech._planning import ANYWHERE, SITES, WALLS, Answer, Question
from gencech._scene import Scene

_PLACES = {
    ANYWHERE: "places spread over the field",
    WALLS: "places along the walls",
    SITES: "sites",
}


def describe_fill(
    scene: Scene, question: Question, answer: Answer, proven: bool, groups: int
) -> str:
    added, woken, demand = answer.added, int(answer.woken.sum()), scene.parts.demand
    total = demand.weights.sum() if question.covers_demand and demand else 1.0
    noun, share = "demand" if question.covers_demand else "field", min(answer.covered / total, 1.0)
    share = 1.0 if question.covers_demand and share > 1 - 1e-12 else share
    extent = f"the whole {noun}" if share == 1 else f"{percent(share)} of the {noun}"
    often = times(question.k) + f", with a margin of {question.margin:.0%}" * (question.margin > 0)
    if not (len(added) or woken):
        said = [
            f"The {noun} is already covered {often}."
            if share == 1
            else f"{extent.capitalize()} is covered {often}, and no sensor is added."
        ]
    else:
        new = plural(len(added), "new sensor")
        if len(set(added.radii.tolist())) == 1:
            new += f" of radius {length(added.radii[0], scene.units)}"
        if any(model.cost != 1 for model in question.models):
            new += f" that cost {money(answer.cost)}"
        steps = [new] * (len(added) > 0) + [f"{woken:,} woken"] * (woken > 0)
        checked = "exactly" if scene.dimension == 2 else "to a billionth of a radius"
        checked = "" if scene.is_obstructed or question.covers_demand else f" (checked {checked})"
        said = [f"With {' and '.join(steps)}, {extent} is covered {often}{checked}."]
        said.append(_quality(question, answer, proven, total))
    if question.budget is None and share < (question.target or 1):
        said.append(f"No allowed place {'in the network ' * bool(question.link)}reaches the rest.")
    if groups > 1:
        relays = "relays" if question.budget is None else "affordable relays"
        said.append(f"The network stays in {groups:,} groups: no {relays} can join them.")
    if (
        len(
            {
                scene.parts.types[x["sensor_type"]].purpose
                for x in (each.attributes for each in question.models)
                if x and "sensor_type" in x
            }
        )
        > 1
    ):
        said.append("Types of different purposes were counted together.")
    return " ".join(filter(None, said))


def _quality(question: Question, answer: Answer, proven: bool, total: float) -> str:
    if math.isnan(answer.bound) or not len(answer.added):
        return ""
    among = f" among {answer.candidates:,} {_PLACES[question.mount]}" if answer.candidates else ""
    if proven:
        return f"That is proven the best{among}."
    judged = "" if answer.is_exact or not answer.candidates else ", judging by samples of the field"
    if question.budget is not None:
        return f"No plan{among} covers more than {percent(min(answer.bound / total, 1))}{judged}."
    if all(model.cost == 1 for model in question.models):
        return f"No plan{among} has fewer than {answer.bound:,.0f}{judged}."
    return f"No plan{among} costs less than {money(answer.bound)}{judged}."
