"""Answer a planner's question by choosing among candidates.

A plan for the whole field is checked against its true gaps, and points in those become new rows,
until it leaves none.
"""

import time
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gencech._base import Bools
from gencech._lazy import scipy
from gencech._planning.cover import Cover
from gencech._planning.question import ANYWHERE, DEFAULT_SECONDS, SITES
from gencech._planning.relays import pruned
from gencech._planning.siting_problem import SitingProblem
from gencech._planning.solver import QUICK_WORK, searched, solve
from gencech._scene import Scene

# The first rounds of completing a plan search freely, the next only until they are as cheap as the
# round before, and the last just add what is missing.
_FREE_ROUNDS, _SEARCHING_ROUNDS, _MOST_ROUNDS = 8, 70, 150
_MOST_CORRECTIONS = 8
_BUDGETS_ON_A_CURVE = 14


class Answer(NamedTuple):
    added: Scene
    woken: Bools  # Among the sleeping sensors.
    cost: float
    covered: float  # Weight, or a fraction of the field.
    bound: float  # With a budget, on what is covered, and otherwise on the cost.
    is_exact: bool  # Whether the bound is certain, or rests on samples of the field.
    places: int  # How many it chose among. 0 if sensors could go anywhere.


def best_siting(problem: SitingProblem, started: float, cutoff: float) -> Answer:
    """The time limit runs from `started`. At `cutoff` a first plan is no longer improved."""
    if problem.question.budget is not None:
        return _most_for_the_budget(problem, started)
    if problem.question.covers_whole_field:
        chosen, bound = _whole_field(problem, started, cutoff)
    else:
        chosen, bound = _cheapest_for_the_target(problem, started)
    is_exact = problem.question.covers_whole_field or problem.is_exact
    answer = answer_of(problem, chosen, bound, is_exact)
    return answer._replace(bound=min(bound, answer.cost))


def sitings_by_budget(problem: SitingProblem) -> list[Answer]:
    """Return good plans for a range of budgets, up to one that covers all that it can."""
    cover, progress = problem.cover(), problem.progress
    least = min(new.cost for new in problem.question.new_sensors)
    most = max(cover.cost(searched(cover, QUICK_WORK / 2, progress)), least)
    steps = (np.linspace(least, most, _BUDGETS_ON_A_CURVE) / cover.step).round()
    answers, chosen = [], None
    for budget in (np.unique(steps) * cover.step).tolist():
        within_budget = problem.cover(max(budget, least) * (1 + 1e-12))
        chosen = searched(within_budget, QUICK_WORK / 2, progress, chosen)
        answers.append(answer_of(problem, chosen, bound=np.nan, is_exact=False))
    return answers


def _most_for_the_budget(problem: SitingProblem, started: float) -> Answer:
    cover = problem.cover(budget=problem.question.budget)
    chosen, bound = solve(cover, _seconds_left(problem, started), problem.progress)
    answer = answer_of(problem, chosen, bound, problem.is_exact)
    # The bound is on the weight of the rows, so carry over only how far the plan is from it.
    everything = _everything(problem)
    room = max(bound - cover.weight(chosen), 0) * everything / problem.total
    if room <= 1e-9 * answer.covered:
        room = 0.0
    return answer._replace(bound=min(answer.covered + room, everything))


def _whole_field(problem: SitingProblem, started: float, cutoff: float) -> tuple[Bools, float]:
    first = _completed(problem, None, _SEARCHING_ROUNDS, cutoff)
    seconds = _seconds_left(problem, started)
    solved, bound = solve(problem.cover(), seconds, problem.progress, first)
    # The solver knows only the rows, so its plan may leave gaps between them.
    repaired = _completed(problem, solved, 0, cutoff)
    return min(problem.padded(first), repaired, key=problem.cover().cost), bound


def _cheapest_for_the_target(problem: SitingProblem, started: float) -> tuple[Bools, float]:
    question, share = problem.question, problem.question.share
    weight = None
    if share is not None:
        weight = max(share * problem.total - problem.already_covered, 1e-300)
    cover = problem.cover(target=weight)
    nothing = np.zeros(problem.columns, bool)
    if share is not None and _covered(problem, nothing) >= share * _everything(problem):
        cover = replace(cover, needs=np.zeros_like(cover.needs), target=None).reduced()
    chosen, bound = solve(cover, _seconds_left(problem, started), problem.progress)
    if share is not None and not question.covers_demand:
        chosen = _reaching(problem, cover, chosen, share)
    return chosen, bound


def _reaching(problem: SitingProblem, cover: Cover, chosen: Bools, share: float) -> Bools:
    """Samples may flatter a plan, so ask for more of them until the field's true share is met."""
    for _ in range(_MOST_CORRECTIONS):
        short = share - _covered(problem, chosen)
        if short <= 0 or cover.target is None:
            break
        cover = problem.cover(target=cover.weight(chosen) + short * problem.total)
        chosen = searched(cover, QUICK_WORK, problem.progress, chosen)
    return chosen


def _seconds_left(problem: SitingProblem, started: float) -> float:
    question = problem.question
    seconds = question.time_limit
    if seconds is None:
        # A proof over a mere lattice of places says little, so it is sought only on request.
        is_lattice = question.mount != SITES and not question.covers_demand
        seconds = 0.0 if is_lattice else DEFAULT_SECONDS
    return max(seconds - (time.monotonic() - started), seconds / 3)


def _everything(problem: SitingProblem) -> float:
    """Return what `covered` is when all is covered."""
    return problem.total if problem.question.covers_demand else 1.0


def answer_of(problem: SitingProblem, chosen: Bools, bound: float, is_exact: bool) -> Answer:
    candidates, sleepers = problem.candidates, problem.sleepers
    is_new = np.arange(problem.columns) >= sleepers
    return Answer(
        added=candidates.scene.taking(chosen & is_new),
        woken=chosen[:sleepers],
        cost=float(f"{candidates.costs[chosen].sum():.14g}"),
        covered=_covered(problem, chosen),
        bound=bound,
        is_exact=is_exact,
        places=len(np.unique(candidates.places[is_new])),
    )


def _covered(problem: SitingProblem, chosen: Bools) -> float:
    model, demand = problem.model_with(chosen), problem.awake.parts.demand
    if problem.question.covers_demand and demand:
        depth = model.covering(demand.corners).sum(axis=1)
        return float(f"{demand.weights[depth >= model.needs_at(demand.corners)].sum():.14g}")
    return float(model.field_gaps(problem.progress).fractions[problem.awake.parts.k - 1])


def _completed(
    problem: SitingProblem, chosen: Bools | None, searching_rounds: int, cutoff: float
) -> Bools:
    """Add rows in the gaps until a plan leaves none. The first rounds also improve it."""
    may_add_places, progress = problem.question.mount == ANYWHERE, problem.progress
    enough = 0.0
    for turn in range(_MOST_ROUNDS):
        if time.monotonic() > cutoff:
            searching_rounds = min(searching_rounds, max(turn, 1))
        if may_add_places:
            problem.add_missing_candidates()
        cover = problem.cover()
        start = None if chosen is None else problem.padded(chosen)
        if turn < searching_rounds:
            work = QUICK_WORK if turn else 3 * QUICK_WORK
            chosen = searched(cover, work, progress, start, enough)
            enough = cover.cost(chosen) if turn >= _FREE_ROUNDS else 0.0
        else:
            chosen = searched(cover, 0, progress, start, enough=np.inf)
            if start is not None:
                chosen |= start
        has_gaps = _add_rows_in_gaps(problem, chosen)
        # A row that no candidate reaches is left out of the cover, until places are added for it.
        awaits_places = may_add_places and has_gaps and turn < searching_rounds + 10
        if problem.cover().met(chosen).all() and not awaits_places:
            break
    assert chosen is not None
    return _without_spares(problem, chosen)


def _add_rows_in_gaps(problem: SitingProblem, chosen: Bools) -> bool:
    """Tell whether there were any to add."""
    model, field = problem.model_with(chosen), problem.awake.parts.plane_field
    assert field is not None
    probes = model.probes(1e-3 * problem.radius, problem.progress)
    probes = probes[field.holds(probes)]
    probes = probes[model.covering(probes, problem.slack).sum(axis=1) < model.needs_at(probes)]
    problem.add_rows(probes, np.zeros(len(probes)))
    return len(probes) > 0


def _without_spares(problem: SitingProblem, chosen: Bools) -> Bools:
    """Drop the sensors that no cell of the field, and no link, depends on."""
    found = problem.model_with(chosen).field_cells(problem.progress)
    cells = found.sensors.astype(np.int32)
    staying, columns = len(problem.awake), np.flatnonzero(chosen)
    entries = np.ones(len(columns), np.int32), (np.arange(len(columns)), columns)
    to_columns = scipy.sparse.csr_array(entries, (len(columns), problem.columns))
    cover = problem.cover()
    matrix = scipy.sparse.vstack([cover.matrix, cells[:, staying:] @ to_columns], "csr")
    needs = np.append(cover.needs, found.needs - cells[:, :staying].sum(axis=1))
    return pruned(replace(cover, matrix=matrix, needs=needs), chosen, problem.progress)
