"""Good covers without proof, by local search.

A move adds columns for one unmet row, and drops those that are missed least until the cost fits.
To meet every row, unmet ones grow heavier, as in Gao, Yao, Weise and Li (2015). Otherwise a move
that loses too much weight is taken back.
"""

import math
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress
from gencech._planning.cover import Cover
from gencech._runtime import helper, kernel, unsigned

_WORK_AT_ONCE = 20_000_000
_UNMET, _CHOSEN, _MOVES, _WORK, _LOGGED, _RANDOM = range(6)
_COST, _WEIGHT, _LIMIT, _TARGET, _STEP, _BEST, _ENOUGH, _HEAT = range(8)


class _State(NamedTuple):
    row_starts: Ints
    row_columns: Ints
    column_starts: Ints
    column_rows: Ints
    sites: Ints
    costs: Floats
    weights: Floats
    urgency: Floats  # What one more column on a row is taken to be worth.
    spare: Ints  # How many more columns each row has than it needs.
    gains: Floats  # The urgency of the rows that each column would help, or would leave short.
    losses: Floats
    unmet: Ints  # A list of the unmet rows, and then the place of each row in it.
    chosen: Ints  # The same for the chosen columns.
    holders: Ints  # The chosen column of each site.
    touched: Ints  # The move that last changed each column.
    log: Ints
    best: Bools
    counts: Ints
    values: Floats


class CoverSearch:
    """It always gives the same answer for the same amount of work."""

    def __init__(self, cover: Cover, start: Bools | None = None, enough: float = 0.0) -> None:
        """The search ends once it meets its target at a cost of `enough`."""
        (rows, columns), by_column = cover.matrix.shape, cover.by_column
        urgency = np.ones(rows) if cover.meets_all else cover.weights / cover.needs
        weights, gains = urgency.copy() if cover.meets_all else cover.weights, by_column.T @ urgency
        values = np.zeros(8)
        # Free columns cost a trifle, so that the search has no use for those that it can spare.
        values[_LIMIT] = np.inf if cover.budget is None else cover.budget + 1e-3 * cover.step
        values[_TARGET] = (cover.target or weights.sum()) * (1 - 1e-12)
        values[_STEP] = cover.step / 2
        values[_BEST] = -1.0
        values[_ENOUGH] = enough + cover.step / 2
        values[_HEAT] = 0 if cover.meets_all else 0.01 * gains.max(initial=0)
        self._state = _State(
            row_starts=cover.matrix.indptr.astype(np.int32),
            row_columns=cover.matrix.indices.astype(np.int32),
            column_starts=by_column.indptr.astype(np.int32),
            column_rows=by_column.indices.astype(np.int32),
            sites=cover.sites.astype(np.int32),
            costs=np.maximum(cover.costs, 1e-9 * cover.step),
            weights=weights.astype(float),
            urgency=urgency,
            spare=-cover.needs.astype(np.int64),
            gains=gains.astype(float),
            losses=gains.astype(float),
            unmet=np.tile(np.arange(rows), (2, 1)),
            chosen=np.full((2, columns), -1),
            holders=np.full(cover.sites.max(initial=0) + 1, -1),
            touched=np.zeros(columns, np.int64),
            log=np.zeros(4 * columns + 200, np.int64),
            best=np.zeros(columns, bool),
            counts=np.array([rows, 0, 0, 0, 0, 1]),
            values=values,
        )
        self._start = np.flatnonzero([] if start is None else start)
        self._is_over = False

    @property
    def best(self) -> Bools:
        return self._state.best.copy()

    def run(self, work: float, progress: Progress) -> bool:
        """Search on, at least until there is some choice, and tell whether the search is over."""
        counts = self._state.counts
        end = counts[_WORK] + work
        while not self._is_over and (counts[_WORK] < end or not counts[_MOVES]):
            progress(0.0)
            stint = min(_WORK_AT_ONCE, end - counts[_WORK]) if counts[_MOVES] else _WORK_AT_ONCE
            self._is_over = _search(self._state, self._start, counts[_WORK] + int(stint))
            self._start = self._start[:0]
        return self._is_over


@helper
def _random(state: _State, below: int) -> int:
    state.counts[_RANDOM] = state.counts[_RANDOM] * 48271 % 2147483647
    return state.counts[_RANDOM] % below


@helper
def _enter(table: Ints, counts: Ints, size: int, item: int, is_in: bool) -> None:
    """Put an item into a list that knows the place of each, or take it out."""
    if is_in:
        table[0, counts[size]], table[1, item] = item, counts[size]
        counts[size] += 1
    else:
        counts[size] -= 1
        last = table[0, counts[size]]
        table[0, table[1, item]], table[1, last] = last, table[1, item]
        table[1, item] = -1


@helper
def _flip(state: _State, column: int) -> None:
    counts, adds = state.counts, state.chosen[1, column] < 0
    change = 1 if adds else -1
    _enter(state.chosen, counts, _CHOSEN, column, adds)
    state.holders[state.sites[column]] = column if adds else -1
    state.values[_COST] += change * state.costs[column]
    state.touched[column] = counts[_MOVES]
    state.log[counts[_LOGGED] % len(state.log)] = column
    counts[_LOGGED] += 1
    counts[_WORK] += state.column_starts[column + 1] - state.column_starts[column]
    for entry in range(state.column_starts[column], state.column_starts[column + 1]):
        row = state.column_rows[unsigned(entry)]
        lower = state.spare[row] + min(change, 0)
        state.spare[row] += change
        if lower == -1:
            _enter(state.unmet, counts, _UNMET, row, not adds)
            state.values[_WEIGHT] += change * state.weights[row]
        if lower == -1 or lower == 0:
            totals, step = state.gains if lower else state.losses, change * state.urgency[row]
            for place in range(state.row_starts[row], state.row_starts[row + 1]):
                totals[unsigned(state.row_columns[unsigned(place)])] -= step
            counts[_WORK] += state.row_starts[row + 1] - state.row_starts[row]


@helper
def _best_to_add(state: _State, row: int) -> int:
    """Return the best column for a row, or with -1 the best one that fits. -1 if there is none."""
    first, end = (
        (state.row_starts[row], state.row_starts[row + 1]) if row >= 0 else (0, len(state.costs))
    )
    room = state.values[_LIMIT] - (state.values[_COST] if row < 0 else 0.0)
    best, merit, moves = -1, 0.0, state.counts[_MOVES]
    state.counts[_WORK] += end - first
    for place in range(first, end):
        column = state.row_columns[place] if row >= 0 else place
        if state.chosen[1, column] >= 0 or state.costs[column] > room:
            continue
        holder = state.holders[state.sites[column]]
        if holder >= 0 and row < 0:
            continue
        age = moves - state.touched[column]
        worth = state.gains[column] / state.costs[column] * (1 + 1e-9 * min(age, 1000))
        worth *= 1e-6 if moves and age < 2 else 1.0  # It was dropped just now.
        if worth > merit and state.gains[column] > 1e-13 * state.values[_TARGET]:
            best, merit = column, worth
    return best


@helper
def _best_to_drop(state: _State) -> int:
    best, least = -1, np.inf
    state.counts[_WORK] += state.counts[_CHOSEN]
    for place in range(state.counts[_CHOSEN]):
        column = state.chosen[0, place]
        age = state.counts[_MOVES] - state.touched[column]
        loss = max(state.losses[column], 0.0) / state.costs[column] - 1e-9 * min(age, 1000)
        loss = loss if age else 1e300
        if loss < least:
            best, least = column, loss
    return best


@kernel
def _search(state: _State, start: Ints, until: int) -> bool:
    """Move until the work done reaches `until`. Return True if nothing better can be found."""
    counts, values, given = state.counts, state.values, 0
    row, before, is_undoing = -1, -np.inf, False
    # Every change goes through one call of `_flip`, which keeps this quick to compile.
    while True:
        column = -1
        if given < len(start):
            column, given = start[given], given + 1
        elif is_undoing:
            counts[_LOGGED] -= 1
            column, is_undoing = state.log[counts[_LOGGED]], counts[_LOGGED] > 0
        elif row >= 0 and state.spare[row] < 0 and counts[_LOGGED] < 100:
            column = _best_to_add(state, row)
            if column >= 0 and values[_HEAT] > 0 and not _random(state, 4):
                size = state.row_starts[row + 1] - state.row_starts[row]
                column = state.row_columns[state.row_starts[row] + _random(state, size)]
            if column >= 0 and state.holders[state.sites[column]] >= 0:
                column = state.holders[state.sites[column]]
        elif values[_COST] > values[_LIMIT]:
            row, column = -1, _best_to_drop(state)
        elif counts[_UNMET] and values[_WEIGHT] < values[_TARGET]:
            if not counts[_MOVES] and counts[_WORK] > until:
                return False
            column = _best_to_add(state, -1) if values[_HEAT] > 0 or not counts[_MOVES] else -1
        if column >= 0:
            logged = counts[_LOGGED]
            _flip(state, column)
            counts[_LOGGED] = logged if before == np.inf else counts[_LOGGED]
            continue
        if row >= 0:
            row = -1
            continue
        is_met = not counts[_UNMET] or (values[_HEAT] > 0 and values[_WEIGHT] >= values[_TARGET])
        if is_met or values[_WEIGHT] > values[_BEST]:
            values[_BEST] = np.inf if is_met else values[_WEIGHT] * (1 + 1e-12)
            for column in range(len(state.best)):
                state.best[column] = state.chosen[1, column] >= 0
        if is_met:
            # The limit must fall even where a step is lost in the rounding of the cost.
            values[_LIMIT] = values[_COST] - max(values[_STEP], 1e-12 * values[_COST])
            before = -np.inf
            counts[_MOVES] += 1
            if values[_COST] <= values[_ENOUGH]:
                return True
            if counts[_WORK] > until:
                return False
            continue
        allowed = -values[_HEAT] * math.log((1 + _random(state, 1000)) / 1000)
        if values[_HEAT] > 0 and before < np.inf and values[_WEIGHT] < before - allowed:
            is_undoing, before = counts[_LOGGED] > 0, np.inf
            continue
        for place in range(counts[_UNMET] if values[_HEAT] == 0 else 0):
            unmet = state.unmet[0, place]
            state.urgency[unmet] += 1
            counts[_WORK] += state.row_starts[unmet + 1] - state.row_starts[unmet]
            for entry in range(state.row_starts[unmet], state.row_starts[unmet + 1]):
                other = unsigned(state.row_columns[unsigned(entry)])
                state.gains[other] += 1
                state.losses[other] += 1
        counts[_MOVES], counts[_LOGGED] = counts[_MOVES] + 1, 0
        counts[_WORK] += 50
        if counts[_WORK] > until or counts[_MOVES] == 1:
            return False
        row, before = state.unmet[0, _random(state, counts[_UNMET])], values[_WEIGHT]
