"""The entry point of `gencech`. Each command is imported late, so that --help is quick."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from gencech._cli import options as shared
from gencech._errors import ComplexTooLarge, SceneError


def main(arguments: Sequence[str] | None = None) -> int:
    parser = shared.new_parser("gencech", "Exact Čech complexes of disks and balls.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND", dest="command")
    analyze = _add_command(
        commands, "analyze", "report the holes, gaps, Betti numbers and simplex counts of a scene"
    )
    shared.add_field_options(analyze)
    analyze.add_argument("--json", action="store_true", help="print one JSON object")
    _add_convert(_add_command(commands, "convert", "write a scene as JSON, CSV or GeoJSON"))
    _add_plan(_add_command(commands, "plan", "close a field's gaps, or switch off spare sensors"))
    options = parser.parse_args(arguments)
    try:
        from gencech._cli.commands import COMMANDS

        COMMANDS[options.command](options)
        sys.stdout.flush()
    except (SceneError, ComplexTooLarge) as error:
        return shared.refuse(parser.prog, error)
    except MemoryError:
        return shared.refuse(parser.prog, "there is not enough memory for this scene")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (KeyboardInterrupt, InterruptedError):
        return 130
    return 0


def _add_command(commands: Any, name: str, summary: str) -> argparse.ArgumentParser:
    command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
    command.add_argument(
        "file", type=Path, metavar="FILE", help="a scene, a table, a map or a molecule"
    )
    shared.add_reading_options(command)
    return command


def _add_convert(convert: argparse.ArgumentParser) -> None:
    convert.add_argument(
        "output", type=Path, metavar="OUT", help="a .json, .csv, .tsv or .geojson file"
    )
    shared.add_field_options(convert)
    convert.add_argument(
        "--analysis",
        action="store_true",
        help="add simplices, witnesses, holes and Betti numbers to JSON",
    )
    convert.add_argument(
        "--max-dim", type=int, metavar="D", help="the highest simplices of --analysis"
    )
    convert.add_argument(
        "--series",
        action="store_true",
        help="write a motion's holes, groups and coverage over time",
    )
    convert.add_argument(
        "--origin", type=shared.origin, metavar="LON,LAT", help="where on Earth the point (0, 0) is"
    )


def _add_plan(plan: argparse.ArgumentParser) -> None:
    shared.add_field_options(plan)
    goal = plan.add_mutually_exclusive_group(required=True)
    goal.add_argument(
        "--fill", action="store_true", help="add balls of radius R until the field is covered"
    )
    goal.add_argument(
        "--sleep", action="store_true", help="switch off as many as the coverage can spare"
    )
    plan.add_argument(
        "--time-limit",
        type=shared.length("the time limit"),
        metavar="SECONDS",
        help="how long --sleep may search (default: 10)",
    )
    plan.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT.json", help="the scene to write"
    )
