"""The commands in the manual, run as they are written."""

import json
import re
import shutil

import pytest
from PyQt6.QtWidgets import QLabel

from gencech._cli.main import main as gencech
from gencech._formats.files import save_scene
from gencech._scene.scene import Scene
from gencech_gui.main import main as gencech_gui
from tests.gui.walkthroughs import WALKS
from tests.test_docs import ROOT


@pytest.mark.parametrize("page", ["planning", "teaching", "motion", "walls", "intruders"])
def test_each_command_succeeds_and_writes_what_it_names(qapp, tmp_path, monkeypatch, page):
    monkeypatch.chdir(tmp_path)
    field = {"type": "Polygon", "coordinates": [[[0, 0], [6, 0], [6, 5], [0, 5]]]}
    motion = {"duration": 2, "step": 1, "model": "bounce", "area": [[0, 0], [6, 5]]}
    scene = Scene.of([[0, 0], [3, 0], [0, 4]], [1, 2, 3], stored={"field": field, "motion": motion})
    save_scene(scene, tmp_path / "scene.json")
    (tmp_path / "site.geojson").write_text(json.dumps(field))
    for name, point in (("gate", [5.5, 4.5]), ("store", [5.9, 0.1])):
        place = {"type": "Point", "coordinates": point}
        (tmp_path / f"{name}.geojson").write_text(json.dumps(place))
    shutil.copytree(ROOT / "scenes", tmp_path / "scenes")
    text = (ROOT / "docs" / f"{page}.md").read_text("utf-8").replace("FILE", "scene.json")
    commands = re.findall(r"(?:^|`)(gencech(?:-gui)? [^`\n]*\.[^`\n]*)", text, re.MULTILINE)
    assert len(commands) > 1
    for program, *arguments in map(str.split, commands):
        assert (gencech if program == "gencech" else gencech_gui)(arguments) == 0
        assert all(
            (tmp_path / name).exists() for name in arguments if re.search(r"\.[a-z]+$", name)
        )


@pytest.mark.parametrize("page", WALKS)
def test_the_window_says_what_a_walk_through_quotes(app, tmp_path, page):
    text, said = (ROOT / "docs" / f"{page}.md").read_text("utf-8"), ""
    for _ in WALKS[page](app, tmp_path):
        app.settle()
        said += " ".join(
            each.text() for each in app.window.findChildren(QLabel) if each.isVisible()
        )
    quotes = re.findall("“(.*?)”", " ".join(text.split()))
    assert len(quotes) > 2 and [quote for quote in quotes if quote not in said] == []
