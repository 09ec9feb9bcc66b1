"""The table of formats that are written without Qt. File dialogs and `--help` are made from it."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from gencech import _analysis
from gencech._base import Progress, SceneError, no_progress
from gencech._export.figures import AS_USUAL, scene_figure
from gencech._export.map_areas import MOST_REGIONS, too_many_regions, write_map
from gencech._export.page import write_page
from gencech._export.svg import as_svg
from gencech._export.tikz import as_tikz
from gencech._formats import ANALYSIS, save_scene, write_bill, write_csv, writing_text
from gencech._render import Figure, FigureOptions
from gencech._scene import Scene


class Writer(NamedTuple):
    """A format is written either from the scene, or as the text of a figure."""

    name: str
    suffixes: tuple[str, ...]
    write: Callable[[Scene, Path, Progress], None] | None = None
    from_figure: Callable[[Figure], str] | None = None


WRITERS = (
    Writer("Scene with its analysis", (".json",), save_scene),
    Writer("Balls", (".csv", ".tsv"), write_csv),
    Writer("Balls, holes and gaps", (".geojson",), write_map),
    Writer("SVG", (".svg",), from_figure=as_svg),
    Writer("TikZ", (".tex",), from_figure=as_tikz),
    Writer(
        "Web page",
        (".html", ".htm"),
        lambda scene, path, p: write_page({path.stem: scene}, path, p),
    ),
)
WRITABLE = {suffix: writer for writer in WRITERS for suffix in writer.suffixes}


class Writing(NamedTuple):
    """The user's choices about what to write."""

    analysis: bool = False
    max_dim: int | None = None
    series: bool = False
    view: str = "scene"
    bill: bool = False
    figure: FigureOptions = AS_USUAL

    def check(self, path: Path) -> None:
        """Raise if these choices do not suit a file's name."""
        suffix = path.suffix.lower()
        if suffix not in WRITABLE:
            raise SceneError(f"{path}: cannot write this kind of file; use {', '.join(WRITABLE)}")
        if self.analysis and suffix != ".json":
            raise SceneError("--analysis goes only into a .json file")
        if self.max_dim is not None and (self.max_dim < 0 or not self.analysis):
            raise SceneError("--max-dim needs --analysis, and a number from 0 up")
        if self.series and suffix != ".csv":
            raise SceneError(f"{path}: the series is written as .csv")
        if self.bill and (suffix != ".csv" or self.series):
            raise SceneError(f"{path}: the bill of materials is written as a .csv of its own")
        if self.view != "scene" and WRITABLE[suffix].from_figure is None:
            raise SceneError(f"{path}: a view is for a picture, and this file holds none")
        if self.figure != AS_USUAL and WRITABLE[suffix].from_figure is None:
            raise SceneError(f"{path}: the options of a figure are for a .svg or .tex file")


_AS_USUAL = Writing()


def export_scene(
    scene: Scene, path: Path, writing: Writing = _AS_USUAL, progress: Progress = no_progress
) -> None:
    """Write a scene in the format that the file's name asks for."""
    writing.check(path)
    if path.suffix.lower() not in (".json", ".csv", ".tsv") or writing.series:
        scene.parts.checked("walls")
    if writing.analysis:
        report = _analysis.report_with_simplices(scene, writing.max_dim, progress)
        scene = scene.with_keys(analysis={"format": ANALYSIS} | report)
    if writing.series:
        series = _analysis.Session(scene).find(["series"], progress).series
        assert series is not None
        with writing_text(path) as file:
            file.write(series.as_csv())
    elif writing.bill:
        write_bill(scene, path)
    elif write := WRITABLE[path.suffix.lower()].write:
        write(scene, path, progress)
    else:
        write_figure(scene_figure(scene, writing.view, writing.figure, progress), path)


def losses_in(scene: Scene, path: Path, writing: Writing = _AS_USUAL) -> str:
    """Say so if a kind of file leaves out parts that the scene's results depend on."""
    if writing.analysis and (note := scene.bare().bare_note):
        return f"The births and the Rips figures have no meaning among walls or cones. {note}"
    suffix = "" if writing.series or writing.bill else path.suffix.lower()
    if suffix not in (".csv", ".tsv", ".geojson"):
        return ""
    if suffix == ".geojson" and too_many_regions(scene):
        return f"{path.name} holds no regions, since there are over {MOST_REGIONS:,} sensors."
    held = ("walls", "demand", "sites") if suffix == ".geojson" else ()
    names = [*scene.parts.located, *["target height"] * bool(scene.parts.target_height)]
    names += ["periodic cell"] if scene.parts.cell else []
    lost = " or ".join(name for name in names if name not in held)
    return f"{path.name} holds no {lost}; a scene file does." if lost else ""


def write_figure(figure: Figure, path: Path) -> None:
    as_text = WRITABLE[path.suffix.lower()].from_figure
    assert as_text is not None
    with writing_text(path) as file:
        file.write(as_text(figure))
