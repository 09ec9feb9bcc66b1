"""The argument parser of `gencech` and `gencech-gui`, and how both refuse bad input."""

import argparse
import sys
from typing import NoReturn

from gencech import __version__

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


def refuse(program: str, error: Exception | str) -> int:
    print(f"{program}: {error}", file=sys.stderr)
    return BAD_INPUT
