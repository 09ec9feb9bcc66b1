import numpy as np
import pytest
from PIL import Image

import gencech
from gencech._render.theme import LIGHT
from gencech_gui import resources
from tests.gui.answers import filling, typing
from tests.gui.driver import like, wait_until


def plotted(app):
    plot = app.window.player.panel.plot
    wait_until(lambda: plot.data is not None and not plot.stale)
    return plot


@pytest.mark.parametrize("name", ["sensor-field", "3d-underwater-network"])
def test_every_frame_of_a_playback_has_its_own_complex(app, tmp_path, name):
    app.open(resources.examples()[name])
    form = {
        "Model": "Bouncing",
        "Duration (s)": 6,
        "Time step (s)": 0.5,
        "Longest battery life (s)": 30,
    }
    app.answering(lambda: app.keys("Ctrl+M"), filling(form))
    series, frames, scene = plotted(app).data, {}, app.scene
    app.settle()
    app.document.snapshot_changed.connect(
        lambda: frames.setdefault(app.document.drawn, app.document.snapshot)
    )
    app.keys("K")
    wait_until(lambda: not app.document.playing)
    assert (len(frames), app.document.time, app.scene is scene) == (12, 6, True)
    for (moment, snapshot), betti in zip(frames.items(), series.betti[1:].tolist(), strict=True):
        fresh = gencech.cech_complex(moment.centers, moment.radii, 2)
        assert snapshot.holes.betti == fresh.betti() == betti
        assert len(snapshot.simplices.levels[1].rows) == fresh.counts()[2]

    actions = app.window.menus.actions
    app.answering(actions["series"].trigger, typing(tmp_path / "a"))
    app.answering(actions["playback"].trigger, typing(tmp_path / "a"))
    with Image.open(tmp_path / "a.gif") as gif:
        assert gif.n_frames == len((tmp_path / "a.csv").read_text().splitlines()) - 1 == 13


def test_a_drawn_path_a_failure_and_a_click_on_the_plot(trio):
    trio.keys("G", "J", "W")
    trio.click(trio.at(-3, 0))
    trio.click(trio.at(-3, 3))
    trio.keys("Return")
    plot = plotted(trio)
    assert like(trio.patch(-3, 2), LIGHT.accent).any()
    middle = next(x for x in range(plot.width()) if plot.chart.time_at(x) >= 30)
    trio.click((middle, 60), widget=plot)
    trio.type_into(trio.window.player.panel.number, "45")
    assert (trio.document.shown.centers[0].tolist(), trio.betti) == ([-3, 1.5], [2, 0])

    trio.window.menus.actions["fail"].trigger()
    assert trio.betti == [1, 0]
    trio.window.views.setFocus()
    trio.keys(",")
    assert (trio.document.time, trio.betti) == (44.9, [2, 0])
    before = trio.scene
    trio.drag(trio.at(3.8, 0), trio.at(5, 0))
    assert (trio.scene is before, "rewind" in trio.said) == (True, True)
    trio.click((middle, 60), widget=plotted(trio))
    assert trio.document.time == pytest.approx(30, abs=0.15)
    trio.keys("Ctrl+Z", "Ctrl+Z")
    assert (trio.document.time, trio.window.player.panel.isVisible(), trio.betti) == (
        0,
        False,
        [1, 1],
    )
    assert np.array_equal(trio.document.shown.centers, trio.scene.centers)
