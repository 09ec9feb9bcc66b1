"""Programs written against a release keep working, and files saved by it open whole."""

import json
import lzma
import math
import re
from pathlib import Path

import pytest
import shapely

from tests.checks import differences
from tests.released.observe import observe, surface

# Each record is named after the newest version of the scene file that its release wrote.
RECORDS = {
    path.name.partition(".")[0]: json.loads(lzma.decompress(path.read_bytes()))
    for path in sorted(Path(__file__).parent.glob("*.json.xz"))
}
SCENES = {
    f"{release}/{name}": scene
    for release, record in RECORDS.items()
    for name, scene in record["scenes"].items()
}


def remove_additions(then, now):
    """Tables may gain columns, texts a line, outlines more points, and places their degrees.

    A map may gain features after those that it had.
    """
    for table in ("convert a.csv", "convert a.tsv"):
        now[table][2] = [row[: len(then[table][2][0])] for row in now[table][2]]
    for each in (then, now):
        text = re.sub(r", which is [\d.]+° [NS], [\d.]+° [EW]", "", each["analyze"][1])
        each["analyze"][1] = re.sub(r"Failures that lose most .*\n", "", text)
    if "Not used: 'lon', 'lat'" in then["read a.csv"][1]:  # Now they are used.
        now["read a.csv"][1] = then["read a.csv"][1]
    maps = [each["convert a.geojson --origin 8.5,47.25"][2] or {} for each in (then, now)]
    if maps[0]:
        added = maps[1]["features"][len(maps[0]["features"]) :]
        assert {each["properties"]["kind"] for each in added} <= {
            "demand",
            "site",
            "link",
            "region",
        }
        del maps[1]["features"][len(maps[0]["features"]) :]
    for old, new in zip(*(each.get("features", []) for each in maps), strict=False):
        shapes = [shapely.geometry.shape(each["geometry"]) for each in (old, new)]
        if shapes[0].area and shapely.hausdorff_distance(*shapes) < 1e-7:  # About a centimetre.
            new["geometry"] = old["geometry"]


def allow_other_points_in_gaps(then, now):
    """Which point stands for a gap can turn on the last bit of a sine, so on the processor."""
    for each in (then, now):
        each["analyze"][1] = re.sub(r"(?m)^(Gap .*), at .*", r"\1", each["analyze"][1])
    for old, new in zip(every_gap(then), every_gap(now), strict=True):
        if math.dist(old["point"], new["point"]) ** 2 < old.get("area", 0):
            new["point"] = old["point"]


def every_gap(seen):
    """Yield those of both reports, and those that Python gave."""
    saved = seen["convert b.json --analysis --max-dim 2"][2]["analysis"]
    for report in (seen["analyze --json"], saved):
        yield from (report.get("field") or {}).get("gaps", [])
    yield from seen.get("gaps", [])


def apply_corrections(then):
    """Return a record with what has been corrected since."""
    text = json.dumps(then)
    if "network" in then["analyze --json"]:
        # Critical sensors went by touching regions. In the one such scene, links make it another.
        text = text.replace('"critical": [1]', '"critical": [2]').replace(
            "Critical: 1", "Critical: 2"
        )
    return json.loads(text, object_hook=with_float_angles)


def with_float_angles(keys):
    """A ball's angles are now written as its center is, as floats."""
    angles = keys.keys() & {"direction", "aperture"} if "center" in keys else ()
    return keys | {key: float(keys[key]) for key in angles if keys[key] is not None}


@pytest.mark.parametrize("name", SCENES)
def test_commands_and_calls_give_what_they_gave(name):
    scene = SCENES[name]
    then, now = apply_corrections(scene["seen"]), observe(scene["text"], scene["seen"])
    remove_additions(then, now)
    allow_other_points_in_gaps(then, now)
    assert list(differences(then, now)) == []


@pytest.mark.parametrize("release", RECORDS)
def test_every_name_parameter_and_flag_is_still_there(monkeypatch, release):
    monkeypatch.setenv("COLUMNS", "1000")
    now = surface()
    for command, flags in RECORDS[release]["flags"].items():
        assert set(flags) <= set(now["flags"][command]), command
    for name, old in RECORDS[release]["names"].items():
        new = now["names"][name]
        assert [each[:2] for each in new[: len(old)]] == [each[:2] for each in old], name
        # A default may be added, or become None, which leaves it to the scene.
        for (_, _, default), (_, _, released) in zip(new, old, strict=False):
            assert released is None or default in (released, "None"), name
        assert all(default is not None for _, _, default in new[len(old) :]), name


@pytest.mark.parametrize("now", [{"a": [1.001]}, {"a": [1]}, {"a": []}, {"b": [1.0]}, None])
def test_a_changed_value_is_noticed(now):
    assert list(differences({"a": [1.0]}, now))
