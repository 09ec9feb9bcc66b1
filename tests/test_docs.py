import doctest
import json
import re
from pathlib import Path

import jsonschema
import pytest

from gencech._scene.lesson import QUANTITIES, parse_lesson
from tests.checks import read_text

ROOT = Path(__file__).parents[1]


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / name).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize(
    "page", ["first-script", "python", "planning", "intruders", "levels", "crystals"]
)
def test_the_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(ROOT / f"docs/{page}.md"), False, encoding="utf-8")
    assert (failed, attempted > 3) == (0, True)


def test_the_readme_example_prints_its_comments(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (example,) = blocks("README.md", "python")
    exec(example)
    assert capsys.readouterr().out.splitlines() == re.findall(r"  # (.*)", example)


def test_the_sample_lesson():
    (sample,) = blocks("docs/teaching.md", "json")
    assert len(parse_lesson(json.loads(f"{{{sample}}}")["lesson"]).conditions) == 2
    assert all(f"`{name}`" in (ROOT / "docs/teaching.md").read_text("utf-8") for name in QUANTITIES)


def test_the_schema_admits_every_shipped_scene_and_no_negative_radius():
    schema = json.loads((ROOT / "docs/scene.schema.json").read_bytes())
    for path in [*ROOT.glob("scenes/**/*.json"), *ROOT.glob("tests/formats/*.json")]:
        scene = json.loads(path.read_bytes())
        jsonschema.validate(scene, schema)
    for fault in ({"radius": -1}, {"center": [0, 0, 0]}):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(scene | {"balls": [scene["balls"][0] | fault]}, schema)


def test_the_sample_scene():
    (sample,) = blocks("docs/formats.md", "json")
    scene = read_text(sample).complete(None)
    assert (scene.labels.tolist(), list(scene.parts.faults.values()), scene.parts.k) == (
        ["door"],
        [],
        2,
    )


def test_every_link_leads_to_a_file_and_a_heading():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    links = [
        (page, link)
        for page in pages
        for link in re.findall(r"\]\((.*?)\)", page.read_text("utf-8"))
    ]
    assert len(links) > 40
    for page, link in links:
        name, _, anchor = link.partition("#")
        target = page.parent / (name or page.name)
        assert target.exists(), (page.name, link)
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
