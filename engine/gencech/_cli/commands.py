"""What each command does. Files are read before the kernels load, so bad ones fail quickly."""

import json
import sys
from argparse import Namespace

import numpy as np

from gencech._errors import SceneError
from gencech._formats.files import load_scene, naming, save_scene
from gencech._scene.scene import Scene


def load(options: Namespace) -> tuple[Scene, str]:
    """The scene with its field, and a note on how it was read."""
    scene, note = load_scene(options.file, options.radius, options.columns)
    if options.field is not None:
        from gencech._formats.field_file import read_field

        scene = scene.with_keys(field=read_field(options.field, scene.dimension).as_json())
    with naming(options.file):
        scene.site.checked_field()
    for fault in scene.site.faults():
        print(f"gencech: {options.file}: ignored, because {fault}", file=sys.stderr)
    return scene, note


def _warm_up(scene: Scene) -> None:
    from gencech._analysis.warmup import is_warm, warm_up

    if not is_warm(scene.dimension) and sys.stderr.isatty():
        print("Compiling the engine. This happens once.", file=sys.stderr)
    warm_up(scene.dimension)


def _analyze(options: Namespace) -> None:
    scene, note = load(options)
    if options.k is not None and scene.site.field is None:
        raise SceneError(f"--k needs a field, and {options.file} has none; give --field FILE")
    _warm_up(scene)
    from gencech._analysis.report import analyse, as_text

    report = analyse(scene, options.k)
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
    scene, note = load(options)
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
    print(f"{plan.words}\nWrote {options.output}. {note}".strip())


COMMANDS = {"analyze": _analyze, "plan": _plan}
