"""Share blocks of work between the cores. Kernels release the GIL, so threads suffice."""

import os
import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from itertools import pairwise
from typing import TypeVar

import numba

Job = TypeVar("Job")
Result = TypeVar("Result")

# Several blocks a thread even out their different costs.
_BLOCKS_PER_THREAD = 4
_MOST_THREADS = 256
_helping = threading.local()


def thread_count() -> int:
    """Return the cores that this process may use, or `NUMBA_NUM_THREADS`."""
    return int(vars(numba.config)["NUMBA_NUM_THREADS"])


def blocks(total: int, least: int, most: int) -> list[tuple[int, int]]:
    """Cut range(total) into blocks of about `least` to `most`."""
    count = max(min(total // least, _BLOCKS_PER_THREAD * thread_count()), total // most, 1)
    return list(pairwise(total * i // count for i in range(count + 1)))


def in_threads(work: Callable[[Job], Result], jobs: Sequence[Job]) -> list[Result]:
    """Return the results in order. An error or Ctrl+C stops every thread soon."""
    helpers = min(thread_count(), len(jobs)) - 1
    if helpers < 1:
        return [work(job) for job in jobs]
    waiting, abandoned = deque(enumerate(jobs)), threading.Event()
    results: dict[int, Result] = {}

    def serve() -> None:
        _helping.is_sharing = True
        try:
            while True:
                try:
                    number, job = waiting.popleft()
                except IndexError:
                    return
                results[number] = work(job)
        finally:
            _helping.is_sharing = False
            waiting.clear()

    def assist() -> None:
        _helping.abandoned = abandoned
        serve()

    futures = [_pool(os.getpid()).submit(assist) for _ in range(helpers)]
    try:
        serve()
        wait(started := [future for future in futures if not future.cancel()])
    except BaseException:
        abandoned.set()
        wait([future for future in futures if not future.cancel()])
        raise
    for future in started:
        future.result()
    return [results[number] for number in range(len(jobs))]


def is_sharing() -> bool:
    """Tell whether other threads may be at work on the same arrays as this one."""
    return getattr(_helping, "is_sharing", False)


def is_abandoned() -> bool:
    """Tell whether this thread's job is no longer wanted. Only the main thread sees a Ctrl+C."""
    return hasattr(_helping, "abandoned") and _helping.abandoned.is_set()


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """Return this process's pool. A forked process has none of its parent's threads."""
    return ThreadPoolExecutor(_MOST_THREADS, "gencech")
