"""The barcodes of all the frames of a file, found on every core and written as they come."""

import json
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TextIO, TypeVar

from gencech._base import Floats
from gencech._formats import bars_as_csv, bars_as_json
from gencech._runtime import thread_count

Result = TypeVar("Result")


def in_order(jobs: Iterable[Callable[[], Result]]) -> Iterator[Result]:
    """Run jobs side by side, and take up no more of them than are about to run."""
    pool, count = ThreadPoolExecutor(thread_count()), 0
    waiting: deque[Any] = deque()

    def finished() -> Result:
        nonlocal count
        result: Result = waiting.popleft().result()
        count += 1
        if sys.stderr.isatty():
            print(f"Frames done: {count:,}", end="\r", file=sys.stderr, flush=True)
        return result

    try:
        for job in jobs:
            waiting.append(pool.submit(job))
            if len(waiting) > thread_count():
                yield finished()
        while waiting:
            yield finished()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def write_frames(file: TextIO, barcodes: Iterable[list[Floats]], settings: Any) -> int:
    """Write JSON with these `settings`, or with None a table. Return the number of frames."""
    count = 0
    for count, intervals in enumerate(barcodes, 1):
        if settings is None:
            heading, *rows = bars_as_csv(intervals).splitlines()
            file.write(f"frame,{heading}\n" * (count == 1))
            file.writelines(f"{count - 1},{row}\n" for row in rows)
        else:
            start = json.dumps(settings | {"frames": []}).removesuffix("]}") if count == 1 else ","
            file.write(f"{start}\n{bars_as_json(intervals, frame=count - 1).rstrip()}")
    file.write("" if settings is None else "\n]}\n")
    return count
