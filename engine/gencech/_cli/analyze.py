"""`gencech analyze`."""

from argparse import ArgumentParser, Namespace

from gencech import _analysis
from gencech._base import SceneError
from gencech._cli import steps
from gencech._cli.options import (
    add_field_options,
    add_input_options,
    add_purpose_option,
    print_warnings,
)


def add_options(parser: ArgumentParser) -> None:
    add_input_options(parser)
    add_field_options(parser)
    add_purpose_option(parser)
    steps.add_json_option(parser)


def run(options: Namespace) -> None:
    loaded = steps.load_for_analysis(options)
    scene = loaded.scene.for_purpose(options.purpose)
    if options.k is not None and not (scene.parts.field or scene.parts.demand):
        raise SceneError(f"--k needs a field, and {options.file} has none; give --field FILE")
    report = _analysis.report_of(scene)
    print_warnings(options, loaded)
    if options.json:
        steps.print_json(report, loaded.note)
    else:
        steps.say(f"{_analysis.report_as_text(scene, report)}\n\n{loaded.note}")
