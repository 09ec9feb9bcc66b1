"""`gencech barcode`."""

import math
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from gencech import _analysis
from gencech._base import SceneError, plural
from gencech._cli import steps
from gencech._cli.options import (
    add_growth_option,
    add_input_options,
    checked,
    load_input,
    print_warnings,
)
from gencech._formats import bars_as_csv, bars_as_json, writing_text
from gencech._scene import decimals


def add_options(parser: ArgumentParser) -> None:
    add_input_options(parser)
    parser.add_argument(
        "--kind", choices=("cech", "rips"), default="cech", help="the complex (default: cech)"
    )
    add_growth_option(parser)
    parser.add_argument(
        "--min-scale",
        type=checked(_time),
        default=0.0,
        metavar="T",
        help="the time at which to start, which may be below 0, or -inf",
    )
    parser.add_argument(
        "--max-scale", type=checked(_time), metavar="T", help="the time at which to stop"
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help="a .csv or .json file; without it, print CSV",
    )


def _time(text: str) -> float:
    return -math.inf if text.lower() in ("-inf", "-infinity") else decimals.parse(text, "the time")


def run(options: Namespace) -> None:
    path = options.output
    if path:
        if path.suffix.lower() not in (".csv", ".json"):
            raise SceneError(f"{path}: a barcode is written as .csv or .json")
        steps.check_folder(path)
        steps.protect_input(options, writes_scene=False)
    loaded = load_input(options)
    bars = _analysis.bars_of(
        loaded.scene, options.kind, options.growth, options.min_scale, options.max_scale
    )
    if path and path.suffix.lower() == ".json":
        settings = {"kind": options.kind, "growth": options.growth, "max_scale": options.max_scale}
        text = bars_as_json(bars.intervals, **steps.with_note(settings, loaded.note))
    else:
        text = bars_as_csv(bars.intervals)
    if path:
        with writing_text(path) as file:
            file.write(text)
        count = sum(map(len, bars.intervals))
        steps.say(f"Wrote {plural(count, 'bar')} to {path}. {loaded.note}")
    else:
        sys.stdout.write(text)
    print_warnings(options, loaded, loaded.scene.bare().bare_note)
