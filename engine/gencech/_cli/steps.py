"""Steps that the commands share. Files are read before kernels load, so bad ones fail quickly."""

import json
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from gencech._base import SceneError, harmless
from gencech._cli.options import load_input, reading_of
from gencech._formats import Loaded, naming, read_file


def add_json_option(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def load_for_analysis(options: Namespace) -> Loaded:
    """Refuse a scene whose coverage depends on a part that cannot be used."""
    loaded = load_input(options)
    with naming(options.file):
        loaded.scene.parts.usable()
    return loaded


def check_folder(path: Path) -> None:
    if not path.parent.is_dir():
        raise SceneError(f"{path}: there is no such folder")


def protect_input(options: Namespace, *, writes_scene: bool) -> None:
    """Only a scene file survives being written over itself."""
    source, target = options.file, options.output
    if not (source.exists() and target.exists() and source.samefile(target)):
        return
    if not (writes_scene and read_file(source, reading_of(options)).native):
        raise SceneError(f"{target}: that is the input; choose another name")


def say(text: str) -> None:
    print(harmless(text.strip()))


def with_note(values: dict[str, Any], note: str) -> dict[str, Any]:
    return values | {"note": note} if note else values


def print_json(values: dict[str, Any], note: str) -> None:
    sys.set_int_max_str_digits(0)  # A pile's counts can have thousands of digits.
    print(json.dumps(with_note(values, note)))
