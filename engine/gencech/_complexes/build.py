"""List a Čech or Rips complex: find its simplices, then write them out with their witnesses."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from gencech._complexes.budget import MEMORY_LIMIT, simplex_bytes, too_large
from gencech._complexes.counting import cech_exceeds
from gencech._complexes.listing import SIZES, Listing
from gencech._complexes.rips_counting import rips_exceeds
from gencech._complexes.rows import RowWriter
from gencech._complexes.search import TOO_DEEP, WORD, Limits, Stream, new_scratch, search
from gencech._geometry import BallIndex
from gencech._runtime import blocks, in_threads

# A listing that outgrows this much, plus this much a ball, is counted before it goes on.
_UNCOUNTED_BYTES, _SMALL_BYTES = 256 << 20, 8 << 20
_UNCOUNTED_BYTES_PER_BALL = 3000
_BYTES = np.where(SIZES == 1, 0, simplex_bytes(np.abs(SIZES)))  # type: ignore[arg-type]


class _Exceeded(Exception):
    pass


def list_complex(
    index: BallIndex, max_dim: int | None, *, rips: bool = False, limit: int = MEMORY_LIMIT
) -> Listing:
    writer = list_rows(index, max_dim, rips=rips, limit=limit)
    if not rips:
        writer.add_witnesses()
    return writer.listing


def list_rows(
    index: BallIndex,
    max_dim: int | None,
    *,
    rips: bool = False,
    limit: int = MEMORY_LIMIT,
    is_known_to_fit: bool = False,
) -> RowWriter:
    """List a complex as `list_complex` does, but leave the witnesses for later."""
    with _limited(index, max_dim, rips, limit) as limits:
        streams = (
            None if is_known_to_fit else _find_if_within(index, limits, limit, _UNCOUNTED_BYTES)
        )
        return RowWriter(index.balls, streams or _find(index, limits, limit), limits.dimension)


def list_if_small(index: BallIndex, max_dim: int | None) -> RowWriter | None:
    """List a Čech complex if that is quick. If not, only make sure that it would fit."""
    with _limited(index, max_dim, False, MEMORY_LIMIT) as limits:
        streams = _find_if_within(index, limits, MEMORY_LIMIT, _SMALL_BYTES)
        return None if streams is None else RowWriter(index.balls, streams, limits.dimension)


@contextmanager
def _limited(index: BallIndex, max_dim: int | None, rips: bool, limit: int) -> Iterator[Limits]:
    max_size = min(len(index.balls) if max_dim is None else max_dim + 1, WORD)
    try:
        yield Limits(0 if rips else index.dimension, max_size, (limit // 32).bit_length())
    except (MemoryError, _Exceeded):
        raise too_large(limit) from None


def _find_if_within(index: BallIndex, limits: Limits, limit: int, base: int) -> list[Stream] | None:
    """A pile is refused by counting it, long before it fills the memory."""
    granted = base + _UNCOUNTED_BYTES_PER_BALL * len(index.balls)
    if granted >= limit or limits.max_size <= 2:  # Edges are as quick to list as to count.
        return _find(index, limits, limit)
    try:
        return _find(index, limits, granted)
    except _Exceeded:
        question = index, limits.max_size, limit
        exceeds = cech_exceeds if limits.dimension else rips_exceeds
        # Rips holds every Čech simplex.
        if cech_exceeds(*question, quick=True) or exceeds(*question):
            raise
    return None


def _find(index: BallIndex, limits: Limits, limit: int) -> list[Stream]:
    ids, most_entries = index.ids(), limit // simplex_bytes(2) + WORD + 1
    if limits.max_size < 2:
        return [Stream(ids, np.ones(len(ids), np.int8), (SIZES == 1) * len(ids))]
    if (graph := index.graph(limit // simplex_bytes(2))) is None:
        raise _Exceeded
    degrees = (graph.spans[:, 1] - graph.spans[:, 0])[ids]
    spent: list[int] = []

    def find_block(block: tuple[int, int]) -> list[Stream]:
        roots, children = ids[slice(*block)], degrees[slice(*block)]
        scratch = new_scratch(int(children.max(initial=0)), limits.deepest)
        parts, room = [], min(len(roots) + 16 * int(children.sum()) + WORD, most_entries)
        while len(roots):
            stream = Stream(np.empty(room, np.int32), np.empty(room, np.int8), 0 * SIZES)
            done, count = search(index.balls, graph, roots, limits, scratch, stream)
            if count == TOO_DEEP:
                raise MemoryError
            spent.append(int(stream.counts @ _BYTES))
            if sum(spent) > limit or (not done and room == most_entries):
                raise _Exceeded
            parts.append(Stream(stream.balls[:count], stream.sizes[:count], stream.counts))
            roots, room = roots[done:], min(4 * room, most_entries)
        return parts

    jobs = blocks(len(ids), 500, 2000)
    return [part for parts in in_threads(find_block, jobs) for part in parts]
