"""The entry point of `gencech`."""

import os
import sys
from collections.abc import Sequence

from gencech import _cli
from gencech._cli.collector import collect_seldom
from gencech._cli.parser import new_parser

_SUMMARIES = {
    "analyze": "report the holes, gaps, Betti numbers and simplex counts of a scene",
    "barcode": "list when each hole is born and filled, as the balls grow",
    "convert": "write a scene as data, a picture or a web page",
    "evade": "say whether an intruder can stay unseen or get through, and by which path",
    "plan": "close a field's gaps, build a barrier, or switch off spare sensors",
}


def main(arguments: Sequence[str] | None = None) -> int:
    collect_seldom()
    arguments = sys.argv[1:] if arguments is None else arguments
    parser = new_parser("gencech", "Exact Čech complexes of disks and balls.")
    choices = parser.add_subparsers(required=True, metavar="COMMAND", dest="command")
    try:
        for name, summary in _SUMMARIES.items():
            command = choices.add_parser(
                name, help=summary, description=summary, allow_abbrev=False
            )
            if name in arguments:  # Its options need NumPy, and `gencech --help` does not.
                _cli.COMMANDS[name].add_options(command)
        # Parse first: naming `run_command` loads NumPy, and `--help` ends here.
        options = parser.parse_args(arguments)
        return _cli.run_command(options)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
