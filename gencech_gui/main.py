"""The entry point of `gencech-gui`."""

from __future__ import annotations

import argparse
import os
import re
import signal
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from gencech._cli.options import add_reading_options, length, new_parser, reading_of, refuse
from gencech._errors import SceneError
from gencech_gui import resources

if TYPE_CHECKING:
    from PyQt6.QtWidgets import QApplication

PROGRAM = "gencech-gui"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = new_parser(PROGRAM, "Edit disks and balls, and see their Čech complex and holes.")
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="a scene, a table, a map or a molecule"
    )
    add_reading_options(parser)
    parser.add_argument(
        "--export",
        type=Path,
        metavar="OUT",
        help="write a .png, .svg, .pdf or .tex picture, a .gif, or a .vtu or .vtp mesh",
    )
    parser.add_argument(
        "--view",
        choices=("scene", "overlay", "side-by-side", "barcode", "playback"),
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
    from gencech._cli.commands import load

    scene, _, _ = loaded = load(options, needs_field=False)

    from PyQt6.QtGui import QGuiApplication

    from gencech_gui.export.batch import export, report

    platform = ["-platform", "offscreen"] if sys.platform == "linux" else []
    _application: object = QGuiApplication.instance() or QGuiApplication([PROGRAM, *platform])
    if options.export:
        export(scene, options.export, options.view, options.scale, options.size)
    if options.report:
        report(scene, options.file.stem, options.report)
    loaded.warn(options)
    return 0


def _show(options: argparse.Namespace) -> int:
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, displays)):
        raise SceneError("there is no display; --export and 'gencech analyze' work without one")

    from PyQt6.QtCore import QSettings, QStandardPaths, QTimer

    from gencech_gui.faults import Faults
    from gencech_gui.window.window import Window

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application = start_application()
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
    window = Window(QSettings("GenCech", "GenCech"), Path(data, "recovery"))
    Faults(window).install()
    window.show()
    QTimer.singleShot(
        0, partial(window.files.open, options.file, options.radius, reading_of(options))
    )
    return application.exec()


def start_application() -> QApplication:
    from PyQt6.QtWidgets import QApplication

    # The default 5 ms would let the two threads hold each other up for most of a frame.
    sys.setswitchinterval(0.001)
    application = QApplication([PROGRAM])
    application.setApplicationName("GenCech")
    application.setStyle("Fusion")
    return application
