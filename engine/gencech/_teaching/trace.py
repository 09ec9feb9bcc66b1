"""Watch the engine verify one candidate.

Its kernels are also plain Python. This runs that same code uncompiled, with a few of the
names that it calls replaced by ones that take notes.
"""

import inspect
from collections.abc import Callable
from types import FunctionType
from typing import Any, NamedTuple

import numpy as np

from gencech._complex import witness, witness2d, witness3d
from gencech._complex.build import list_complex
from gencech._geometry.index import BallIndex
from gencech._types import Floats


class Call(NamedTuple):
    name: str
    arguments: tuple[Any, ...]
    result: Any
    names: dict[str, Any]  # The caller's variables at the time.


class Trace(NamedTuple):
    calls: list[Call]
    point: Floats  # The witness, if the balls have one.


def trace_verification(balls: Floats, dimension: int) -> Trace:
    """The last of `balls` joins the simplex of the others, which has a fresh build's witness."""
    size = len(balls)
    calls: list[Call] = []

    def noted(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            caller = inspect.currentframe()
            assert caller is not None and caller.f_back is not None
            result = function(*arguments)
            names = dict(caller.f_back.f_locals)
            if name == "both_in_all":  # The second point matters only if the first fails.
                for point, held in list(zip(arguments[2:], result, strict=True))[: 2 - result[0]]:
                    calls.append(Call("in_all", (*arguments[:2], point), held, names))
            else:
                calls.append(Call(name, arguments, result, names))
            return result

        return call

    def watched(function: Any, *names: str, **replaced: Any) -> FunctionType:
        scope = function.__globals__ | replaced
        return FunctionType(function.__code__, scope | {n: noted(n, scope[n]) for n in names})

    def exact(_: Floats, doubtful: int, *rest: int) -> int:
        """The exact predicates exist only compiled. Every facet is known to meet."""
        if 2 < doubtful == size <= dimension + 1:
            hollow = size in list_complex(BallIndex(balls, dimension), None).hollow
            calls.append(Call("meet", (), not hollow, {}))
        return 0

    steps = watched(
        witness.find_witness,
        "_holds_smallest",
        "nearly_holds",
        cross_circles=watched(witness2d.cross_circles, "both_in_all"),
        cross_creases=watched(witness3d.cross_creases, "in_all", "crease"),
    )
    point = (np.nan,) * 3
    with np.errstate(all="ignore"):
        for count in range(1, size + 1):
            calls.clear()
            smallest = int(balls[:count, 3].argmin())
            point, _ = steps(balls, count, count - 1, smallest, point, dimension)
        settle = watched(witness.settle, least_hollow=exact)
        settle(balls.copy(), size, size - 1, point, dimension)
    if np.isnan(point[0]):
        return Trace(calls, np.array(witness.solved_witness(balls, np.arange(size), dimension)))
    return Trace(calls, np.array(point[:dimension]))
