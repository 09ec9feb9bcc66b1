"""Decode a floor plan's picture without Qt, so that it looks as it does in the window."""

import base64
import re
from io import BytesIO
from typing import Any

import numpy as np
from defusedxml.ElementTree import fromstring, tostring

from gencech._lazy import Deferred, pillow

_VECTOR_SIDE = 2000
image_ops, resvg = Deferred("PIL.ImageOps"), Deferred("resvg_py")


def as_rgba(url: str) -> Any:
    data = base64.b64decode(url.partition(",")[2])
    if url.startswith("data:image/svg"):
        data = _drawn(data)
    picture = pillow.open(BytesIO(data))
    if picture.format != "PNG":  # Qt does not turn those.
        picture = image_ops.exif_transpose(picture)
    if picture.mode.startswith("I"):  # Pillow would clip 16 bits to 8, where Qt scales them.
        picture = pillow.fromarray((np.asarray(picture).clip(0, 65535) >> 8).astype(np.uint8))
    return picture.convert("RGBA")


def _drawn(svg: bytes) -> bytes:
    root = fromstring(svg)
    for element in root.iter():
        # A scene may come from anybody, so its picture may not pull in files from this machine.
        for key in [key for key in element.attrib if key.endswith("href")]:
            if not re.match("#|data:image/(png|jpe?g|gif|webp)", element.attrib[key]):
                del element.attrib[key]
    text = tostring(root, encoding="unicode")
    return bytes(
        resvg.svg_to_bytes(svg_string=text, width=_VECTOR_SIDE, height=_VECTOR_SIDE, dpi=96)
    )
