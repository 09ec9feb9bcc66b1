import numpy as np
import shapely

from gencech._analysis import Session
from gencech._render import Camera, Display, Style, Tile, View, winding_numbers
from gencech._scene import Scene


def test_each_pixel_counts_the_polygons_over_its_middle():
    rng, rings = np.random.default_rng(0), []
    for count in rng.integers(8, 30, 25):
        turns = np.exp(2j * np.pi * np.arange(count) / count) * rng.uniform(3, 25, count)
        rings.append(turns.view(float).reshape(-1, 2) + rng.uniform(-10, 50, 2))
    y, x = np.indices((30, 40)) + 0.5
    expected = sum(shapely.contains_xy(shapely.Polygon(ring), x, y).astype(int) for ring in rings)
    found = winding_numbers(np.vstack(rings), np.array(list(map(len, rings))), 40, 30)
    assert np.array_equal(found, expected) and expected.max() > 3


def test_no_polygons_cover_nothing():
    assert not winding_numbers(np.empty((0, 2)), np.arange(0), 3, 2).any()


def test_a_tile_gives_the_regions_of_the_slots_that_are_asked_for():
    walls = [{"points": [[1, -5], [1, 5]]}]
    scene = Scene.of([[-90, 0], [0, 0], [3, 0]], [1, 2, 0.5], stored={"walls": walls})
    snapshot, camera = Session(scene).find(["covered"]), Camera(400, 400)
    tile = Tile.whole(View(scene, snapshot, camera, Display()))
    for slot in (1, 2):
        drawn = tile.regions(Style(), np.isin(range(3), [0, slot]))
        assert np.array_equal(drawn.points, tile.pixels(snapshot.covered.outlines[slot]))
        assert drawn.counts.tolist() == [len(drawn.points)]
