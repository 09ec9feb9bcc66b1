"""The entry point of `gencech`."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from gencech._cli.options import add_reading_options, new_parser, refuse
from gencech._errors import SceneError


def main(arguments: Sequence[str] | None = None) -> int:
    parser = new_parser("gencech", "Exact Čech complexes of disks and balls.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    summary = "report the holes, Betti numbers and simplex counts of a scene"
    analyze = commands.add_parser("analyze", help=summary, description=summary, allow_abbrev=False)
    analyze.add_argument("file", type=Path, metavar="FILE", help="a scene file or a table")
    add_reading_options(analyze)
    analyze.add_argument("--json", action="store_true", help="print one JSON object")
    options = parser.parse_args(arguments)
    try:
        _analyze(options)
        sys.stdout.flush()
    except SceneError as error:
        return refuse(parser.prog, error)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (KeyboardInterrupt, InterruptedError):
        return 130
    return 0


def _analyze(options: argparse.Namespace) -> None:
    # Imported late, so that --help and a bad file do not wait for the kernels.
    from gencech._formats.files import load_scene

    scene, note = load_scene(options.file, options.radius, options.columns)

    from gencech._analysis.report import analyse, as_text
    from gencech._analysis.warmup import is_warm, warm_up

    if not is_warm(scene.dimension) and sys.stderr.isatty():
        print("Compiling the engine. This happens once.", file=sys.stderr)
    warm_up(scene.dimension)
    report = analyse(scene)
    if options.json:
        sys.set_int_max_str_digits(0)
        print(json.dumps(report | ({"note": note} if note else {})))
    else:
        print(as_text(scene, report) + (f"\n\n{note}" if note else ""))
