"""Read files, and write them so that a failure loses nothing."""

import errno
import gzip
import os
import secrets
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import TextIO

from gencech._base import SceneError
from gencech._formats.limits import LARGEST_FILE

# Changes when a file does. None if there is no such file.
Stamp = tuple[int, int] | None


def stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def format_suffix(path: Path) -> str:
    """Return the suffix that tells a file's format, which for "a.csv.gz" is ".csv"."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


def read_bytes(path: Path, limit: int = LARGEST_FILE) -> bytes:
    """Return what a file holds, unpacked if it is gzipped."""
    with path.open("rb") as file:
        fits = os.fstat(file.fileno()).st_size <= limit
        data = file.read(limit + 1) if fits else b""  # A pipe has no size.
    if not fits or len(data) > limit:
        raise SceneError(f"the file is larger than the limit of {limit >> 20} MiB")
    return _unpacked(data, limit) if data.startswith(b"\x1f\x8b") else data


def _unpacked(packed: bytes, limit: int) -> bytes:
    try:
        data = gzip.GzipFile(fileobj=BytesIO(packed)).read(limit + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise SceneError(f"not a readable gzip file ({error!s:.80})") from None
    if len(data) > limit:
        raise SceneError(f"it unpacks to more than the limit of {limit >> 20} MiB")
    return data


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Turn any failure into a SceneError that names the file. An OSError stays as its cause."""
    try:
        yield
    except OSError as error:
        raise SceneError(f"{path}: {error.strerror or error}") from error
    except MemoryError:
        raise SceneError(f"{path}: there is not enough memory for it") from None
    except SceneError as error:
        raise SceneError(f"{path}: {error}") from error.__cause__


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a path to write to, which replaces `path` only once it is whole and on disk."""
    with naming(path):
        target = Path(os.path.realpath(path))
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise PermissionError(errno.EACCES, "it is read-only, or not a regular file")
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


@contextmanager
def writing_text(path: Path, encoding: str = "utf-8") -> Iterator[TextIO]:
    """Yield a text file that replaces `path` once it is whole. Line ends are written as given."""
    # A lone surrogate has no UTF-8 form, and its escape is the one that JSON uses.
    with (
        replacing(path) as temporary,
        temporary.open("w", encoding=encoding, errors="backslashreplace", newline="") as file,
    ):
        yield file
