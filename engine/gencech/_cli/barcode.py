"""`gencech barcode`."""

import math
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Any

from gencech import _analysis
from gencech._base import Floats, SceneError, plural
from gencech._cli import steps
from gencech._cli.frames import in_order, write_frames
from gencech._cli.options import (
    ALL_FRAMES,
    add_growth_option,
    add_input_options,
    checked,
    load_input,
    print_warnings,
    reading_of,
)
from gencech._formats import (
    Draft,
    Loaded,
    bars_as_csv,
    bars_as_json,
    naming,
    read_frames,
    writing_text,
)
from gencech._scene import Scene, decimals


def add_options(parser: ArgumentParser) -> None:
    add_input_options(parser, all_frames=True)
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
    settings = {"kind": options.kind, "growth": options.growth, "max_scale": options.max_scale}
    if options.min_scale:  # JSON has no infinity.
        settings["min_scale"] = options.min_scale if options.min_scale > -math.inf else None
    if options.frame == ALL_FRAMES:
        _run_frames(options, settings)
        return
    loaded = load_input(options)
    intervals = _intervals(loaded.scene, options)
    if path and path.suffix.lower() == ".json":
        text = bars_as_json(intervals, **steps.with_note(settings, loaded.note))
    else:
        text = bars_as_csv(intervals)
    if path:
        with writing_text(path) as file:
            file.write(text)
        count = sum(map(len, intervals))
        steps.say(f"Wrote {plural(count, 'bar')} to {path}. {loaded.note}")
    else:
        sys.stdout.write(text)
    print_warnings(options, loaded, loaded.scene.bare().bare_note)


def _intervals(scene: Scene, options: Namespace) -> list[Floats]:
    span = options.min_scale, options.max_scale
    try:
        return _analysis.bars_of(scene, options.kind, options.growth, *span).intervals
    except ValueError as error:
        raise SceneError(str(error)) from None


def _run_frames(options: Namespace, settings: dict[str, Any]) -> None:
    path, warnings = options.output, dict[str, None]()

    def find(read: Callable[[], Draft]) -> list[Floats]:
        draft = read()
        warnings.update(dict.fromkeys(draft.warnings))
        with naming(options.file):
            return _intervals(draft.complete(options.radius), options)

    frames = read_frames(options.file, reading_of(options))
    barcodes = in_order(partial(find, read) for read in frames)
    is_json = path and path.suffix.lower() == ".json"
    with writing_text(path) if path else nullcontext(sys.stdout) as file:
        if not (count := write_frames(file, barcodes, settings if is_json else None)):
            raise SceneError(f"there are no atoms in {options.file}")
    if path:
        steps.say(f"Wrote the bars of {plural(count, 'frame')} to {path}.")
    print_warnings(options, Loaded(Scene.empty(3), "", list(warnings)))
