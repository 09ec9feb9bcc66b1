"""The table of commands. Each is a module that adds its options to a parser, and runs."""

import sys
from argparse import Namespace

from gencech._base import ComplexTooLarge, SceneError
from gencech._cli import analyze, barcode, convert, evade, plan
from gencech._cli.parser import refuse

COMMANDS = {
    "analyze": analyze,
    "barcode": barcode,
    "convert": convert,
    "evade": evade,
    "plan": plan,
}


def run_command(options: Namespace) -> int:
    try:
        COMMANDS[options.command].run(options)
        sys.stdout.flush()
    except (SceneError, ComplexTooLarge) as error:
        return refuse("gencech", error)
    except MemoryError:
        return refuse("gencech", "there is not enough memory for this scene")
    return 0
