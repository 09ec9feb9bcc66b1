"""Watch the engine verify one candidate.

Its kernels are also plain Python. This runs that same code uncompiled, with a few of the
names that it calls replaced by ones that take notes.
"""

import inspect
from collections.abc import Callable
from types import FunctionType
from typing import Any, NamedTuple

import numpy as np

from gencech._complex import verify, verify2d, verify3d
from gencech._complex.level import Level, blank_level
from gencech._types import Floats


class Call(NamedTuple):
    name: str
    arguments: tuple[Any, ...]
    result: Any
    names: dict[str, Any]  # The caller's variables at the time.


class Trace(NamedTuple):
    calls: list[Call]
    level: Level  # One row: the candidate, its witness and how that arose.
    holds: bool


def trace_verification(balls: Floats, dimension: int) -> Trace:
    """The last of `balls` joins the simplex of the others, as in a fresh build."""
    cached = balls[:1, :dimension].copy()
    parents = np.zeros(1, np.int32)
    for size in range(2, len(balls) + 1):
        rows = np.arange(size, dtype=np.int32)[None]
        given = rows[:, -1].copy(), parents, cached
        level, holds = verify.verify(balls, rows, *given)
        cached = level.points

    calls: list[Call] = []

    def noted(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            caller = inspect.currentframe()
            assert caller is not None and caller.f_back is not None
            result = function(*arguments)
            calls.append(Call(name, arguments, result, dict(caller.f_back.f_locals)))
            return result

        return call

    def watched(function: Any, *names: str, **replaced: Any) -> FunctionType:
        scope = function.__globals__ | replaced
        return FunctionType(function.__code__, scope | {n: noted(n, scope[n]) for n in names})

    uncompiled = watched(
        getattr(verify._verify, "py_func", verify._verify),
        "_innermost",
        "nearly_holds",
        "meet",
        cross_circles=watched(verify2d.cross_circles, "in_all"),
        cross_creases=watched(verify3d.cross_creases, "in_all", "crease"),
        meet=lambda *_: bool(holds[0]),  # Exact predicates exist only compiled.
    )
    with np.errstate(all="ignore"):
        uncompiled(balls, blank_level(rows, dimension), *given, np.empty(1, bool))
    return Trace(calls, level, bool(holds[0]))
