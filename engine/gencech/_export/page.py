"""Write scenes as one web page that needs no network. Its own code is in the folder `web`."""

import json
import re
from collections.abc import Mapping
from graphlib import TopologicalSorter
from html import escape
from pathlib import Path
from typing import Any

from gencech._base import Progress, SceneError, no_progress
from gencech._export.page_entry import LIVE_LIMITS, entry_of
from gencech._formats import load_scene, naming, writing_text
from gencech._render import DARK, LIGHT, Theme
from gencech._scene import Scene

WEB = Path(__file__).with_name("web")
_MOST_SCENES = 50
_IMPORT = re.compile(r'^import \{[^}]*\} from "(.+)";\n', re.MULTILINE)
_PLAYGROUND = "An empty plane of your own. Place some disks, and see which complex they make."
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{title}</title>
<style>
:root {{ {light} }}
@media (prefers-color-scheme: dark) {{ :root {{ {dark} }} }}
{style}</style>
{body}
<script type="application/json" id="data">{data}</script>
<script type="module">
{script}</script>
</html>
"""


def lessons_in(folder: Path) -> dict[str, Scene]:
    """Read a folder's scene files, with 2 before 10, and end the course with a playground."""
    paths = [path for path in folder.glob("*.json") if not path.name.startswith(".")]
    if not 0 < len(paths) <= _MOST_SCENES:
        raise SceneError(
            f"{folder}: a page holds 1 to {_MOST_SCENES} .json scenes, and it has {len(paths)}"
        )
    scenes = {path.stem: load_scene(path) for path in sorted(paths, key=_natural_order)}
    scenes.setdefault("Playground", Scene.empty(2).with_keys(description=_PLAYGROUND))
    return scenes


def _natural_order(path: Path) -> list[Any]:
    pieces = re.split(r"([0-9]+)", path.stem.casefold())
    return [int(piece) if place % 2 else piece for place, piece in enumerate(pieces)]


def write_page(scenes: Mapping[str, Scene], path: Path, progress: Progress = no_progress) -> None:
    entries: list[dict[str, Any]] = []
    for name, scene in scenes.items():
        with naming(Path(name) if len(scenes) > 1 else path):
            entries.append(
                entry_of(name, scene, lambda done: progress((len(entries) + done) / len(scenes)))
            )
    themes = {"light": _colours(LIGHT), "dark": _colours(DARK)}
    data = {"entries": entries, "limits": LIVE_LIMITS, "themes": themes}
    variables = {
        name: " ".join(f"--{key}: {colour};" for key, colour in colours.items())
        for name, colours in themes.items()
    }
    with writing_text(path) as file:
        file.write(
            _PAGE.format(
                policy=_POLICY,
                title=escape(entries[0]["title"] if len(entries) == 1 else path.stem),
                style=(WEB / "page.css").read_text("utf-8"),
                body=(WEB / "page.html").read_text("utf-8"),
                # With no "<", no text of the user's can end the element.
                data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
                script=_script(),
                **variables,
            )
        )


def _colours(theme: Theme) -> dict[str, str]:
    colours = {name: x for name, x in vars(theme).items() if isinstance(x, str)}
    return colours | {"triangle": theme.depths[0], "tetrahedron": theme.depths[3]}


def _script() -> str:
    """Join the modules into one, each after those it imports. So their names must all differ."""
    sources = {path.resolve(): path.read_text("utf-8") for path in sorted(WEB.rglob("*.js"))}
    imports = {
        path: [(path.parent / name).resolve() for name in _IMPORT.findall(source)]
        for path, source in sources.items()
    }
    ordered = TopologicalSorter(imports).static_order()
    return "\n".join(_IMPORT.sub("", sources[path]) for path in ordered)
