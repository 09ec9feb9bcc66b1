"""The entry point of `gencech-gui`."""

import argparse
import ctypes
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from gencech._base import ComplexTooLarge, SceneError
from gencech._cli import (
    add_field_options,
    add_figure_options,
    add_input_options,
    add_purpose_option,
    collect_seldom,
    figure_options,
    load_input,
    new_parser,
    print_warnings,
    reading_of,
    refuse,
)
from gencech._formats import Additions
from gencech_gui import app, export, resources, system_libraries

PROGRAM = "gencech-gui"


def main(arguments: Sequence[str] | None = None) -> int:
    collect_seldom()
    parser = new_parser(PROGRAM, "Edit disks and balls, and see their Čech complex and holes.")
    add_input_options(parser, "?")
    add_field_options(parser)
    parser.add_argument(
        "--export",
        type=Path,
        metavar="OUT",
        help="write a .png, .svg, .pdf or .tex picture, a .gif, or a .vtu or .vtp mesh",
    )
    add_figure_options(parser, "playback")
    parser.add_argument("--size", type=_size, metavar="WxH", help="the pixels of --export")
    add_purpose_option(parser)
    parser.add_argument(
        "--report", type=Path, metavar="OUT.pdf", help="write the field's coverage report and exit"
    )
    options = parser.parse_args(arguments)
    options.file = options.file or resources.examples()[resources.FIRST_EXAMPLE]
    os.environ["QT_API"], os.environ["PYQTGRAPH_QT_LIB"] = "pyqt6", "PyQt6"
    try:
        return _export(options) if options.export or options.report else _show(options)
    except (SceneError, ComplexTooLarge) as error:
        return refuse(PROGRAM, error)
    except KeyboardInterrupt:
        return 130


def _check_qt(*, for_x11: bool) -> None:
    """Qt aborts if its X11 plugin does not load, and blames one library whichever is missing."""
    try:
        import_module("PyQt6.QtWidgets")
        info = import_module("PyQt6.QtCore").QLibraryInfo
        plugin = Path(info.path(info.LibraryPath.PluginsPath), "platforms", "libqxcb.so")
        if for_x11 and plugin.exists():
            ctypes.CDLL(str(plugin))
    except (ImportError, OSError) as error:
        packages = system_libraries.lacking_packages() if sys.platform == "linux" else []
        raise SceneError(
            system_libraries.advice(packages) if packages else f"Qt cannot be loaded: {error}"
        ) from None


def _size(text: str) -> tuple[int, int]:
    if not (match := re.fullmatch(r"([1-9][0-9]{1,5})[x×]([1-9][0-9]{1,5})", text)):
        raise argparse.ArgumentTypeError(f"expected a size such as 1600x900, not {text!r:.40}")
    return int(match[1]), int(match[2])


def _export(options: argparse.Namespace) -> int:
    chosen, loaded = figure_options(options), load_input(options)
    scene = loaded.scene.for_purpose(options.purpose)
    _check_qt(for_x11=False)
    if options.export:
        export.export_picture(scene, options.export, options.view, chosen, options.size)
    if options.report:
        export.export_report(scene, options.file.stem, options.report)
    print_warnings(options, loaded)
    return 0


def _show(options: argparse.Namespace) -> int:
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    for_export = *Additions._fields, "purpose"
    if given := [name for name in for_export if getattr(options, name, None) is not None]:
        raise SceneError(f"--{given[0]} is for --export and --report; the window has the Plan menu")
    if sys.platform == "linux" and not any(map(os.environ.get, displays)):
        raise SceneError("there is no display; --export and 'gencech analyze' work without one")
    usual = "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    _check_qt(for_x11=(os.environ.get("QT_QPA_PLATFORM") or usual) == "xcb")
    return app.run_window(options.file, options.radius, reading_of(options))
