"""What each command does. Files are read before the kernels load, so bad ones fail quickly."""

import argparse
import json
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

import numpy as np

from gencech import _analysis, _runtime
from gencech._base import ComplexTooLarge, SceneError, checked_origin, words
from gencech._cli.options import (
    add_field_options,
    add_input_options,
    checked,
    length,
    load_input,
    print_warnings,
    reading_of,
)
from gencech._cli.parser import refuse
from gencech._export import WRITABLE, Writing, export_scene, report_of
from gencech._formats import Loaded, naming, read_file, save_scene
from gencech._scene import Scene


def run_command(options: Namespace) -> int:
    try:
        options.run(options)
        sys.stdout.flush()
    except (SceneError, ComplexTooLarge) as error:
        return refuse("gencech", error)
    except MemoryError:
        return refuse("gencech", "there is not enough memory for this scene")
    return 0


def _add_common(parser: argparse.ArgumentParser, act: Callable[[Namespace], None]) -> None:
    add_input_options(parser)
    add_field_options(parser)
    parser.set_defaults(run=act)


def _add_analyze(parser: argparse.ArgumentParser) -> None:
    _add_common(parser, _analyze)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def _add_convert(parser: argparse.ArgumentParser) -> None:
    _add_common(parser, _convert)
    parser.add_argument("output", type=Path, metavar="OUT", help=f"one of {', '.join(WRITABLE)}")
    parser.add_argument(
        "--analysis",
        action="store_true",
        help="add simplices, witnesses, holes and Betti numbers to JSON",
    )
    parser.add_argument(
        "--max-dim", type=int, metavar="D", help="the highest simplices of --analysis"
    )
    parser.add_argument(
        "--series",
        action="store_true",
        help="write a motion's holes, groups and coverage over time",
    )
    parser.add_argument(
        "--origin",
        type=checked(checked_origin),
        metavar="LON,LAT",
        help="where on Earth the point (0, 0) is",
    )


def _add_plan(parser: argparse.ArgumentParser) -> None:
    _add_common(parser, _plan)
    goal = parser.add_mutually_exclusive_group(required=True)
    goal.add_argument(
        "--fill", action="store_true", help="add balls of radius R until the field is covered"
    )
    goal.add_argument(
        "--sleep", action="store_true", help="switch off as many as the coverage can spare"
    )
    parser.add_argument(
        "--time-limit",
        type=length("the time limit"),
        metavar="SECONDS",
        help="how long --sleep may search (default: 10)",
    )
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT.json", help="the scene to write"
    )


ADD_OPTIONS = {"analyze": _add_analyze, "convert": _add_convert, "plan": _add_plan}


def _load_for_analysis(options: Namespace) -> Loaded:
    loaded = load_input(options)
    with naming(options.file):
        loaded.scene.parts.usable()
    return loaded


def _say(text: str) -> None:
    print(words.harmless(text))


def _announce_compiling(scene: Scene) -> None:
    if sys.stderr.isatty() and not _runtime.is_warm(scene.dimension):
        print("Compiling the engine. This happens once.", file=sys.stderr)


def _analyze(options: Namespace) -> None:
    scene, note, _ = loaded = _load_for_analysis(options)
    if options.k is not None and scene.parts.field is None:
        raise SceneError(f"--k needs a field, and {options.file} has none; give --field FILE")
    _announce_compiling(scene)
    report = report_of(scene)
    print_warnings(options, loaded)
    if options.json:
        sys.set_int_max_str_digits(0)
        print(json.dumps(report | ({"note": note} if note else {})))
    else:
        _say(_analysis.report_as_text(scene, report) + (f"\n\n{note}" if note else ""))


def _plan(options: Namespace) -> None:
    if options.output.suffix.lower() != ".json":
        raise SceneError(f"{options.output}: the result is a scene file, so name it .json")
    if not options.output.parent.is_dir():
        raise SceneError(f"{options.output}: there is no such folder")
    _protect_input(options)
    k, options.k = options.k, None  # The scene that is written keeps its own target.
    scene, note, _ = loaded = _load_for_analysis(options)
    if scene.parts.field is None:
        raise SceneError(f"{options.file} has no field; give one with --field FILE")
    if options.fill and options.radius is None and not scene.radii.any():
        raise SceneError("--fill needs the radius of the new balls; give it with --radius R")
    _announce_compiling(scene)
    if options.fill:
        radius = scene.typical_radius if options.radius is None else options.radius
        model = Scene.of(np.zeros((1, scene.dimension)), radius)
        plan = _analysis.propose_fill(scene, model, k or scene.parts.k)
    else:
        plan = _analysis.propose_sleep(scene, k or scene.parts.k, options.time_limit)
    save_scene(plan.scene, options.output)
    print_warnings(options, loaded)
    _say(f"{plan.words}\nWrote {options.output}. {note}".strip())


def _convert(options: Namespace) -> None:
    writing = Writing(options.analysis, options.max_dim, options.series)
    writing.check(options.output)
    _protect_input(options)
    scene, note, _ = loaded = (_load_for_analysis if options.analysis else load_input)(options)
    export_scene(scene, options.output, writing)
    print_warnings(options, loaded)
    what = "the series" if options.series else words.plural(len(scene), scene.noun)
    _say(f"Wrote {what} to {options.output}. {note}".strip())


def _protect_input(options: Namespace) -> None:
    """Only a scene file survives being written over itself."""
    source, target = options.file, options.output
    if not (source.exists() and target.exists() and source.samefile(target)):
        return
    if not (target.suffix.lower() == ".json" and read_file(source, reading_of(options)).native):
        raise SceneError(f"{target}: that is the input; choose another name")
