"""After an edit in space, judge and measure again only the cells that it changes."""

import numpy as np

from gencech._base import Bools, Ints
from gencech._coverage.alpha3d import alpha_complex
from gencech._coverage.components import OUTSIDE, Components, spliced_components
from gencech._coverage.voids import Earlier, SpaceCoverage
from gencech._geometry import BallIndex, Spliced, splice

_MOST_EDITS = 16


def patch_voids(
    before: SpaceCoverage, was_present: Bools, index: BallIndex
) -> SpaceCoverage | None:
    """Update the voids and the Betti numbers, or return None if starting afresh is better."""
    count = len(was_present)
    differs = index.present.copy()
    differs[:count] ^= was_present
    differs[np.flatnonzero(before.balls[:count] != index.balls[:count]) // 4] = True
    edited = np.flatnonzero(differs)
    if len(edited) > _MOST_EDITS or not (spliced := splice(before.components.mesh, index, edited)):
        return None
    components = spliced_components(before.components, spliced)
    edges = _edges(before.edges, components, spliced, edited)
    same = _same_components(before.components, components, spliced)
    measures = before.measures.take(spliced.kept, 0)
    return SpaceCoverage(components, Earlier(edges, measures, before.last_surfaces, same))


def _edges(old: Ints, components: Components, spliced: Spliced, edited: Ints) -> Ints:
    """An edge can change only with a cell around it, so both its ends are corners of new cells.

    Or else one of its ends has left the triangulation.
    """
    balls, cells, _ = components.mesh
    is_near, is_corner = np.zeros((2, len(balls)), bool)
    is_near[cells[: spliced.added]] = is_corner[cells] = True
    is_corner[edited] = False
    near = np.unique(np.flatnonzero(is_near.take(cells)) // 4)
    new = alpha_complex(components, near).edges
    first, second = old.T
    stays = is_corner[first] & is_corner[second] & ~(is_near[first] & is_near[second])
    return np.vstack([old.compress(stays, axis=0), new[is_near[new].all(axis=1)]])


def _same_components(before: Components, components: Components, spliced: Spliced) -> Ints:
    """A void is as it was if it has lost no cell, and gained none."""
    old, new = before.labels[spliced.kept], components.labels[spliced.added :]
    inner = np.flatnonzero(old > OUTSIDE)
    same = np.zeros(before.holes + 1, np.int64)
    same[old[inner]] = new[inner]
    had, has = (np.bincount(each.labels + 1)[1:] for each in (before, components))
    is_same = (np.bincount(old[inner], minlength=len(had)) == had) & (has[same] == had)
    return same * (is_same & ~np.isin(same, components.labels[: spliced.added]))
