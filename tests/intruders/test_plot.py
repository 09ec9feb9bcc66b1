"""The plot of holes over time misses none between its steps."""

import numpy as np
import pytest

import gencech
from gencech._analysis import Session, with_every_change
from gencech._base import no_progress
from gencech._scene import Timeline
from tests.intruders.scenes import bouncing, patrol


def plotted(scene):
    return with_every_change(Session(scene._inner).find(["series"]).series, no_progress)


def test_a_hole_that_lasts_a_few_microseconds_is_plotted():
    # The third disk touches both others only while it is within 1e-6 of the middle.
    radius = np.hypot(1 + 1e-6, 3) - 1
    tracks = [[(0, -1, 0), (1, -1, 0)], [(0, 1, 0), (1, 1, 0)], [(0, -0.3, 3), (1, 0.7, 3)]]
    series = plotted(patrol(tracks, [1, 1, radius]))
    assert not series.betti[:, 1].any()
    starts, betti = series.changes
    (open_,) = np.flatnonzero(betti[:, 1])
    assert starts[open_ : open_ + 2] == pytest.approx([0.3 - 1e-6, 0.3 + 1e-6], abs=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_the_plot_is_right_at_any_time(seed):
    scene = bouncing(18, 0.13, 0.6, seed, speed=[0.5, 1], battery=[0.5, 3])
    (starts, betti), timeline = plotted(scene).changes, Timeline(scene._inner)
    assert len(np.unique(betti, axis=0)) > 4
    for time in np.random.default_rng(seed).uniform(0, 0.6, 150):
        now = timeline.at(time)
        wanted = gencech.cech_complex(now.centers[now.enabled], now.radii[now.enabled]).betti()
        assert betti[np.searchsorted(starts, time) - 1].tolist() == wanted
