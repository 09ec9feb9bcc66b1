"""What each command does. Files are read before the kernels load, so bad ones fail quickly."""

import json
import sys
from argparse import Namespace
from typing import NamedTuple

import numpy as np

from gencech._cli.options import reading_of
from gencech._errors import SceneError
from gencech._formats.disk import naming
from gencech._formats.files import read_file, save_scene
from gencech._scene.projection import Projection
from gencech._scene.scene import Scene

_SKIPS_SHOWN = 20


class Loaded(NamedTuple):
    scene: Scene
    note: str  # How it was read.
    warnings: list[str]

    def warn(self, options: Namespace) -> None:
        """Only once all went well, so that a failure gives one message."""
        for warning in self.warnings:
            print(f"{options.file}: {warning}", file=sys.stderr)


def load(options: Namespace, *, needs_field: bool = True) -> Loaded:
    draft = read_file(options.file, reading_of(options))
    with naming(options.file):
        scene, note = draft.complete(options.radius), draft.note
    if origin := getattr(options, "origin", None):
        scene = scene.with_keys(projection=Projection(*origin).as_json())
    if field := getattr(options, "field", None):
        from gencech._formats.field_file import load_field

        scene, field_note = load_field(scene, field)
        note = f"{note} {field_note}".strip()
    if needs_field:
        with naming(options.file):
            scene.site.checked_field()
    warnings = [*draft.warnings, *(f"skipped {row}" for row in draft.skipped[:_SKIPS_SHOWN])]
    if draft.skipped:
        note += f" Rows skipped: {len(draft.skipped):,}."
    return Loaded(
        scene, note, warnings + [f"ignored, because {fault}" for fault in scene.site.faults()]
    )


def _warm_up(scene: Scene) -> None:
    from gencech._analysis.warmup import is_warm, warm_up

    if not is_warm(scene.dimension) and sys.stderr.isatty():
        print("Compiling the engine. This happens once.", file=sys.stderr)
    warm_up(scene.dimension)


def _analyze(options: Namespace) -> None:
    scene, note, _ = loaded = load(options)
    if options.k is not None and scene.site.field is None:
        raise SceneError(f"--k needs a field, and {options.file} has none; give --field FILE")
    _warm_up(scene)
    from gencech._analysis.report import analyse, as_text

    report = analyse(scene, options.k)
    loaded.warn(options)
    if options.json:
        sys.set_int_max_str_digits(0)
        print(json.dumps(report | ({"note": note} if note else {})))
    else:
        print(as_text(scene, report) + (f"\n\n{note}" if note else ""))


def _plan(options: Namespace) -> None:
    if options.output.suffix.lower() != ".json":
        raise SceneError(f"{options.output}: the result is a scene file, so name it .json")
    if not options.output.parent.is_dir():
        raise SceneError(f"{options.output}: there is no such folder")
    _protect_input(options)
    scene, note, _ = loaded = load(options)
    if scene.site.field is None:
        raise SceneError(f"{options.file} has no field; give one with --field FILE")
    if options.fill and options.radius is None and not scene.radii.any():
        raise SceneError("--fill needs the radius of the new balls; give it with --radius R")
    _warm_up(scene)
    from gencech._analysis import plans
    from gencech._planning.sleep import DEFAULT_SECONDS

    k = options.k or scene.site.k
    if options.fill:
        radius = scene.typical_radius if options.radius is None else options.radius
        plan = plans.plan_fill(scene, Scene.of(np.zeros((1, scene.dimension)), radius), k)
    else:
        seconds = DEFAULT_SECONDS if options.time_limit is None else options.time_limit
        plan = plans.plan_sleep(scene, k, seconds)
    save_scene(plan.scene, options.output)
    loaded.warn(options)
    print(f"{plan.words}\nWrote {options.output}. {note}".strip())


def _convert(options: Namespace) -> None:
    from gencech._analysis import exporting, words

    exporting.check_destination(options.output)
    _protect_input(options)
    if options.analysis and options.output.suffix.lower() != ".json":
        raise SceneError("--analysis goes only into a .json file")
    if options.max_dim is not None and (options.max_dim < 0 or not options.analysis):
        raise SceneError("--max-dim needs --analysis, and a number from 0 up")
    scene, note, _ = loaded = load(options, needs_field=options.analysis)
    if options.k is not None:
        scene = scene.with_planning(k=options.k)
    if options.analysis:
        scene = exporting.with_analysis(scene, options.max_dim)
    (exporting.export_series if options.series else exporting.export_scene)(scene, options.output)
    loaded.warn(options)
    what = "the series" if options.series else words.plural(len(scene), scene.noun)
    print(f"Wrote {what} to {options.output}. {note}".strip())


def _protect_input(options: Namespace) -> None:
    """Only a scene file survives being written over itself."""
    source, target = options.file, options.output
    if not (source.exists() and target.exists() and source.samefile(target)):
        return
    if not (target.suffix.lower() == ".json" and read_file(source, reading_of(options)).native):
        raise SceneError(f"{target}: that is the input; choose another name")


COMMANDS = {"analyze": _analyze, "convert": _convert, "plan": _plan}
