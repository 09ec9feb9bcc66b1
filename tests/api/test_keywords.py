"""A scene gives back what it takes."""

import inspect
from pathlib import Path

import numpy as np
import pytest

import gencech
from tests.models.scenes import ROOM, TYPES, mixed_scene
from tests.released.observe import plain

KEYWORDS = list(inspect.signature(gencech.Scene).parameters)
ROOT = Path(__file__).parents[2]
FILES = [*ROOT.glob("scenes/*.json"), ROOT / "tests/formats/version2-every-key.json"]


def keywords_of(scene):
    return {name: getattr(scene, name) for name in KEYWORDS}


def comparable(scene):
    return repr({name: plain(value) for name, value in keywords_of(scene).items()})


@pytest.mark.parametrize("source", [*range(7), *sorted(FILES)], ids=lambda x: Path(str(x)).stem)
def test_every_keyword_comes_back_and_is_taken_again(tmp_path, source):
    scene = mixed_scene(source) if isinstance(source, int) else gencech.load(source)
    scene.save(tmp_path / "a.json")
    copies = [gencech.Scene(**keywords_of(scene)), gencech.load(tmp_path / "a.json")]
    copies += [scene.replace(**{name: value}) for name, value in keywords_of(scene).items()]
    assert {comparable(copy) for copy in copies} == {comparable(scene)}


@pytest.mark.parametrize("name", KEYWORDS)
def test_no_attribute_changes_the_scene(name):
    scene = mixed_scene(1).replace(types=TYPES, zones=[{"area": [[0, 0], [1, 0], [0, 1]]}])
    before, value = comparable(scene), getattr(scene, name)
    with pytest.raises(AttributeError):
        setattr(scene, name, value)
    if isinstance(value, np.ndarray):
        assert not value.flags.writeable
    elif isinstance(value, list):
        value[0].clear()
    assert comparable(scene) == before


def test_a_whole_job_needs_no_json(tmp_path):
    scene = gencech.Scene(
        [[2, 4], [5, 4]],
        [4, 5],
        ROOM,
        types=TYPES,
        sensor_types=["Dome", "AP"],
        installed=[True, False],
    )
    planned = gencech.plan(scene, purpose="CCTV").scene
    assert set(planned.sensor_types[2:]) == {"Dome"} and planned.installed.sum() == 1
    planned.save(tmp_path / "bill.csv", bill=True)
    total = float((tmp_path / "bill.csv").read_text("utf-8-sig").split(",")[-1])
    assert total == pytest.approx(179.45 + 240 * (len(planned) - 2))


def test_a_type_lends_its_cone_and_points_keep_their_labels(tmp_path):
    scene = gencech.load(FILES[-1])
    assert (scene.directions.tolist(), scene.apertures.tolist()) == (
        [45, 300.5, 45],
        [100, 200, 100],
    )
    assert scene.replace(apertures=360).apertures.tolist() == [360] * 3
    scene.replace(demand=scene.demand * (1, 1, 2)).save(tmp_path / "a.json")
    assert '"weight": 10.0, "label": "till"' in (tmp_path / "a.json").read_text("utf-8")


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"sensor_types": ["AP", "Mast"], "types": TYPES}, "ball 1: its type 'Mast'"),
        ({"sensor_types": ["AP"], "types": TYPES}, "one entry for each of the 2"),
        ({"sensor_types": [1, 2]}, "ball 0: .* not a name or None"),
        ({"installed": ["yes", "no"]}, "ball 0: .* not true or false"),
        ({"types": {"name": "AP"}}, "types must be a list"),
        ({"types": ["AP"]}, "sensor type 1 must be a dictionary"),
        ({"types": [{"name": "AP"}]}, 'sensor type 1 needs .* "radius"'),
        ({"types": [TYPES[0] | {"cost": -1}]}, "sensor type 'AP': the cost"),
        ({"types": [TYPES[0] | {"made": object()}]}, "a scene file can hold"),
    ],
)
def test_a_bad_value_is_named(keywords, cause):
    with pytest.raises(ValueError, match=cause):
        gencech.Scene([[0, 0], [1, 0]], 1, **keywords)
