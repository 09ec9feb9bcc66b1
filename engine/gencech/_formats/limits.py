"""What the readers refuse, so that no file can exhaust the machine."""

import zipfile
from io import BytesIO

from gencech._base import SceneError
from gencech._scene import MOST_BALLS

LARGEST_FILE = 400 << 20
LARGEST_UNPACKED = 600 << 20
LONGEST_LINE = 1_000_000
DEEPEST_JSON = 200


def check_count(count: int) -> None:
    if count > MOST_BALLS:
        raise too_many()


def too_many() -> SceneError:
    return SceneError(f"the file holds more than the limit of {MOST_BALLS:,} balls")


def open_archive(data: bytes) -> zipfile.ZipFile:
    """Python never unpacks more than the size that an archive declares."""
    archive = zipfile.ZipFile(BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
        raise SceneError(f"it unpacks to more than the limit of {LARGEST_UNPACKED >> 20} MiB")
    return archive
