"""The argument parser of `gencech` and `gencech-gui`, and how both refuse bad input."""

import argparse
import codecs
import re
import sys
from collections.abc import Iterable
from typing import Any, NoReturn

from gencech import __version__
from gencech._text import harmless, in_plain_letters

BAD_INPUT = 2
_DASHED = dict.fromkeys(("--columns", "--origin", "--crop"), r"-[^-,]*,")
_DASHED |= dict.fromkeys(("--min-scale", "--max-scale"), r"-[\d.i]")


class Parser(argparse.ArgumentParser):
    def parse_known_args(self, args: Iterable[str] | None = None, namespace: Any = None) -> Any:
        """Let a value start with a dash, as in `--columns -,x,y` and `--origin -71.2,45.1`."""
        joined: list[str] = []
        for word in sys.argv[1:] if args is None else args:
            if joined and joined[-1] in _DASHED and re.match(_DASHED[joined[-1]], word):
                joined[-1] += f"={word}"
            else:
                joined.append(word)
        return super().parse_known_args(joined, namespace)

    def error(self, message: str) -> NoReturn:
        self.exit(refuse(self.prog, f"{message} (see --help)"))


def new_parser(program: str, description: str) -> Parser:
    parser = Parser(prog=program, description=description, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    codecs.register_error("gencech-plain", in_plain_letters)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="gencech-plain")
    return parser


def refuse(program: str, error: Exception | str) -> int:
    print(harmless(f"{program}: {error}"), file=sys.stderr)
    return BAD_INPUT
