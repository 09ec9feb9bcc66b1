"""Find the simplices whose lowest ball is a given root, depth first and so in order.

The *children* of a simplex are the higher balls that can join it. Once they fit in a machine
word, everything below is bit operations: by Helly's theorem a ball joins unless it misses a
member or completes a *hollow* set, of at most d + 1 balls that share no point.
"""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints
from gencech._complexes.expansion import seek
from gencech._geometry import (
    Graph,
    ball_at,
    center,
    four_meet,
    least_hollow,
    put_ball,
    shared_errors,
    squared_distance,
    three_meet_at,
    touch_at,
)
from gencech._runtime import choose, helper, kernel, lowest_bit, prefetch, unsigned

WORD = 62
# In place of a number of entries.
FULL, TOO_DEEP = -1, -2


class Stream(NamedTuple):
    """Each entry is a ball added to the latest simplex that is one smaller."""

    balls: Ints
    sizes: Ints  # Negative for a hollow set.
    counts: Ints  # By size.


class Limits(NamedTuple):
    dimension: int  # 0 for Rips, which has no hollow sets.
    max_size: int
    deepest: int  # A larger simplex has too many faces to list.


class Scratch(NamedTuple):
    members: Floats  # By slot: the simplex, then its children.
    ids: Ints
    squares: Floats  # The squared distance from each slot to each later one.
    above: Ints  # For each slot, the later ones that it touches.
    below: Ints  # And the earlier ones.
    thirds: Ints  # For two slots, the later ones that meet both at once.
    bans: Ints  # For each slot: which others, with it, rule out which later ones.
    banned: Ints  # For each slot: the number of its bans, and all that they can rule out.
    stack: Ints
    frames: Ints  # For each depth, the part of `lists` still to visit.
    lists: Ints


def new_scratch(longest_list: int, deepest: int) -> Scratch:
    slots = WORD + 2
    return Scratch(
        members=np.empty((slots, 4)),
        ids=np.empty(slots, np.int64),
        squares=np.empty((slots, slots)),
        above=np.empty(slots, np.int64),
        below=np.empty(slots, np.int64),
        thirds=np.empty((slots, slots), np.int64),
        bans=np.empty((slots, slots * slots // 2, 2), np.int64),
        banned=np.empty((slots, 2), np.int64),
        stack=np.empty((slots, 3), np.int64),
        frames=np.empty((slots, 2), np.int64),
        lists=np.empty(1 + longest_list * deepest, np.int32),
    )


@kernel
def search(
    balls: Floats,
    graph: Graph,
    roots: Ints,
    limits: Limits,
    scratch: Scratch,
    stream: Stream,
) -> tuple[int, int]:
    """Return how many roots fitted, and their entries or TOO_DEEP."""
    done = count = 0
    while done < len(roots):
        # Ids are in no spatial order, so in a large scene every neighbour would miss the cache.
        soon, later = roots[min(done + 1, len(roots) - 1)], roots[min(done + 2, len(roots) - 1)]
        prefetch(graph.items, graph.spans[later, 0])
        for item in range(graph.spans[soon, 0], graph.spans[soon, 1]):
            prefetch(balls, graph.items[item])
        end = _from_root(balls, graph, roots[done], limits, scratch, stream, count)
        if end == TOO_DEEP:
            return done, TOO_DEEP
        if end == FULL:
            break
        done, count = done + 1, end
    for entry in range(count):
        stream.counts[stream.sizes[entry]] += 1
    return done, count


@helper
def _from_root(
    balls: Floats,
    graph: Graph,
    root: int,
    limits: Limits,
    scratch: Scratch,
    stream: Stream,
    count: int,
) -> int:
    """List the simplices of one root. Children stay in lists until they fit in a word."""
    members, frames, lists = scratch.members, scratch.frames, scratch.lists
    lists[0], frames[1, 0], frames[1, 1] = root, 0, 1
    size = 1
    while size:
        place, end = frames[size, 0], frames[size, 1]
        if place == end:
            size -= 1
            continue
        if size > limits.deepest:
            return TOO_DEEP
        if count + end - place > len(stream.balls):
            return FULL
        ball, frames[size, 0] = lists[place], place + 1
        stream.balls[count], stream.sizes[count] = ball, size
        count += 1
        if size == limits.max_size:
            continue
        put_ball(members, size - 1, ball_at(balls, ball))
        top = end
        for item in range(end, _touching(graph, ball, lists, place + 1, end)):
            other, hollow = lists[item], 0
            if size > 1 and limits.dimension:
                put_ball(members, size, ball_at(balls, other))
                hollow = least_hollow(members, size + 1, 2, limits.dimension)
            if hollow == 0:
                lists[top] = other
                top += 1
            elif hollow > size:
                stream.balls[count], stream.sizes[count] = other, -hollow
                count += 1
        total = size + top - end
        if total > WORD or size + 1 == limits.max_size:
            size += 1
            frames[size, 0], frames[size, 1] = end, top
        elif total > size:
            for slot in range(size, total):
                scratch.ids[slot] = other = lists[end + slot - size]
                put_ball(members, slot, ball_at(balls, other))
            _relate(scratch, size, total, limits)
            count = _descend(scratch, size, total, limits, stream, count)
            if count < 0:
                return count
    return count


@helper
def _touching(graph: Graph, ball: int, lists: Ints, low: int, high: int) -> int:
    """Append to `lists` those of its later siblings, lists[low:high], that touch the ball."""
    items, first, end = graph.items, graph.spans[ball, 0], graph.spans[ball, 1]
    top = high
    if high == 1:  # A root has no siblings to agree with.
        for item in range(first, end):
            lists[top] = items[item]
            top += 1
        return top
    # Each list skips ahead to the other, since a giant's is very long.
    while low < high and first < end:
        if lists[low] < items[first]:
            low = seek(lists, low, high, items[first])
        elif lists[low] > items[first]:
            first = seek(items, first, end, lists[low])
        else:
            lists[top] = lists[low]
            top, low, first = top + 1, low + 1, first + 1
    return top


@helper
def _relate(scratch: Scratch, size: int, total: int, limits: Limits) -> None:
    """Find which children touch, and the hollow sets that hold two or more of them."""
    members, above, below, thirds = scratch.members, scratch.above, scratch.below, scratch.thirds
    squares, errors = scratch.squares, shared_errors(members, total)
    for i in range(total):
        below[unsigned(i)] = 0
    for i in range(total):
        ball, later = ball_at(members, i), 0
        for j in range(i + 1, total):
            square = squared_distance(ball, center(ball_at(members, j)))
            touches = touch_at(members, i, j, square, errors)
            later |= touches << j
            squares[unsigned(i), unsigned(j)] = square
            below[unsigned(j)] |= touches << i
        above[unsigned(i)] = later
    for i in range(size):
        for j in range(size):
            thirds[i, j] = -2 << j
    # Near `max_size` there is no room for a set with three children, or with four.
    room, fixed = limits.max_size - size, (1 << size) - 1
    for slot in range(size, total):
        k = unsigned(slot)
        later, alive, scratch.banned[k, 0], scratch.banned[k, 1] = above[k], 0, 0, 0
        partners = (below[k] if room > 2 else fixed) * ((later != 0) & (limits.dimension > 0))
        while partners:
            j = lowest_bit(partners)
            partners &= partners - 1
            rest = both = above[unsigned(j)] & later
            hollow = 0
            while rest:
                last = lowest_bit(rest)
                hollow |= (not three_meet_at(members, j, slot, last, squares, errors)) << last
                rest &= rest - 1
            thirds[unsigned(j), k] = both ^ hollow
            _ban(scratch, slot, 1 << j, hollow)
            alive |= (both != hollow) << j
            later = both ^ hollow if j == 0 else later  # Every simplex holds the root.
        if limits.dimension == 3:
            _ban_fours(scratch, slot, alive, -1 if room > 3 else fixed)


@helper
def _ban_fours(scratch: Scratch, k: int, partners: int, firsts: int) -> None:
    """Note the hollow sets of slots i < j < k and a later one; i and j are in `partners`."""
    members, thirds = scratch.members, scratch.thirds
    seconds, third = partners, ball_at(members, k)
    while seconds:
        j = lowest_bit(seconds)
        seconds &= seconds - 1
        earlier, second = partners & firsts & scratch.below[j], ball_at(members, j)
        while earlier:
            i = lowest_bit(earlier)
            earlier &= earlier - 1
            rest = thirds[i, j] & thirds[i, k] & thirds[j, k] & -(thirds[i, j] >> k & 1)
            hollow, first = 0, ball_at(members, i)
            while rest:
                last = lowest_bit(rest)
                hollow |= (not four_meet(first, second, third, ball_at(members, last))) << last
                rest &= rest - 1
            _ban(scratch, k, 1 << i | 1 << j, hollow)


@helper
def _ban(scratch: Scratch, slot: int, others: int, ruled_out: int) -> None:
    row = unsigned(slot)
    number = unsigned(scratch.banned[row, 0])
    scratch.bans[row, number, 0], scratch.bans[row, number, 1] = others, ruled_out
    scratch.banned[row, 0] += ruled_out != 0
    scratch.banned[row, 1] |= ruled_out


@helper
def _descend(
    scratch: Scratch, size: int, total: int, limits: Limits, stream: Stream, count: int
) -> int:
    """List depth first. The stack holds a simplex's slots, its size and its children left."""
    stack, ids, bans = scratch.stack, scratch.ids, scratch.bans
    simplex, rest, top = (1 << size) - 1, (1 << total) - (1 << size), 1
    stack[0, 2] = 0
    while rest:
        if size >= limits.deepest:
            return TOO_DEEP
        if count + WORD > len(stream.balls):
            return FULL
        slot, bit = unsigned(lowest_bit(rest)), rest & -rest
        rest ^= bit
        stream.balls[unsigned(count)], stream.sizes[unsigned(count)] = ids[slot], size + 1
        count += 1
        children = rest & scratch.above[slot] & -int(size + 1 < limits.max_size)
        if children & scratch.banned[slot, 1]:
            for number in range(scratch.banned[slot, 0]):
                others, ruled_out = bans[slot, number, 0], bans[slot, number, 1]
                children &= ~(ruled_out & -int(others & simplex == others))
                while others == simplex and ruled_out:
                    stream.balls[count], stream.sizes[count] = ids[lowest_bit(ruled_out)], -size - 2
                    count += 1
                    ruled_out &= ruled_out - 1
        # Go down, along or up without a branch: which it is cannot be predicted.
        free, last = unsigned(top), unsigned(top - 1)
        stack[free, 0], stack[free, 1], stack[free, 2] = simplex, size, rest
        down, up = children != 0, rest == 0
        top += int(down) - int(up)
        simplex = choose(down, simplex | bit, choose(up, stack[last, 0], simplex))
        size = choose(down, size + 1, choose(up, stack[last, 1], size))
        rest = choose(down, children, choose(up, stack[last, 2], rest))
    return count
