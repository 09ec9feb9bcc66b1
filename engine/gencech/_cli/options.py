"""Options and messages that `gencech` and `gencech-gui` share."""

import argparse
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from gencech import __version__
from gencech._formats.source import Reading

BAD_INPUT = 2


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message} (see --help)\n")


def new_parser(program: str, description: str) -> Parser:
    parser = Parser(prog=program, description=description, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    for stream in (sys.stdout, sys.stderr):
        # A legacy console must not turn a "Č" into a traceback.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    return parser


def add_reading_options(parser: argparse.ArgumentParser) -> None:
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


def reading_of(options: argparse.Namespace) -> Reading:
    return Reading(options.columns, options.skip_bad_rows, options.decimal, options.sheet)


def add_field_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--field", type=Path, metavar="FILE", help="GeoJSON or a Box, in place of the scene's field"
    )
    parser.add_argument(
        "--k", type=_target, metavar="K", help="how many times the field is to be covered"
    )


def refuse(program: str, error: Exception | str) -> int:
    print(f"{program}: {error}", file=sys.stderr)
    return BAD_INPUT


def length(name: str) -> Callable[[str], float]:
    def convert(text: str) -> float:
        from gencech._scene.decimals import parse

        try:
            return parse(text, name, length=True)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def origin(text: str) -> tuple[float, float]:
    with suppress(ValueError):
        lon, lat = map(float, text.split(","))
        if abs(lon) <= 180 and abs(lat) <= 90:
            return lon, lat
    raise argparse.ArgumentTypeError(f"expected a longitude and a latitude, not {text!r:.40}")


def _target(text: str) -> int:
    from gencech._arguments import checked_k

    try:
        return checked_k(int(text) if text.isdecimal() else text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
