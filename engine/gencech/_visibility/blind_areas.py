"""Cut the blind area at a tilted camera's foot out of its polygon."""

import numpy as np

from gencech._base import Floats, Ints
from gencech._visibility.mounts import TAU


def crossings(owners: Ints, pieces: Floats, blind: Floats) -> tuple[Ints, Floats]:
    """Return the sensors and the angles at which a wall's line meets the rim of a blind area."""
    near = np.flatnonzero(pieces[:, 2:].any(axis=1) & (pieces[:, 1] < blind[owners]))
    foot = np.arctan2(pieces[near, 3], pieces[near, 2])
    turn = np.arccos(pieces[near, 1] / blind[owners[near]])
    return np.tile(owners[near], 2), np.concatenate([foot - turn, foot + turn]) % TAU


def hollowed(ways: np.ndarray, distances: Floats, blind: float) -> np.ndarray:
    """Return one ring, as complex offsets, from a star's corners in the order of their angles.

    The ring goes out along the star and back along the blind area. Where the star is the nearer,
    both passes have the same corners, and so enclose nothing.
    """
    shows = distances > blind * (1 + 1e-9)
    if not shows.any():
        return np.zeros(1, complex)
    seen = np.flatnonzero(shows)
    skips = np.diff(seen, append=seen[0] + len(shows))
    if skips.max() > 1:  # The widest hidden stretch is left out, but for a corner at each end.
        first = seen[(skips.argmax() + 1) % len(seen)] - 1
        kept = (first + np.arange(len(shows) - skips.max() + 3)) % len(shows)
        ways, distances, shows = ways[kept], distances[kept], shows[kept]
    return np.concatenate([ways * np.where(shows, distances, blind), blind * ways[::-1]])
