"""Sweep many screens, the nearest first, and drop those that the nearer ones hide.

A sweep looks at every screen that a ray could meet, so among n long racks it takes n² steps. But
screens only ever shrink a region, so one that lies outside what the nearest leave changes nothing.
"""

import math

import numpy as np

from gencech._base import Bools, Floats, Ints
from gencech._runtime import helper, kernel
from gencech._visibility.mounts import TAU
from gencech._visibility.screens import FIRST, HEIGHT, LAST, NORMAL_X, NORMAL_Y, Screens
from gencech._visibility.sweep import sweep

# How many of a sensor's screens the first sweep takes.
_FIRST_SWEPT = 512


def sweep_nearest_first(screens: Screens, ranges: Floats) -> tuple[Ints, Floats]:
    """Return what `sweep` would."""
    owners, rows = screens
    most = _FIRST_SWEPT
    if np.bincount(owners).max(initial=0) <= most:
        return sweep(screens, ranges)
    is_taken = np.zeros(len(owners), bool)
    waiting = np.lexsort((_least_distances(rows), owners))
    while True:
        ranks = np.arange(len(waiting)) - np.searchsorted(owners[waiting], owners[waiting])
        is_taken[waiting[ranks < most]] = True
        starts, pieces = sweep(Screens(owners[is_taken], rows[is_taken]), ranges)
        waiting, most = waiting[ranks >= most], 4 * most
        shows = np.zeros(len(waiting), bool)
        _find_showing(owners[waiting], rows[waiting], starts, pieces, shows)
        if not len(waiting := waiting[shows]):
            return starts, pieces


def _least_distances(rows: Floats) -> Floats:
    foot = np.arctan2(rows[:, NORMAL_Y], rows[:, NORMAL_X]) % TAU
    nearest = np.maximum(np.cos(rows[:, FIRST] - foot), np.cos(rows[:, LAST] - foot))
    nearest[(rows[:, FIRST] <= foot) & (foot <= rows[:, LAST])] = 1.0
    return rows[:, HEIGHT] / np.maximum(nearest, 1e-150)


@helper
def _cuts(rows: Floats, screen: int, pieces: Floats, piece: int, first: float, last: float) -> bool:
    """Tell whether a screen comes nearer than a piece of an outline, between two angles."""
    h, nx, ny = rows[screen, HEIGHT], rows[screen, NORMAL_X], rows[screen, NORMAL_Y]
    reach, px, py = pieces[piece, 1] * (1 + 1e-9), pieces[piece, 2], pieces[piece, 3]
    ax, ay, bx, by = math.cos(first), math.sin(first), math.cos(last), math.sin(last)
    at_first, at_last = nx * ax + ny * ay, nx * bx + ny * by
    if px != 0 or py != 0:  # Two lines cross once at most, so the ends decide.
        is_nearer = h * (px * ax + py * ay) <= reach * at_first
        return is_nearer or h * (px * bx + py * by) <= reach * at_last
    has_foot = ax * ny - ay * nx >= 0 and nx * by - ny * bx >= 0
    return h <= reach * (1.0 if has_foot else max(at_first, at_last))


@kernel
def _find_showing(owners: Ints, rows: Floats, starts: Ints, pieces: Floats, shows: Bools) -> None:
    for screen in range(len(owners)):
        piece, end = starts[owners[screen]], starts[owners[screen] + 1]
        high = end
        while high - piece > 1:
            middle = (piece + high) // 2
            if pieces[middle, 0] <= rows[screen, FIRST]:
                piece = middle
            else:
                high = middle
        while piece < end and pieces[piece, 0] < rows[screen, LAST] and not shows[screen]:
            first = max(pieces[piece, 0], rows[screen, FIRST])
            last = min(pieces[piece + 1, 0] if piece + 1 < end else TAU, rows[screen, LAST])
            shows[screen] = _cuts(rows, screen, pieces, piece, first, last)
            piece += 1
