"""Open any supported file, and write files so that a failure loses nothing."""

import codecs
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gencech._errors import SceneError
from gencech._formats.draft import Draft
from gencech._formats.scene_json import read_scene, write_scene
from gencech._formats.table import read_table
from gencech._scene.scene import Scene
from gencech._types import Progress, no_progress

LARGEST_FILE = 256 << 20


def read_file(path: Path, columns: str | None = None, progress: Progress = no_progress) -> Draft:
    with naming(path):
        text = read_decoded(path)
        if path.suffix.lower() == ".json":
            return read_scene(text, progress)
        return read_text(text, columns, progress)


def read_bytes(path: Path, limit: int = LARGEST_FILE) -> bytes:
    with path.open("rb") as file:
        data = file.read(limit + 1)
    if len(data) > limit:
        raise SceneError(f"the file is larger than the limit of {limit >> 20} MiB")
    return data


def read_decoded(path: Path) -> str:
    return _decode(read_bytes(path))


def read_text(text: str, columns: str | None = None, progress: Progress = no_progress) -> Draft:
    if text.lstrip().startswith("{"):
        return read_scene(text, progress)
    return read_table(text, columns, progress)


def load_scene(path: Path, radius: float | None, columns: str | None) -> tuple[Scene, str]:
    """The scene in a file, and a note on how it was read."""
    draft = read_file(path, columns)
    with naming(path):
        return draft.complete(radius), draft.note


def save_scene(scene: Scene, path: Path, progress: Progress = no_progress) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(write_scene(scene, progress).encode())


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Turn any failure into a SceneError that names the file."""
    try:
        yield
    except OSError as error:
        raise SceneError(f"{path}: {error.strerror or error}") from None
    except SceneError as error:
        raise SceneError(f"{path}: {error}") from None


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a path to write to, which replaces `path` only once it is whole and on disk."""
    with naming(path):
        target = Path(os.path.realpath(path))
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise SceneError("it is read-only, or not a regular file")
        temporary = target.parent / f".gencech-{secrets.token_hex(4)}{path.suffix.lower()}"
        temporary.touch(exist_ok=False)
        try:
            yield temporary
            with temporary.open("rb+") as file:
                os.fsync(file.fileno())
            with suppress(OSError):
                shutil.copymode(target, temporary)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)


def _decode(data: bytes) -> str:
    encodings = ["utf-8-sig", "cp1252"]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    for encoding in encodings:
        with suppress(UnicodeDecodeError):
            if "\0" not in (text := data.decode(encoding)):
                return text.rstrip("\x1a")
    raise SceneError("not a text file; GenCech opens scene JSON and plain tables such as CSV")
