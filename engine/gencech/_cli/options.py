"""The options that `gencech` and `gencech-gui` share."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from gencech._base import GROWTHS, SCALE, checked_k, harmless
from gencech._export import VIEWS
from gencech._formats import (
    SUFFIXES,
    Additions,
    Loaded,
    Reading,
    checked_encoding,
    checked_frame,
    checked_radii,
    load_file,
)
from gencech._render import OFFERED_LAYERS, PANES, FigureOptions
from gencech._scene import CoordinateSystem, checked_transmission, decimals, units

ALL_FRAMES = -1


def add_input_options(
    parser: argparse.ArgumentParser, nargs: str | None = None, all_frames: bool = False
) -> None:
    kinds = f"a scene, a table, a map or a molecule: {', '.join(SUFFIXES)}"
    parser.add_argument("file", nargs=nargs, type=Path, metavar="FILE", help=kinds)
    parser.add_argument(
        "--radius",
        type=length("the radius"),
        metavar="R",
        help="the radius of balls whose file gives none",
    )
    parser.add_argument(
        "--columns",
        metavar="NAMES",
        help="a table's columns in order, such as id,x,y,r (- skips one), or some by their "
        "headings, such as lon=Long,r=Reach",
    )
    parser.add_argument(
        "--skip-bad-rows", action="store_true", help="leave out the rows that cannot be used"
    )
    parser.add_argument("--decimal", choices=("point", "comma"), help="a table's decimal mark")
    parser.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
    parser.add_argument(
        "--crs",
        type=checked(lambda name: CoordinateSystem.named(name).crs),
        help="the coordinate system of files that name none, such as EPSG:32632",
    )
    parser.add_argument(
        "--encoding",
        type=checked(checked_encoding),
        metavar="NAME",
        help="the encoding of text that is not Unicode or Windows-1252, such as cp949",
    )
    parser.add_argument(
        "--level",
        type=checked(lambda text: decimals.parse(text, "the level")),
        metavar="N",
        help="the floor to read, where a map has several",
    )
    parser.add_argument(
        "--probe", type=length("the probe"), default=0.0, metavar="R", help="add R to every radius"
    )
    add = parser.add_argument_group("crystals, molecules and simulations").add_argument
    add(
        "--periodic",
        action=argparse.BooleanOptionalAction,
        help="whether to use the file's cell (default: for crystals and simulation boxes)",
    )
    add(
        "--radii",
        type=checked(checked_radii),
        metavar="PAIRS",
        help="radii by element or type, such as O=1.52,Si=2.1, or a file of such pairs",
    )
    add("--no-water", action="store_true", help="leave out the waters")
    add(
        "--frame",
        type=checked(
            lambda text: ALL_FRAMES if all_frames and text == "all" else checked_frame(text)
        ),
        metavar="N",
        help="the frame or model to read, from 0" + ", or all" * all_frames,
    )


def add_growth_option(parser: argparse.ArgumentParser) -> None:
    laws = ", ".join(f"{name} to {law.formula}" for name, law in GROWTHS.items())
    parser.add_argument(
        "--growth", choices=GROWTHS, default=SCALE, help=f"how a radius r grows with t: {laws}"
    )


def add_purpose_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--purpose",
        metavar="NAME",
        help="count only the types with this purpose, or all with '' (default: the scene's choice)",
    )


def add_landmark_options(parser: argparse.ArgumentParser) -> None:
    for flag, part, text in (
        ("--from", "start", "where an intruder starts"),
        ("--to", "end", "what it must not reach"),
    ):
        text += ": points, lines or polygons in GeoJSON or KML (default: the scene's)"
        parser.add_argument(flag, dest=part, type=Path, metavar="FILE", help=text)


def add_figure_options(parser: argparse.ArgumentParser, *more_views: str) -> None:
    add, either = parser.add_argument_group("figures").add_argument, argparse.BooleanOptionalAction
    add("--view", choices=(*VIEWS, "barcode", *more_views), default="scene", help="what is drawn")
    add("--scale", type=length("the scale"), metavar="T", help="the time of growth to show")
    add_growth_option(parser)
    add("--layers", metavar="NAME,...", help=f"some of {', '.join(OFFERED_LAYERS)}")
    add("--panes", metavar="NAME,...", help=f"some of {', '.join(PANES)}")
    add("--grid", action=either, help="whether to draw the grid")
    add("--annotations", action=either, default=True, help="titles, notes and the scale bar")
    add("--cursor", action=either, help="whether to mark the time on the barcode")
    add("--crop", metavar="BOX", help="scene, or left,bottom,right,top")
    add(
        "--threshold",
        type=length("the threshold"),
        default=0.0,
        metavar="L",
        help="hide bars up to L long",
    )


def figure_options(options: argparse.Namespace) -> FigureOptions:
    return FigureOptions.checked(**{name: getattr(options, name) for name in FigureOptions._fields})


def load_input(options: argparse.Namespace) -> Loaded:
    more = Additions(*(getattr(options, name, None) for name in Additions._fields))
    return load_file(options.file, options.radius, reading_of(options), more)


def print_warnings(options: argparse.Namespace, loaded: Loaded, *more: str) -> None:
    """Call this only once all went well, so that a failure gives one message."""
    new = [warning for warning in more if warning and warning not in loaded.warnings]
    for warning in [*loaded.warnings, *new]:
        print(harmless(f"{options.file}: {warning}"), file=sys.stderr)


def reading_of(options: argparse.Namespace) -> Reading:
    return Reading(
        **{name: value for name, value in vars(options).items() if name in Reading._fields}
    )


def add_field_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--field", type=Path, metavar="FILE", help="GeoJSON or a Box, in place of the scene's field"
    )
    parser.add_argument(
        "--k",
        type=checked(lambda text: checked_k(int(text) if text.isdecimal() else text)),
        metavar="K",
        help="how many times the field is to be covered",
    )
    add = parser.add_argument
    add("--walls", type=Path, metavar="FILE", help="DXF, or GeoJSON lines or polygons")
    add("--wall-layers", metavar="NAME,...", help="the layers with walls; a name's end is enough")
    add(
        "--wall-units",
        type=checked(_unit),
        metavar="UNIT",
        help="a drawing's true unit, such as in",
    )
    add(
        "--transmission",
        type=checked(lambda text: checked_transmission(decimals.parse(text, "the transmission"))),
        metavar="T",
        help="the share of the range that is left behind a wall whose file gives none (default: 0)",
    )
    add("--add-walls", action="store_true", help="keep the scene's own walls beside those")
    add(
        "--underlay-layers",
        metavar="NAME,...",
        help="layers to draw pale beneath the walls, or * for all the others",
    )
    add("--demand", type=Path, metavar="FILE", help="points to cover, with an optional weight")
    add("--sites", type=Path, metavar="FILE", help="the only places where sensors may go")
    add(
        "--link",
        type=length("the link range"),
        metavar="D",
        help="how far sensors reach one another",
    )


def _unit(text: str) -> str:
    if units.ratio(text, "m") is None:
        raise ValueError(f"{text!r:.20} is not a unit of length, such as m, mm, in or ft")
    return text


def checked(check: Callable[[str], Any]) -> Callable[[str], Any]:
    """Make an argparse type of a check, so that the check's own message is shown."""

    def convert(text: str) -> Any:
        try:
            return check(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def length(name: str) -> Callable[[str], float]:
    return checked(lambda text: decimals.parse(text, name, length=True))
