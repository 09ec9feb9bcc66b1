"""A shortest loop for a bar of dimension 1.

Each edge gets a *mark*, such that two loops have the same marks, added up modulo 2, exactly when
they differ by a boundary just before the bar ends. A breadth-first search then looks for the
shortest loop with the marks of the one that the bar's last triangle fills. Marks are random
numbers of 62 bits, so a false match is too rare ever to be seen.
"""

from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Ints
from gencech._runtime import kernel
from gencech._topology.homology import reduced

# The search follows paths to a ball with up to this many different marks, and starts from so many
# balls. The shortest loop is hard to find in general, so past these it is only a short one.
_MARKS_EACH, _MOST_STARTS = 4, 40


class _Graph(NamedTuple):
    """Both directions of each edge, by the vertex that they leave."""

    start: Ints
    heads: Ints
    edges: Ints


class _Search(NamedTuple):
    """A path is numbered by the vertex that it reaches and by its place among those that do."""

    counts: Ints  # For each vertex.
    marks: Ints
    lengths: Ints
    parents: Ints
    steps: Ints  # The place in the graph of its last edge.
    queue: Ints


class _Marked(NamedTuple):
    """Those of the first `present` edges that have marks, just before the triangle `until`."""

    present: int
    until: int
    edges: Ints


class LoopFinder:
    """Edges and triangles are named by their ranks. `ended` is the result of `pair`."""

    def __init__(self, edges: Ints, in_forest: Bools, triangles: Ints, ended: Ints) -> None:
        self._edges, self._triangles, count = edges, triangles, len(edges)
        killers = np.flatnonzero(ended >= 0)
        self._killer = np.where(in_forest, -1, len(triangles))
        self._killer[ended[killers]] = killers
        # The reduction takes the last column and the first row first, so both are turned round.
        columns = np.sort(count - 1 - triangles[killers[::-1]], axis=1).astype(np.int32)
        start = 3 * np.append(np.arange(len(killers) + 1), len(killers))
        self._filled = reduced(start, columns.ravel(), count)
        self._graph: _Graph | None = None
        self._marked = _Marked(0, 0, np.arange(0))
        self._random = np.random.default_rng(0).integers(1, 2**62, count)

    def shortest(self, birth: int, death: int, present: int) -> Ints:
        """Return a short loop of the first `present` edges. A `death` of -1 stands for none."""
        _, spans, stored = self._filled
        marks = self._marks(birth, death, present)
        if death >= 0:
            last = len(self._edges) - 1
            loop = last - stored[slice(*spans[last - birth])].astype(np.int64)
            wanted, starts = np.bitwise_xor.reduce(marks[loop]), self._edges[self._triangles[death]]
        else:
            loop, wanted, starts = np.arange(present + 1), marks[birth], self._edges[[birth]]

        graph = self._graph_of(present)
        vertices = len(graph.start) - 1
        search = _Search(
            np.zeros(vertices, np.int64), *np.empty((5, _MARKS_EACH * vertices), np.int64)
        )
        waiting, tried = np.unique(starts).tolist(), set[int]()
        found = np.empty(2 * len(search.queue) + 1, np.int64)
        while len(tried) < _MOST_STARTS:
            waiting = waiting or sorted(set(self._edges[loop].ravel().tolist()) - tried)
            if not waiting:
                break
            tried.add(source := waiting.pop())
            if length := _search(graph, marks, search, source, wanted, len(loop), found):
                walked, times = np.unique(graph.edges[found[:length]], return_counts=True)
                loop = walked[times % 2 == 1]
        return loop

    def _marks(self, birth: int, death: int, present: int) -> Ints:
        """An edge with no marks has none later, so bars are quickest in the order of their ends."""
        _, spans, stored = self._filled
        until, edges = death if death >= 0 else len(self._triangles), np.arange(present)
        if (last := self._marked).present == present and last.until <= until:
            edges = last.edges
        marks = np.zeros(present, np.int64)
        # Any earlier loop that never ends may be added to one that never does.
        marked = edges if death >= 0 else edges[edges >= birth]
        marks[marked] = self._random[marked]
        _spread(edges, self._killer, until, spans, stored, marks)
        if death >= 0:
            self._marked = _Marked(present, until, edges[marks[edges] != 0])
        return marks

    def _graph_of(self, present: int) -> _Graph:
        """All tunnels are born at once, so they share the graph."""
        if (graph := self._graph) is None or len(graph.heads) != 2 * present:
            ends, vertices = self._edges[:present].ravel(), int(self._edges.max()) + 1
            order = np.argsort(ends * np.int64(len(ends)) + np.arange(len(ends)))
            start = np.concatenate([[0], np.bincount(ends, minlength=vertices).cumsum()])
            self._graph = graph = _Graph(start, ends[order ^ 1], order // 2)
        return graph


@kernel
def _spread(edges: Ints, killer: Ints, until: int, spans: Ints, stored: Ints, marks: Ints) -> None:
    """An edge whose loop is filled in time has the marks of the rest of that loop."""
    last = len(killer) - 1
    for edge in edges:
        if killer[edge] < until:
            marks[edge] = 0
        if 0 <= killer[edge] < until:
            for place in range(spans[last - edge, 0] + 1, spans[last - edge, 1]):
                marks[edge] ^= marks[last - stored[place]]


@kernel
def _search(
    graph: _Graph,
    edge_marks: Ints,
    search: _Search,
    source: int,
    wanted: int,
    best: int,
    found: Ints,
) -> int:
    """Write the steps of a closed walk from a vertex, if one with these marks beats `best`.

    Return how many there are. The walk is two paths and an edge between their ends.
    """
    counts, marks, lengths, parents, steps, queue = search
    root = queue[0] = _MARKS_EACH * source
    counts[source], marks[root], lengths[root] = 1, 0, 0
    head, tail, left, right, middle = 0, 1, root, root, -1
    while head < tail and 2 * lengths[queue[head]] + 1 < best:
        path, head = queue[head], head + 1
        vertex = path // _MARKS_EACH
        for step in range(graph.start[vertex], graph.start[vertex + 1]):
            reached, is_new = graph.heads[step], True
            mark = marks[path] ^ edge_marks[graph.edges[step]]
            for other in range(_MARKS_EACH * reached, _MARKS_EACH * reached + counts[reached]):
                is_new &= marks[other] != mark
                if marks[other] == mark ^ wanted and lengths[path] + 1 + lengths[other] < best:
                    best = lengths[path] + 1 + lengths[other]
                    left, right, middle = path, other, step
            if is_new and counts[reached] < _MARKS_EACH:
                new = queue[tail] = _MARKS_EACH * reached + counts[reached]
                marks[new], lengths[new], parents[new], steps[new] = (
                    mark,
                    lengths[path] + 1,
                    path,
                    step,
                )
                counts[reached] += 1
                tail += 1
    for place in range(tail):
        counts[queue[place] // _MARKS_EACH] = 0
    if middle < 0:
        return 0
    found[0], length = middle, 1
    for path in (left, right):
        while path != root:
            found[length], length, path = steps[path], length + 1, parents[path]
    return length
