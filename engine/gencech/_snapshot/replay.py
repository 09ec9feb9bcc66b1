"""The growth of a scene's Čech and Rips complexes, recorded at a list of stops."""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints
from gencech._scene import Scene


class Stop(NamedTuple):
    time: float
    betti: list[int]  # β0, β1 and β2.
    rips_betti: list[int | None]
    loops: list[Ints]  # In 2D, the disks around each hole and each island.
    middles: Floats  # Of the holes or voids.
    sizes: Floats
    is_solved: bool  # Whether the lesson's conditions hold.


class ReplayedLevel(NamedTuple):
    """The Rips simplices of one dimension at the last stop. -1 stands for no stop."""

    rows: Ints
    rips_stop: Ints
    cech_stop: Ints
    births: Floats  # The rest are for those that join the Čech complex.
    witnesses: Floats
    origins: Ints

    @classmethod
    def unborn(cls, rows: Ints, dimension: int) -> "ReplayedLevel":
        count, stops = len(rows), np.full((2, len(rows)), -1)
        places = np.zeros((count, dimension)), np.zeros((count, 4), np.int8)
        return cls(rows, stops[0], stops[1], np.zeros(count), *places)


class Replay(NamedTuple):
    scene: Scene
    growth: str
    start: int  # The stop at which it opens.
    stops: list[Stop]
    levels: list[ReplayedLevel]  # From the edges up.
