"""Run a kernel as plain Python, which answers a small job long before Numba could compile it."""

import ctypes
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

_MOST_COPIED = 64 << 20
_CHECKED_EVERY = 0.05


class NeedsCompiling(Exception):
    """Plain Python could not do a job. Its arguments are as they were before."""


def interpreted(function: Callable[..., Any], arguments: tuple[Any, ...], seconds: float) -> Any:
    """Return what the compiled function would, unless that takes more than some seconds.

    Nothing in a kernel's arguments tells how long it will run, so it is simply tried.
    """
    arrays = list(_writable_arrays(arguments))
    if seconds <= 0 or sum(array.nbytes for array in arrays) > _MOST_COPIED:
        raise NeedsCompiling
    copies, alarm = [array.copy() for array in arrays], _Alarm(seconds)
    # Compiled code overflows and divides by zero in silence. Python's own floats cannot.
    with np.errstate(all="ignore"):
        try:
            try:
                alarm.start()
                return _as_python(function(*arguments))
            finally:
                alarm.stop()
        except (NeedsCompiling, ArithmeticError, ValueError):
            for array, copy in zip(arrays, copies, strict=True):
                array[...] = copy
            raise NeedsCompiling from None


class _Alarm:
    """Raises `NeedsCompiling` in the thread that made it, once the process has worked so long.

    A kernel's loops have no place to ask, and a signal would reach only the main thread.
    """

    def __init__(self, seconds: float) -> None:
        self._thread = ctypes.c_ulong(threading.get_ident())
        self._deadline = time.process_time() + seconds
        self._stopped, self._ringing = threading.Event(), threading.Lock()

    def start(self) -> None:
        threading.Thread(target=self._watch, name="gencech-alarm", daemon=True).start()

    def stop(self) -> None:
        with self._ringing:
            self._stopped.set()
            self._raise(None)  # This takes back one that has not yet arrived.

    def _watch(self) -> None:
        while time.process_time() < self._deadline:
            if self._stopped.wait(_CHECKED_EVERY):
                return
        with self._ringing:
            if not self._stopped.is_set():
                self._raise(ctypes.py_object(NeedsCompiling))

    def _raise(self, error: Any) -> None:
        ctypes.pythonapi.PyThreadState_SetAsyncExc(self._thread, error)


def _writable_arrays(value: Any) -> Iterator[np.ndarray]:
    if isinstance(value, np.ndarray) and value.flags.writeable:
        yield value
    elif isinstance(value, tuple):
        for part in value:
            yield from _writable_arrays(part)


def _as_python(value: Any) -> Any:
    """Compiled code returns Python's numbers, and not NumPy's."""
    if type(value) is tuple:
        return tuple(map(_as_python, value))
    return value.item() if isinstance(value, np.generic) else value
