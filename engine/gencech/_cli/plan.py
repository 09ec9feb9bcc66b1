"""`gencech plan`."""

import dataclasses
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
    checked,
    length,
    print_warnings,
)
from gencech._formats import save_scene
from gencech._planning import BARRIER, FIELD, FILL, MOUNTS, SHRINK, SITES, SLEEP, Question
from gencech._scene import decimals, versions

_GOALS = {
    FILL: "add sensors to cover the field or demand",
    BARRIER: "add sensors that leave no route from --from to --to",
    SLEEP: "switch off all that can be spared",
    SHRINK: "lower the radii as far as they can go",
}


def add_options(parser: ArgumentParser) -> None:
    add_input_options(parser)
    add_field_options(parser)
    add_landmark_options(parser)
    goals = parser.add_mutually_exclusive_group(required=True)
    for goal, text in _GOALS.items():
        goals.add_argument(f"--{goal}", dest="goal", action="store_const", const=goal, help=text)
    aims = parser.add_mutually_exclusive_group()
    aims.add_argument(
        "--budget",
        type=checked(lambda text: decimals.parse_money(text, "the budget")),
        metavar="B",
        help="cover the most for at most B",
    )
    aims.add_argument(
        "--target", type=length("the target"), metavar="F", help="cover only the fraction F"
    )
    parser.add_argument("--mount", choices=MOUNTS, help="where new sensors may go")
    parser.add_argument(
        "--margin", type=length("the margin"), metavar="F", help="plan for ranges shorter by F"
    )
    parser.add_argument(
        "--time-limit",
        type=length("the time limit"),
        metavar="SECONDS",
        help="how long to search for a better plan, and for a proof (default: 10)",
    )
    add_purpose_option(parser)
    steps.add_json_option(parser)
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT.json", help="the scene to write"
    )


def run(options: Namespace) -> None:
    if options.output.suffix.lower() != ".json":
        raise SceneError(f"{options.output}: the result is a scene file, so name it .json")
    steps.check_folder(options.output)
    steps.protect_input(options, writes_scene=True)
    question = _question_of(options)
    options.k = None  # It is the question's. The scene that is written keeps its own target.
    loaded = steps.load_for_analysis(options)
    if question.goal == FILL and not (loaded.scene.parts.field or loaded.scene.parts.demand):
        raise SceneError(f"{options.file} has no field; give one with --field FILE")
    outcome = _analysis.propose(loaded.scene, question)
    save_scene(outcome.scene, options.output)
    print_warnings(options, loaded, versions.renaming_note(outcome.scene))
    if options.json:
        steps.print_json(outcome.as_json(), loaded.note)
    else:
        steps.say(f"{outcome.summary}\nWrote {options.output}. {loaded.note}")


def _question_of(options: Namespace) -> Question:
    """Each flag sets the question's field of the same name."""
    if options.sites and options.mount not in (None, SITES):
        raise SceneError("give either --sites or --mount, not both")
    names = {field.name for field in dataclasses.fields(Question)}
    flags = {name: value for name, value in vars(options).items() if name in names}
    return Question(**flags, covers=FIELD if options.field and not options.demand else None)
