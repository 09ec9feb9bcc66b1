"""`gencech evade`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gencech import _analysis
from gencech._base import SceneError
from gencech._cli import steps
from gencech._cli.options import (
    add_field_options,
    add_input_options,
    add_landmark_options,
    add_purpose_option,
    print_warnings,
)
from gencech._formats import PATH_SUFFIXES, naming, save_path


def add_options(parser: ArgumentParser) -> None:
    add_input_options(parser)
    add_field_options(parser)
    add_landmark_options(parser)
    add_purpose_option(parser)
    steps.add_json_option(parser)
    parser.add_argument(
        "-o", "--output", type=Path, metavar="PATH", help="write the path, as .csv or .geojson"
    )


def run(options: Namespace) -> None:
    if options.k not in (None, 1):
        raise SceneError("--k has no meaning here: an intruder is seen if any one sensor sees it")
    if output := options.output:
        if output.suffix.lower() not in PATH_SUFFIXES:
            raise SceneError(f"{output}: a path is written as {' or '.join(PATH_SUFFIXES)}")
        steps.check_folder(output)
        steps.protect_input(options, writes_scene=False)
    loaded = steps.load_for_analysis(options)
    with naming(options.file):
        found = _analysis.intrusion_of(loaded.scene.for_purpose(options.purpose))
    wrote = ""
    if output:
        save_path(found.scene, found.path, output)
        wrote = f"Wrote {output}{'' if found.possible else ', with no path in it'}. "
    print_warnings(options, loaded)
    if options.json:
        steps.print_json(found.as_json(), loaded.note)
    else:
        steps.say(f"{found.summary}\n{wrote}{loaded.note}")
