"""What each command does. Files are read before the kernels load, so bad ones fail quickly."""

import argparse
import json
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from gencech import _analysis, _runtime
from gencech._base import ComplexTooLarge, SceneError, checked_origin, words
from gencech._cli.options import (
    add_field_options,
    add_figure_options,
    add_growth_option,
    add_input_options,
    checked,
    figure_options,
    length,
    load_input,
    print_warnings,
    reading_of,
)
from gencech._cli.parser import refuse
from gencech._export import (
    WRITABLE,
    Writing,
    export_scene,
    lessons_in,
    losses_in,
    report_of,
    write_page,
)
from gencech._formats import (
    Loaded,
    bars_as_csv,
    bars_as_json,
    naming,
    read_file,
    save_scene,
    writing_text,
)
from gencech._scene import Scene, versions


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
    _add_reporting(parser)


def _add_reporting(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--purpose", metavar="NAME", help="count only the types with this purpose")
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
    parser.add_argument("--bill", action="store_true", help="write the bill of materials as CSV")
    parser.add_argument(
        "--origin",
        type=checked(checked_origin),
        metavar="LON,LAT",
        help="where on Earth the point (0, 0) is",
    )
    add_figure_options(parser)


def _add_plan(parser: argparse.ArgumentParser) -> None:
    _add_common(parser, _plan)
    goal = parser.add_mutually_exclusive_group(required=True)
    goal.add_argument(
        "--fill", action="store_true", help="add sensors to cover the field or demand"
    )
    goal.add_argument("--sleep", action="store_true", help="switch off all that can be spared")
    goal.add_argument("--shrink", action="store_true", help="lower the radii as far as they can go")
    add, aim = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    aim("--budget", type=length("the budget"), metavar="B", help="cover the most for at most B")
    aim("--target", type=length("the target"), metavar="F", help="cover only the fraction F")
    add("--mount", choices=("anywhere", "walls", "sites"), help="where new sensors may go")
    add("--margin", type=length("the margin"), metavar="F", help="plan for ranges shorter by F")
    add(
        "--time-limit",
        type=length("the time limit"),
        metavar="SECONDS",
        help="how long to search for a better plan, and for a proof (default: 10)",
    )
    _add_reporting(parser)
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT.json", help="the scene to write"
    )


def _add_barcode(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    add = parser.add_argument
    add("--kind", choices=("cech", "rips"), default="cech", help="the complex (default: cech)")
    add_growth_option(parser)
    add("--max-scale", type=length("the time"), metavar="T", help="the time at which to stop")
    add(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help="a .csv or .json file; without it, print CSV",
    )
    parser.set_defaults(run=_barcode)


ADD_OPTIONS = {
    "analyze": _add_analyze,
    "barcode": _add_barcode,
    "convert": _add_convert,
    "plan": _add_plan,
}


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
    scene = scene.of_purpose(options.purpose)
    if options.k is not None and not (scene.parts.field or scene.parts.demand):
        raise SceneError(f"--k needs a field, and {options.file} has none; give --field FILE")
    _announce_compiling(scene)
    report = report_of(scene)
    print_warnings(options, loaded)
    if options.json:
        sys.set_int_max_str_digits(0)
        print(json.dumps(report | ({"note": note} if note else {})))
    else:
        _say(_analysis.report_as_text(scene, report) + (f"\n\n{note}" if note else ""))


def _barcode(options: Namespace) -> None:
    if path := options.output:
        if path.suffix.lower() not in (".csv", ".json"):
            raise SceneError(f"{path}: a barcode is written as .csv or .json")
        if not path.parent.is_dir():
            raise SceneError(f"{path}: there is no such folder")
        if path.exists() and options.file.exists() and path.samefile(options.file):
            raise SceneError(f"{path}: that is the input; choose another name")
    scene, note, _ = loaded = load_input(options)
    _announce_compiling(scene)
    bars = _analysis.bars_of(scene, options.kind, options.growth, options.max_scale).intervals
    if path and path.suffix.lower() == ".json":
        settings = {name: getattr(options, name) for name in ("kind", "growth", "max_scale")}
        text = bars_as_json(bars, **settings, **({"note": note} if note else {}))
    else:
        text = bars_as_csv(bars)
    bare = scene.bare().bare_note.replace("This shows", "This uses")
    if path:
        with writing_text(path) as file:
            file.write(text)
        _say(f"Wrote {words.plural(sum(map(len, bars)), 'bar')} to {path}. {note}".strip())
    else:
        sys.stdout.write(text)
    print_warnings(options, loaded._replace(warnings=[*loaded.warnings, *filter(None, [bare])]))


def _plan(options: Namespace) -> None:
    if options.output.suffix.lower() != ".json":
        raise SceneError(f"{options.output}: the result is a scene file, so name it .json")
    if not options.output.parent.is_dir():
        raise SceneError(f"{options.output}: there is no such folder")
    _protect_input(options)
    k, options.k = options.k, None  # The scene that is written keeps its own target.
    scene, note, _ = loaded = _load_for_analysis(options)
    parts, k = scene.parts, k or scene.parts.k
    if not (parts.field or parts.demand or options.shrink or parts.link):
        raise SceneError(f"{options.file} has no field; give one with --field FILE")
    if options.sites and options.mount not in (None, "sites"):
        raise SceneError("give either --sites or --mount, not both")
    name = next(name for name in ("fill", "sleep", "shrink") if getattr(options, name))
    given = {key: getattr(options, key) for key in _analysis.Goal._fields[2:-1]}
    _announce_compiling(scene)
    covers_field = bool(options.field and not options.demand)
    plan = _analysis.propose(scene, _analysis.Goal(name, k, **given, covers_field=covers_field))
    save_scene(plan.scene, options.output)
    renamed = filter(None, [versions.renaming_note(plan.scene)])
    print_warnings(
        options, loaded._replace(warnings=list(dict.fromkeys([*loaded.warnings, *renamed])))
    )
    if options.json:
        print(json.dumps(plan.figures | {"summary": plan.words} | ({"note": note} if note else {})))
    else:
        _say(f"{plan.words}\nWrote {options.output}. {note}".strip())


def _convert(options: Namespace) -> None:
    writing = Writing(
        options.analysis,
        options.max_dim,
        options.series,
        options.view,
        options.bill,
        figure_options(options),
    )
    writing.check(options.output)
    if options.file.is_dir() and options.output.suffix.lower() in (".html", ".htm"):
        write_page(lessons := lessons_in(options.file), options.output)
        _say(f"Wrote {words.plural(len(lessons), 'scene')} to {options.output}.")
        return
    _protect_input(options)
    scene, note, _ = loaded = (_load_for_analysis if options.analysis else load_input)(options)
    export_scene(scene, options.output, writing)
    print_warnings(
        options,
        loaded._replace(
            warnings=[*loaded.warnings, *filter(None, [losses_in(scene, options.output, writing)])]
        ),
    )
    what = "the series" if options.series else words.plural(len(scene), scene.noun)
    _say(f"Wrote {what} to {options.output}. {note}".strip())


def _protect_input(options: Namespace) -> None:
    """Only a scene file survives being written over itself."""
    source, target = options.file, options.output
    if not (source.exists() and target.exists() and source.samefile(target)):
        return
    if not (target.suffix.lower() == ".json" and read_file(source, reading_of(options)).native):
        raise SceneError(f"{target}: that is the input; choose another name")
