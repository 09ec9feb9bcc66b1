"""`gencech convert`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gencech._base import checked_origin, plural
from gencech._cli import steps
from gencech._cli.options import (
    add_field_options,
    add_figure_options,
    add_input_options,
    checked,
    figure_options,
    load_input,
    print_warnings,
)
from gencech._export import WRITABLE, Writing, export_scene, lessons_in, losses_in, write_page


def add_options(parser: ArgumentParser) -> None:
    add_input_options(parser)
    add_field_options(parser)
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


def run(options: Namespace) -> None:
    writing = Writing(
        analysis=options.analysis,
        max_dim=options.max_dim,
        series=options.series,
        view=options.view,
        bill=options.bill,
        figure=figure_options(options),
    )
    path, suffix = options.output, options.output.suffix.lower()
    writing.check(path)
    if options.file.is_dir() and suffix in (".html", ".htm"):
        lessons = lessons_in(options.file)
        write_page(lessons, path)
        steps.say(f"Wrote {plural(len(lessons), 'scene')} to {path}.")
        return
    steps.protect_input(options, writes_scene=suffix == ".json")
    loaded = steps.load_for_analysis(options) if options.analysis else load_input(options)
    scene = loaded.scene
    export_scene(scene, path, writing)
    print_warnings(options, loaded, losses_in(scene, path, writing))
    what = "the series" if options.series else plural(len(scene), scene.noun)
    steps.say(f"Wrote {what} to {path}. {loaded.note}")
