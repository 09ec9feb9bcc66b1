"""The entry point of `gencech-gui`."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from gencech._base import SceneError
from gencech._cli import (
    add_input_options,
    length,
    load_input,
    new_parser,
    print_warnings,
    reading_of,
    refuse,
)
from gencech._export import VIEWS
from gencech_gui import app, export, resources

PROGRAM = "gencech-gui"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = new_parser(PROGRAM, "Edit disks and balls, and see their Čech complex and holes.")
    add_input_options(parser, "?")
    parser.add_argument(
        "--export",
        type=Path,
        metavar="OUT",
        help="write a .png, .svg, .pdf or .tex picture, a .gif, or a .vtu or .vtp mesh",
    )
    parser.add_argument(
        "--view",
        choices=(*VIEWS, "barcode", "playback"),
        default="scene",
        help="what --export draws",
    )
    parser.add_argument(
        "--scale",
        type=length("the scale"),
        default=1.0,
        help="the factor on all radii for --export",
    )
    parser.add_argument("--size", type=_size, metavar="WxH", help="the pixels of --export")
    parser.add_argument(
        "--report", type=Path, metavar="OUT.pdf", help="write the field's coverage report and exit"
    )
    options = parser.parse_args(arguments)
    options.file = options.file or resources.examples()[resources.FIRST_EXAMPLE]
    os.environ["QT_API"], os.environ["PYQTGRAPH_QT_LIB"] = "pyqt6", "PyQt6"
    try:
        return _export(options) if options.export or options.report else _show(options)
    except SceneError as error:
        return refuse(PROGRAM, error)


def _size(text: str) -> tuple[int, int]:
    if not (match := re.fullmatch(r"([1-9][0-9]{1,5})[x×]([1-9][0-9]{1,5})", text)):
        raise argparse.ArgumentTypeError(f"expected a size such as 1600x900, not {text!r:.40}")
    return int(match[1]), int(match[2])


def _export(options: argparse.Namespace) -> int:
    loaded = load_input(options)
    if options.export:
        export.export_picture(
            loaded.scene, options.export, options.view, options.scale, options.size
        )
    if options.report:
        export.export_report(loaded.scene, options.file.stem, options.report)
    print_warnings(options, loaded)
    return 0


def _show(options: argparse.Namespace) -> int:
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, displays)):
        raise SceneError("there is no display; --export and 'gencech analyze' work without one")
    return app.run_window(options.file, options.radius, reading_of(options))
