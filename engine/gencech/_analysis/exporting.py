"""Write a scene, or what is found in it, in the format that a file's name asks for."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gencech._errors import ComplexTooLarge, SceneError
from gencech._formats import geojson
from gencech._formats.csv_out import write_csv
from gencech._formats.disk import naming, replacing
from gencech._formats.files import save_scene
from gencech._formats.scene_json import ANALYSIS
from gencech._scene import geography
from gencech._scene.scene import Scene
from gencech._scene.timeline import Timeline
from gencech._types import Floats, Progress, no_progress

SUFFIXES = (".json", ".csv", ".tsv", ".geojson")
_LISTED_BYTES = 100 << 20
# Arcs are drawn as if their radius were this many pixels.
_FINENESS = 2000


def check_destination(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise SceneError(f"{path}: cannot write this kind of file; use {', '.join(SUFFIXES)}")


def export_scene(scene: Scene, path: Path, progress: Progress = no_progress) -> None:
    check_destination(path)
    if path.suffix.lower() == ".json":
        save_scene(scene, path, progress)
    elif path.suffix.lower() == ".geojson":
        from gencech._formats.geojson_out import write_geojson

        with naming(path):
            geography.degrees_of(scene, scene.centers[:0])
        write_geojson(
            scene, _areas(scene, progress) if scene.dimension == 2 else (), path, progress
        )
    else:
        write_csv(scene, path, progress)


def export_series(scene: Scene, path: Path, progress: Progress = no_progress) -> None:
    if path.suffix.lower() != ".csv":
        raise SceneError(f"{path}: the series is written as .csv")
    from gencech._analysis.warmup import warm_up

    timeline = Timeline(scene)
    warm_up(scene.dimension, progress)
    from gencech._analysis.series import find_series

    text = find_series(timeline, progress).as_csv()
    with replacing(path) as temporary:
        temporary.write_text(text)


def with_analysis(scene: Scene, max_dim: int | None, progress: Progress = no_progress) -> Scene:
    from gencech._analysis.warmup import warm_up

    warm_up(scene.dimension, progress)
    from gencech._analysis.report import analyse
    from gencech._analysis.totals import index_scene
    from gencech._complex.build import list_complex

    index, ids = index_scene(scene.taking(np.argsort(scene.ids)))
    try:
        levels = list_complex(index, max_dim, limit=_LISTED_BYTES).levels
    except ComplexTooLarge:
        raise SceneError(
            "there are too many simplices to write; ask for fewer with --max-dim"
        ) from None
    listed = {
        "simplices": [ids[level.rows].tolist() for level in levels],
        "witnesses": [level.points.tolist() for level in levels],
    }
    return scene.with_keys(analysis={"format": ANALYSIS} | analyse(scene, None, progress) | listed)


def _areas(scene: Scene, progress: Progress) -> Iterator[tuple[dict[str, Any], list[list[Floats]]]]:
    from gencech._analysis.warmup import warm_up

    warm_up(2, progress)
    from gencech._analysis.curves import sample_arcs
    from gencech._analysis.holes import find_holes
    from gencech._analysis.surveys import take_survey
    from gencech._analysis.totals import index_scene

    square_metres = float(geography.metres_per_unit(scene)) ** 2
    holes = find_holes(scene, *index_scene(scene), None, progress)
    found: list[Any] = [(geojson.HOLE, holes.outlines, holes.coverage.sizes, holes.ids_around)]
    if field := scene.site.field:
        yield {"kind": geojson.FIELD, "area": field.size * square_metres}, field.polygons  # type: ignore[union-attr]
        if (survey := take_survey(scene, None, progress)).gaps is None:
            raise SceneError("the disks overlap too densely to find the gaps")
        found.append((geojson.GAP, survey.outlines, survey.gaps.sizes, survey.ids_around))
    for kind, outlines, sizes, ids_around in found:
        assert outlines is not None
        points, arc = sample_arcs(
            outlines.circles, outlines.angles, _FINENESS / scene.typical_radius
        )
        firsts = np.flatnonzero(np.diff(outlines.loops[arc], prepend=-1))
        rings: list[list[Floats]] = [[] for _ in sizes]
        for first, ring in zip(firsts, np.split(points, firsts[1:]), strict=False):
            rings[outlines.holes[arc[first]]].append(ring)
        for number, own in enumerate(rings):
            progress(number / len(rings))
            own.sort(key=lambda ring: -np.ptp(ring, axis=0).sum())  # The outline is the widest.
            properties = {"kind": kind, "number": number + 1, "area": sizes[number] * square_metres}
            yield properties | {"balls": ids_around(number)}, [own]
